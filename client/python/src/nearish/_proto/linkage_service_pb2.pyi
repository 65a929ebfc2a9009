from nearish._proto import linkage_pb2 as _linkage_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class LinkRequest(_message.Message):
    __slots__ = ("options", "left", "right", "labels")
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    LEFT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    options: LinkOptions
    left: TablePart
    right: TablePart
    labels: _containers.RepeatedCompositeFieldContainer[_linkage_pb2.Label]
    def __init__(self, options: _Optional[_Union[LinkOptions, _Mapping]] = ..., left: _Optional[_Union[TablePart, _Mapping]] = ..., right: _Optional[_Union[TablePart, _Mapping]] = ..., labels: _Optional[_Iterable[_Union[_linkage_pb2.Label, _Mapping]]] = ...) -> None: ...

class LinkResponse(_message.Message):
    __slots__ = ("summary", "doubtful", "pairs")
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    DOUBTFUL_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    summary: _linkage_pb2.LinkSummary
    doubtful: _containers.RepeatedCompositeFieldContainer[LinkedPair]
    pairs: _containers.RepeatedCompositeFieldContainer[LinkedPair]
    def __init__(self, summary: _Optional[_Union[_linkage_pb2.LinkSummary, _Mapping]] = ..., doubtful: _Optional[_Iterable[_Union[LinkedPair, _Mapping]]] = ..., pairs: _Optional[_Iterable[_Union[LinkedPair, _Mapping]]] = ...) -> None: ...

class DedupeRequest(_message.Message):
    __slots__ = ("options", "table", "labels")
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    options: LinkOptions
    table: TablePart
    labels: _containers.RepeatedCompositeFieldContainer[_linkage_pb2.Label]
    def __init__(self, options: _Optional[_Union[LinkOptions, _Mapping]] = ..., table: _Optional[_Union[TablePart, _Mapping]] = ..., labels: _Optional[_Iterable[_Union[_linkage_pb2.Label, _Mapping]]] = ...) -> None: ...

class DedupeResponse(_message.Message):
    __slots__ = ("summary", "doubtful", "entities", "pairs")
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    DOUBTFUL_FIELD_NUMBER: _ClassVar[int]
    ENTITIES_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    summary: _linkage_pb2.LinkSummary
    doubtful: _containers.RepeatedCompositeFieldContainer[LinkedPair]
    entities: _containers.RepeatedScalarFieldContainer[int]
    pairs: _containers.RepeatedCompositeFieldContainer[LinkedPair]
    def __init__(self, summary: _Optional[_Union[_linkage_pb2.LinkSummary, _Mapping]] = ..., doubtful: _Optional[_Iterable[_Union[LinkedPair, _Mapping]]] = ..., entities: _Optional[_Iterable[int]] = ..., pairs: _Optional[_Iterable[_Union[LinkedPair, _Mapping]]] = ...) -> None: ...

class LinkOptions(_message.Message):
    __slots__ = ("model", "one_to_one", "match_at", "review_at", "ignore", "pairs", "review", "evidence", "doubtful")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    ONE_TO_ONE_FIELD_NUMBER: _ClassVar[int]
    MATCH_AT_FIELD_NUMBER: _ClassVar[int]
    REVIEW_AT_FIELD_NUMBER: _ClassVar[int]
    IGNORE_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    REVIEW_FIELD_NUMBER: _ClassVar[int]
    EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    DOUBTFUL_FIELD_NUMBER: _ClassVar[int]
    model: str
    one_to_one: bool
    match_at: float
    review_at: float
    ignore: _containers.RepeatedScalarFieldContainer[str]
    pairs: bool
    review: bool
    evidence: bool
    doubtful: int
    def __init__(self, model: _Optional[str] = ..., one_to_one: bool = ..., match_at: _Optional[float] = ..., review_at: _Optional[float] = ..., ignore: _Optional[_Iterable[str]] = ..., pairs: bool = ..., review: bool = ..., evidence: bool = ..., doubtful: _Optional[int] = ...) -> None: ...

class TablePart(_message.Message):
    __slots__ = ("columns", "rows")
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedScalarFieldContainer[str]
    rows: _containers.RepeatedCompositeFieldContainer[TableRow]
    def __init__(self, columns: _Optional[_Iterable[str]] = ..., rows: _Optional[_Iterable[_Union[TableRow, _Mapping]]] = ...) -> None: ...

class TableRow(_message.Message):
    __slots__ = ("id", "values")
    ID_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    id: str
    values: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., values: _Optional[_Iterable[str]] = ...) -> None: ...

class LinkedPair(_message.Message):
    __slots__ = ("left", "right", "verdict")
    LEFT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    left: int
    right: int
    verdict: _linkage_pb2.Verdict
    def __init__(self, left: _Optional[int] = ..., right: _Optional[int] = ..., verdict: _Optional[_Union[_linkage_pb2.Verdict, _Mapping]] = ...) -> None: ...
