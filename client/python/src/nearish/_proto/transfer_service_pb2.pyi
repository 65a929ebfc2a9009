from nearish._proto import collection_pb2 as _collection_pb2
from nearish._proto import search_pb2 as _search_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class TransferOutcome(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    TRANSFER_OUTCOME_UNSPECIFIED: _ClassVar[TransferOutcome]
    TRANSFER_OUTCOME_SAME: _ClassVar[TransferOutcome]
    TRANSFER_OUTCOME_CHANGED: _ClassVar[TransferOutcome]
    TRANSFER_OUTCOME_MISSING: _ClassVar[TransferOutcome]
    TRANSFER_OUTCOME_AMBIGUOUS: _ClassVar[TransferOutcome]
TRANSFER_OUTCOME_UNSPECIFIED: TransferOutcome
TRANSFER_OUTCOME_SAME: TransferOutcome
TRANSFER_OUTCOME_CHANGED: TransferOutcome
TRANSFER_OUTCOME_MISSING: TransferOutcome
TRANSFER_OUTCOME_AMBIGUOUS: TransferOutcome

class TransferRequest(_message.Message):
    __slots__ = ("sections", "target", "equivalences")
    SECTIONS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    EQUIVALENCES_FIELD_NUMBER: _ClassVar[int]
    sections: _containers.RepeatedCompositeFieldContainer[TransferSection]
    target: str
    equivalences: _containers.RepeatedCompositeFieldContainer[_collection_pb2.Equivalence]
    def __init__(self, sections: _Optional[_Iterable[_Union[TransferSection, _Mapping]]] = ..., target: _Optional[str] = ..., equivalences: _Optional[_Iterable[_Union[_collection_pb2.Equivalence, _Mapping]]] = ...) -> None: ...

class TransferSection(_message.Message):
    __slots__ = ("text", "spans", "continues")
    TEXT_FIELD_NUMBER: _ClassVar[int]
    SPANS_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    text: str
    spans: _containers.RepeatedCompositeFieldContainer[_search_pb2.Span]
    continues: bool
    def __init__(self, text: _Optional[str] = ..., spans: _Optional[_Iterable[_Union[_search_pb2.Span, _Mapping]]] = ..., continues: bool = ...) -> None: ...

class TransferResponse(_message.Message):
    __slots__ = ("spans",)
    SPANS_FIELD_NUMBER: _ClassVar[int]
    spans: _containers.RepeatedCompositeFieldContainer[TransferredSpan]
    def __init__(self, spans: _Optional[_Iterable[_Union[TransferredSpan, _Mapping]]] = ...) -> None: ...

class TransferredSpan(_message.Message):
    __slots__ = ("outcome", "span")
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    SPAN_FIELD_NUMBER: _ClassVar[int]
    outcome: TransferOutcome
    span: _search_pb2.Span
    def __init__(self, outcome: _Optional[_Union[TransferOutcome, str]] = ..., span: _Optional[_Union[_search_pb2.Span, _Mapping]] = ...) -> None: ...
