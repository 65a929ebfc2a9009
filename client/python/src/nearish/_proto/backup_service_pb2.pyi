from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class BackupRequest(_message.Message):
    __slots__ = ("skip",)
    SKIP_FIELD_NUMBER: _ClassVar[int]
    skip: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, skip: _Optional[_Iterable[str]] = ...) -> None: ...

class BackupResponse(_message.Message):
    __slots__ = ("data", "contents")
    DATA_FIELD_NUMBER: _ClassVar[int]
    CONTENTS_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    contents: BackupContents
    def __init__(self, data: _Optional[bytes] = ..., contents: _Optional[_Union[BackupContents, _Mapping]] = ...) -> None: ...

class BackupContents(_message.Message):
    __slots__ = ("collections", "records")
    COLLECTIONS_FIELD_NUMBER: _ClassVar[int]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    collections: int
    records: int
    def __init__(self, collections: _Optional[int] = ..., records: _Optional[int] = ...) -> None: ...

class CheckRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class CheckResponse(_message.Message):
    __slots__ = ("collections", "files", "bytes", "damaged")
    COLLECTIONS_FIELD_NUMBER: _ClassVar[int]
    FILES_FIELD_NUMBER: _ClassVar[int]
    BYTES_FIELD_NUMBER: _ClassVar[int]
    DAMAGED_FIELD_NUMBER: _ClassVar[int]
    collections: int
    files: int
    bytes: int
    damaged: _containers.RepeatedCompositeFieldContainer[DamagedFile]
    def __init__(self, collections: _Optional[int] = ..., files: _Optional[int] = ..., bytes: _Optional[int] = ..., damaged: _Optional[_Iterable[_Union[DamagedFile, _Mapping]]] = ...) -> None: ...

class DamagedFile(_message.Message):
    __slots__ = ("path", "collection", "problem", "mended", "advice")
    PATH_FIELD_NUMBER: _ClassVar[int]
    COLLECTION_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    MENDED_FIELD_NUMBER: _ClassVar[int]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    path: str
    collection: str
    problem: str
    mended: bool
    advice: str
    def __init__(self, path: _Optional[str] = ..., collection: _Optional[str] = ..., problem: _Optional[str] = ..., mended: bool = ..., advice: _Optional[str] = ...) -> None: ...
