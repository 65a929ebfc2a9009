"""Nearish beside the peers: one search, one core, the same queries."""

from collections.abc import Iterator
from dataclasses import replace

from .. import model, oracle
from ..model import Corpus, Search, within
from ..peers import Peer, crates
from ..peers.postgres import pg_trgm
from ..peers.rapid_fuzz import rapid_fuzz
from ..peers.simstring import simstring
from ..results import Contest, Figure, PeerResult
from ..setting import Setting, search_in_process
from ..units import duration

# The peers, and then each search with its targets on the words and on the terms.
GROUPS: dict[str, tuple[list[Peer], dict[Search, tuple[int, int]]]] = {
    "edits": (
        [crates.symspell, crates.fst, crates.tantivy, rapid_fuzz],
        {within(1): (2, 25), within(2): (5, 60), within(3): (8, 100)},
    ),
    "floor": ([rapid_fuzz], {model.LEVENSHTEIN_FLOOR: (50, 100), model.JARO_WINKLER_FLOOR: (50, 100)}),
    "top": ([rapid_fuzz], {model.LEVENSHTEIN: (25, 10), model.JARO_WINKLER: (25, 10)}),
    "jaccard": ([simstring], {model.JACCARD: (5, 5)}),
    "trigram": ([pg_trgm], {model.TRIGRAM: (50, 100)}),
}


def measure(setting: Setting, group: str, corpus_name: str) -> Iterator[Contest]:
    peers, searches = GROUPS[group]
    for search, (on_words, on_terms) in searches.items():
        corpus, target = (setting.words, on_words) if corpus_name == "words" else (setting.terms, on_terms)
        yield _contest(setting, corpus, search, peers, target)


def beside_scan(setting: Setting) -> Iterator[Figure]:
    contest = _contest(setting, setting.terms, within(2), [crates.scan], target=200)
    scan = contest.fastest
    for level, seconds in scan.our_seconds.items():
        title = setting.titled("Within 2 edits, beside a scan with the `rapidfuzz` crate", level)
        detail = f"{duration(seconds)} beside {duration(scan.seconds)}, whose recall is {scan.recall:.1%}"
        yield Figure(title, scan.ratio(level), "times as fast", detail, at_least=contest.target, right=contest.right)


def _contest(setting: Setting, corpus: Corpus, search: Search, peers: list[Peer], target: int) -> Contest:
    data, truth = setting.data(corpus), setting.truth(corpus, search)
    theirs = {name: timed for peer in peers for name, timed in peer(setting, corpus, search).items()}
    workload = replace(corpus.workload, seconds=0, at_least=max(len(timed.seconds) for timed in theirs.values()))
    ours = {level: search_in_process(data, search, workload) for level in setting.each_level()}
    results = [
        PeerResult(
            name=name,
            queries=len(timed.seconds),
            seconds=timed.mean(),
            our_seconds={level: our.mean(len(timed.seconds)) for level, our in ours.items()},
            recall=oracle.recall(timed.hits, truth, search.limit),
        )
        for name, timed in theirs.items()
    ]
    right = all(oracle.agrees(our.hits, truth, search.limit) for our in ours.values())
    return Contest(f"{corpus.size:,} {corpus.name}", search.title, target, results, right)
