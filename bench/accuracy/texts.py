"""What the benchmarks of running text share: mending it, and counting its wrong words."""

import re
from typing import NamedTuple

from common import Nearish
from rapidfuzz.distance import Levenshtein

HEADER = ["wrong before", "wrong after", "clean words changed", "hyphens mended in clean text"]
WORD = re.compile(r"[^\W_]+(?:'[^\W_]+)*")


class Twins(NamedTuple):
    noisy: str
    clean: str


class Tally(NamedTuple):
    words: int
    wrong_before: int
    wrong_after: int
    changed: int
    unbroken: int


def _words(text: str) -> list[str]:
    """Without punctuation, which is never mended, and with broken words whole."""
    return WORD.findall(re.sub(r"-\n(?=[a-z])", "", text.replace("’", "'")))


def _wrong(text: str, truth: str) -> int:
    return int(Levenshtein.distance(_words(text), _words(truth)))


def mend(nearish: Nearish, collection: str, twins: Twins) -> Tally:
    """Mends both twins, each without the other."""
    noisy, clean = (nearish.run("correct", collection, "--text", nearish.save("text", text))[0] for text in twins)
    unbroken = sum(change["fault"] == "hyphenated" and change["edits"] <= 2 for change in clean["changes"])
    wrong = _wrong(twins.noisy, twins.clean), _wrong(noisy["text"], twins.clean)
    return Tally(len(_words(twins.clean)), *wrong, len(clean["changes"]) - unbroken, unbroken)


def shares(*tallies: Tally) -> list[str]:
    """The columns of HEADER, as percentages of all the words."""
    words, *counts = map(sum, zip(*tallies, strict=True))
    return [f"{100 * count / words:.2f}" for count in counts]
