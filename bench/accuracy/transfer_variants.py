"""Variants of the NCBI Disease training abstracts, made so that the right place of every word is known."""

import random
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from common import read

Span = tuple[int, int]
# A piece of text, with a number if it is an annotated word.
Token = tuple[str, int | None]
Sentence = list[Token]
SPELLINGS = {"alpha": "α", "beta": "&beta;", "gamma": "&#947;", "-": "–", "'": "’", "<": "&lt;", "fi": "ﬁ"}
ABSTRACTS = 20


@dataclass
class Version:
    """A text, and the place of each numbered word."""

    text: str
    places: dict[int, Span]


def written(sentences: list[Sentence]) -> Version:
    tokens, places, at = [token for sentence in sentences for token in sentence], {}, 0
    for text, number in tokens:
        if number is not None:
            places[number] = (at, at + len(text))
        at += len(text)
    return Version("".join(text for text, _ in tokens), places)


class Variants:
    """Each method takes sentences, and gives a source and a target."""

    def __init__(self, data: Path) -> None:
        self.random = random.Random(2013)
        self.misreadings = defaultdict(list)
        for row in read(data / "ocr/train.tsv"):
            self.misreadings[row["expected"]].append(row["input"])
        self.ocr_words = sorted(self.misreadings)
        self.abstracts = [row["text"] for row in read(data / "biomedical/train_documents.tsv")]

    def kinds(self) -> dict[str, Callable[[list[Sentence]], tuple[list[Sentence], list[Sentence]]]]:
        return {
            "spelling and spacing": self.respelled,
            "OCR, a word in ten": lambda sentences: self.misread(sentences, 0.1),
            "OCR, a word in three": lambda sentences: self.misread(sentences, 1 / 3),
            "sentences shuffled": lambda sentences: (sentences, self.random.sample(sentences, len(sentences))),
            "sentences added and removed": self.edited,
            "words added and removed": self.reworded,
            "three copies, with OCR": lambda sentences: self.misread(sentences, 0.1, copies=3),
            "five copies, both texts with OCR and gaps": self.scanned_twice,
            "one copy onto three, with OCR": self.tripled,
        }

    def texts(self, count: int) -> Iterator[list[Sentence]]:
        """Texts of several abstracts, in which every word is annotated."""
        for start in range(0, count * ABSTRACTS, ABSTRACTS):
            text = " ".join(self.abstracts[start : start + ABSTRACTS]) + " "
            sentences = dict.fromkeys(re.findall(r".*?\. (?=[A-Z]|$)", text))
            yield numbered([[(t, 0 if t.isalnum() else None) for t in re.findall(r"[^\W_]+|.", s)] for s in sentences])

    def respelled(self, sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
        def respell(text: str) -> str:
            if text == " ":
                return self.random.choices([" ", "\r\n", "&nbsp;", "  "], [20, 2, 1, 1])[0]
            return re.sub("|".join(SPELLINGS), lambda found: SPELLINGS[found[0]], text)

        tokenised = [[(t.lower() if t.isalnum() or t == " " else f" {t} ", n) for t, n in s] for s in sentences]
        return tokenised, [[(respell(text), number) for text, number in sentence] for sentence in sentences]

    def misread(
        self, sentences: list[Sentence], share: float, copies: int = 1
    ) -> tuple[list[Sentence], list[Sentence]]:
        """Swaps words for those of the OCR pairs, and annotates only them."""

        def swap(token: Token) -> Token:
            is_swapped = token[1] is not None and self.random.random() < share
            return (self.random.choice(self.ocr_words), 0) if is_swapped else (token[0], None)

        source = numbered([[swap(token) for token in sentence] for sentence in sentences] * copies)
        return source, [
            [(t if n is None else self.random.choice(self.misreadings[t]), n) for t, n in s] for s in source
        ]

    def scanned_twice(self, sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
        """Each text has its own slips in each copy, and lacks a sentence in twenty."""

        def slip(token: Token) -> Token:
            text, number = token
            if number is None and len(text) > 2 and self.random.random() < 0.1:
                at = self.random.randrange(len(text))
                return text[:at] + self.random.choice("ceilnu") + text[at + 1 :], None
            return token

        source, target = (
            [[slip(token) for token in sentence] for sentence in version if self.random.random() < 0.95]
            for version in self.misread(sentences, 0.1, copies=5)
        )
        return source, target

    def tripled(self, sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
        """Nothing tells which copy is meant, so no word has a right place."""
        source, target = self.misread(sentences, 0.1, copies=3)
        return source[: len(sentences)], [[(text, None) for text, _ in sentence] for sentence in target]

    def edited(self, sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
        source, target = ([sentence for sentence in sentences if self.random.random() < 0.75] for _ in range(2))
        return source, target

    def reworded(self, sentences: list[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
        source, target = (
            [[t for t in s if t[1] is None or self.random.random() < 0.95] for s in sentences] for _ in range(2)
        )
        return source, target


def numbered(sentences: list[Sentence]) -> list[Sentence]:
    numbers = iter(range(sum(map(len, sentences))))
    return [[(text, None if mark is None else next(numbers)) for text, mark in sentence] for sentence in sentences]
