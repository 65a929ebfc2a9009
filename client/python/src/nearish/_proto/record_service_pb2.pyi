from nearish._proto import collection_pb2 as _collection_pb2
from nearish._proto import record_pb2 as _record_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class RecordKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RECORD_KIND_UNSPECIFIED: _ClassVar[RecordKind]
    RECORD_KIND_TEXT: _ClassVar[RecordKind]
    RECORD_KIND_SEQUENCE: _ClassVar[RecordKind]
RECORD_KIND_UNSPECIFIED: RecordKind
RECORD_KIND_TEXT: RecordKind
RECORD_KIND_SEQUENCE: RecordKind

class PutRecordsRequest(_message.Message):
    __slots__ = ("collection", "records", "request_id")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    collection: str
    records: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    request_id: str
    def __init__(self, collection: _Optional[str] = ..., records: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ..., request_id: _Optional[str] = ...) -> None: ...

class PutRecordsResponse(_message.Message):
    __slots__ = ("sequence_number",)
    SEQUENCE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    sequence_number: int
    def __init__(self, sequence_number: _Optional[int] = ...) -> None: ...

class DeleteRecordsRequest(_message.Message):
    __slots__ = ("collection", "ids", "request_id")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    collection: str
    ids: _containers.RepeatedScalarFieldContainer[str]
    request_id: str
    def __init__(self, collection: _Optional[str] = ..., ids: _Optional[_Iterable[str]] = ..., request_id: _Optional[str] = ...) -> None: ...

class DeleteRecordsResponse(_message.Message):
    __slots__ = ("sequence_number", "missing")
    SEQUENCE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    MISSING_FIELD_NUMBER: _ClassVar[int]
    sequence_number: int
    missing: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, sequence_number: _Optional[int] = ..., missing: _Optional[_Iterable[str]] = ...) -> None: ...

class GetRecordRequest(_message.Message):
    __slots__ = ("collection", "id")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    collection: str
    id: str
    def __init__(self, collection: _Optional[str] = ..., id: _Optional[str] = ...) -> None: ...

class GetRecordResponse(_message.Message):
    __slots__ = ("record",)
    RECORD_FIELD_NUMBER: _ClassVar[int]
    record: _record_pb2.Record
    def __init__(self, record: _Optional[_Union[_record_pb2.Record, _Mapping]] = ...) -> None: ...

class ExportRecordsRequest(_message.Message):
    __slots__ = ("collection", "ids")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    collection: str
    ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, collection: _Optional[str] = ..., ids: _Optional[_Iterable[str]] = ...) -> None: ...

class ExportRecordsResponse(_message.Message):
    __slots__ = ("records", "continues")
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    records: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    continues: bool
    def __init__(self, records: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ..., continues: bool = ...) -> None: ...

class LoadRecordsRequest(_message.Message):
    __slots__ = ("start", "batch", "commit")
    START_FIELD_NUMBER: _ClassVar[int]
    BATCH_FIELD_NUMBER: _ClassVar[int]
    COMMIT_FIELD_NUMBER: _ClassVar[int]
    start: LoadStart
    batch: LoadBatch
    commit: LoadCommit
    def __init__(self, start: _Optional[_Union[LoadStart, _Mapping]] = ..., batch: _Optional[_Union[LoadBatch, _Mapping]] = ..., commit: _Optional[_Union[LoadCommit, _Mapping]] = ...) -> None: ...

class LoadStart(_message.Message):
    __slots__ = ("collection", "settings", "replace", "request_id", "bk_trees", "shards", "replicas")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    BK_TREES_FIELD_NUMBER: _ClassVar[int]
    SHARDS_FIELD_NUMBER: _ClassVar[int]
    REPLICAS_FIELD_NUMBER: _ClassVar[int]
    collection: str
    settings: _collection_pb2.Settings
    replace: bool
    request_id: str
    bk_trees: _containers.RepeatedScalarFieldContainer[str]
    shards: int
    replicas: int
    def __init__(self, collection: _Optional[str] = ..., settings: _Optional[_Union[_collection_pb2.Settings, _Mapping]] = ..., replace: bool = ..., request_id: _Optional[str] = ..., bk_trees: _Optional[_Iterable[str]] = ..., shards: _Optional[int] = ..., replicas: _Optional[int] = ...) -> None: ...

class LoadBatch(_message.Message):
    __slots__ = ("records", "continues")
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    records: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    continues: bool
    def __init__(self, records: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ..., continues: bool = ...) -> None: ...

class LoadCommit(_message.Message):
    __slots__ = ("releases",)
    RELEASES_FIELD_NUMBER: _ClassVar[int]
    releases: _containers.RepeatedCompositeFieldContainer[_collection_pb2.Release]
    def __init__(self, releases: _Optional[_Iterable[_Union[_collection_pb2.Release, _Mapping]]] = ...) -> None: ...

class LoadRecordsResponse(_message.Message):
    __slots__ = ("records", "terms", "repeated_terms", "sequence_number", "added", "changed", "gone", "letters")
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    REPEATED_TERMS_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    ADDED_FIELD_NUMBER: _ClassVar[int]
    CHANGED_FIELD_NUMBER: _ClassVar[int]
    GONE_FIELD_NUMBER: _ClassVar[int]
    LETTERS_FIELD_NUMBER: _ClassVar[int]
    records: int
    terms: int
    repeated_terms: int
    sequence_number: int
    added: int
    changed: int
    gone: int
    letters: int
    def __init__(self, records: _Optional[int] = ..., terms: _Optional[int] = ..., repeated_terms: _Optional[int] = ..., sequence_number: _Optional[int] = ..., added: _Optional[int] = ..., changed: _Optional[int] = ..., gone: _Optional[int] = ..., letters: _Optional[int] = ...) -> None: ...

