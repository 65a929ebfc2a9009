from nearish._proto import collection_pb2 as _collection_pb2
from nearish._proto import sequence_pb2 as _sequence_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class AlignRequest(_message.Message):
    __slots__ = ("collection", "queries", "options")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    QUERIES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    collection: str
    queries: _containers.RepeatedCompositeFieldContainer[_sequence_pb2.SequenceQuery]
    options: _sequence_pb2.AlignOptions
    def __init__(self, collection: _Optional[str] = ..., queries: _Optional[_Iterable[_Union[_sequence_pb2.SequenceQuery, _Mapping]]] = ..., options: _Optional[_Union[_sequence_pb2.AlignOptions, _Mapping]] = ...) -> None: ...

class AlignResponse(_message.Message):
    __slots__ = ("results",)
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[_sequence_pb2.AlignResult]
    def __init__(self, results: _Optional[_Iterable[_Union[_sequence_pb2.AlignResult, _Mapping]]] = ...) -> None: ...

class LocateRequest(_message.Message):
    __slots__ = ("collection", "queries", "options")
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    QUERIES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    collection: str
    queries: _containers.RepeatedCompositeFieldContainer[_sequence_pb2.SequenceQuery]
    options: _sequence_pb2.LocateOptions
    def __init__(self, collection: _Optional[str] = ..., queries: _Optional[_Iterable[_Union[_sequence_pb2.SequenceQuery, _Mapping]]] = ..., options: _Optional[_Union[_sequence_pb2.LocateOptions, _Mapping]] = ...) -> None: ...

class LocateResponse(_message.Message):
    __slots__ = ("results",)
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[_sequence_pb2.LocateResult]
    def __init__(self, results: _Optional[_Iterable[_Union[_sequence_pb2.LocateResult, _Mapping]]] = ...) -> None: ...

class AlignPairRequest(_message.Message):
    __slots__ = ("a", "b", "local", "alphabet", "scores", "fold")
    A_FIELD_NUMBER: _ClassVar[int]
    B_FIELD_NUMBER: _ClassVar[int]
    LOCAL_FIELD_NUMBER: _ClassVar[int]
    ALPHABET_FIELD_NUMBER: _ClassVar[int]
    SCORES_FIELD_NUMBER: _ClassVar[int]
    FOLD_FIELD_NUMBER: _ClassVar[int]
    a: str
    b: str
    local: bool
    alphabet: _collection_pb2.Alphabet
    scores: _sequence_pb2.Scores
    fold: _collection_pb2.Folding
    def __init__(self, a: _Optional[str] = ..., b: _Optional[str] = ..., local: bool = ..., alphabet: _Optional[_Union[_collection_pb2.Alphabet, str]] = ..., scores: _Optional[_Union[_sequence_pb2.Scores, _Mapping]] = ..., fold: _Optional[_Union[_collection_pb2.Folding, str]] = ...) -> None: ...

class AlignPairResponse(_message.Message):
    __slots__ = ("alignment", "alphabet")
    ALIGNMENT_FIELD_NUMBER: _ClassVar[int]
    ALPHABET_FIELD_NUMBER: _ClassVar[int]
    alignment: _sequence_pb2.Alignment
    alphabet: _collection_pb2.Alphabet
    def __init__(self, alignment: _Optional[_Union[_sequence_pb2.Alignment, _Mapping]] = ..., alphabet: _Optional[_Union[_collection_pb2.Alphabet, str]] = ...) -> None: ...
