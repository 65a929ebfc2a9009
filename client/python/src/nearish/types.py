# Generated from the .proto files by tools/generate.py. Do not edit.
"""The plain forms of the API's messages."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict


@dataclasses.dataclass(frozen=True)
class Record:
    """One thing to be found: a concept with its synonyms, or a person with a name and a town."""

    id: str = ""
    """Unique in the collection, and not empty."""
    terms: Sequence[Term] = ()
    """The texts that searches compare. At least one."""
    _: dataclasses.KW_ONLY
    weight: int = 0
    """A frequency. Of two hits with the same score, the heavier comes first."""
    attributes: Mapping[str, Sequence[str]] = dataclasses.field(default_factory=dict)
    """Values by name, for filters."""


@dataclasses.dataclass(frozen=True)
class Term:
    """One way to write a record."""

    text: str = ""
    """The text as written: not blank, and at most 16,384 characters. It is returned unchanged. A sequence has the
    limits of its Alphabet instead."""
    _: dataclasses.KW_ONLY
    field: str = ""
    """What the text is, such as "name" or "town". May be empty."""
    language: str = ""
    """The text's language, such as "en". May be empty."""
    preferred: bool = False
    """Whether this is the record's label. If no term says so, the first is, and it reads back with this set."""


Generator = Literal["scan", "ngram", "neighbourhood", "bk-tree", "words", "phonetic"]


class SearchOptions(TypedDict, total=False):
    """What counts as a hit, and what to report. Everything has a default."""

    metric: str
    """A metric's name with optional parameters, such as "jaro-winkler" or "jaccard:n=3", or a plug-in's name.
    Default: "blend", unless `prefix`, `max_edits` or `generator` needs another."""
    limit: int | None
    """The most records to return; 0 for all. Default: 10."""
    min_score: float | None
    """The lowest score to return, from 0 to 1. A score equal to it is kept. Default: no floor."""
    max_edits: int | None
    """The most edits that a hit may be from the query, by an edit metric: "osa" unless one is named. With `prefix`
    or the metric "words", the most typos in each word. Default: any number, or for a word, by its length."""
    generator: Generator | Literal["auto"] | None
    """How candidates are found. It changes the speed, never the hits of a given metric."""
    fields: Sequence[str]
    """Compare only terms in these fields. Default: all."""
    languages: Sequence[str]
    """Compare only terms in these languages. Default: all."""
    filters: Mapping[str, object]
    """Keep only records with these attributes. Of the filters on one name any may pass, and every name must."""
    explain: bool
    """Whether to report how the search was done."""
    include_spans: bool
    """Whether each hit says where it matches the query, and where it differs."""
    include_records: bool
    """Whether each hit carries its whole record."""
    prefix: bool
    """Search as you type: each word of the query must begin a word of the term, in any order, give or take a typo.
    It means the metric "words:prefix=true". `metric` may be "words", "osa", "damerau" or "levenshtein"."""
    rerank: str
    """A second metric, which scores again the records that `metric` finds best. The scores, the order and
    `min_score` are then its own, and the result is not exact. Default: none."""
    rerank_depth: int | None
    """How many records are scored again, unless `limit` asks for more. Default: 100, or what a blend chooses."""
    min_length: int | None
    """Compare only terms of at least this many characters, as written. Default: any."""
    max_length: int | None
    """Compare only terms of at most this many characters, as written. Default: any."""
    same_numbers: bool
    """Compare only terms that have the query's numbers, so that "type 1" cannot match "type 2"."""
    preset: str
    """A mode of the LACP spell checker: "lacp-dynamic", "lacp-static", or "lacp-custom" with any of the parameters
    in "lacp-custom:alpha=1,shorter=3,longer=3,threshold=0.1". It sets `metric`, `min_score` and, for each
    query, the lengths, so those must be unset. Default: none."""
    allow_partial: bool
    """In a cluster: whether to leave out a shard that has no live replica, and mark the result `partial`, and not
    fail."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class SearchResult:
    """The answer to one query."""

    hits: Sequence[Hit] = ()
    """Best first: by score, then the term that equals the query as typed, then weight, then preferred terms, then
    id."""
    exact: bool = False
    """Whether these are the hits that comparing the query with every term would give."""
    more: bool = False
    """Whether the limit cut off hits that are within the asked edits or floor."""
    explain: Explain | None = None
    """How the search was done, if that was asked for."""
    partial: bool = False
    """In a cluster: a shard was left out, as `allow_partial` allows. The result is then not `exact`."""
    stale: bool = False
    """In a cluster: the latest writes may be missing, since NATS was out of reach or the replicas lag."""
    query: str = ""
    """What was asked."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Hit:
    """A record, with its term that best matches the query."""

    id: str = ""
    """The record's id."""
    text: str = ""
    """The term that matched, as written."""
    label: str = ""
    """The record's preferred term."""
    score: float = 0.0
    """The similarity, from 0 to 1."""
    raw: float = 0.0
    """The metric's own figure, such as the number of edits."""
    field: str = ""
    """The field of the term that matched."""
    language: str = ""
    """The language of the term that matched."""
    weight: int = 0
    """The record's weight."""
    differences: Sequence[Span] = ()
    """The parts of `text` that differ from the query, in order, if spans were asked for."""
    record: Record | None = None
    """The whole record, if it was asked for."""
    matched: Sequence[Span] = ()
    """The parts of `text` that match the query, in order, if spans were asked for."""


