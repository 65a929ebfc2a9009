"""What an OCR engine's confidences gain `correct`, and how many wrong words `correct --text` leaves.

Four novels are the dictionary and the clean text. Scans of a fifth teach the errors, and scans of a sixth are the test.
"""

import shutil
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from common import Nearish, print_table, scratch
from rapidfuzz.distance import Levenshtein
from scanning import FONT, NOVELS, Scan, novel, scanned
from texts import HEADER, WORD, Twins, mend, shares

TAUGHT, TESTED, PAGES = "northanger-abbey", "persuasion", 24
METHODS = ["probability", "bayes", "bayes-thinned"]
MARKS = ".,;:!?\"'()-“”‘’"

# As read, as printed, and the confidences.
Pair = tuple[str, str, str]


def word_pairs(pages: list[tuple[str, Scan]]) -> Iterator[Pair]:
    """The words that were read one for one, without the punctuation around them."""
    for text, scan in pages:
        truth = text.split()
        for step in Levenshtein.opcodes([word for word, _ in scan], truth):
            read, printed = scan[step.src_start : step.src_end], truth[step.dest_start : step.dest_end]
            for (word, digits), expected in zip(read, printed, strict=False):
                bare, start = word.strip(MARKS), len(word) - len(word.lstrip(MARKS))
                expected = expected.strip(MARKS)
                if bare and expected.isalpha() and Levenshtein.normalized_distance(bare, expected) <= 0.5:
                    yield bare, expected, digits[start : start + len(bare)]


def table(nearish: Nearish, pairs: list[Pair], with_confidences: bool) -> Path:
    columns = 3 if with_confidences else 2
    return nearish.write("pairs", ["input", "expected", "confidence"][:columns], (pair[:columns] for pair in pairs))


def top_1(nearish: Nearish, pairs: list[Pair], method: str, with_confidences: bool) -> str:
    queries = table(nearish, pairs, with_confidences)
    replies = nearish.run("correct", "words", "--queries", queries, "--limit=1", f"--method={method}")
    firsts = [reply["hits"][0]["text"].lower() if reply["hits"] else "" for reply in replies]
    right = sum(first == expected.lower() for first, (_, expected, _) in zip(firsts, pairs, strict=True))
    return f"{100 * right / len(pairs):.1f}"


def compare_words(nearish: Nearish, taught: list[Pair], tested: list[Pair]) -> None:
    wrong = [pair for pair in tested if pair[0].lower() != pair[1].lower()]
    print(f"{len(taught):,} words taught; {len(tested):,} tested, of which {len(wrong):,} were misread\n")
    columns = []
    for with_confidences in (False, True):
        nearish.run("train", "words", table(nearish, taught, with_confidences))
        columns.append([top_1(nearish, wrong, method, with_confidences) for method in METHODS])
    rows = zip((f"`{method}`" for method in METHODS), *columns, strict=True)
    print_table(["method", "without confidences", "with confidences"], rows)


def twins(pages: list[tuple[str, Scan]]) -> Twins:
    noisy = (" ".join(word for word, _ in scan) for _, scan in pages)
    return Twins("\n".join(noisy), "\n".join(text for text, _ in pages))


def compare_texts(nearish: Nearish, prose: str, pairs: list[Pair], taught: Twins, tested: Twins) -> None:
    twin: list[str | Path] = ["--noisy", nearish.save("noisy", taught.noisy)]
    twin += ["--clean", nearish.save("clean", taught.clean)]
    novels: list[str | Path] = ["--clean", nearish.save("prose", prose)]
    lessons: dict[str, list[str | Path]] = {
        "nothing": ["--forget"],
        "pairs": [table(nearish, pairs, with_confidences=False)],
        "the four novels": novels,
        "twin texts": twin,
        "twin texts and the four novels": twin + novels,
    }
    rows = []
    for title, lesson in lessons.items():
        nearish.run("train", "words", "--forget")
        nearish.run("train", "words", *lesson)
        rows.append([title, *shares(mend(nearish, "words", tested))[:-1]])
    print_table(["trained on", *HEADER[:-1]], rows)


def main() -> None:
    if not (shutil.which("tesseract") and FONT.exists()):
        raise SystemExit("This needs Debian's tesseract-ocr and fonts-liberation.")
    prose = "\n\n".join(novel(name) for name in NOVELS if name not in (TAUGHT, TESTED))
    taught, tested = scanned(TAUGHT, PAGES), scanned(TESTED, PAGES)
    pairs, counts = list(word_pairs(taught)), Counter(WORD.findall(prose.lower()))
    with scratch() as nearish:
        nearish.run("load", "words", nearish.write("words", ["text", "weight"], counts.items()))
        compare_words(nearish, pairs, list(word_pairs(tested)))
        compare_texts(nearish, prose, pairs, twins(taught), twins(tested))


if __name__ == "__main__":
    main()
