"""What the parts of one run share: corpora, queries, loaded collections and time budgets."""

import os
import random
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path

from . import corpora, oracle, programs
from .model import Corpus, Hits, Search, Timed, Workload
from .system import CACHE, digest, kept, one_core

Generate = Callable[[list[str], int, random.Random], list[str]]


@dataclass(frozen=True)
class Effort:
    name: str
    stride: int
    """Every so-manieth term of a corpus is used."""
    seconds: float
    at_least: int
    batch: int
    """The fewest queries in a batch peer's batch."""
    many: int
    """How many queries the throughput rows answer."""
    writes: int


FULL = Effort("full", stride=1, seconds=2, at_least=100, batch=400, many=100_000, writes=44_000)
QUICK = Effort("quick", stride=40, seconds=0.1, at_least=30, batch=30, many=3_000, writes=2_000)


@dataclass(frozen=True)
class Searched(Timed):
    filter_bytes: int


class Setting:
    def __init__(self, effort: Effort, source: Path) -> None:
        self.effort = effort
        self.folder = CACHE / effort.name
        self.versions: dict[str, str] = {}
        """Of the peers that the current part has used."""
        self._source = source

    @cached_property
    def levels(self) -> list[str]:
        """The SIMD levels to run at. The targets are for the first."""
        best = programs.ours("simd-level")
        return ["avx2", best] if best == "avx512" else [best]

    def use_level(self, level: str) -> None:
        os.environ["NEARISH_SIMD"] = level

    def each_level(self) -> Iterator[str]:
        for level in self.levels:
            self.use_level(level)
            yield level
        self.use_level(self.levels[0])

    def titled(self, title: str, level: str) -> str:
        return title if len(self.levels) == 1 else f"{title} ({level})"

    @cached_property
    def words(self) -> Corpus:
        return self._corpus("words")

    @cached_property
    def terms(self) -> Corpus:
        return self._corpus("terms")

    def _corpus(self, name: str) -> Corpus:
        whole, asked, effort = self._source / f"{name}.txt", self._source / f"{name}-queries.txt", self.effort

        def prepare(folder: Path) -> None:
            terms, draw = corpora.read(whole)[:: effort.stride], random.Random(2)
            # Few of the real queries have a hit in a cut.
            queries = corpora.read(asked) if effort.stride == 1 else corpora.mistyped(terms, 500, draw)
            corpora.write(folder / "corpus.txt", terms)
            _write_queries(folder, queries, corpora.mistyped(terms, len(queries) * 4, draw))

        made_from = (digest(whole), digest(asked), effort.stride, digest(Path(corpora.__file__)))
        folder = kept(self.folder / name, made_from, prepare)
        budget = (effort.seconds / 4, effort.seconds, effort.at_least, effort.at_least)
        workload = Workload(folder / "queries.txt", folder / "warm-up.txt", *budget)
        return Corpus(name, folder / "corpus.txt", (folder / "corpus.txt").read_bytes().count(b"\n"), workload)

    def with_queries(self, corpus: Corpus, generate: Generate, count: int) -> Corpus:
        """The same terms, with generated queries."""

        def prepare(folder: Path) -> None:
            terms, draw = corpora.read(corpus.path), random.Random(3)
            _write_queries(folder, generate(terms, count, draw), generate(terms, min(count, 20_000), draw))

        made_from = (digest(corpus.path), count, digest(Path(corpora.__file__)))
        folder = kept(self.folder / f"{corpus.name}-{generate.__name__}-{count}", made_from, prepare)
        workload = replace(corpus.workload, queries=folder / "queries.txt", warm_up=folder / "warm-up.txt")
        return replace(corpus, workload=workload)

    @cached_property
    def many(self) -> Corpus:
        """The terms, with enough distinct queries to measure a rate."""
        return self.with_queries(self.terms, corpora.mistyped, self.effort.many)

    def data(self, corpus: Corpus, *, fold: bool = False) -> Path:
        """A data directory with the corpus, as this very build loads it."""

        def load(folder: Path) -> None:
            programs.ours("load", corpus=corpus.path, data=folder / "data", fold=fold)
            os.sync()

        made_from = (digest(corpus.path), digest(programs.ours_program()))
        return kept(self.folder / f"nearish-{corpus.name}{'-folded' * fold}", made_from, load) / "data"

    def truth(self, corpus: Corpus, search: Search) -> list[Hits]:
        return oracle.answers(self.folder / "brute-force", corpus, search)

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """On the cache's disk, since the system's temporary folder may be in memory."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="scratch-", dir=self.folder) as folder:
            yield Path(folder)


def search_in_process(data: Path, search: Search, workload: Workload, *, scan: bool = False) -> Searched:
    # Nearish maps its files, and checks each block when it is first read, so it has more to warm.
    workload = replace(workload, warm_up_seconds=workload.warm_up_seconds * 2)
    with one_core():
        return Searched(
            **programs.ours("search", data=data, search=asdict(search), workload=asdict(workload), scan=scan)
        )


def _write_queries(folder: Path, queries: list[str], warm_up: list[str]) -> None:
    distinct = dict.fromkeys(queries)
    corpora.write(folder / "queries.txt", distinct)
    corpora.write(folder / "warm-up.txt", (query for query in dict.fromkeys(warm_up) if query not in distinct))