@dataclasses.dataclass(frozen=True)
class Span:
    """A part of a text, counted in Unicode scalar values from 0."""

    start: int = 0
    """The first position in the part."""
    end: int = 0
    """The first position after it."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Explain:
    """What the planner chose, and how much each stage of a search kept."""

    generator: Generator | None = None
    """The generator that ran; of several, the first. Unspecified for a blank query."""
    keys: int = 0
    """How many keys (distinct folded texts) there were to search."""
    candidates: int = 0
    """How many of those the generator passed on to be scored."""
    scored_over_floor: int = 0
    """How many of those reached the score to beat."""
    reason: str = ""
    """Why that generator was chosen, in words."""
    stages: Sequence[Stage] = ()
    """The stages, in order."""
    metric: str = ""
    """The metric that the options came to, such as "words:prefix=true". Cut after 512 bytes."""
    rerank: str = ""
    """Likewise the metric that reranked, if one was asked for."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Stage:
    """One step of a search."""

    name: str = ""
    """"search", "rerank", or the name of a shortlist."""
    generator: Generator | None = None
    """Its generator. Unspecified if it scored the records of earlier stages."""
    scored: int = 0
    """How many texts it scored."""
    kept: int = 0
    """How many records it kept."""
    elapsed_micros: int = 0
    """How long it took, with any index that it had to build."""


MentionHeuristic = Literal["typo", "word-order", "plural", "punctuation", "numeral", "abbreviation", "ambiguous"]


class AnnotateOptions(TypedDict, total=False):
    """What to look for in a text."""

    overlaps: bool
    """Whether to keep the mentions that a longer one overlaps."""
    no_typos: bool
    """Whether to take no word for a misspelling of another."""
    filters: Mapping[str, object]
    """Find only records with these attributes. Of the filters on one name any may pass, and every name must."""
    fields: Sequence[str]
    """Find only terms in these fields. Default: all."""
    languages: Sequence[str]
    """Find only terms in these languages. Default: all."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class AnnotateResult:
    """The mentions in one text."""

    mentions: Sequence[Mention] = ()
    """By their start, and then longest first."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Mention:
    """A place where a text names a record."""

    start: int = 0
    """How many Unicode scalar values of the text come before it: not bytes, nor UTF-16 units."""
    end: int = 0
    """How many come before its end."""
    text: str = ""
    """That part of the text, as written."""
    id: str = ""
    """The record's id."""
    term: str = ""
    """The term that matched, as written."""
    label: str = ""
    """The record's preferred term."""
    score: float = 0.0
    """1 if the text is the term once both are folded, and less for each difference. It is no probability."""
    heuristics: Sequence[MentionHeuristic] = ()
    """The guesses on which it rests. Empty if the text is the term, and no other record has it."""
    alternatives: Sequence[str] = ()
    """The ids of up to ten other records that fit as well, in the order of ties."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class BackupContents:
    """How much a backup holds."""

    collections: int = 0
    """How many collections."""
    records: int = 0
    """How many records those have."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Checked:
    """What a check found."""

    collections: int = 0
    """How many collections it read."""
    files: int = 0
    """How many files."""
    bytes: int = 0
    """The size of the sound ones."""
    damaged: Sequence[DamagedFile] = ()
    """The others."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class DamagedFile:
    """A file that is not as it was written."""

    path: str = ""
    """Where it is, or should be, on the server's machine."""
    collection: str = ""
    """Its collection. Empty if it has none, or if the catalogue is lost."""
    problem: str = ""
    """What is wrong with it."""
    mended: bool = False
    """Whether it was derived, and has been rebuilt or is gone until its next use builds it."""
    advice: str = ""
    """What to do, as a sentence."""


Alphabet = Literal["dna", "protein", "text"]
Folding = Literal["standard", "biomedical", "case", "none"]


@dataclasses.dataclass(frozen=True, kw_only=True)
class CollectionInfo:
    """A named set of records, as it stands."""

    name: str = ""
    """Its name."""
    settings: Settings | None = None
    """How it reads text."""
    records: int = 0
    """How many records it holds."""
    terms: int = 0
    """How many terms those records have."""
    segments: int = 0
    """How many segment files hold them."""
    unsealed_records: int = 0
    """How many records are not yet sealed into a segment. They are durable and searchable all the same."""
    deleted_records: int = 0
    """How many deleted or replaced records still take up room, until a merge or a compaction."""
    disk_bytes: int = 0
    """The size of its files."""
    sequence_number: int = 0
    """The sequence number of its latest write."""
    fields: Sequence[str] = ()
    """The field names that its terms use."""
    attributes: Sequence[str] = ()
    """The attribute names that its records use."""
    languages: Sequence[str] = ()
    """The languages that its terms use."""
    bk_trees: Sequence[str] = ()
    """The distances of which it keeps a BK-tree."""
    fitted_blend: str = ""
    """What the metric "blend" means here, such as "blend:a=0.5", if one was fitted to it."""
    releases: Sequence[Release] = ()
    """The releases that were loaded into it since it was made or last replaced, oldest first."""
    letters: int = 0
    """How many letters its sequences have."""
    trained_errors: bool = False
    """Whether its corrector has learnt errors."""
    trained_neighbours: bool = False
    """Whether its corrector has learnt neighbouring words."""
    shards: int = 0
    """In a cluster, how many shards it has. 0 on a single node."""
    replicas: int = 0
    """In a cluster, how many nodes keep each shard. 0 on a single node."""
    stale: bool = False
    """In a cluster: the latest writes may be missing from these figures."""


