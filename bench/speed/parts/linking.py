"""Generated people: a dedupe beside Splink's, on every core, and live matches against them."""

import csv
import importlib.metadata
import os
import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path

from .. import people, programs
from ..model import percentile
from ..results import Figure
from ..setting import Setting
from ..system import BENCH, Usage, digest, kept, output, watch
from ..units import duration

RECORDS = 1_000_000
QUERIES = 6000
"""The first third warm the server."""


def _people(setting: Setting, count: int) -> Path:
    made_from = (count, digest(Path(people.__file__)))
    return kept(setting.folder / f"people-{count}", made_from, lambda to: people.write(to, count, min(QUERIES, count)))


def _rows(path: Path) -> Iterator[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


def _truth(folder: Path) -> list[str]:
    return (folder / "entities.txt").read_text().split()


def _pairs(keys: Iterable[Hashable]) -> int:
    return sum(size * (size - 1) // 2 for size in Counter(keys).values())


def _f1(result: Path, truth: list[str]) -> float:
    """Of the pairs within entities."""
    both = [(row["entity"], truth[int(row["id"])]) for row in _rows(result)]
    return 2 * _pairs(both) / (_pairs(found for found, _ in both) + _pairs(truth))


def _dedupe(folder: Path, scratch: Path) -> tuple[Usage, float]:
    with (scratch / "ours.csv").open("wb") as file:
        usage = watch(programs.nearish(), "dedupe", folder / "records.csv", "--output=csv", stdout=file)
    return usage, _f1(scratch / "ours.csv", _truth(folder))


def dedupe(setting: Setting) -> Iterator[Figure]:
    count = RECORDS // setting.effort.stride
    whole, tenth = _people(setting, count), _people(setting, count // 10)
    setting.versions |= {name: importlib.metadata.version(name.lower()) for name in ("Splink", "DuckDB")}
    with setting.scratch() as scratch:
        (small, _), (usage, f1) = _dedupe(tenth, scratch), _dedupe(whole, scratch)
        title = f"`dedupe` of {count:,} people"
        yield Figure(title, usage.seconds, "s", "from a CSV file to a CSV file", at_most=120)
        yield Figure(f"{title}: memory", usage.peak_resident / 1e9, "GB", "the peak resident", at_most=4)
        detail = f"{duration(usage.seconds)} beside {duration(small.seconds)}"
        yield Figure(f"{title}, beside a tenth as many", usage.seconds / small.seconds, "times", detail, at_most=15)

        script = BENCH / "speed/peers/splink_dedupe.py"
        seconds = float(output(sys.executable, "-P", script, whole / "records.csv", scratch, cwd=scratch))
        yield Figure(f"{title}, beside Splink", seconds / usage.seconds, "times as fast", duration(seconds), at_least=1)
        truth = _truth(whole)
        theirs = {path.stem.partition("-")[2]: _f1(path, truth) for path in scratch.glob("entities-*.csv")}
        best = max(theirs, key=theirs.__getitem__)
        detail = (
            f"{f1:.4f}; Splink has {theirs[best]:.4f} at its best threshold, {best}, and {theirs['0.95']:.4f} at 0.95"
        )
        yield Figure(f"{title}: F1 over Splink's", 100 * (f1 - theirs[best]), "points", detail, at_least=0)


def live(setting: Setting) -> Iterator[Figure]:
    count = RECORDS // setting.effort.stride
    folder = _people(setting, count)
    queries, truth = list(_rows(folder / "queries.csv")), _truth(folder)
    entities = [query.pop("id") for query in queries]
    with setting.scratch() as data:
        usage = watch(programs.nearish(), "--data", data, "entities", "build", "corpus", folder / "records.csv")
        detail = f"load, learn, dedupe and index, in {usage.peak_resident / 1e9:.1f} GB"
        yield Figure(f"`entities build` of {count:,} people", usage.seconds, "s", detail)
        os.sync()
        with programs.server(data) as port:
            timed = programs.ours("matches", port=port, records=queries)
    warm = len(queries) // 3
    seconds, known = [one["seconds"] for one in timed[warm:]], set(truth)
    found = [None if one["matched"] is None else truth[int(one["matched"])] for one in timed[warm:]]
    right = sum(
        got == (wanted if wanted in known else None) for got, wanted in zip(found, entities[warm:], strict=True)
    )
    detail = f"over gRPC; half of the people are new, and {right / len(found):.1%} get the right answer"
    yield Figure("A live match against them: median", percentile(seconds, 50) * 1e3, "ms", detail, at_most=2)
    yield Figure("A live match against them: 99th percentile", percentile(seconds, 99) * 1e3, "ms", at_most=20)
