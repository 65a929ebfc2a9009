"""Judges hits by brute force's."""

import json
import math
from dataclasses import asdict
from pathlib import Path

from . import corpora, programs
from .model import Corpus, Hits, Search
from .system import BENCH, digest, fingerprint, say


def answers(folder: Path, corpus: Corpus, search: Search) -> list[Hits]:
    """Brute force's hits for the workload's sample. They depend on nothing of ours, so they are kept."""
    queries = corpora.read(corpus.workload.queries)[: corpus.workload.sample]
    made_from = fingerprint(digest(corpus.path), queries, search, digest(BENCH / "peers/src/oracle.rs"))
    path = folder / f"{made_from}.json"
    if not path.exists():
        say(f"brute force on {corpus.name}: {search.title}")
        found = programs.peers("oracle", corpus=corpus.path, queries=queries, search=asdict(search))
        folder.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".part").write_text(json.dumps(found))
        path.with_suffix(".part").replace(path)
    return [[(term, score) for term, score in hits] for hits in json.loads(path.read_text())]


def _is_right(hits: Hits, truth: Hits, limit: int | None) -> bool:
    """Ties may fall either way, so: the true scores in order, each with a different term that does score so."""
    if limit is None:
        # Nearish ranks by score, which is not the order of the edits.
        hits, truth = sorted(hits), sorted(truth)
    scores, best = dict(truth), truth[:limit]
    return len(hits) == len(dict(hits)) == len(best) and all(
        math.isclose(score, due, abs_tol=1e-9) and math.isclose(score, scores.get(term, math.nan), abs_tol=1e-9)
        for (term, score), (_, due) in zip(hits, best, strict=True)
    )


def agrees(found: list[Hits], truths: list[Hits], limit: int | None) -> bool:
    if not any(truths):
        say("no query of the sample has a hit, so the check would prove nothing")
        return False
    wrong = [place for place, truth in enumerate(truths) if not _is_right(found[place], truth, limit)]
    for place in wrong[:3]:
        say(f"WRONG HITS for query {place + 1}:\n  found {found[place][:12]}\n  due   {truths[place][:12]}")
    return not wrong


def recall(found: list[Hits], truths: list[Hits], limit: int | None) -> float:
    right = sum(len(dict(hits).keys() & dict(truth).keys()) for hits, truth in zip(found, truths, strict=True))
    return right / max(1, sum(len(truth[:limit]) for truth in truths))