@dataclasses.dataclass(frozen=True)
class Release:
    """One edition of a terminology."""

    name: str = ""
    """Such as "SNOMED CT". Not blank."""
    version: str = ""
    """Such as "2025-07-01". Empty if the release does not say."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Settings:
    """How a collection reads text. Fixed when the collection is made."""

    fold: Folding | None = None
    """Which differences to ignore. Default: standard."""
    equivalences: Sequence[Equivalence] = ()
    """The collection's own spellings to treat as equal."""
    alphabet: Alphabet | None = None
    """Set for a collection of sequences, which is searched with SequenceService. Each of its records has one term,
    the sequence, which may be empty. Folding and equivalences then apply to text alone."""


@dataclasses.dataclass(frozen=True)
class Equivalence:
    """A rewrite applied to stored terms and queries alike."""

    from_: str = ""
    """The spelling to replace."""
    to: str = ""
    """What it is read as."""


CorrectionMethod = Literal["edit", "cross-correlation", "probability", "bayes", "bayes-thinned"]
Fault = Literal["misspelt", "split", "joined", "hyphenated"]


@dataclasses.dataclass(frozen=True)
class Misspelling:
    """A word as it was written, and as it was meant. The two may be equal."""

    input: str = ""
    """As written."""
    expected: str = ""
    """As meant."""
    _: dataclasses.KW_ONLY
    count: int | None = None
    """How many times it counts. Default: 1."""
    confidence: str = ""
    """The OCR engine's confidence in each character of `input`, from 1 to 9. Default: none."""


@dataclasses.dataclass(frozen=True)
class TrainingText:
    """A right text, which teaches the neighbouring words. With its noisy twin, it also teaches the errors."""

    clean: str = ""
    """The text without errors."""
    _: dataclasses.KW_ONLY
    name: str = ""
    """What to call it in an error."""
    noisy: str | None = None
    """The same text with errors. Default: none."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Trained:
    """Says what was learnt."""

    errors: LearntErrors | None = None
    """Unset if there were neither pairs nor noisy texts."""
    text: LearntText | None = None
    """Unset if there were no texts."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LearntErrors:
    """What pairs taught, whether they were given or found in twin texts."""

    pairs: int = 0
    """How many pairs were used."""
    passed_over: int = 0
    """How many were too long or too unlike."""
    rules: int = 0
    """How many rules the model has."""
    commonest: Sequence[ErrorRule] = ()
    """The ten commonest of them."""
    held_out_top_1: float | None = None
    """The share of errors whose first correction was right, on folds that the model had not learnt from."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class ErrorRule:
    """One way in which letters go wrong."""

    expected: str = ""
    """The letters that were meant."""
    written: str = ""
    """What was written for them."""
    count: int = 0
    """How often."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LearntText:
    """What texts taught."""

    words: int = 0
    """How many words the clean texts have."""
    neighbours: int = 0
    """How many distinct pairs of neighbours."""
    paired: int = 0
    """How many words were paired with a noisy twin's."""
    wrong: int = 0
    """How many of those were wrong in the twin, in any way."""
    split: int = 0
    """How many were split in two."""
    joined: int = 0
    """How many were joined to the next."""
    unpaired: int = 0
    """How many words of clean twins had no partner, and so taught no errors."""


@dataclasses.dataclass(frozen=True)
class Word:
    """A word that may be wrong."""

    text: str = ""
    """As written."""
    confidence: str = ""
    """The OCR engine's confidence in each character, from 1 to 9. Default: none."""


class CorrectOptions(TypedDict, total=False):
    """How to rank corrections. Everything has a default."""

    method: CorrectionMethod | None
    """Default: Bayes."""
    limit: int | None
    """The most hits to return; 0 for all that were weighed. Default: 10, or with `cover`, all."""
    cover: float | None
    """For Bayes: return the fewest hits whose posteriors add up to this probability."""
    error_rate: float | None
    """For Bayes: the share of such words that are wrong, over 0 and up to 1. Default: 0.25."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class CorrectResult:
    """The corrections of one word."""

    hits: Sequence[Hit] = ()
    """Best first. For Bayes, each score is a posterior."""
    exact: bool = False
    """Whether these are the hits that weighing every term would give."""
    more: bool = False
    """Whether the limit cut off hits."""
    unknown: float | None = None
    """For Bayes: the probability that the word which was meant is not in the collection."""
    right_as_written: float | None = None
    """For Bayes: the probability that the word is right as it stands, whether or not the collection has it."""
    query: str = ""
    """What was asked."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Mended:
    """The next part of the mended text."""

    text: str = ""
    """To be appended to the parts before it."""
    changes: Sequence[TextChange] = ()
    """What was changed in this part, in order."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class TextChange:
    """One replacement in a text."""

    start: int = 0
    """Where `from` starts in the request's text, in Unicode scalar values from 0."""
    end: int = 0
    """The first position after it."""
    from_: str = ""
    """What stood there."""
    to: str = ""
    """What stands there now."""
    fault: Fault | None = None
    """What was wrong."""
    probability: float = 0.0
    """How likely it is that `to` was meant."""
    edits: int = 0
    """How many edits the words are apart. A space counts as one."""


