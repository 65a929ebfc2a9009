"""`nearish align` beside BLAST+, minimap2 and parasail: whole commands on one core, with their databases made."""

import json
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import parasail

from .. import genomes, programs
from ..results import Figure
from ..setting import Setting
from ..system import install, one_core, output, package_version
from ..units import duration, number

BLASTN = ["blastn", "-task", "blastn", "-dust", "no"]
SCORES = ["-reward", "2", "-penalty", "-3", "-gapopen", "5", "-gapextend", "2"]
MEGABLAST = ["blastn", "-task", "megablast", "-dust", "no", *SCORES]
BLASTP = ["blastp", "-comp_based_stats", "0"]
EVALUE = "1e-10"
OUR_EVALUE = "1e-8"
"""Looser, which only costs time, since a hit at the very limit would else be a matter of rounding."""

PARASAIL_KERNELS = [f"sw_{layout}_profile_{bits}" for layout in ("striped", "scan") for bits in ("sat", "16")]
PIECE_LETTERS, PIECE_OVERLAP = 200_000, 3000
"""Parasail reads the subjects in pieces, so that few have to be read again with wider lanes."""


def timed(*command: str | Path) -> tuple[float, str]:
    """The median of three runs, unless the first is long."""
    seconds: list[float] = []
    with one_core():
        while len(seconds) < 3 and sum(seconds) < 5:
            started = time.perf_counter()
            printed = output(*command)
            seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), printed


def load(sequences: Path, scratch: Path) -> list[str | Path]:
    """Gives the start of a command that works on them."""
    command: list[str | Path] = [programs.nearish(), "--data", scratch / sequences.stem]
    output(*command, "load", "c", sequences)
    return [*command, "--threads=1"]


@dataclass(frozen=True)
class Hit:
    start: int
    end: int
    bits: float


Hits = dict[tuple[str, str, bool], list[Hit]]
"""By query, subject and whether it is on the minus strand."""


def _from_table(table: str) -> Hits:
    hits = defaultdict(list)
    for query, subject, *_, start, end, _, bits in map(str.split, table.splitlines()):
        low, high = sorted([int(start), int(end)])
        hits[query, subject, int(start) > int(end)].append(Hit(low, high, float(bits)))
    return hits


def _from_paf(paf: str) -> Hits:
    """Its scores are of another scheme, so any will do."""
    hits = defaultdict(list)
    for query, _, _, _, strand, subject, _, start, end, *_ in map(str.split, paf.splitlines()):
        hits[query, subject, strand == "-"].append(Hit(int(start), int(end), float("inf")))
    return hits


def _recall(wanted: Hits, found: Hits) -> float:
    """A hit is found by one that covers half of it, with nine tenths of its bits."""

    def finds(own: Hit, hit: Hit) -> bool:
        return (
            2 * (min(own.end, hit.end) - max(own.start, hit.start)) >= hit.end - hit.start
            and own.bits >= 0.9 * hit.bits
        )

    return 100 * statistics.fmean(
        any(finds(own, hit) for own in found.get(pair, [])) for pair, hits in wanted.items() for hit in hits
    )


def _race(
    setting: Setting, title: str, ours: list[str | Path], peer: str, theirs: tuple[float, str], targets: tuple[int, int]
) -> Iterator[Figure]:
    wanted = _from_table(theirs[1])
    for level in setting.each_level():
        seconds, table = timed(*ours, "--evalue", OUR_EVALUE, "--output=blast6")
        detail = f"{duration(seconds)} beside {duration(theirs[0])}"
        yield Figure(
            setting.titled(f"{title}, beside {peer}", level), theirs[0] / seconds, "times as fast", detail, targets[0]
        )
    detail = f"of {sum(map(len, wanted.values())):,}"
    yield Figure(f"{title}: hits of {peer} found", _recall(wanted, _from_table(table)), "%", detail, targets[1])


