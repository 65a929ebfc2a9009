"""The five methods of `correct` on real OCR errors, Bayes on misspellings, and `correct --text` on scanned pages."""

import json
import os
import time
from pathlib import Path
from typing import NamedTuple

from common import Figures, Nearish, best_in_bold, data_folder, print_table, read, scratch
from texts import HEADER, Twins, mend, shares

METHODS = ["edit", "cross-correlation", "probability", "bayes", "bayes-thinned"]
SPELLING_SETS = {
    "Birkbeck": "test",
    "Wikipedia": "test_wikipedia",
    "Aspell": "test_aspell",
    "Holbrook": "test_holbrook",
    "Norvig 1": "test_norvig1",
    "Norvig 2": "test_norvig2",
}
SURE = 0.95


class Answer(NamedTuple):
    times: int
    is_right: bool
    score: float
    is_attainable: bool
    is_word: bool


def ask(nearish: Nearish, collection: str, test: Path, method: str = "bayes") -> tuple[list[Answer], float]:
    """The first correction of each input, and how many a second the whole command gave."""
    words = {row["text"].lower() for row in read(test.with_name("dictionary.tsv"))}
    rows, started = read(test), time.perf_counter()
    replies = nearish.run("correct", collection, "--queries", test, "--limit=1", f"--method={method}")
    speed, answers = len(rows) / (time.perf_counter() - started), []
    for row, reply in zip(rows, replies, strict=True):
        best: Figures = reply["hits"][0] if reply["hits"] else {"text": "", "score": 0}
        given, expected = row["input"].lower(), row["expected"].lower()
        is_right = best["text"].lower() == expected
        answers.append(Answer(int(row["count"]), is_right, best["score"], expected in words, given in words))
    return answers, speed


def right(answers: list[Answer]) -> float:
    return 100 * sum(answer.times for answer in answers if answer.is_right) / max(1, total(answers))


def total(answers: list[Answer]) -> int:
    return sum(answer.times for answer in answers)


def compare_methods(nearish: Nearish, test: Path) -> None:
    untrained = [right(ask(nearish, "untrained-ocr", test, method)[0]) for method in METHODS]
    results = [ask(nearish, "ocr", test, method) for method in METHODS]
    overall = [right(answers) for answers, _ in results]
    adjusted = [right([answer for answer in answers if answer.is_attainable]) for answers, _ in results]
    columns = [best_in_bold(column, 1) for column in (overall, adjusted, untrained)]
    rows = zip((f"`{method}`" for method in METHODS), *columns, (f"{speed:,.0f}" for _, speed in results), strict=True)
    print_table(["method", "overall", "adjusted for the dictionary", "overall, untrained", "words a second"], rows)


def by_bayes(nearish: Nearish, name: str, test: Path) -> list[str]:
    collection = test.parent.name
    untrained, _ = ask(nearish, f"untrained-{collection}", test)
    answers, speed = ask(nearish, collection, test)
    no_words = [answer for answer in answers if not answer.is_word]
    sure = [answer for answer in no_words if answer.score >= SURE]
    figures = [right(untrained), right(answers), 100 * total(sure) / total(no_words), right(sure)]
    return [name, *(f"{figure:.1f}" for figure in figures), f"{speed:,.0f}"]


def mend_pages(nearish: Nearish, data: Path) -> None:
    def joined(pages: list[Path]) -> Twins:
        sides = ([json.loads((page / name).read_bytes())["text"] for page in pages] for name in names)
        return Twins(*("\n\n".join(side) for side in sides))

    names, pages = ("target.json", "source.json"), sorted((data / "alignment/mibio").iterdir())
    rows = [
        [title, *shares(mend(nearish, collection, joined(pages)))]
        for title, collection in [("nothing", "untrained-ocr"), ("pairs", "ocr")]
    ]
    halves, tallies = (joined(pages[0::2]), joined(pages[1::2])), []
    for taught, tested in (halves, halves[::-1]):
        noisy, clean = nearish.save("noisy", taught.noisy), nearish.save("clean", taught.clean)
        nearish.run("train", "ocr", data / "ocr/train.tsv", "--noisy", noisy, "--clean", clean)
        tallies.append(mend(nearish, "ocr", tested))
    print_table(["trained on", *HEADER], [*rows, ["pairs, and the other half of the pages", *shares(*tallies)]])


def main() -> None:
    data = data_folder(__doc__)
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    tests = {name: data / f"spelling/{file}.tsv" for name, file in SPELLING_SETS.items()}
    tests = {"OCR": data / "ocr/test.tsv", **tests}
    with scratch() as nearish:
        for name in ("ocr", "spelling"):
            nearish.run("load", f"untrained-{name}", data / name / "dictionary.tsv")
            nearish.run("load", name, data / name / "dictionary.tsv")
            nearish.run("train", name, data / name / "train.tsv")
        compare_methods(nearish, tests["OCR"])
        header = ["errors", "untrained", "trained", "sure", "right when sure", "words a second"]
        print_table(header, [by_bayes(nearish, name, test) for name, test in tests.items()])
        mend_pages(nearish, data)


if __name__ == "__main__":
    main()
