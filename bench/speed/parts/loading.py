"""What the real binary costs to load and to start, at three sizes."""

import json
import os
import random
import shutil
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .. import corpora, model, oracle, programs
from ..model import Corpus, Search, within
from ..peers.rapid_fuzz import rapid_fuzz
from ..results import Figure
from ..setting import Setting, search_in_process
from ..system import Failure, Usage, folder_bytes, one_core, output, watch
from ..units import duration, number

STARTS = 9
GROWTH = 10
DISK_BYTES_A_TERM = 800
"""Room for the grown corpus, the load's sorted runs and its segments."""


@dataclass(frozen=True)
class Started:
    milliseconds: float
    right: bool


def _load(corpus: Corpus, data: Path, *flags: str) -> Usage:
    return watch(programs.nearish(), "load", "corpus", corpus.path, "--data", data, *flags)


def _flags(search: Search) -> list[str]:
    bounds = {"--max-edits": search.max_edits, "--min-score": search.min_score}
    chosen = [f"{flag}={value}" for flag, value in bounds.items() if value is not None]
    return [f"--metric={search.metric}", f"--limit={search.limit or 0}", "--output=jsonl", *chosen]


def _hits(line: str, figure: str) -> model.Hits:
    return [(hit["id"], hit.get(figure, 0)) for hit in json.loads(line).get("hits", [])]


def _search(data: Path, search: Search, query: str) -> tuple[float, str]:
    command = [programs.nearish(), "search", "corpus", "--data", data, *_flags(search), "--", query]
    started = time.perf_counter()
    line = output(*map(str, command))
    return time.perf_counter() - started, line


def _start(setting: Setting, corpus: Corpus, data: Path) -> Started:
    """A new process for each query, from its start to its exit."""
    runs = [_search(data, within(2), query) for query in corpora.read(corpus.workload.queries)[:STARTS]]
    right = oracle.agrees([_hits(line, "raw") for _, line in runs], setting.truth(corpus, within(2))[:STARTS], None)
    return Started(statistics.median(seconds for seconds, _ in runs) * 1e3, right)


def load(setting: Setting) -> Iterator[Figure]:
    terms = setting.terms
    with setting.scratch() as scratch:
        data = scratch / "data"
        usage = _load(terms, data)
        yield Figure("Load", terms.size / usage.seconds, "terms a second", duration(usage.seconds), at_least=200_000)
        heap = f"heap: {number(usage.peak_heap / 1e6)} MB"
        yield Figure("Load: peak resident memory", usage.peak_resident / 1e6, "MB", heap, at_most=1500)
        yield Figure("On disk", folder_bytes(data) / terms.size, "bytes a term", at_most=250)
        started = _start(setting, terms, data)
        yield Figure("From start to first answer", started.milliseconds, "ms", at_most=100, right=started.right)

        # An index that is built on request is part of what the default searches cost.
        queries = corpora.read(terms.workload.queries)[:STARTS]
        first = sum(_search(data, search, queries[0])[0] for search in (model.DEFAULT, model.PREFIX))
        title, detail = "with all default indexes", f"a first default search and `--prefix` add {duration(first)}"
        yield Figure(f"Load, {title}", terms.size / (usage.seconds + first), "terms a second", detail, at_least=150_000)
        yield Figure(f"On disk, {title}", folder_bytes(data) / terms.size, "bytes a term", at_most=350)
        seconds = statistics.median(_search(data, model.DEFAULT, query)[0] for query in queries[1:])
        yield Figure("From start to first answer, the default search", seconds * 1e3, "ms", at_most=100)


def tenfold(setting: Setting) -> Iterator[Figure]:
    terms, search = setting.terms, within(2)
    with setting.scratch() as scratch:
        grown = replace(terms, name="tenfold", path=scratch / "grown.txt", size=terms.size * GROWTH)
        needed, free = grown.size * DISK_BYTES_A_TERM, shutil.disk_usage(scratch).free
        if free < needed:
            raise Failure(f"tenfold needs {needed / 1e9:.0f} GB in {setting.folder}, which has {free / 1e9:.0f} GB")
        programs.ours("grow", corpus=terms.path, grown=grown.path, new_terms=grown.size - terms.size, keep_real=True)
        os.sync()

        small, large = _load(terms, scratch / "small", "--fold=none"), _load(grown, scratch / "large", "--fold=none")
        detail = f"{grown.size:,} terms in {duration(large.seconds)}, beside {duration(small.seconds)}"
        yield Figure("Ten times the size: load", large.seconds / small.seconds, "times as long", detail, at_most=12.5)
        yield Figure("Ten times the size: peak heap of the load", large.peak_heap / 1e6, "MB", at_most=1500)
        started = _start(setting, grown, scratch / "large")
        title = "Ten times the size: from start to first answer"
        yield Figure(title, started.milliseconds, "ms", at_most=100, right=started.right)

        # Ten times the pages take longer to touch for the first time.
        workload = replace(terms.workload, warm_up_seconds=terms.workload.warm_up_seconds * GROWTH / 2)
        cost = search_in_process(scratch / "large", search, workload)
        base = search_in_process(scratch / "small", search, replace(workload, seconds=0, at_least=len(cost.seconds)))
        hits = [statistics.fmean(map(len, timed.hits)) for timed in (cost, base)]
        yield Figure(
            "Ten times the size: within 2 edits",
            cost.mean() / base.mean(),
            "times the cost",
            f"{duration(cost.mean())} beside {duration(base.mean())}, for {hits[0]:.1f} hits beside {hits[1]:.1f}",
            at_most=5,
            right=oracle.agrees(cost.hits, setting.truth(grown, search), None),
        )


def match(setting: Setting) -> Iterator[Figure]:
    search, draw = model.LEVENSHTEIN_FLOOR, random.Random(4)
    usual = [term for term in corpora.read(setting.terms.path) if 4 <= len(term) <= 200]
    terms = draw.sample(usual, setting.effort.many)
    queries = list(dict.fromkeys(corpora.mistyped(terms, len(terms), draw)))
    with setting.scratch() as scratch:
        asked, listed = corpora.write(scratch / "queries.txt", queries), corpora.write(scratch / "list.txt", terms)
        workload = replace(setting.terms.workload, queries=asked, seconds=setting.terms.workload.seconds * 4)
        corpus = Corpus("match", listed, len(terms), workload)
        command = (programs.nearish(), "match", asked, listed, "--fold=none", "--threads=1")
        with one_core(), (scratch / "answers").open("wb") as answers:
            ours = watch(*command, *_flags(search), stdout=answers).seconds
        lines = corpora.read(scratch / "answers")
        truth = setting.truth(corpus, search)
        ((peer, timed),) = rapid_fuzz(setting, corpus, search).items()
    hits, theirs = [_hits(line, "score") for line in lines[: workload.sample]], timed.mean() * len(queries)
    yield Figure(
        f"`nearish match`, {len(queries):,} by {len(terms):,}, beside RapidFuzz",
        theirs / ours,
        "times as fast",
        f"{duration(ours)} beside {duration(theirs)} for {peer}, scaled up from its first {len(timed.seconds):,} "
        f"queries; its recall is {oracle.recall(timed.hits, truth, search.limit):.1%}",
        at_least=30,
        right=len(lines) == len(queries) and oracle.agrees(hits, truth, search.limit),
    )
