from nearish._proto import search_pb2 as _search_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class CorrectionMethod(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CORRECTION_METHOD_UNSPECIFIED: _ClassVar[CorrectionMethod]
    CORRECTION_METHOD_EDIT: _ClassVar[CorrectionMethod]
    CORRECTION_METHOD_CROSS_CORRELATION: _ClassVar[CorrectionMethod]
    CORRECTION_METHOD_PROBABILITY: _ClassVar[CorrectionMethod]
    CORRECTION_METHOD_BAYES: _ClassVar[CorrectionMethod]
    CORRECTION_METHOD_BAYES_THINNED: _ClassVar[CorrectionMethod]

class Fault(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FAULT_UNSPECIFIED: _ClassVar[Fault]
    FAULT_MISSPELT: _ClassVar[Fault]
    FAULT_SPLIT: _ClassVar[Fault]
    FAULT_JOINED: _ClassVar[Fault]
    FAULT_HYPHENATED: _ClassVar[Fault]
CORRECTION_METHOD_UNSPECIFIED: CorrectionMethod
CORRECTION_METHOD_EDIT: CorrectionMethod
CORRECTION_METHOD_CROSS_CORRELATION: CorrectionMethod
CORRECTION_METHOD_PROBABILITY: CorrectionMethod
CORRECTION_METHOD_BAYES: CorrectionMethod
CORRECTION_METHOD_BAYES_THINNED: CorrectionMethod
FAULT_UNSPECIFIED: Fault
FAULT_MISSPELT: Fault
FAULT_SPLIT: Fault
FAULT_JOINED: Fault
FAULT_HYPHENATED: Fault

class TrainRequest(_message.Message):
    __slots__ = ("collection", "pairs", "text", "continues", "commit")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    COMMIT_FIELD_NUMBER: _ClassVar[int]
    collection: str
    pairs: _containers.RepeatedCompositeFieldContainer[Misspelling]
    text: TrainingText
    continues: bool
    commit: bool
    def __init__(self, collection: _Optional[str] = ..., pairs: _Optional[_Iterable[_Union[Misspelling, _Mapping]]] = ..., text: _Optional[_Union[TrainingText, _Mapping]] = ..., continues: bool = ..., commit: bool = ...) -> None: ...

class Misspelling(_message.Message):
    __slots__ = ("input", "expected", "count", "confidence")
    INPUT_FIELD_NUMBER: _ClassVar[int]
    EXPECTED_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    CONFIDENCE_FIELD_NUMBER: _ClassVar[int]
    input: str
    expected: str
    count: int
    confidence: str
    def __init__(self, input: _Optional[str] = ..., expected: _Optional[str] = ..., count: _Optional[int] = ..., confidence: _Optional[str] = ...) -> None: ...

class TrainingText(_message.Message):
    __slots__ = ("name", "clean", "noisy")
    NAME_FIELD_NUMBER: _ClassVar[int]
    CLEAN_FIELD_NUMBER: _ClassVar[int]
    NOISY_FIELD_NUMBER: _ClassVar[int]
    name: str
    clean: str
    noisy: str
    def __init__(self, name: _Optional[str] = ..., clean: _Optional[str] = ..., noisy: _Optional[str] = ...) -> None: ...

class TrainResponse(_message.Message):
    __slots__ = ("errors", "text")
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    errors: LearntErrors
    text: LearntText
    def __init__(self, errors: _Optional[_Union[LearntErrors, _Mapping]] = ..., text: _Optional[_Union[LearntText, _Mapping]] = ...) -> None: ...

class LearntErrors(_message.Message):
    __slots__ = ("pairs", "passed_over", "rules", "commonest", "held_out_top_1")
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    PASSED_OVER_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    COMMONEST_FIELD_NUMBER: _ClassVar[int]
    HELD_OUT_TOP_1_FIELD_NUMBER: _ClassVar[int]
    pairs: int
    passed_over: int
    rules: int
    commonest: _containers.RepeatedCompositeFieldContainer[ErrorRule]
    held_out_top_1: float
    def __init__(self, pairs: _Optional[int] = ..., passed_over: _Optional[int] = ..., rules: _Optional[int] = ..., commonest: _Optional[_Iterable[_Union[ErrorRule, _Mapping]]] = ..., held_out_top_1: _Optional[float] = ...) -> None: ...

class ErrorRule(_message.Message):
    __slots__ = ("expected", "written", "count")
    EXPECTED_FIELD_NUMBER: _ClassVar[int]
    WRITTEN_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    expected: str
    written: str
    count: int
    def __init__(self, expected: _Optional[str] = ..., written: _Optional[str] = ..., count: _Optional[int] = ...) -> None: ...

class LearntText(_message.Message):
    __slots__ = ("words", "neighbours", "paired", "wrong", "split", "joined", "unpaired")
    WORDS_FIELD_NUMBER: _ClassVar[int]
    NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    PAIRED_FIELD_NUMBER: _ClassVar[int]
    WRONG_FIELD_NUMBER: _ClassVar[int]
    SPLIT_FIELD_NUMBER: _ClassVar[int]
    JOINED_FIELD_NUMBER: _ClassVar[int]
    UNPAIRED_FIELD_NUMBER: _ClassVar[int]
    words: int
    neighbours: int
    paired: int
    wrong: int
    split: int
    joined: int
    unpaired: int
    def __init__(self, words: _Optional[int] = ..., neighbours: _Optional[int] = ..., paired: _Optional[int] = ..., wrong: _Optional[int] = ..., split: _Optional[int] = ..., joined: _Optional[int] = ..., unpaired: _Optional[int] = ...) -> None: ...

class ForgetTrainingRequest(_message.Message):
    __slots__ = ("collection",)
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    collection: str
    def __init__(self, collection: _Optional[str] = ...) -> None: ...

class ForgetTrainingResponse(_message.Message):
    __slots__ = ("forgotten",)
    FORGOTTEN_FIELD_NUMBER: _ClassVar[int]
    forgotten: bool
    def __init__(self, forgotten: bool = ...) -> None: ...

class CorrectRequest(_message.Message):
    __slots__ = ("collection", "words", "options")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    WORDS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    collection: str
    words: _containers.RepeatedCompositeFieldContainer[Word]
    options: CorrectOptions
    def __init__(self, collection: _Optional[str] = ..., words: _Optional[_Iterable[_Union[Word, _Mapping]]] = ..., options: _Optional[_Union[CorrectOptions, _Mapping]] = ...) -> None: ...

class Word(_message.Message):
    __slots__ = ("text", "confidence")
    TEXT_FIELD_NUMBER: _ClassVar[int]
    CONFIDENCE_FIELD_NUMBER: _ClassVar[int]
    text: str
    confidence: str
    def __init__(self, text: _Optional[str] = ..., confidence: _Optional[str] = ...) -> None: ...

class CorrectOptions(_message.Message):
    __slots__ = ("method", "limit", "cover", "error_rate")
    METHOD_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    COVER_FIELD_NUMBER: _ClassVar[int]
    ERROR_RATE_FIELD_NUMBER: _ClassVar[int]
    method: CorrectionMethod
    limit: int
    cover: float
    error_rate: float
    def __init__(self, method: _Optional[_Union[CorrectionMethod, str]] = ..., limit: _Optional[int] = ..., cover: _Optional[float] = ..., error_rate: _Optional[float] = ...) -> None: ...

class CorrectResponse(_message.Message):
    __slots__ = ("results",)
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[CorrectResult]
    def __init__(self, results: _Optional[_Iterable[_Union[CorrectResult, _Mapping]]] = ...) -> None: ...

class CorrectResult(_message.Message):
    __slots__ = ("hits", "exact", "more", "unknown", "right_as_written", "continues")
    HITS_FIELD_NUMBER: _ClassVar[int]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    RIGHT_AS_WRITTEN_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    hits: _containers.RepeatedCompositeFieldContainer[_search_pb2.Hit]
    exact: bool
    more: bool
    unknown: float
    right_as_written: float
    continues: bool
    def __init__(self, hits: _Optional[_Iterable[_Union[_search_pb2.Hit, _Mapping]]] = ..., exact: bool = ..., more: bool = ..., unknown: _Optional[float] = ..., right_as_written: _Optional[float] = ..., continues: bool = ...) -> None: ...

class CorrectTextRequest(_message.Message):
    __slots__ = ("collection", "text", "error_rate")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    ERROR_RATE_FIELD_NUMBER: _ClassVar[int]
    collection: str
    text: str
    error_rate: float
    def __init__(self, collection: _Optional[str] = ..., text: _Optional[str] = ..., error_rate: _Optional[float] = ...) -> None: ...

class CorrectTextResponse(_message.Message):
    __slots__ = ("text", "changes")
    TEXT_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    text: str
    changes: _containers.RepeatedCompositeFieldContainer[TextChange]
    def __init__(self, text: _Optional[str] = ..., changes: _Optional[_Iterable[_Union[TextChange, _Mapping]]] = ...) -> None: ...

class TextChange(_message.Message):
    __slots__ = ("start", "end", "to", "fault", "probability", "edits")
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    FROM_FIELD_NUMBER: _ClassVar[int]
    TO_FIELD_NUMBER: _ClassVar[int]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    EDITS_FIELD_NUMBER: _ClassVar[int]
    start: int
    end: int
    to: str
    fault: Fault
    probability: float
    edits: int
    def __init__(self, start: _Optional[int] = ..., end: _Optional[int] = ..., to: _Optional[str] = ..., fault: _Optional[_Union[Fault, str]] = ..., probability: _Optional[float] = ..., edits: _Optional[int] = ..., **kwargs) -> None: ...
