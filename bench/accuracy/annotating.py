"""Precision, recall, F1 and speed of `annotate` on abstracts whose mentions are labelled with a span and a concept."""

import random
import re
import time
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from common import Nearish, Row, data_folder, print_table, read, scratch

TIMED_RUNS = 3


@dataclass(frozen=True)
class Trial:
    """Labelled documents, and the mentions in others that serve as further terms."""

    name: str
    known: list[Row]
    documents: list[Row]
    mentions: list[Row]
    flags: tuple[str, ...] = ()


def load(nearish: Nearish, dictionary: list[Row], known: list[Row]) -> None:
    """Loads the dictionary and the known mentions, with each concept's count of them as its weight."""
    mentions = [(row["expected"], row["expanded"]) for row in known if "|" not in row["expected"]]
    counts = Counter(concept for concept, _ in mentions)
    terms = dict.fromkeys([(row["id"], row["text"]) for row in dictionary] + mentions)
    rows = ((concept, text, counts[concept] + 1) for concept, text in terms)
    nearish.run("load", "terms", nearish.write("terms", ["id", "text", "weight"], rows), "--replace")


def measure(nearish: Nearish, trial: Trial) -> list[str]:
    """A mention is right if its span is a labelled one, and its concept is among that span's."""
    wanted = {
        (row["document"], int(row["begin"]), int(row["end"])): row["expected"].split("|") for row in trial.mentions
    }
    file = nearish.write("documents", ["id", "text"], ((row["id"], row["text"]) for row in trial.documents))
    # The first run also builds the index.
    found = [
        ((document["sourceid"], mention["span"]["begin"], mention["span"]["end"]), mention["obj"])
        for document in nearish.run("annotate", "terms", file, *trial.flags)
        for mention in document["denotations"]
    ]
    right = sum(concept in wanted.get(place, ()) for place, concept in found)
    seconds = []
    for _ in range(TIMED_RUNS):
        started = time.perf_counter()
        nearish.run("annotate", "terms", file, *trial.flags)
        seconds.append(time.perf_counter() - started)
    words = sum(len(row["text"].split()) for row in trial.documents)
    shares = right / max(len(found), 1), right / len(wanted), 2 * right / (len(found) + len(wanted))
    return [trial.name, *(f"{share:.3f}" for share in shares), f"{words / min(seconds):,.0f}"]


def misspelt(documents: list[Row]) -> list[Row]:
    """With one letter replaced, or two swapped, in a tenth of the words of five letters or more. No offset moves."""
    chance = random.Random(0)

    def slip(match: re.Match[str]) -> str:
        word = match[0]
        if chance.random() >= 0.1:
            return word
        at = chance.randrange(len(word) - 1)
        slipped = chance.choice([word[at + 1] + word[at], word[at] + chance.choice("abcdefghijklmnopqrstuvwxyz")])
        return word[:at] + slipped + word[at + 2 :]

    return [row | {"text": re.sub("[a-z]{5,}", slip, row["text"])} for row in documents]


def trials(folder: Path) -> list[Trial]:
    train, documents = read(folder / "train.tsv"), read(folder / "train_documents.tsv")
    held_out = {row["id"] for row in documents[1::2]}
    known = [row for row in train if row["document"] not in held_out]
    test = Trial("test", train, read(folder / "test_documents.tsv"), read(folder / "test.tsv"))
    noisy = replace(test, name="test, misspelt", documents=misspelt(test.documents))
    return [
        Trial("half of train", known, documents[1::2], [row for row in train if row["document"] in held_out]),
        test,
        replace(test, name="test, `--no-typos`", flags=("--no-typos",)),
        noisy,
        replace(noisy, name="test, misspelt, `--no-typos`", flags=("--no-typos",)),
        replace(test, name="test, dictionary alone", known=[]),
    ]


def main() -> None:
    folder = data_folder(__doc__) / "biomedical"
    dictionary, rows, loaded = read(folder / "dictionary.tsv"), [], None
    with scratch() as nearish:
        for trial in trials(folder):
            if trial.known is not loaded:
                load(nearish, dictionary, loaded := trial.known)
            rows.append(measure(nearish, trial))
    print_table(["abstracts", "precision", "recall", "F1", "words a second"], rows)


if __name__ == "__main__":
    main()
