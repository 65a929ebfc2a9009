from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Alphabet(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ALPHABET_UNSPECIFIED: _ClassVar[Alphabet]
    ALPHABET_DNA: _ClassVar[Alphabet]
    ALPHABET_PROTEIN: _ClassVar[Alphabet]
    ALPHABET_TEXT: _ClassVar[Alphabet]

class Folding(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FOLDING_UNSPECIFIED: _ClassVar[Folding]
    FOLDING_STANDARD: _ClassVar[Folding]
    FOLDING_BIOMEDICAL: _ClassVar[Folding]
    FOLDING_CASE: _ClassVar[Folding]
    FOLDING_NONE: _ClassVar[Folding]
ALPHABET_UNSPECIFIED: Alphabet
ALPHABET_DNA: Alphabet
ALPHABET_PROTEIN: Alphabet
ALPHABET_TEXT: Alphabet
FOLDING_UNSPECIFIED: Folding
FOLDING_STANDARD: Folding
FOLDING_BIOMEDICAL: Folding
FOLDING_CASE: Folding
FOLDING_NONE: Folding

class Collection(_message.Message):
    __slots__ = ("name", "settings", "records", "terms", "segments", "unsealed_records", "deleted_records", "disk_bytes", "sequence_number", "fields", "attributes", "languages", "bk_trees", "fitted_blend", "releases", "letters", "trained_errors", "trained_neighbours", "shards", "replicas", "stale")
    NAME_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    SEGMENTS_FIELD_NUMBER: _ClassVar[int]
    UNSEALED_RECORDS_FIELD_NUMBER: _ClassVar[int]
    DELETED_RECORDS_FIELD_NUMBER: _ClassVar[int]
    DISK_BYTES_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_NUMBER_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    LANGUAGES_FIELD_NUMBER: _ClassVar[int]
    BK_TREES_FIELD_NUMBER: _ClassVar[int]
    FITTED_BLEND_FIELD_NUMBER: _ClassVar[int]
    RELEASES_FIELD_NUMBER: _ClassVar[int]
    LETTERS_FIELD_NUMBER: _ClassVar[int]
    TRAINED_ERRORS_FIELD_NUMBER: _ClassVar[int]
    TRAINED_NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    SHARDS_FIELD_NUMBER: _ClassVar[int]
    REPLICAS_FIELD_NUMBER: _ClassVar[int]
    STALE_FIELD_NUMBER: _ClassVar[int]
    name: str
    settings: Settings
    records: int
    terms: int
    segments: int
    unsealed_records: int
    deleted_records: int
    disk_bytes: int
    sequence_number: int
    fields: _containers.RepeatedScalarFieldContainer[str]
    attributes: _containers.RepeatedScalarFieldContainer[str]
    languages: _containers.RepeatedScalarFieldContainer[str]
    bk_trees: _containers.RepeatedScalarFieldContainer[str]
    fitted_blend: str
    releases: _containers.RepeatedCompositeFieldContainer[Release]
    letters: int
    trained_errors: bool
    trained_neighbours: bool
    shards: int
    replicas: int
    stale: bool
    def __init__(self, name: _Optional[str] = ..., settings: _Optional[_Union[Settings, _Mapping]] = ..., records: _Optional[int] = ..., terms: _Optional[int] = ..., segments: _Optional[int] = ..., unsealed_records: _Optional[int] = ..., deleted_records: _Optional[int] = ..., disk_bytes: _Optional[int] = ..., sequence_number: _Optional[int] = ..., fields: _Optional[_Iterable[str]] = ..., attributes: _Optional[_Iterable[str]] = ..., languages: _Optional[_Iterable[str]] = ..., bk_trees: _Optional[_Iterable[str]] = ..., fitted_blend: _Optional[str] = ..., releases: _Optional[_Iterable[_Union[Release, _Mapping]]] = ..., letters: _Optional[int] = ..., trained_errors: bool = ..., trained_neighbours: bool = ..., shards: _Optional[int] = ..., replicas: _Optional[int] = ..., stale: bool = ...) -> None: ...

class Release(_message.Message):
    __slots__ = ("name", "version")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    name: str
    version: str
    def __init__(self, name: _Optional[str] = ..., version: _Optional[str] = ...) -> None: ...

class Settings(_message.Message):
    __slots__ = ("fold", "equivalences", "alphabet")
    FOLD_FIELD_NUMBER: _ClassVar[int]
    EQUIVALENCES_FIELD_NUMBER: _ClassVar[int]
    ALPHABET_FIELD_NUMBER: _ClassVar[int]
    fold: Folding
    equivalences: _containers.RepeatedCompositeFieldContainer[Equivalence]
    alphabet: Alphabet
    def __init__(self, fold: _Optional[_Union[Folding, str]] = ..., equivalences: _Optional[_Iterable[_Union[Equivalence, _Mapping]]] = ..., alphabet: _Optional[_Union[Alphabet, str]] = ...) -> None: ...

class Equivalence(_message.Message):
    __slots__ = ("to",)
    FROM_FIELD_NUMBER: _ClassVar[int]
    TO_FIELD_NUMBER: _ClassVar[int]
    to: str
    def __init__(self, to: _Optional[str] = ..., **kwargs) -> None: ...
