from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class MatchOutcome(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    MATCH_OUTCOME_UNSPECIFIED: _ClassVar[MatchOutcome]
    MATCH_OUTCOME_MATCH: _ClassVar[MatchOutcome]
    MATCH_OUTCOME_REVIEW: _ClassVar[MatchOutcome]
    MATCH_OUTCOME_NO_MATCH: _ClassVar[MatchOutcome]
MATCH_OUTCOME_UNSPECIFIED: MatchOutcome
MATCH_OUTCOME_MATCH: MatchOutcome
MATCH_OUTCOME_REVIEW: MatchOutcome
MATCH_OUTCOME_NO_MATCH: MatchOutcome

class Verdict(_message.Message):
    __slots__ = ("probability", "weight", "outcome", "evidence")
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    EVIDENCE_FIELD_NUMBER: _ClassVar[int]
    probability: float
    weight: float
    outcome: MatchOutcome
    evidence: _containers.RepeatedCompositeFieldContainer[Evidence]
    def __init__(self, probability: _Optional[float] = ..., weight: _Optional[float] = ..., outcome: _Optional[_Union[MatchOutcome, str]] = ..., evidence: _Optional[_Iterable[_Union[Evidence, _Mapping]]] = ...) -> None: ...

class Evidence(_message.Message):
    __slots__ = ("column", "level", "weight")
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    column: str
    level: str
    weight: float
    def __init__(self, column: _Optional[str] = ..., level: _Optional[str] = ..., weight: _Optional[float] = ...) -> None: ...

class Label(_message.Message):
    __slots__ = ("left", "right", "same")
    LEFT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    SAME_FIELD_NUMBER: _ClassVar[int]
    left: str
    right: str
    same: bool
    def __init__(self, left: _Optional[str] = ..., right: _Optional[str] = ..., same: bool = ...) -> None: ...

class LinkSummary(_message.Message):
    __slots__ = ("model", "columns", "histogram", "compared", "matches", "reviews", "entities", "one_to_one", "notes")
    MODEL_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    HISTOGRAM_FIELD_NUMBER: _ClassVar[int]
    COMPARED_FIELD_NUMBER: _ClassVar[int]
    MATCHES_FIELD_NUMBER: _ClassVar[int]
    REVIEWS_FIELD_NUMBER: _ClassVar[int]
    ENTITIES_FIELD_NUMBER: _ClassVar[int]
    ONE_TO_ONE_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    model: str
    columns: _containers.RepeatedCompositeFieldContainer[LinkColumn]
    histogram: _containers.RepeatedScalarFieldContainer[int]
    compared: int
    matches: int
    reviews: int
    entities: int
    one_to_one: bool
    notes: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, model: _Optional[str] = ..., columns: _Optional[_Iterable[_Union[LinkColumn, _Mapping]]] = ..., histogram: _Optional[_Iterable[int]] = ..., compared: _Optional[int] = ..., matches: _Optional[int] = ..., reviews: _Optional[int] = ..., entities: _Optional[int] = ..., one_to_one: bool = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class LinkColumn(_message.Message):
    __slots__ = ("name", "left", "right", "kind", "levels")
    NAME_FIELD_NUMBER: _ClassVar[int]
    LEFT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LEVELS_FIELD_NUMBER: _ClassVar[int]
    name: str
    left: _containers.RepeatedScalarFieldContainer[str]
    right: _containers.RepeatedScalarFieldContainer[str]
    kind: str
    levels: _containers.RepeatedCompositeFieldContainer[LinkLevel]
    def __init__(self, name: _Optional[str] = ..., left: _Optional[_Iterable[str]] = ..., right: _Optional[_Iterable[str]] = ..., kind: _Optional[str] = ..., levels: _Optional[_Iterable[_Union[LinkLevel, _Mapping]]] = ...) -> None: ...

class LinkLevel(_message.Message):
    __slots__ = ("name", "m", "u", "weight")
    NAME_FIELD_NUMBER: _ClassVar[int]
    M_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    name: str
    m: float
    u: float
    weight: float
    def __init__(self, name: _Optional[str] = ..., m: _Optional[float] = ..., u: _Optional[float] = ..., weight: _Optional[float] = ...) -> None: ...