MatchOutcome = Literal["match", "review", "no-match"]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Verdict:
    """The judgement of a pair of records."""

    probability: float = 0.0
    """How likely they are to be the same, from 0 to 1."""
    weight: float = 0.0
    """The sum of the evidence, in bits."""
    outcome: MatchOutcome | None = None
    """What to do with the pair."""
    evidence: Sequence[Evidence] = ()
    """What each of the model's columns says, in the model's order."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Evidence:
    """What one column says of a pair."""

    column: str = ""
    """The column's name in the model."""
    level: str = ""
    """How far the values agree, as the model's file names it: `same`, `typo`, `different` and so on. Empty if
    either is blank."""
    weight: float = 0.0
    """Its share of the pair's weight, in bits. Under 0, it speaks against a match."""


@dataclasses.dataclass(frozen=True)
class Label:
    """What somebody knows of two records."""

    left: str = ""
    """An id of the left or only table."""
    right: str = ""
    """An id of the right or only table."""
    same: bool = False
    """Whether they are the same."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LinkSummary:
    """What a run of linkage learned and did."""

    model: str = ""
    """The model's file: JSON that can be edited and given to a later run."""
    columns: Sequence[LinkColumn] = ()
    """The model's comparisons, for display."""
    histogram: Sequence[int] = ()
    """The compared pairs by probability, in 20 steps of 0.05."""
    compared: int = 0
    """How many pairs were compared in full. The candidates come from a heuristic, so a match may be among the
    others."""
    matches: int = 0
    """How many pairs are matches."""
    reviews: int = 0
    """How many are left for review."""
    entities: int = 0
    """How many entities a deduped table has."""
    one_to_one: bool = False
    """Whether each row of two tables was given at most one partner."""
    notes: Sequence[str] = ()
    """What was decided for the user, such as which columns were left out and why."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LinkColumn:
    """One comparison of a linkage model."""

    name: str = ""
    """Its name."""
    left: Sequence[str] = ()
    """The columns that it reads of the left or only table."""
    right: Sequence[str] = ()
    """Those of the right table."""
    kind: str = ""
    """What it holds: `name`, `date`, `address`, `code`, `number` or `text`."""
    levels: Sequence[LinkLevel] = ()
    """The ways in which two of its values can agree."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LinkLevel:
    """One way in which two values can agree."""

    name: str = ""
    """Its name, such as `typo`."""
    m: float = 0.0
    """The share of matches that agree so."""
    u: float = 0.0
    """The share of other pairs that do."""
    weight: float = 0.0
    """Its evidence for a typical value, in bits: the logarithm of m over u."""


Judgement = Literal["same", "not-same", "withdraw"]


