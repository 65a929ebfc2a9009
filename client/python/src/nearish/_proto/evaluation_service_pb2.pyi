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
    __slots__ = ("collection", "total", "metrics", "limit", "fit", "folding")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    METRICS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    FIT_FIELD_NUMBER: _ClassVar[int]
    FOLDING_FIELD_NUMBER: _ClassVar[int]
    collection: str
    total: int
    metrics: _containers.RepeatedScalarFieldContainer[str]
    limit: int
    fit: bool
    folding: _collection_pb2.Folding
    def __init__(self, collection: _Optional[str] = ..., total: _Optional[int] = ..., metrics: _Optional[_Iterable[str]] = ..., limit: _Optional[int] = ..., fit: bool = ..., folding: _Optional[_Union[_collection_pb2.Folding, str]] = ...) -> None: ...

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
    __slots__ = ("a", "b", "is_match")
    A_FIELD_NUMBER: _ClassVar[int]
    B_FIELD_NUMBER: _ClassVar[int]
    IS_MATCH_FIELD_NUMBER: _ClassVar[int]
    a: str
    b: str
    is_match: bool
    def __init__(self, a: _Optional[str] = ..., b: _Optional[str] = ..., is_match: bool = ...) -> None: ...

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
    __slots__ = ("metric", "ranking", "average_precision", "eleven_point_precision", "best_f1", "threshold", "curve", "mean_microseconds")
    METRIC_FIELD_NUMBER: _ClassVar[int]
    RANKING_FIELD_NUMBER: _ClassVar[int]
    AVERAGE_PRECISION_FIELD_NUMBER: _ClassVar[int]
    ELEVEN_POINT_PRECISION_FIELD_NUMBER: _ClassVar[int]
    BEST_F1_FIELD_NUMBER: _ClassVar[int]
    THRESHOLD_FIELD_NUMBER: _ClassVar[int]
    CURVE_FIELD_NUMBER: _ClassVar[int]
    MEAN_MICROSECONDS_FIELD_NUMBER: _ClassVar[int]
    metric: str
    ranking: Ranking
    average_precision: float
    eleven_point_precision: float
    best_f1: float
    threshold: float
    curve: _containers.RepeatedScalarFieldContainer[float]
    mean_microseconds: float
    def __init__(self, metric: _Optional[str] = ..., ranking: _Optional[_Union[Ranking, _Mapping]] = ..., average_precision: _Optional[float] = ..., eleven_point_precision: _Optional[float] = ..., best_f1: _Optional[float] = ..., threshold: _Optional[float] = ..., curve: _Optional[_Iterable[float]] = ..., mean_microseconds: _Optional[float] = ...) -> None: ...

class Ranking(_message.Message):
    __slots__ = ("top_1", "recall_at_k", "mean_reciprocal_rank", "misses")
    TOP_1_FIELD_NUMBER: _ClassVar[int]
    RECALL_AT_K_FIELD_NUMBER: _ClassVar[int]
    MEAN_RECIPROCAL_RANK_FIELD_NUMBER: _ClassVar[int]
    MISSES_FIELD_NUMBER: _ClassVar[int]
    top_1: float
    recall_at_k: float
    mean_reciprocal_rank: float
    misses: _containers.RepeatedCompositeFieldContainer[Miss]
    def __init__(self, top_1: _Optional[float] = ..., recall_at_k: _Optional[float] = ..., mean_reciprocal_rank: _Optional[float] = ..., misses: _Optional[_Iterable[_Union[Miss, _Mapping]]] = ...) -> None: ...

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
