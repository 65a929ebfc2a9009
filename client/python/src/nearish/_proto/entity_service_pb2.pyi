from nearish._proto import linkage_pb2 as _linkage_pb2
from nearish._proto import record_pb2 as _record_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Judgement(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    JUDGEMENT_UNSPECIFIED: _ClassVar[Judgement]
    JUDGEMENT_SAME: _ClassVar[Judgement]
    JUDGEMENT_NOT_SAME: _ClassVar[Judgement]
    JUDGEMENT_WITHDRAW: _ClassVar[Judgement]
JUDGEMENT_UNSPECIFIED: Judgement
JUDGEMENT_SAME: Judgement
JUDGEMENT_NOT_SAME: Judgement
JUDGEMENT_WITHDRAW: Judgement

class BuildEntitiesRequest(_message.Message):
    __slots__ = ("collection", "model", "labels", "ignore")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    IGNORE_FIELD_NUMBER: _ClassVar[int]
    collection: str
    model: str
    labels: _containers.RepeatedCompositeFieldContainer[_linkage_pb2.Label]
    ignore: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, collection: _Optional[str] = ..., model: _Optional[str] = ..., labels: _Optional[_Iterable[_Union[_linkage_pb2.Label, _Mapping]]] = ..., ignore: _Optional[_Iterable[str]] = ...) -> None: ...

class BuildEntitiesResponse(_message.Message):
    __slots__ = ("records", "summary")
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    records: int
    summary: _linkage_pb2.LinkSummary
    def __init__(self, records: _Optional[int] = ..., summary: _Optional[_Union[_linkage_pb2.LinkSummary, _Mapping]] = ...) -> None: ...

class GetEntityModelRequest(_message.Message):
    __slots__ = ("collection",)
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    collection: str
    def __init__(self, collection: _Optional[str] = ...) -> None: ...

class GetEntityModelResponse(_message.Message):
    __slots__ = ("model", "columns")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    model: str
    columns: _containers.RepeatedCompositeFieldContainer[_linkage_pb2.LinkColumn]
    def __init__(self, model: _Optional[str] = ..., columns: _Optional[_Iterable[_Union[_linkage_pb2.LinkColumn, _Mapping]]] = ...) -> None: ...

class SetEntityModelRequest(_message.Message):
    __slots__ = ("collection", "model")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    collection: str
    model: str
    def __init__(self, collection: _Optional[str] = ..., model: _Optional[str] = ...) -> None: ...

class SetEntityModelResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class MatchRecordsRequest(_message.Message):
    __slots__ = ("collection", "records", "limit")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    collection: str
    records: _containers.RepeatedCompositeFieldContainer[RecordFields]
    limit: int
    def __init__(self, collection: _Optional[str] = ..., records: _Optional[_Iterable[_Union[RecordFields, _Mapping]]] = ..., limit: _Optional[int] = ...) -> None: ...

class RecordFields(_message.Message):
    __slots__ = ("fields",)
    class FieldsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    fields: _containers.ScalarMap[str, str]
    def __init__(self, fields: _Optional[_Mapping[str, str]] = ...) -> None: ...

class MatchRecordsResponse(_message.Message):
    __slots__ = ("results",)
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[EntityMatch]
    def __init__(self, results: _Optional[_Iterable[_Union[EntityMatch, _Mapping]]] = ...) -> None: ...

class EntityMatch(_message.Message):
    __slots__ = ("outcome", "candidates", "exact", "ignored", "problem")
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    IGNORED_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    outcome: _linkage_pb2.MatchOutcome
    candidates: _containers.RepeatedCompositeFieldContainer[EntityCandidate]
    exact: bool
    ignored: _containers.RepeatedScalarFieldContainer[str]
    problem: str
    def __init__(self, outcome: _Optional[_Union[_linkage_pb2.MatchOutcome, str]] = ..., candidates: _Optional[_Iterable[_Union[EntityCandidate, _Mapping]]] = ..., exact: bool = ..., ignored: _Optional[_Iterable[str]] = ..., problem: _Optional[str] = ...) -> None: ...

class EntityCandidate(_message.Message):
    __slots__ = ("record", "entity", "verdict")
    RECORD_FIELD_NUMBER: _ClassVar[int]
    ENTITY_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    record: _record_pb2.Record
    entity: str
    verdict: _linkage_pb2.Verdict
    def __init__(self, record: _Optional[_Union[_record_pb2.Record, _Mapping]] = ..., entity: _Optional[str] = ..., verdict: _Optional[_Union[_linkage_pb2.Verdict, _Mapping]] = ...) -> None: ...

