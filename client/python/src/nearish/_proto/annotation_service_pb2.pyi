from nearish._proto import search_pb2 as _search_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class MentionHeuristic(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    MENTION_HEURISTIC_UNSPECIFIED: _ClassVar[MentionHeuristic]
    MENTION_HEURISTIC_TYPO: _ClassVar[MentionHeuristic]
    MENTION_HEURISTIC_WORD_ORDER: _ClassVar[MentionHeuristic]
    MENTION_HEURISTIC_PLURAL: _ClassVar[MentionHeuristic]
    MENTION_HEURISTIC_PUNCTUATION: _ClassVar[MentionHeuristic]
    MENTION_HEURISTIC_NUMERAL: _ClassVar[MentionHeuristic]
    MENTION_HEURISTIC_ABBREVIATION: _ClassVar[MentionHeuristic]
    MENTION_HEURISTIC_AMBIGUOUS: _ClassVar[MentionHeuristic]
MENTION_HEURISTIC_UNSPECIFIED: MentionHeuristic
MENTION_HEURISTIC_TYPO: MentionHeuristic
MENTION_HEURISTIC_WORD_ORDER: MentionHeuristic
MENTION_HEURISTIC_PLURAL: MentionHeuristic
MENTION_HEURISTIC_PUNCTUATION: MentionHeuristic
MENTION_HEURISTIC_NUMERAL: MentionHeuristic
MENTION_HEURISTIC_ABBREVIATION: MentionHeuristic
MENTION_HEURISTIC_AMBIGUOUS: MentionHeuristic

class AnnotateRequest(_message.Message):
    __slots__ = ("collection", "texts", "options")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    collection: str
    texts: _containers.RepeatedScalarFieldContainer[str]
    options: AnnotateOptions
    def __init__(self, collection: _Optional[str] = ..., texts: _Optional[_Iterable[str]] = ..., options: _Optional[_Union[AnnotateOptions, _Mapping]] = ...) -> None: ...

class AnnotateOptions(_message.Message):
    __slots__ = ("overlaps", "no_typos", "filters", "fields", "languages")
    OVERLAPS_FIELD_NUMBER: _ClassVar[int]
    NO_TYPOS_FIELD_NUMBER: _ClassVar[int]
    FILTERS_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    LANGUAGES_FIELD_NUMBER: _ClassVar[int]
    overlaps: bool
    no_typos: bool
    filters: _containers.RepeatedCompositeFieldContainer[_search_pb2.Filter]
    fields: _containers.RepeatedScalarFieldContainer[str]
    languages: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, overlaps: bool = ..., no_typos: bool = ..., filters: _Optional[_Iterable[_Union[_search_pb2.Filter, _Mapping]]] = ..., fields: _Optional[_Iterable[str]] = ..., languages: _Optional[_Iterable[str]] = ...) -> None: ...

class AnnotateResponse(_message.Message):
    __slots__ = ("results",)
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[AnnotateResult]
    def __init__(self, results: _Optional[_Iterable[_Union[AnnotateResult, _Mapping]]] = ...) -> None: ...

class AnnotateResult(_message.Message):
    __slots__ = ("mentions", "continues")
    MENTIONS_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    mentions: _containers.RepeatedCompositeFieldContainer[Mention]
    continues: bool
    def __init__(self, mentions: _Optional[_Iterable[_Union[Mention, _Mapping]]] = ..., continues: bool = ...) -> None: ...

class Mention(_message.Message):
    __slots__ = ("start", "end", "text", "id", "term", "label", "score", "heuristics", "alternatives")
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    TERM_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    SCORE_FIELD_NUMBER: _ClassVar[int]
    HEURISTICS_FIELD_NUMBER: _ClassVar[int]
    ALTERNATIVES_FIELD_NUMBER: _ClassVar[int]
    start: int
    end: int
    text: str
    id: str
    term: str
    label: str
    score: float
    heuristics: _containers.RepeatedScalarFieldContainer[MentionHeuristic]
    alternatives: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, start: _Optional[int] = ..., end: _Optional[int] = ..., text: _Optional[str] = ..., id: _Optional[str] = ..., term: _Optional[str] = ..., label: _Optional[str] = ..., score: _Optional[float] = ..., heuristics: _Optional[_Iterable[_Union[MentionHeuristic, str]]] = ..., alternatives: _Optional[_Iterable[str]] = ...) -> None: ...