@dataclasses.dataclass(frozen=True, kw_only=True)
class BuiltEntities:
    """What a build did."""

    records: int = 0
    """How many records have an entity."""
    summary: LinkSummary = dataclasses.field(default_factory=lambda: LinkSummary())
    """The model, and what it found."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class EntityModel:
    """A collection's model."""

    model: str = ""
    """Its file: JSON that can be edited."""
    columns: Sequence[LinkColumn] = ()
    """Its comparisons, for display."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class EntityMatch:
    """How a record compares with a collection."""

    outcome: MatchOutcome | None = None
    """For a match, that of the best candidate. For a resolve: MATCH if the record matches another in its entity,
    or else REVIEW if it left a pair to review."""
    candidates: Sequence[EntityCandidate] = ()
    """The likeliest first, whatever their outcome."""
    exact: bool = False
    """Always false: the candidates come from a heuristic, so a match may be missing."""
    ignored: Sequence[str] = ()
    """The record's fields that the model does not compare."""
    problem: str = ""
    """From MatchRecords: why this record could not be matched."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class EntityCandidate:
    """A stored record that may be the one in hand."""

    record: Record = dataclasses.field(default_factory=lambda: Record())
    """The record."""
    entity: str = ""
    """The id of its entity."""
    verdict: Verdict = dataclasses.field(default_factory=lambda: Verdict())
    """How the two compare."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Resolved:
    """Where a record was stored."""

    id: str = ""
    """The record's id."""
    entity: str = ""
    """The id of its entity."""
    merged: Sequence[str] = ()
    """The entities that it showed to be this one. Their ids now lead to it."""
    result: EntityMatch = dataclasses.field(default_factory=lambda: EntityMatch())
    """The outcome, and the candidates."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Entity:
    """An entity, with a page of its records."""

    entity: str = ""
    """The id that it has now."""
    former: Sequence[str] = ()
    """The other ids that lead to it."""
    size: int = 0
    """How many records it has."""
    records: Sequence[Record] = ()
    """Some of them, in order of id."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Judged:
    """The entities that the two records are in now."""

    left_entity: str = ""
    """That of the left record."""
    right_entity: str = ""
    """That of the right one."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class DoubtfulPair:
    """Records of two entities that may be one."""

    left: Record = dataclasses.field(default_factory=lambda: Record())
    """One record."""
    right: Record = dataclasses.field(default_factory=lambda: Record())
    """The other."""
    left_entity: str = ""
    """The entity of the left record."""
    right_entity: str = ""
    """That of the right one."""
    verdict: Verdict = dataclasses.field(default_factory=lambda: Verdict())
    """How they compare now."""


@dataclasses.dataclass(frozen=True)
class Example:
    """An input, and the records that a search for it should find."""

    input: str = ""
    """The query."""
    expected: Sequence[str] = ()
    """At least one id or term. A record that has any of them is right."""
    _: dataclasses.KW_ONLY
    count: int | None = None
    """How many times the example counts. Default: 1."""


@dataclasses.dataclass(frozen=True)
class JudgedPair:
    """Two texts, and whether they mean the same."""

    a: str = ""
    """The text in the query's place."""
    b: str = ""
    """The text in the stored term's place."""
    same: bool = False
    """The label."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Evaluated:
    """How well each metric did."""

    evaluations: Sequence[Evaluation] = ()
    """One for each metric, in order. A fit adds the default blend, and then the fitted one on held-out examples."""
    total: int = 0
    """How many examples, by their counts, or pairs there were."""
    attainable: int = 0
    """How many of them could be got right: examples whose record is in the collection, or pairs that match."""
    first_missing: str = ""
    """The expected value of one example whose record is not in the collection, if there is one."""
    fit: Fit | None = None
    """Set if a fit was asked for."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Evaluation:
    """How well one metric did. Precision and F1 are of each search's first hit, or of each pair, as a threshold
    moves."""

    metric: str = ""
    """The metric, as it was named."""
    ranking: Ranking | None = None
    """Where searches put the right record. Unset for judged pairs."""
    ap: float = 0.0
    """The mean, over the right answers, of the precision at each one's score. One that was not found counts as 0."""
    ap_11: float = 0.0
    """The mean of `curve` at a recall of 0, 0.1, and so on to 1."""
    best_f1: float = 0.0
    """The highest F1 of any threshold."""
    threshold: float | None = None
    """The highest threshold that gives it. Unset if no answer was right."""
    curve: Sequence[float] = ()
    """For each recall of 0, 0.01, and so on to 1: the best precision at that recall or more."""
    microseconds: float = 0.0
    """The mean time of a search or a comparison, on one thread."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Ranking:
    """Where the first right record stands. Each figure is a share of all examples."""

    top_1: float = 0.0
    """It is first."""
    recall_at_k: float = 0.0
    """It is among the hits."""
    mrr: float = 0.0
    """The mean of 1 over its rank, or of 0 where it is not among the hits."""
    misses: Sequence[Miss] = ()
    """Up to 20 of the most frequent inputs whose first hit is wrong."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Miss:
    """An input whose first hit is wrong. Each text is cut to 200 characters."""

    input: str = ""
    """The query."""
    expected: str = ""
    """What it should have found, joined by "|"."""
    found_id: str = ""
    """The first hit's id. Empty if there was no hit."""
    found_text: str = ""
    """The first hit's term."""
    count: int = 0
    """How many times it counts."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Fit:
    """A blend that was learnt from all the examples."""

    spec: str = ""
    """The blend, as a metric with parameters."""
    rewrites: int = 0
    """How many rewrites it has."""
    gain: float = 0.0
    """The share of examples by which top-1 accuracy rose on held-out inputs. It may be negative."""
    stored: bool = False
    """Whether "blend" now means it in the collection."""


Role = Literal["read", "write", "admin"]


@dataclasses.dataclass(frozen=True, kw_only=True)
class KeyInfo:
    """All that can be told of a key."""

    name: str = ""
    """Says whose it is: up to 64 ASCII letters, digits and `.-_@`."""
    role: Role | None = None
    """What it may do."""
    collections: Sequence[str] = ()
    """The only collections that it may use, which need not exist yet. Empty means all."""


class LinkOptions(TypedDict, total=False):
    """How to link or dedupe, and what to send back."""

    model: str | None
    """A model's file, to use as it is. Without one, a model is learned from the tables."""
    one_to_one: bool | None
    """Only for `Link`: whether each row has at most one partner. By default that is inferred."""
    match_at: float | None
    """The least probability of a match, if not the model's."""
    review_at: float | None
    """The least probability of a pair to review, if not the model's."""
    ignore: Sequence[str]
    """Columns that are not to be compared."""
    pairs: bool
    """Whether `Dedupe` sends the matched pairs too. `Link` always does."""
    review: bool
    """Whether to send the pairs to review."""
    evidence: bool
    """Whether each pair's verdict has its evidence."""
    doubtful: int
    """How many of the most doubtful pairs to send with the summary, up to 100. They always have their evidence."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LinkedPair:
    """Two rows that are, or may be, the same."""

    left: int = 0
    """A row of the left or only table, counted from 0."""
    right: int = 0
    """A row of the right or only table."""
    verdict: Verdict = dataclasses.field(default_factory=lambda: Verdict())
    """How they compare."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class MetricInfo:
    """A way to score how alike two texts are."""

    name: str = ""
    """Its name."""
    summary: str = ""
    """What it measures, and what it is good for."""
    parameters: Sequence[MetricParameter] = ()
    """Its settings."""
    served_by: str = ""
    """How a search by it finds candidates, in words, such as "n-gram index"."""
    exact: bool = False
    """Whether its hits are those that comparing every term would give. If not, it scores shortlists."""
    plugin: bool = False
    """Whether it is a plug-in."""
    module_bytes: int = 0
    """The size of a plug-in's module."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class MetricParameter:
    """A setting of a metric, given as in "jaccard:n=2"."""

    name: str = ""
    """Its name."""
    default_value: str = ""
    """Its value when none is given."""
    help: str = ""
    """What it does."""


RecordKind = Literal["text", "sequence"]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Stored:
    """The records are stored."""

    sequence_number: int = 0
    """The write's place in the collection's history."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Deleted:
    """The records are gone."""

    sequence_number: int = 0
    """The write's place in the collection's history."""
    missing: Sequence[str] = ()
    """The ids that no record had."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Loaded:
    """What a load stored."""

    records: int = 0
    """How many records."""
    terms: int = 0
    """How many terms."""
    repeated_terms: int = 0
    """How many terms repeated another of the same record, and were stored once."""
    sequence_number: int = 0
    """The load's place in the collection's history."""
    added: int | None = None
    """How many ids are new. This and the next two are set for a load with `replace`, unless it repeats a request
    id or the old records are damaged."""
    changed: int | None = None
    """How many records differ from those that had their ids, in more than the order of terms or values."""
    gone: int | None = None
    """How many ids the collection no longer has."""
    letters: int = 0
    """How many letters the sequences have, in a collection of sequences."""


class FileOptions(TypedDict, total=False):
    """Opens an upload. Whatever is left unset is worked out from the file, or stays as the collection has it."""

    replace: bool
    """Whether the file takes the place of the whole collection, and not only of the records whose ids it has."""
    format: str
    """The format, such as "csv", "list", "fasta" or "obo"."""
    encoding: str
    """The encoding of a file with no byte-order mark, such as "windows-1252"."""
    skip_bad: bool
    """Whether a row that cannot be read is left out, with a warning."""
    sheet: str
    """The sheet of a workbook."""
    header: Sequence[str]
    """The names of the columns, for a table that has no header."""
    id: str | None
    """The column of ids. Empty to make each text its own id."""
    text: Sequence[str]
    """The columns of texts. Several become fields."""
    weight: str | None
    """The column of weights. Empty for none."""
    decimal: str
    """The mark before a weight's fraction: "point" or "comma"."""
    languages: Sequence[str]
    """Keep only a release's names in these languages. The first gives the labels."""
    sources: Sequence[str]
    """Keep only a release's names from these sources."""
    retired: bool
    """Whether to keep a release's retired concepts and names."""
    all_names: bool
    """Whether to keep the NCBI taxonomy's citations, strain codes and names that are no equivalents."""
    kind: RecordKind | None
    """Whether the records are terms or sequences."""
    alphabet: Alphabet | None
    """What the sequences are written in."""
    fold: Folding | None
    """Which differences searches ignore, in a new or replaced collection."""
    equivalences: Sequence[Equivalence]
    """The spellings to treat as equal, in a new or replaced collection."""
    bk_trees: Sequence[str]
    """Metrics to build a BK-tree of, once the records are stored."""
    shards: int | None
    """In a cluster: how many shards a new or replaced collection is cut into, by id. Default: as it is, or 1."""
    replicas: int | None
    """In a cluster: how many nodes keep each shard. Default: as it is, or 3, or all nodes if they are fewer."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Uploaded:
    """What was read of a file, and what was stored."""

    loaded: Loaded | None = None
    """What was stored. Unset for a preview."""
    format: str = ""
    """The format of the first input, such as "csv"."""
    alphabet: Alphabet | None = None
    """What the records are written in, if they are sequences."""
    records: Sequence[Record] = ()
    """For a preview, the first records, up to about 1 MiB of them. A sequence is cut after 16,384 bytes."""
    inputs: Sequence[UploadInput] = ()
    """The tables, lists and releases that were read: one, unless the file is an archive. At most the first 100."""
    warnings: Sequence[str] = ()
    """What was guessed, passed over or left out, in sentences. After 100, a last one counts the rest."""
    skipped: Mapping[str, int] = dataclasses.field(default_factory=dict)
    """How many rows, names or concepts were left out, by reason."""
    releases: Sequence[Release] = ()
    """The releases that the records came from."""
    renamed: int = 0
    """How many sequences repeated an id, and were given another."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class UploadInput:
    """A table, a list, a release or a file of sequences in an upload."""

    name: str = ""
    """Its name, after that of any archive."""
    format: str = ""
    """Its format, such as "csv"."""
    layout: str = ""
    """Where each part of a record comes from, in words."""


