"""RapidFuzz in Python, in whichever of its batch forms is faster."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
import rapidfuzz
from rapidfuzz import process
from rapidfuzz.distance import OSA, JaroWinkler, Levenshtein

from .. import corpora
from ..model import SLACK, Corpus, Search, Timed
from ..setting import Setting
from ..system import one_core

SCORERS: dict[str, Callable[..., float]] = {
    "osa": OSA.distance,
    "levenshtein": Levenshtein.normalized_similarity,
    "jaro-winkler": JaroWinkler.normalized_similarity,
}
TRIAL_TERMS = 50_000
"""The forms are tried on at least so many. On a few thousand, the slower one can win."""
MATRIX_BYTES = 3 << 30

Batch = Callable[[list[str]], list[tuple[Any, Any]]]
"""Gives each query's ids and scores, as arrays."""


def _cutoff(search: Search) -> float | None:
    return search.max_edits if search.min_score is None else search.min_score - SLACK


def _matcher(terms: list[str], search: Search) -> Batch:
    matcher = process.Matcher(terms, SCORERS[search.metric])

    def answer(queries: list[str]) -> list[tuple[Any, Any]]:
        if search.limit:
            best = matcher.topk(queries, search.limit, score_cutoff=_cutoff(search))
            return list(zip(best.indices, best.scores, strict=True))
        found = matcher.within(queries, score_cutoff=_cutoff(search))
        ends = found.indptr[1:-1]
        return list(zip(np.split(found.indices, ends), np.split(found.scores, ends), strict=True))

    return answer


def _cdist(terms: list[str], search: Search) -> Batch:
    def pick(row: Any) -> tuple[Any, Any]:
        if search.max_edits is not None:
            ids = np.flatnonzero(row <= search.max_edits)
        else:
            ids = np.flatnonzero(row)
            if search.limit and len(ids) > search.limit:
                ids = ids[np.argpartition(row[ids], -search.limit)[-search.limit :]]
        return ids, row[ids]

    def answer(queries: list[str]) -> list[tuple[Any, Any]]:
        cell = np.dtype(np.float32 if search.max_edits is None else np.uint8)
        step = MATRIX_BYTES // (len(terms) * cell.itemsize)
        options: dict[str, Any] = {"scorer": SCORERS[search.metric], "score_cutoff": _cutoff(search), "dtype": cell}
        starts = range(0, len(queries), step)
        return [pick(row) for at in starts for row in process.cdist(queries[at : at + step], terms, **options)]

    return answer


def _seconds_a_query(batch: Batch, queries: list[str]) -> tuple[float, list[tuple[Any, Any]]]:
    started = time.perf_counter()
    answers = batch(queries)
    return (time.perf_counter() - started) / len(queries), answers


def rapid_fuzz(setting: Setting, corpus: Corpus, search: Search) -> dict[str, Timed]:
    setting.versions["RapidFuzz"] = rapidfuzz.__version__
    workload, least = corpus.workload, setting.effort.batch
    terms, warm_up = corpora.read(corpus.path), corpora.read(workload.warm_up)[:least]
    forms = {"Matcher": _matcher, "cdist": _cdist}
    stride = max(1, len(terms) // TRIAL_TERMS)
    with one_core():
        trial = {name: _seconds_a_query(form(terms[::stride], search), warm_up)[0] for name, form in forms.items()}
        faster = min(trial, key=trial.__getitem__)
        batch = forms[faster](terms, search)
        batch(warm_up[:2])
        # All go in one batch, since a larger one fills more SIMD lanes.
        queries = corpora.read(workload.queries)[: max(least, int(workload.seconds / trial[faster] / stride))]
        seconds, answers = _seconds_a_query(batch, queries)
    hits = [
        [(terms[found], float(score)) for found, score in zip(ids, scores, strict=True) if found >= 0]
        for ids, scores in answers[: workload.sample]
    ]
    return {f"RapidFuzz ({faster})": Timed([seconds] * len(queries), hits)}
