"""What the real binary costs to load terminology releases, as they are published."""

import json
import os
import random
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .. import corpora, programs
from ..results import Figure
from ..setting import Setting
from ..system import CACHE, Failure, Usage, apt, kept, output, watch
from ..units import duration, number

PACKAGE = "emboss-data"
RELEASES = {"the NCBI taxonomy": "TAXONOMY", "ChEBI": "OBO/chebi.obo", "the Gene Ontology": "OBO/go.obo"}

UMLS_ROWS = 20_000_000
GROWTH = 10
DISK_BYTES_A_ROW = 800
"""Room for the files, the load's sorted runs and its segments."""

_LANGUAGES = ["ENG"] * 7 + ["SPA", "FRE", "GER"]
_SOURCES = [f"SOURCE{place}" for place in range(150)]


def _fetch(folder: Path) -> None:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        apt("update")
        output("apt-get", "download", PACKAGE, cwd=scratch)
        output("dpkg-deb", "--extract", next(Path(scratch).glob("*.deb")), scratch)
        for name in ("TAXONOMY", "OBO"):
            Path(scratch, "usr/share/EMBOSS/data", name).rename(folder / name)


def _load(release: Path, scratch: Path) -> tuple[Usage, int]:
    """Gives also the number of terms stored."""
    data, summary = scratch / "data", scratch / "summary"
    with summary.open("wb") as out:
        usage = watch(programs.nearish(), "load", "release", release, "--data", data, "--output=jsonl", stdout=out)
    shutil.rmtree(data)
    return usage, json.loads(summary.read_bytes())["terms"]


def real(setting: Setting) -> Iterator[Figure]:
    folder = kept(CACHE / "releases", PACKAGE, _fetch)
    with setting.scratch() as scratch:
        for title, path in RELEASES.items():
            usage, terms = _load(folder / path, scratch)
            detail = f"{terms:,} terms in {duration(usage.seconds)}"
            yield Figure(f"Load {title}", terms / usage.seconds, "terms a second", detail, at_least=150_000)


def _write_umls(folder: Path, terms: list[str], rows: int) -> int:
    """Concepts of 1 to 9 names, each a real term and a word of another. Gives how many names are not suppressed."""
    draw, written, active, concept = random.Random(5), 0, 0, 0
    folder.mkdir()
    with (folder / "MRCONSO.RRF").open("w") as names, (folder / "MRSTY.RRF").open("w") as types:
        while written < rows:
            concept += 1
            kind = draw.randrange(127)
            types.write(f"C{concept:07}|T{kind:03}|A1.2|Semantic type {kind}|AT{concept}|256|\n")
            texts = (f"{draw.choice(terms)} {draw.choice(terms)[-12:].split()[-1]}" for _ in range(draw.randint(1, 9)))
            for place, text in enumerate(dict.fromkeys(text.replace("|", " ") for text in texts)):
                written += 1
                language, status = (draw.choice(_LANGUAGES), "S") if place else ("ENG", "P")
                suppress = "O" if place and draw.random() < 0.1 else "N"
                active += suppress == "N"
                atom = f"{language}|{status}|L{written:08}|PF|S{written:08}|Y|A{written:08}"
                names.write(f"C{concept:07}|{atom}||||{draw.choice(_SOURCES)}|SY|{concept}|{text}|0|{suppress}|256|\n")
    return active


def umls(setting: Setting) -> Iterator[Figure]:
    rows = UMLS_ROWS // setting.effort.stride
    terms = [term for term in corpora.read(setting.terms.path) if len(term) <= 200]
    with setting.scratch() as scratch:
        needed, free = rows * DISK_BYTES_A_ROW, shutil.disk_usage(scratch).free
        if free < needed:
            raise Failure(f"umls needs {needed / 1e9:.0f} GB in {setting.folder}, which has {free / 1e9:.0f} GB")
        expected = [_write_umls(scratch / str(size), terms, size) for size in (rows // GROWTH, rows)]
        os.sync()
        (small, few), (large, many) = (_load(scratch / str(size), scratch) for size in (rows // GROWTH, rows))
    if [few, many] != expected:
        raise Failure(f"the loads stored {few:,} and {many:,} terms, of {expected[0]:,} and {expected[1]:,}")
    title = f"Load a UMLS of {rows:,} rows"
    detail = (
        f"{duration(large.seconds)} beside {duration(small.seconds)}; {number(many / large.seconds)} terms a second"
    )
    yield Figure(f"{title}, beside a tenth", large.seconds / small.seconds, "times as long", detail, at_most=12.5)
    yield Figure(f"{title}: peak heap", large.peak_heap / 1e6, "MB", at_most=1500)
