"""One fragment with errors, in a small and in a huge collection. Whole commands, on one core."""

import json
import os
import random
import shutil
from collections.abc import Iterator
from pathlib import Path

from .. import genomes
from ..results import Figure
from ..setting import Setting
from ..system import Failure, folder_bytes
from .aligning import load, timed

HUGE_LETTERS = 10**9
CHROMOSOME_LETTERS = 50_000_000
DISK_BYTES_A_LETTER = 8
"""Room for the file, the load's sorted runs and the collection."""


def _find(
    command: list[str | Path], source: str, letters: int, count: int, scratch: Path
) -> Iterator[tuple[str, float, bool]]:
    """Fragments of `source`, whose id is `g0`, with an error in every hundred letters. Gives the seconds for each."""
    draw, errors = random.Random(7), letters // 100
    starts = draw.sample(range(len(source) - letters), count)
    fragments = ((f"f{start}", genomes.misread(source[start : start + letters], errors, draw)) for start in starts)
    queries = genomes.write(scratch / "fragments.fa", fragments)
    searches: dict[str, list[str | Path]] = {
        "`locate`": ["locate", "c", "--queries", queries, f"--max-edits={errors}"],
        "`align`": ["align", "c", queries],
    }
    for title, search in searches.items():
        seconds, lines = timed(*command, *search, "--output=jsonl")
        answers = [json.loads(line)["hits"] for line in lines.splitlines()]
        right = all(
            any(hit["id"] == "g0" and abs(hit.get("start", 0) - start) <= errors for hit in hits)
            for start, hits in zip(starts, answers, strict=True)
        )
        yield title, seconds / count, right


def fragments(setting: Setting) -> Iterator[Figure]:
    real, draw = genomes.read(genomes.folder() / "genomes.fa"), random.Random(8)
    source, letters = real[0][1], HUGE_LETTERS // setting.effort.stride
    with setting.scratch() as scratch:
        command = load(genomes.write(scratch / "small.fa", [("g0", source[:100_000])]), scratch)
        for title, seconds, right in _find(command, source[:100_000], 1000, 1000, scratch):
            title = f"{title}: 1,000 letters with 10 errors, in 100,000"
            yield Figure(title, seconds * 1e3, "ms", "the mean of 1,000 in one command", at_most=1, right=right)

        needed, free = letters * DISK_BYTES_A_LETTER, shutil.disk_usage(scratch).free
        if free < needed:
            raise Failure(f"fragments needs {needed / 1e9:.0f} GB in {setting.folder}, which has {free / 1e9:.0f} GB")
        starts = range(sum(len(sequence) for _, sequence in real), letters, CHROMOSOME_LETTERS)
        filling = (
            (f"x{start}", genomes.random_dna(min(CHROMOSOME_LETTERS, letters - start), draw)) for start in starts
        )
        huge = genomes.write(scratch / "huge.fa", (entry for entries in (real, filling) for entry in entries))
        command = load(huge, scratch)
        huge.unlink()
        os.sync()
        for title, seconds, right in _find(command, source, 10_000, 1, scratch):
            title = f"{title}: 10,000 letters with 100 errors, in {letters:,}"
            yield Figure(title, seconds, "s", "from the command's start to its exit", at_most=1, right=right)
        index = sum(path.stat().st_size for path in (scratch / "huge").rglob("*.seeds"))
        detail = f"with the stored sequences: {folder_bytes(scratch / 'huge') / 1e9:.2f} GB"
        yield Figure(f"The index of {letters:,} letters", index / 1e9, "GB", detail, at_most=4)