@dataclasses.dataclass(frozen=True)
class Pair:
    """Two texts to compare. Either may be empty."""

    a: str = ""
    """The text in the query's place, which matters to a metric that is not symmetric."""
    b: str = ""
    """The text in the stored term's place."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Comparison:
    """How alike two texts are."""

    score: float = 0.0
    """The similarity, from 0 to 1."""
    raw: float = 0.0
    """The metric's own figure, such as the number of edits."""


AlignMode = Literal["fast", "sensitive", "exact"]
Strand = Literal["+", "-"]


@dataclasses.dataclass(frozen=True)
class SequenceQuery:
    """A sequence to look for."""

    id: str = ""
    """A name to give back with its result, and to use in errors. May be empty. At most 65,536 bytes."""
    letters: str = ""
    """At least one letter, and at most 1,000,000; or 100,000 to align exactly or to locate."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Scores:
    """What an alignment's columns score. Whatever is unset has its alphabet's default: for DNA +2 and -3 with gaps
    of 5 and 2; for protein BLOSUM62 with 11 and 1; for text +1 and -1 with 0 and 1."""

    match: int | None = None
    """For two equal letters: 1 to 127."""
    mismatch: int | None = None
    """For two different letters: -127 to -1."""
    matrix: str = ""
    """In place of those two, "BLOSUM62" or the content of a matrix file in NCBI's layout. Not for text."""
    gap_open: int | None = None
    """A gap of n letters costs gap_open + n * gap_extend, as in BLAST. 0 to 1,000."""
    gap_extend: int | None = None
    """1 to 1,000."""


