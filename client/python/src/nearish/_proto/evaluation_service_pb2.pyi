from nearish._proto import collection_pb2 as _collection_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class EvaluateRequest(_message.Message):
    __slots__ = ("start", "examples", "pairs")
    START_FIELD_NUMBER: _ClassVar[int]
    EXAMPLES_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    start: EvaluateStart
    examples: _containers.RepeatedCompositeFieldContainer[Example]
    pairs: _containers.RepeatedCompositeFieldContainer[JudgedPair]
    def __init__(self, start: _Optional[_Union[EvaluateStart, _Mapping]] = ..., examples: _Optional[_Iterable[_Union[Example, _Mapping]]] = ..., pairs: _Optional[_Iterable[_Union[JudgedPair, _Mapping]]] = ...) -> None: ...

class EvaluateStart(_message.Message):
    __slots__ = ("collection", "total", "metrics", "limit", "fit", "fold")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    METRICS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    FOLD_FIELD_NUMBER: _ClassVar[int]
    collection: str
    total: int
    metrics: _containers.RepeatedScalarFieldContainer[str]
    limit: int
    fit: bool
    fold: _collection_pb2.Folding
    def __init__(self, collection: _Optional[str] = ..., total: _Optional[int] = ..., metrics: _Optional[_Iterable[str]] = ..., limit: _Optional[int] = ..., fit: bool = ..., fold: _Optional[_Union[_collection_pb2.Folding, str]] = ...) -> None: ...

class Example(_message.Message):
    __slots__ = ("input", "expected", "count")
    INPUT_FIELD_NUMBER: _ClassVar[int]
    EXPECTED_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    input: str
    expected: _containers.RepeatedScalarFieldContainer[str]
    count: int
    def __init__(self, input: _Optional[str] = ..., expected: _Optional[_Iterable[str]] = ..., count: _Optional[int] = ...) -> None: ...

class JudgedPair(_message.Message):
    __slots__ = ("a", "b", "same")
    A_FIELD_NUMBER: _ClassVar[int]
    B_FIELD_NUMBER: _ClassVar[int]
    SAME_FIELD_NUMBER: _ClassVar[int]
    a: str
    b: str
    same: bool
    def __init__(self, a: _Optional[str] = ..., b: _Optional[str] = ..., same: bool = ...) -> None: ...

class EvaluateResponse(_message.Message):
    __slots__ = ("evaluations", "total", "attainable", "first_missing", "fit")
    EVALUATIONS_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    ATTAINABLE_FIELD_NUMBER: _ClassVar[int]
    FIRST_MISSING_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    evaluations: _containers.RepeatedCompositeFieldContainer[Evaluation]
    total: int
    attainable: int
    first_missing: str
    fit: Fit
    def __init__(self, evaluations: _Optional[_Iterable[_Union[Evaluation, _Mapping]]] = ..., total: _Optional[int] = ..., attainable: _Optional[int] = ..., first_missing: _Optional[str] = ..., fit: _Optional[_Union[Fit, _Mapping]] = ...) -> None: ...

class Evaluation(_message.Message):
    __slots__ = ("metric", "ranking", "ap", "ap_11", "best_f1", "threshold", "curve", "microseconds")
    METRIC_FIELD_NUMBER: _ClassVar[int]
    RANKING_FIELD_NUMBER: _ClassVar[int]
    AP_FIELD_NUMBER: _ClassVar[int]
    AP_11_FIELD_NUMBER: _ClassVar[int]
    BEST_F1_FIELD_NUMBER: _ClassVar[int]
    THRESHOLD_FIELD_NUMBER: _ClassVar[int]
    CURVE_FIELD_NUMBER: _ClassVar[int]
    MICROSECONDS_FIELD_NUMBER: _ClassVar[int]
    metric: str
    ranking: Ranking
    ap: float
    ap_11: float
    best_f1: float
    threshold: float
    curve: _containers.RepeatedScalarFieldContainer[float]
    microseconds: float
    def __init__(self, metric: _Optional[str] = ..., ranking: _Optional[_Union[Ranking, _Mapping]] = ..., ap: _Optional[float] = ..., ap_11: _Optional[float] = ..., best_f1: _Optional[float] = ..., threshold: _Optional[float] = ..., curve: _Optional[_Iterable[float]] = ..., microseconds: _Optional[float] = ...) -> None: ...

class Ranking(_message.Message):
    __slots__ = ("top_1", "recall_at_k", "mrr", "misses")
    TOP_1_FIELD_NUMBER: _ClassVar[int]
    RECALL_AT_K_FIELD_NUMBER: _ClassVar[int]
    MRR_FIELD_NUMBER: _ClassVar[int]
    MISSES_FIELD_NUMBER: _ClassVar[int]
    top_1: float
    recall_at_k: float
    mrr: float
    misses: _containers.RepeatedCompositeFieldContainer[Miss]
    def __init__(self, top_1: _Optional[float] = ..., recall_at_k: _Optional[float] = ..., mrr: _Optional[float] = ..., misses: _Optional[_Iterable[_Union[Miss, _Mapping]]] = ...) -> None: ...

class Miss(_message.Message):
    __slots__ = ("input", "expected", "found_id", "found_text", "count")
    INPUT_FIELD_NUMBER: _ClassVar[int]
    EXPECTED_FIELD_NUMBER: _ClassVar[int]
    FOUND_ID_FIELD_NUMBER: _ClassVar[int]
    FOUND_TEXT_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    input: str
    expected: str
    found_id: str
    found_text: str
    count: int
    def __init__(self, input: _Optional[str] = ..., expected: _Optional[str] = ..., found_id: _Optional[str] = ..., found_text: _Optional[str] = ..., count: _Optional[int] = ...) -> None: ...

class Fit(_message.Message):
    __slots__ = ("spec", "rewrites", "gain", "stored")
    SPEC_FIELD_NUMBER: _ClassVar[int]
    REWRITES_FIELD_NUMBER: _ClassVar[int]
    GAIN_FIELD_NUMBER: _ClassVar[int]
    STORED_FIELD_NUMBER: _ClassVar[int]
    spec: str
    rewrites: int
    gain: float
    stored: bool
    def __init__(self, spec: _Optional[str] = ..., rewrites: _Optional[int] = ..., gain: _Optional[float] = ..., stored: bool = ...) -> None: ...

class ForgetBlendRequest(_message.Message):
    __slots__ = ("collection",)
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    collection: str
    def __init__(self, collection: _Optional[str] = ...) -> None: ...

class ForgetBlendResponse(_message.Message):
    __slots__ = ("forgotten",)
    FORGOTTEN_FIELD_NUMBER: _ClassVar[int]
    forgotten: bool
    def __init__(self, forgotten: bool = ...) -> None: ...
