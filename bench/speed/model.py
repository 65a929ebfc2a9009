"""What is asked of each side, and what comes back."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Hits = list[tuple[str, float]]
"""One query's terms, best first, each with its score or its number of edits."""


@dataclass(frozen=True)
class Search:
    title: str
    metric: str
    max_edits: int | None = None
    min_score: float | None = None
    limit: int | None = None


def within(edits: int) -> Search:
    return Search(f"all within {edits} edit{'s' * (edits != 1)}", "osa", max_edits=edits)


LEVENSHTEIN_FLOOR = Search("top 10, Levenshtein over 0.8", "levenshtein", min_score=0.8, limit=10)
JARO_WINKLER_FLOOR = Search("top 10, Jaro-Winkler over 0.9", "jaro-winkler", min_score=0.9, limit=10)
LEVENSHTEIN = Search("top 10, Levenshtein, no floor", "levenshtein", limit=10)
JARO_WINKLER = Search("top 10, Jaro-Winkler, no floor", "jaro-winkler", limit=10)
JACCARD = Search("all over 0.7, trigram Jaccard", "jaccard:n=3", min_score=0.7)
TRIGRAM = Search("top 10, `trigram` over 0.3", "trigram", min_score=0.3, limit=10)
DEFAULT = Search("the default search", "blend", limit=10)
PREFIX = Search("`--prefix`", "words:prefix=true", limit=10)

SLACK = 1e-9
"""Taken off a peer's floor, so that rounding does not cost it the hits that score exactly that."""


@dataclass(frozen=True)
class Workload:
    """As the harness crate's `Workload`."""

    queries: Path
    warm_up: Path
    warm_up_seconds: float
    seconds: float
    at_least: int
    sample: int


@dataclass(frozen=True)
class Corpus:
    name: str
    path: Path
    size: int
    workload: Workload


@dataclass(frozen=True)
class Timed:
    seconds: list[float]
    """For each query that was answered, in order. A batch's time is shared evenly."""
    hits: list[Hits]

    def mean(self, first: int | None = None) -> float:
        return statistics.fmean(self.seconds[:first])


def percentile(seconds: Sequence[float], percent: int) -> float:
    return statistics.quantiles(seconds, n=100, method="inclusive")[percent - 1]