class AlignOptions(TypedDict, total=False):
    """What to ask of alignments."""

    mode: AlignMode | None
    """Default: sensitive."""
    scores: Scores | None
    """Default: the alphabet's."""
    evalue: float | None
    """The largest E-value, for scores whose statistics are tabulated. Default: 10, unless `min_score` is set."""
    min_score: int | None
    """The lowest score. Untabulated scores for DNA or protein need it. For text the default is that of a third of
    the query's letters matching, and of 8 to 40 of them."""
    limit: int
    """The most hits for a query. Default: 0, which is all."""
    strand: Strand | Literal["both", "plus", "minus"] | None
    """Default: both."""
    max_seed_repeats: int | None
    """A seed that the collection has more often than this is not followed, and the result says so. The default
    grows with the collection, from 2,000."""
    include_rows: bool
    """Whether each hit gets its `rows`."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class AlignResult:
    """The alignments of one query, or some of them."""

    query: str = ""
    """The query's id."""
    query_length: int = 0
    """How many letters the query has."""
    hits: Sequence[Alignment] = ()
    """By score, then id, then place."""
    exact: bool = False
    """Whether no hit can have been missed. Seeding is a heuristic, so it is false when seeds were used."""
    more: bool = False
    """Whether the limit cut hits."""
    capped: bool = False
    """Whether repeats made the search pass over seeds or hits."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Alignment:
    """A part of a query beside a part of a stored sequence. Places count the Unicode scalar values of each as it
    was given, from 0, with the end excluded, and on the plus strand."""

    id: str = ""
    """The stored sequence's id."""
    description: str = ""
    """Its attribute "description"."""
    length: int = 0
    """How many letters it has."""
    start: int = 0
    """Where the alignment starts in it."""
    end: int = 0
    """Where the alignment ends in it."""
    query_start: int = 0
    """Where the alignment starts in the query."""
    query_end: int = 0
    """Where the alignment ends in the query."""
    strand: Strand | None = None
    """Which strand of the query is aligned."""
    cigar: str = ""
    """The columns, in the stored sequence's direction, as in SAM: "=" for equal letters, "X" for different ones,
    "I" for a letter that only the query has, and "D" for one that only the stored sequence has. Text is aligned
    as folded."""
    columns: int = 0
    """How many columns there are."""
    matches: int = 0
    """How many have equal letters."""
    mismatches: int = 0
    """How many have different letters."""
    gaps: int = 0
    """How many gaps there are, each of any length."""
    identity: float = 0.0
    """The share of the columns that have equal letters, from 0 to 1."""
    score: int = 0
    """The sum of the columns' scores."""
    bits: float | None = None
    """The score in bits, if the scores' statistics are tabulated."""
    evalue: float | None = None
    """How many alignments this good chance alone would give, if they are."""
    rows: Rows | None = None
    """The letters of the columns, on request."""
    passage: Passage | None = None
    """In text: the passage as it was written, with the words around it."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Rows:
    """An alignment to read. Each row has a character for each column, and "-" in a gap."""

    query: str = ""
    """The query's letters, on the strand that is aligned."""
    marks: str = ""
    """"|" under equal letters, "+" under others that score above 0, and else a space."""
    subject: str = ""
    """The stored sequence's letters."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Passage:
    """A part of a long text, as it was written."""

    before: str = ""
    """A few words before it."""
    text: str = ""
    """The part itself."""
    after: str = ""
    """A few words after it."""


class LocateOptions(TypedDict, total=False):
    """What to ask of occurrences."""

    max_edits: int
    """The most substitutions, insertions and deletions. It must be less than the pattern's length."""
    limit: int
    """The most hits for a pattern. Default: 0, which is all."""
    strand: Strand | Literal["both", "plus", "minus"] | None
    """Default: both."""
    overlaps: bool
    """Whether to give every span. By default, of those that overlap on one strand only the best is given: that
    with the fewest edits, then the fewest letters in gaps, then the leftmost."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class LocateResult:
    """The occurrences of one pattern, or some of them. None is ever missed."""

    query: str = ""
    """The pattern's id."""
    hits: Sequence[Occurrence] = ()
    """By edits, then id, then place."""
    more: bool = False
    """Whether the limit cut hits."""
    scanned: bool = False
    """Whether the pattern was too short for its edits to use the index, so that every letter was read."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Occurrence:
    """A span of a stored sequence that is within some edits of a whole pattern. Places count as in an Alignment."""

    id: str = ""
    """The stored sequence's id."""
    start: int = 0
    """Where the span starts."""
    end: int = 0
    """Where it ends."""
    edits: int = 0
    """How many edits away it is."""
    strand: Strand | None = None
    """Which strand of the pattern it is near."""
    cigar: str = ""
    """The edits, as in an Alignment."""
    passage: Passage | None = None
    """The span's letters. In text they are as written, with the words around them."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class AlignedPair:
    """The best alignment of two strings."""

    alignment: Alignment = dataclasses.field(default_factory=lambda: Alignment())
    """It has its rows, and no id, bits or E-value. A local one has no columns if no two letters score above 0."""
    alphabet: Alphabet | None = None
    """The alphabet that was used."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class ServerInfo:
    """What a server is. In a cluster, the node that was asked."""

    version: str = ""
    """Its release, such as "0.1.0"."""


