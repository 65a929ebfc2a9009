from nearish._proto import record_pb2 as _record_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Generator(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    GENERATOR_UNSPECIFIED: _ClassVar[Generator]
    GENERATOR_SCAN: _ClassVar[Generator]
    GENERATOR_NGRAM: _ClassVar[Generator]
    GENERATOR_NEIGHBOURHOOD: _ClassVar[Generator]
    GENERATOR_BK_TREE: _ClassVar[Generator]
    GENERATOR_WORDS: _ClassVar[Generator]
    GENERATOR_PHONETIC: _ClassVar[Generator]
GENERATOR_UNSPECIFIED: Generator
GENERATOR_SCAN: Generator
GENERATOR_NGRAM: Generator
GENERATOR_NEIGHBOURHOOD: Generator
GENERATOR_BK_TREE: Generator
GENERATOR_WORDS: Generator
GENERATOR_PHONETIC: Generator

class SearchOptions(_message.Message):
    __slots__ = ("metric", "limit", "min_score", "max_edits", "generator", "fields", "languages", "filters", "explain", "include_spans", "include_records", "prefix", "rerank", "rerank_depth", "min_length", "max_length", "same_numbers", "preset", "allow_partial")
    METRIC_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    MIN_SCORE_FIELD_NUMBER: _ClassVar[int]
    MAX_EDITS_FIELD_NUMBER: _ClassVar[int]
    GENERATOR_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    LANGUAGES_FIELD_NUMBER: _ClassVar[int]
    FILTERS_FIELD_NUMBER: _ClassVar[int]
    EXPLAIN_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_SPANS_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_RECORDS_FIELD_NUMBER: _ClassVar[int]
    PREFIX_FIELD_NUMBER: _ClassVar[int]
    RERANK_FIELD_NUMBER: _ClassVar[int]
    RERANK_DEPTH_FIELD_NUMBER: _ClassVar[int]
    MIN_LENGTH_FIELD_NUMBER: _ClassVar[int]
    MAX_LENGTH_FIELD_NUMBER: _ClassVar[int]
    SAME_NUMBERS_FIELD_NUMBER: _ClassVar[int]
    PRESET_FIELD_NUMBER: _ClassVar[int]
    ALLOW_PARTIAL_FIELD_NUMBER: _ClassVar[int]
    metric: str
    limit: int
    min_score: float
    max_edits: int
    generator: Generator
    fields: _containers.RepeatedScalarFieldContainer[str]
    languages: _containers.RepeatedScalarFieldContainer[str]
    filters: _containers.RepeatedCompositeFieldContainer[Filter]
    explain: bool
    include_spans: bool
    include_records: bool
    prefix: bool
    rerank: str
    rerank_depth: int
    min_length: int
    max_length: int
    same_numbers: bool
    preset: str
    allow_partial: bool
    def __init__(self, metric: _Optional[str] = ..., limit: _Optional[int] = ..., min_score: _Optional[float] = ..., max_edits: _Optional[int] = ..., generator: _Optional[_Union[Generator, str]] = ..., fields: _Optional[_Iterable[str]] = ..., languages: _Optional[_Iterable[str]] = ..., filters: _Optional[_Iterable[_Union[Filter, _Mapping]]] = ..., explain: bool = ..., include_spans: bool = ..., include_records: bool = ..., prefix: bool = ..., rerank: _Optional[str] = ..., rerank_depth: _Optional[int] = ..., min_length: _Optional[int] = ..., max_length: _Optional[int] = ..., same_numbers: bool = ..., preset: _Optional[str] = ..., allow_partial: bool = ...) -> None: ...

class Filter(_message.Message):
    __slots__ = ("name", "value")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    name: str
    value: str
    def __init__(self, name: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...

class SearchResult(_message.Message):
    __slots__ = ("hits", "exact", "more", "explain", "continues", "partial", "stale")
    HITS_FIELD_NUMBER: _ClassVar[int]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    EXPLAIN_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    PARTIAL_FIELD_NUMBER: _ClassVar[int]
    STALE_FIELD_NUMBER: _ClassVar[int]
    hits: _containers.RepeatedCompositeFieldContainer[Hit]
    exact: bool
    more: bool
    explain: Explain
    continues: bool
    partial: bool
    stale: bool
    def __init__(self, hits: _Optional[_Iterable[_Union[Hit, _Mapping]]] = ..., exact: bool = ..., more: bool = ..., explain: _Optional[_Union[Explain, _Mapping]] = ..., continues: bool = ..., partial: bool = ..., stale: bool = ...) -> None: ...

class Hit(_message.Message):
    __slots__ = ("id", "text", "label", "score", "raw", "field", "language", "weight", "differences", "record", "matched")
    ID_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    SCORE_FIELD_NUMBER: _ClassVar[int]
    RAW_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    LANGUAGE_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    DIFFERENCES_FIELD_NUMBER: _ClassVar[int]
    RECORD_FIELD_NUMBER: _ClassVar[int]
    MATCHED_FIELD_NUMBER: _ClassVar[int]
    id: str
    text: str
    label: str
    score: float
    raw: float
    field: str
    language: str
    weight: int
    differences: _containers.RepeatedCompositeFieldContainer[Span]
    record: _record_pb2.Record
    matched: _containers.RepeatedCompositeFieldContainer[Span]
    def __init__(self, id: _Optional[str] = ..., text: _Optional[str] = ..., label: _Optional[str] = ..., score: _Optional[float] = ..., raw: _Optional[float] = ..., field: _Optional[str] = ..., language: _Optional[str] = ..., weight: _Optional[int] = ..., differences: _Optional[_Iterable[_Union[Span, _Mapping]]] = ..., record: _Optional[_Union[_record_pb2.Record, _Mapping]] = ..., matched: _Optional[_Iterable[_Union[Span, _Mapping]]] = ...) -> None: ...

class Span(_message.Message):
    __slots__ = ("start", "end")
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    start: int
    end: int
    def __init__(self, start: _Optional[int] = ..., end: _Optional[int] = ...) -> None: ...

class Explain(_message.Message):
    __slots__ = ("generator", "keys", "candidates", "scored_over_floor", "reason", "stages", "metric", "rerank")
    GENERATOR_FIELD_NUMBER: _ClassVar[int]
    KEYS_FIELD_NUMBER: _ClassVar[int]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    SCORED_OVER_FLOOR_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    STAGES_FIELD_NUMBER: _ClassVar[int]
    METRIC_FIELD_NUMBER: _ClassVar[int]
    RERANK_FIELD_NUMBER: _ClassVar[int]
    generator: Generator
    keys: int
    candidates: int
    scored_over_floor: int
    reason: str
    stages: _containers.RepeatedCompositeFieldContainer[Stage]
    metric: str
    rerank: str
    def __init__(self, generator: _Optional[_Union[Generator, str]] = ..., keys: _Optional[int] = ..., candidates: _Optional[int] = ..., scored_over_floor: _Optional[int] = ..., reason: _Optional[str] = ..., stages: _Optional[_Iterable[_Union[Stage, _Mapping]]] = ..., metric: _Optional[str] = ..., rerank: _Optional[str] = ...) -> None: ...

class Stage(_message.Message):
    __slots__ = ("name", "generator", "scored", "kept", "elapsed_micros")
    NAME_FIELD_NUMBER: _ClassVar[int]
    GENERATOR_FIELD_NUMBER: _ClassVar[int]
    SCORED_FIELD_NUMBER: _ClassVar[int]
    KEPT_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_MICROS_FIELD_NUMBER: _ClassVar[int]
    name: str
    generator: Generator
    scored: int
    kept: int
    elapsed_micros: int
    def __init__(self, name: _Optional[str] = ..., generator: _Optional[_Union[Generator, str]] = ..., scored: _Optional[int] = ..., kept: _Optional[int] = ..., elapsed_micros: _Optional[int] = ...) -> None: ...