class ResolveRecordRequest(_message.Message):
    __slots__ = ("collection", "id", "fields", "limit", "request_id")
    class FieldsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    collection: str
    id: str
    fields: _containers.ScalarMap[str, str]
    limit: int
    request_id: str
    def __init__(self, collection: _Optional[str] = ..., id: _Optional[str] = ..., fields: _Optional[_Mapping[str, str]] = ..., limit: _Optional[int] = ..., request_id: _Optional[str] = ...) -> None: ...

class ResolveRecordResponse(_message.Message):
    __slots__ = ("id", "entity", "merged", "result")
    ID_FIELD_NUMBER: _ClassVar[int]
    ENTITY_FIELD_NUMBER: _ClassVar[int]
    MERGED_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    id: str
    entity: str
    merged: _containers.RepeatedScalarFieldContainer[str]
    result: EntityMatch
    def __init__(self, id: _Optional[str] = ..., entity: _Optional[str] = ..., merged: _Optional[_Iterable[str]] = ..., result: _Optional[_Union[EntityMatch, _Mapping]] = ...) -> None: ...

class GetEntityRequest(_message.Message):
    __slots__ = ("collection", "entity", "record", "after", "limit")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    ENTITY_FIELD_NUMBER: _ClassVar[int]
    RECORD_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    collection: str
    entity: str
    record: str
    after: str
    limit: int
    def __init__(self, collection: _Optional[str] = ..., entity: _Optional[str] = ..., record: _Optional[str] = ..., after: _Optional[str] = ..., limit: _Optional[int] = ...) -> None: ...

class GetEntityResponse(_message.Message):
    __slots__ = ("entity", "former", "size", "records", "next")
    ENTITY_FIELD_NUMBER: _ClassVar[int]
    FORMER_FIELD_NUMBER: _ClassVar[int]
    SIZE_FIELD_NUMBER: _ClassVar[int]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    NEXT_FIELD_NUMBER: _ClassVar[int]
    entity: str
    former: _containers.RepeatedScalarFieldContainer[str]
    size: int
    records: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    next: str
    def __init__(self, entity: _Optional[str] = ..., former: _Optional[_Iterable[str]] = ..., size: _Optional[int] = ..., records: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ..., next: _Optional[str] = ...) -> None: ...

class JudgeRecordsRequest(_message.Message):
    __slots__ = ("collection", "left", "right", "judgement", "request_id")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    LEFT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    JUDGEMENT_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    collection: str
    left: str
    right: str
    judgement: Judgement
    request_id: str
    def __init__(self, collection: _Optional[str] = ..., left: _Optional[str] = ..., right: _Optional[str] = ..., judgement: _Optional[_Union[Judgement, str]] = ..., request_id: _Optional[str] = ...) -> None: ...

class JudgeRecordsResponse(_message.Message):
    __slots__ = ("left_entity", "right_entity")
    LEFT_ENTITY_FIELD_NUMBER: _ClassVar[int]
    RIGHT_ENTITY_FIELD_NUMBER: _ClassVar[int]
    left_entity: str
    right_entity: str
    def __init__(self, left_entity: _Optional[str] = ..., right_entity: _Optional[str] = ...) -> None: ...

class ListReviewsRequest(_message.Message):
    __slots__ = ("collection", "after", "limit")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    collection: str
    after: str
    limit: int
    def __init__(self, collection: _Optional[str] = ..., after: _Optional[str] = ..., limit: _Optional[int] = ...) -> None: ...

class ListReviewsResponse(_message.Message):
    __slots__ = ("pairs", "next")
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    NEXT_FIELD_NUMBER: _ClassVar[int]
    pairs: _containers.RepeatedCompositeFieldContainer[DoubtfulPair]
    next: str
    def __init__(self, pairs: _Optional[_Iterable[_Union[DoubtfulPair, _Mapping]]] = ..., next: _Optional[str] = ...) -> None: ...

class DoubtfulPair(_message.Message):
    __slots__ = ("left", "right", "left_entity", "right_entity", "verdict")
    LEFT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    LEFT_ENTITY_FIELD_NUMBER: _ClassVar[int]
    RIGHT_ENTITY_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    left: _record_pb2.Record
    right: _record_pb2.Record
    left_entity: str
    right_entity: str
    verdict: _linkage_pb2.Verdict
    def __init__(self, left: _Optional[_Union[_record_pb2.Record, _Mapping]] = ..., right: _Optional[_Union[_record_pb2.Record, _Mapping]] = ..., left_entity: _Optional[str] = ..., right_entity: _Optional[str] = ..., verdict: _Optional[_Union[_linkage_pb2.Verdict, _Mapping]] = ...) -> None: ...
