"""Searches that have no peer: as people type, in Cyrillic, and beside the speed of memory."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from string import ascii_lowercase

from .. import corpora, model, oracle, programs
from ..model import Corpus, percentile, within
from ..results import Figure
from ..setting import Setting, search_in_process
from ..system import Failure, digest, kept, one_core
from ..units import duration, number

TO_CYRILLIC = str.maketrans(ascii_lowercase, "абцдефгхижклмнопщрстувшчыз")

SCANNED = 8
"""How many queries are checked by a scan, which takes about a second for each."""


def typing(setting: Setting) -> Iterator[Figure]:
    terms = setting.terms
    data, starts = setting.data(terms, fold=True), setting.with_queries(terms, corpora.half_typed, corpora.QUERIES)
    for title, search, corpus in (
        ("The default search, whole terms with typos", model.DEFAULT, terms),
        ("The default search, as typed", model.DEFAULT, starts),
        ("`--prefix`, as typed", model.PREFIX, starts),
    ):
        # A 99th percentile needs a thousand queries.
        workload = replace(corpus.workload, at_least=corpus.workload.at_least * 10, sample=SCANNED)
        scanned = search_in_process(data, search, replace(workload, seconds=0, at_least=SCANNED), scan=True)
        for level in setting.each_level():
            timed = search_in_process(data, search, workload)
            right, detail = oracle.agrees(timed.hits, scanned.hits, search.limit), f"{len(timed.seconds):,} queries"
            for name, percent, target in (("median", 50, 1), ("99th percentile", 99, 10)):
                value = percentile(timed.seconds, percent) * 1e3
                yield Figure(
                    setting.titled(f"{title}: {name}", level), value, "ms", detail, at_most=target, right=right
                )


def _in_cyrillic(setting: Setting, corpus: Corpus) -> Corpus:
    files = (corpus.path, corpus.workload.queries, corpus.workload.warm_up)

    def translate(folder: Path) -> None:
        for path in files:
            corpora.write(folder / path.name, (line.translate(TO_CYRILLIC) for line in corpora.read(path)))

    folder = kept(setting.folder / "cyrillic", ([digest(path) for path in files], TO_CYRILLIC), translate)
    path, queries, warm_up = (folder / path.name for path in files)
    return Corpus("cyrillic", path, corpus.size, replace(corpus.workload, queries=queries, warm_up=warm_up))


def cyrillic(setting: Setting) -> Iterator[Figure]:
    latin = setting.terms
    mapped = _in_cyrillic(setting, latin)
    for search in (within(2), model.LEVENSHTEIN_FLOOR, model.TRIGRAM):
        # The mapping is one to one, so it changes no score.
        truth = [
            [(term.translate(TO_CYRILLIC), score) for term, score in hits] for hits in setting.truth(latin, search)
        ]
        for level in setting.each_level():
            cost = search_in_process(setting.data(mapped), search, mapped.workload)
            same_queries = replace(latin.workload, seconds=0, at_least=len(cost.seconds))
            base = search_in_process(setting.data(latin), search, same_queries)
            yield Figure(
                setting.titled(f"Cyrillic beside Latin: {search.title}", level),
                cost.mean() / base.mean(),
                "times the cost",
                f"{duration(cost.mean())} beside {duration(base.mean())}",
                at_most=2,
                right=oracle.agrees(cost.hits, truth, search.limit),
            )


def bandwidth(setting: Setting) -> Iterator[Figure]:
    terms = setting.terms
    with one_core():
        memory = programs.peers("bandwidth")
    yield Figure("Memory bandwidth, one core", memory / 1e9, "GB/s", "the best of 5 passes over 2 GiB")
    for search in (within(2), within(3), model.LEVENSHTEIN_FLOOR, model.JACCARD):
        for level in setting.each_level():
            timed = search_in_process(setting.data(terms), search, terms.workload)
            if not timed.filter_bytes:
                raise Failure(f"Nearish counted no bytes in its filter for {search.title}")
            rate = timed.filter_bytes / sum(timed.seconds)
            detail = f"{rate / memory:.0%} of that; {number(timed.filter_bytes / len(timed.seconds) / 1e3)} kB a query"
            right = oracle.agrees(timed.hits, setting.truth(terms, search), search.limit)
            yield Figure(setting.titled(f"The filter: {search.title}", level), rate / 1e9, "GB/s", detail, right=right)