def blast(setting: Setting) -> Iterator[Figure]:
    install("ncbi-blast+", "minimap2")
    setting.versions |= {"BLAST+": str(package_version("ncbi-blast+")), "minimap2": str(package_version("minimap2"))}
    folder = genomes.folder()
    with setting.scratch() as scratch:

        def prepare(database: str, kind: str, asked: str) -> tuple[list[str | Path], list[str | Path]]:
            queries = genomes.write(scratch / asked, genomes.read(folder / asked)[:: setting.effort.stride])
            output("makeblastdb", "-in", folder / database, "-dbtype", kind, "-out", scratch / kind)
            theirs: list[str | Path] = ["-query", queries, "-db", scratch / kind, "-outfmt", "6", "-evalue", EVALUE]
            return [*load(folder / database, scratch), "align", "c", queries], theirs

        ours, theirs = prepare("genomes.fa", "nucl", "reads.fa")
        yield from _race(setting, "Reads, `sensitive`", ours, "blastn", timed(*BLASTN, *theirs), (10, 98))
        fast, megablast = [*ours, "--mode=fast"], timed(*MEGABLAST, *theirs)
        yield from _race(setting, "Reads, `fast`", fast, "megablast", megablast, (2, 98))

        output("makembindex", "-input", scratch / "nucl", "-iformat", "blastdb", "-old_style_index", "false")
        output("minimap2", "-d", scratch / "minimizers", folder / "genomes.fa")
        seconds, _ = timed(*fast, "--evalue", OUR_EVALUE, "--output=blast6")
        minimap: list[str | Path] = [
            "minimap2",
            "-t1",
            "-c",
            "-p0",
            "-N100",
            scratch / "minimizers",
            scratch / "reads.fa",
        ]
        others: list[tuple[str, list[str | Path], Callable[[str], Hits]]] = [
            ("megablast with its index", [*MEGABLAST, *theirs, "-use_index", "true"], _from_table),
            ("minimap2", minimap, _from_paf),
        ]
        for peer, command, parse in others:
            their_seconds, printed = timed(*command)
            recall = _recall(_from_table(megablast[1]), parse(printed))
            detail = f"{duration(seconds)} beside {duration(their_seconds)}; it finds {recall:.1f}% of megablast's hits"
            yield Figure(f"Reads, `fast`, beside {peer}", their_seconds / seconds, "times as fast", detail)

        ours, theirs = prepare("proteins.fa", "prot", "protein-queries.fa")
        yield from _race(setting, "Proteins, `sensitive`", ours, "blastp", timed(*BLASTP, *theirs), (3, 97))


@dataclass(frozen=True)
class Scoring:
    matrix: object
    open: int
    """As parasail counts it: with the first letter."""
    extend: int

    def best(self, kernel: str, queries: list[str], subjects: list[str]) -> int:
        profile_of = getattr(parasail, f"profile_create_{kernel.rsplit('_')[-1]}")
        align, profiles = getattr(parasail, kernel), [profile_of(query, self.matrix) for query in queries]
        return int(max(align(it, subject, self.open, self.extend).score for it in profiles for subject in subjects))

    def seconds(self, kernel: str, queries: list[list[str]], subjects: list[str]) -> float:
        with one_core():
            started = time.perf_counter()
            for strands in queries:
                self.best(kernel, strands, subjects)
            return time.perf_counter() - started


def smith_waterman(setting: Setting) -> Iterator[Figure]:
    setting.versions["parasail"] = parasail.__version__
    folder = genomes.folder()
    for title, database, asked, count, scoring in (
        ("DNA", "genomes.fa", "reads.fa", 3, Scoring(parasail.matrix_create("ACGT", 2, -3), 7, 2)),
        ("protein", "proteins.fa", "protein-queries.fa", 12, Scoring(parasail.blosum62, 12, 1)),
    ):
        named = genomes.read(folder / asked)[: max(count // setting.effort.stride, 1)]
        queries = [[query, genomes.reverse_complement(query)] if title == "DNA" else [query] for _, query in named]
        subjects = [letters for _, letters in genomes.read(folder / database)]
        joined, strands = "".join(subjects), [strand for query in queries for strand in query]
        pieces = [
            joined[start : start + PIECE_LETTERS + PIECE_OVERLAP] for start in range(0, len(joined), PIECE_LETTERS)
        ]
        kernel = min(PARASAIL_KERNELS, key=lambda kernel: scoring.seconds(kernel, queries, pieces[::12]))
        theirs = sum(map(len, strands)) * sum(map(len, pieces)) / scoring.seconds(kernel, queries, pieces)
        best = [scoring.best("sw_striped_profile_16", query, subjects) for query in queries[:3]]
        with setting.scratch() as scratch:
            command = [*load(folder / database, scratch), "align", "c", genomes.write(scratch / asked, named)]
            for level in setting.each_level():
                seconds, lines = timed(*command, "--mode=exact", "--output=jsonl")
                ours = sum(map(len, strands)) * len(joined) / seconds
                found = [json.loads(line)["hits"][0]["score"] for line in lines.splitlines()[:3]]
                detail = f"{number(ours / 1e9)} beside {number(theirs / 1e9)} billion cells a second for `{kernel}`"
                name = setting.titled(f"`exact`, {title}, beside parasail", level)
                yield Figure(name, ours / theirs, "times as fast", detail, at_least=1.3, right=found == best)