TransferOutcome = Literal["same", "changed", "missing", "ambiguous"]


@dataclasses.dataclass(frozen=True)
class TransferSection:
    """A text that is placed on its own, and the spans on it."""

    text: str = ""
    """The text."""
    spans: Sequence[Span] = ()
    """In Unicode scalar values from the start of the section's whole text."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class TransferredSpan:
    """What became of a span."""

    outcome: TransferOutcome | None = None
    """Whether it was placed, or why not."""
    span: Span | None = None
    """Its place, in Unicode scalar values of the target. Unset if it has none."""


_BY_MESSAGE: dict[str, Any] = {
    "Record": Record,
    "Term": Term,
    "SearchResult": SearchResult,
    "Hit": Hit,
    "Span": Span,
    "Explain": Explain,
    "Stage": Stage,
    "AnnotateResult": AnnotateResult,
    "Mention": Mention,
    "BackupContents": BackupContents,
    "CheckResponse": Checked,
    "DamagedFile": DamagedFile,
    "Collection": CollectionInfo,
    "Release": Release,
    "Settings": Settings,
    "Equivalence": Equivalence,
    "Misspelling": Misspelling,
    "TrainingText": TrainingText,
    "TrainResponse": Trained,
    "LearntErrors": LearntErrors,
    "ErrorRule": ErrorRule,
    "LearntText": LearntText,
    "Word": Word,
    "CorrectResult": CorrectResult,
    "CorrectTextResponse": Mended,
    "TextChange": TextChange,
    "Verdict": Verdict,
    "Evidence": Evidence,
    "Label": Label,
    "LinkSummary": LinkSummary,
    "LinkColumn": LinkColumn,
    "LinkLevel": LinkLevel,
    "BuildEntitiesResponse": BuiltEntities,
    "GetEntityModelResponse": EntityModel,
    "EntityMatch": EntityMatch,
    "EntityCandidate": EntityCandidate,
    "ResolveRecordResponse": Resolved,
    "GetEntityResponse": Entity,
    "JudgeRecordsResponse": Judged,
    "DoubtfulPair": DoubtfulPair,
    "Example": Example,
    "JudgedPair": JudgedPair,
    "EvaluateResponse": Evaluated,
    "Evaluation": Evaluation,
    "Ranking": Ranking,
    "Miss": Miss,
    "Fit": Fit,
    "Key": KeyInfo,
    "LinkedPair": LinkedPair,
    "Metric": MetricInfo,
    "MetricParameter": MetricParameter,
    "PutRecordsResponse": Stored,
    "DeleteRecordsResponse": Deleted,
    "LoadRecordsResponse": Loaded,
    "UploadFileResponse": Uploaded,
    "UploadInput": UploadInput,
    "Pair": Pair,
    "Comparison": Comparison,
    "SequenceQuery": SequenceQuery,
    "Scores": Scores,
    "AlignResult": AlignResult,
    "Alignment": Alignment,
    "Rows": Rows,
    "Passage": Passage,
    "LocateResult": LocateResult,
    "Occurrence": Occurrence,
    "AlignPairResponse": AlignedPair,
    "GetServerInfoResponse": ServerInfo,
    "TransferSection": TransferSection,
    "TransferredSpan": TransferredSpan,
}
_ALSO_TAKEN = {"Generator": {"auto": 0}, "Strand": {"both": 0, "plus": 1, "minus": 2}}
__all__ = [
    "AlignMode",
    "AlignOptions",
    "AlignResult",
    "AlignedPair",
    "Alignment",
    "Alphabet",
    "AnnotateOptions",
    "AnnotateResult",
    "BackupContents",
    "BuiltEntities",
    "Checked",
    "CollectionInfo",
    "Comparison",
    "CorrectOptions",
    "CorrectResult",
    "CorrectionMethod",
    "DamagedFile",
    "Deleted",
    "DoubtfulPair",
    "Entity",
    "EntityCandidate",
    "EntityMatch",
    "EntityModel",
    "Equivalence",
    "ErrorRule",
    "Evaluated",
    "Evaluation",
    "Evidence",
    "Example",
    "Explain",
    "Fault",
    "FileOptions",
    "Fit",
    "Folding",
    "Generator",
    "Hit",
    "Judged",
    "JudgedPair",
    "Judgement",
    "KeyInfo",
    "Label",
    "LearntErrors",
    "LearntText",
    "LinkColumn",
    "LinkLevel",
    "LinkOptions",
    "LinkSummary",
    "LinkedPair",
    "Loaded",
    "LocateOptions",
    "LocateResult",
    "MatchOutcome",
    "Mended",
    "Mention",
    "MentionHeuristic",
    "MetricInfo",
    "MetricParameter",
    "Miss",
    "Misspelling",
    "Occurrence",
    "Pair",
    "Passage",
    "Ranking",
    "Record",
    "RecordKind",
    "Release",
    "Resolved",
    "Role",
    "Rows",
    "Scores",
    "SearchOptions",
    "SearchResult",
    "SequenceQuery",
    "ServerInfo",
    "Settings",
    "Span",
    "Stage",
    "Stored",
    "Strand",
    "Term",
    "TextChange",
    "Trained",
    "TrainingText",
    "TransferOutcome",
    "TransferSection",
    "TransferredSpan",
    "UploadInput",
    "Uploaded",
    "Verdict",
    "Word",
]
