from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class AlignMode(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ALIGN_MODE_UNSPECIFIED: _ClassVar[AlignMode]
    ALIGN_MODE_FAST: _ClassVar[AlignMode]
    ALIGN_MODE_SENSITIVE: _ClassVar[AlignMode]
    ALIGN_MODE_EXACT: _ClassVar[AlignMode]

class Strand(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    STRAND_UNSPECIFIED: _ClassVar[Strand]
    STRAND_PLUS: _ClassVar[Strand]
    STRAND_MINUS: _ClassVar[Strand]
ALIGN_MODE_UNSPECIFIED: AlignMode
ALIGN_MODE_FAST: AlignMode
ALIGN_MODE_SENSITIVE: AlignMode
ALIGN_MODE_EXACT: AlignMode
STRAND_UNSPECIFIED: Strand
STRAND_PLUS: Strand
STRAND_MINUS: Strand

class SequenceQuery(_message.Message):
    __slots__ = ("id", "letters")
    ID_FIELD_NUMBER: _ClassVar[int]
    LETTERS_FIELD_NUMBER: _ClassVar[int]
    id: str
    letters: str
    def __init__(self, id: _Optional[str] = ..., letters: _Optional[str] = ...) -> None: ...

class Scores(_message.Message):
    __slots__ = ("match", "mismatch", "matrix", "gap_open", "gap_extend")
    MATCH_FIELD_NUMBER: _ClassVar[int]
    MISMATCH_FIELD_NUMBER: _ClassVar[int]
    MATRIX_FIELD_NUMBER: _ClassVar[int]
    GAP_OPEN_FIELD_NUMBER: _ClassVar[int]
    GAP_EXTEND_FIELD_NUMBER: _ClassVar[int]
    match: int
    mismatch: int
    matrix: str
    gap_open: int
    gap_extend: int
    def __init__(self, match: _Optional[int] = ..., mismatch: _Optional[int] = ..., matrix: _Optional[str] = ..., gap_open: _Optional[int] = ..., gap_extend: _Optional[int] = ...) -> None: ...

class AlignOptions(_message.Message):
    __slots__ = ("mode", "scores", "evalue", "min_score", "limit", "strand", "max_seed_repeats", "include_rows")
    MODE_FIELD_NUMBER: _ClassVar[int]
    SCORES_FIELD_NUMBER: _ClassVar[int]
    EVALUE_FIELD_NUMBER: _ClassVar[int]
    MIN_SCORE_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    STRAND_FIELD_NUMBER: _ClassVar[int]
    MAX_SEED_REPEATS_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_ROWS_FIELD_NUMBER: _ClassVar[int]
    mode: AlignMode
    scores: Scores
    evalue: float
    min_score: int
    limit: int
    strand: Strand
    max_seed_repeats: int
    include_rows: bool
    def __init__(self, mode: _Optional[_Union[AlignMode, str]] = ..., scores: _Optional[_Union[Scores, _Mapping]] = ..., evalue: _Optional[float] = ..., min_score: _Optional[int] = ..., limit: _Optional[int] = ..., strand: _Optional[_Union[Strand, str]] = ..., max_seed_repeats: _Optional[int] = ..., include_rows: bool = ...) -> None: ...

class AlignResult(_message.Message):
    __slots__ = ("query", "query_length", "hits", "exact", "more", "capped", "continues")
    QUERY_FIELD_NUMBER: _ClassVar[int]
    QUERY_LENGTH_FIELD_NUMBER: _ClassVar[int]
    HITS_FIELD_NUMBER: _ClassVar[int]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    CAPPED_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    query: str
    query_length: int
    hits: _containers.RepeatedCompositeFieldContainer[Alignment]
    exact: bool
    more: bool
    capped: bool
    continues: bool
    def __init__(self, query: _Optional[str] = ..., query_length: _Optional[int] = ..., hits: _Optional[_Iterable[_Union[Alignment, _Mapping]]] = ..., exact: bool = ..., more: bool = ..., capped: bool = ..., continues: bool = ...) -> None: ...

class Alignment(_message.Message):
    __slots__ = ("id", "description", "length", "start", "end", "query_start", "query_end", "strand", "cigar", "columns", "matches", "mismatches", "gaps", "identity", "score", "bits", "evalue", "rows", "passage")
    ID_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    QUERY_START_FIELD_NUMBER: _ClassVar[int]
    QUERY_END_FIELD_NUMBER: _ClassVar[int]
    STRAND_FIELD_NUMBER: _ClassVar[int]
    CIGAR_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    MATCHES_FIELD_NUMBER: _ClassVar[int]
    MISMATCHES_FIELD_NUMBER: _ClassVar[int]
    GAPS_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_FIELD_NUMBER: _ClassVar[int]
    SCORE_FIELD_NUMBER: _ClassVar[int]
    BITS_FIELD_NUMBER: _ClassVar[int]
    EVALUE_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    PASSAGE_FIELD_NUMBER: _ClassVar[int]
    id: str
    description: str
    length: int
    start: int
    end: int
    query_start: int
    query_end: int
    strand: Strand
    cigar: str
    columns: int
    matches: int
    mismatches: int
    gaps: int
    identity: float
    score: int
    bits: float
    evalue: float
    rows: Rows
    passage: Passage
    def __init__(self, id: _Optional[str] = ..., description: _Optional[str] = ..., length: _Optional[int] = ..., start: _Optional[int] = ..., end: _Optional[int] = ..., query_start: _Optional[int] = ..., query_end: _Optional[int] = ..., strand: _Optional[_Union[Strand, str]] = ..., cigar: _Optional[str] = ..., columns: _Optional[int] = ..., matches: _Optional[int] = ..., mismatches: _Optional[int] = ..., gaps: _Optional[int] = ..., identity: _Optional[float] = ..., score: _Optional[int] = ..., bits: _Optional[float] = ..., evalue: _Optional[float] = ..., rows: _Optional[_Union[Rows, _Mapping]] = ..., passage: _Optional[_Union[Passage, _Mapping]] = ...) -> None: ...

class Rows(_message.Message):
    __slots__ = ("query", "marks", "subject")
    QUERY_FIELD_NUMBER: _ClassVar[int]
    MARKS_FIELD_NUMBER: _ClassVar[int]
    SUBJECT_FIELD_NUMBER: _ClassVar[int]
    query: str
    marks: str
    subject: str
    def __init__(self, query: _Optional[str] = ..., marks: _Optional[str] = ..., subject: _Optional[str] = ...) -> None: ...

class Passage(_message.Message):
    __slots__ = ("before", "text", "after")
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    before: str
    text: str
    after: str
    def __init__(self, before: _Optional[str] = ..., text: _Optional[str] = ..., after: _Optional[str] = ...) -> None: ...

class LocateOptions(_message.Message):
    __slots__ = ("max_edits", "limit", "strand", "overlaps")
    MAX_EDITS_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    STRAND_FIELD_NUMBER: _ClassVar[int]
    OVERLAPS_FIELD_NUMBER: _ClassVar[int]
    max_edits: int
    limit: int
    strand: Strand
    overlaps: bool
    def __init__(self, max_edits: _Optional[int] = ..., limit: _Optional[int] = ..., strand: _Optional[_Union[Strand, str]] = ..., overlaps: bool = ...) -> None: ...

class LocateResult(_message.Message):
    __slots__ = ("query", "hits", "more", "scanned", "continues")
    QUERY_FIELD_NUMBER: _ClassVar[int]
    HITS_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    SCANNED_FIELD_NUMBER: _ClassVar[int]
    CONTINUES_FIELD_NUMBER: _ClassVar[int]
    query: str
    hits: _containers.RepeatedCompositeFieldContainer[Occurrence]
    more: bool
    scanned: bool
    continues: bool
    def __init__(self, query: _Optional[str] = ..., hits: _Optional[_Iterable[_Union[Occurrence, _Mapping]]] = ..., more: bool = ..., scanned: bool = ..., continues: bool = ...) -> None: ...

class Occurrence(_message.Message):
    __slots__ = ("id", "start", "end", "edits", "strand", "cigar", "passage")
    ID_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    EDITS_FIELD_NUMBER: _ClassVar[int]
    STRAND_FIELD_NUMBER: _ClassVar[int]
    CIGAR_FIELD_NUMBER: _ClassVar[int]
    PASSAGE_FIELD_NUMBER: _ClassVar[int]
    id: str
    start: int
    end: int
    edits: int
    strand: Strand
    cigar: str
    passage: Passage
    def __init__(self, id: _Optional[str] = ..., start: _Optional[int] = ..., end: _Optional[int] = ..., edits: _Optional[int] = ..., strand: _Optional[_Union[Strand, str]] = ..., cigar: _Optional[str] = ..., passage: _Optional[_Union[Passage, _Mapping]] = ...) -> None: ...