class UploadFileRequest(_message.Message):
    __slots__ = ("start", "data", "commit")
    START_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    COMMIT_FIELD_NUMBER: _ClassVar[int]
    start: UploadStart
    data: bytes
    commit: UploadCommit
    def __init__(self, start: _Optional[_Union[UploadStart, _Mapping]] = ..., data: _Optional[bytes] = ..., commit: _Optional[_Union[UploadCommit, _Mapping]] = ...) -> None: ...

class UploadStart(_message.Message):
    __slots__ = ("collection", "file_name", "preview_records", "replace", "request_id", "format", "encoding", "skip_bad", "sheet", "header", "id", "text", "weight", "decimal", "languages", "sources", "retired", "all_names", "kind", "alphabet", "fold", "equivalences", "bk_trees", "shards", "replicas")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    FILE_NAME_FIELD_NUMBER: _ClassVar[int]
    PREVIEW_RECORDS_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    ENCODING_FIELD_NUMBER: _ClassVar[int]
    SKIP_BAD_FIELD_NUMBER: _ClassVar[int]
    SHEET_FIELD_NUMBER: _ClassVar[int]
    HEADER_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    DECIMAL_FIELD_NUMBER: _ClassVar[int]
    LANGUAGES_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    RETIRED_FIELD_NUMBER: _ClassVar[int]
    ALL_NAMES_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    ALPHABET_FIELD_NUMBER: _ClassVar[int]
    FOLD_FIELD_NUMBER: _ClassVar[int]
    EQUIVALENCES_FIELD_NUMBER: _ClassVar[int]
    BK_TREES_FIELD_NUMBER: _ClassVar[int]
    SHARDS_FIELD_NUMBER: _ClassVar[int]
    REPLICAS_FIELD_NUMBER: _ClassVar[int]
    collection: str
    file_name: str
    preview_records: int
    replace: bool
    request_id: str
    format: str
    encoding: str
    skip_bad: bool
    sheet: str
    header: _containers.RepeatedScalarFieldContainer[str]
    id: str
    text: _containers.RepeatedScalarFieldContainer[str]
    weight: str
    decimal: str
    languages: _containers.RepeatedScalarFieldContainer[str]
    sources: _containers.RepeatedScalarFieldContainer[str]
    retired: bool
    all_names: bool
    kind: RecordKind
    alphabet: _collection_pb2.Alphabet
    fold: _collection_pb2.Folding
    equivalences: _containers.RepeatedCompositeFieldContainer[_collection_pb2.Equivalence]
    bk_trees: _containers.RepeatedScalarFieldContainer[str]
    shards: int
    replicas: int
    def __init__(self, collection: _Optional[str] = ..., file_name: _Optional[str] = ..., preview_records: _Optional[int] = ..., replace: bool = ..., request_id: _Optional[str] = ..., format: _Optional[str] = ..., encoding: _Optional[str] = ..., skip_bad: bool = ..., sheet: _Optional[str] = ..., header: _Optional[_Iterable[str]] = ..., id: _Optional[str] = ..., text: _Optional[_Iterable[str]] = ..., weight: _Optional[str] = ..., decimal: _Optional[str] = ..., languages: _Optional[_Iterable[str]] = ..., sources: _Optional[_Iterable[str]] = ..., retired: bool = ..., all_names: bool = ..., kind: _Optional[_Union[RecordKind, str]] = ..., alphabet: _Optional[_Union[_collection_pb2.Alphabet, str]] = ..., fold: _Optional[_Union[_collection_pb2.Folding, str]] = ..., equivalences: _Optional[_Iterable[_Union[_collection_pb2.Equivalence, _Mapping]]] = ..., bk_trees: _Optional[_Iterable[str]] = ..., shards: _Optional[int] = ..., replicas: _Optional[int] = ...) -> None: ...

class UploadCommit(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class UploadFileResponse(_message.Message):
    __slots__ = ("loaded", "format", "alphabet", "records", "inputs", "warnings", "skipped", "releases", "renamed")
    class SkippedEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    LOADED_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    ALPHABET_FIELD_NUMBER: _ClassVar[int]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_FIELD_NUMBER: _ClassVar[int]
    RELEASES_FIELD_NUMBER: _ClassVar[int]
    RENAMED_FIELD_NUMBER: _ClassVar[int]
    loaded: LoadRecordsResponse
    format: str
    alphabet: _collection_pb2.Alphabet
    records: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    inputs: _containers.RepeatedCompositeFieldContainer[UploadInput]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    skipped: _containers.ScalarMap[str, int]
    releases: _containers.RepeatedCompositeFieldContainer[_collection_pb2.Release]
    renamed: int
    def __init__(self, loaded: _Optional[_Union[LoadRecordsResponse, _Mapping]] = ..., format: _Optional[str] = ..., alphabet: _Optional[_Union[_collection_pb2.Alphabet, str]] = ..., records: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ..., inputs: _Optional[_Iterable[_Union[UploadInput, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., skipped: _Optional[_Mapping[str, int]] = ..., releases: _Optional[_Iterable[_Union[_collection_pb2.Release, _Mapping]]] = ..., renamed: _Optional[int] = ...) -> None: ...

class UploadInput(_message.Message):
    __slots__ = ("name", "format", "layout")
    NAME_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    LAYOUT_FIELD_NUMBER: _ClassVar[int]
    name: str
    format: str
    layout: str
    def __init__(self, name: _Optional[str] = ..., format: _Optional[str] = ..., layout: _Optional[str] = ...) -> None: ...
