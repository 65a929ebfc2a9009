"""The two corpora and their queries, from the data in Debian's packages."""

import random
import re
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from string import ascii_lowercase

from .system import apt, output

PACKAGES = ("wamerican-insane", "codespell", "emboss-data")
FILES = ("words.txt", "words-queries.txt", "terms.txt", "terms-queries.txt")
QUERIES = 5000

_OBO_NAME = re.compile(r'name: (?P<name>.*)|synonym: "(?P<synonym>(?:\\.|[^\\"])*)"')
_OBO_STRUCTURE = re.compile(r'" \w+ (?:FORMULA|InChI|SMILES)')


def read(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def write(path: Path, lines: Iterable[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path


def build(folder: Path) -> None:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        unpacked = Path(scratch)
        apt("update")
        output("apt-get", "download", *PACKAGES, cwd=unpacked)
        for archive in sorted(unpacked.glob("*.deb")):
            output("dpkg-deb", "--extract", archive, unpacked)
        _extract(unpacked / "usr", folder)


def _extract(usr: Path, folder: Path) -> None:
    # Both sets of queries come from this one sequence, so the order of the draws matters.
    draw = random.Random(1)

    spellings = (usr / "share/dict/american-english-insane").read_text(encoding="utf-8").lower().split()
    write(folder / "words.txt", sorted({word for word in spellings if re.fullmatch("[a-z]+", word)}))
    corrections = read(next(usr.glob("lib/**/codespell_lib/data/dictionary.txt")))
    misspellings = [found[1] for line in corrections if (found := re.match("([a-z]+)->", line))]
    write(folder / "words-queries.txt", draw.sample(misspellings, QUERIES))

    tidied = (_tidy(name.lower()) for name in _names(usr / "share/EMBOSS/data"))
    terms = list(dict.fromkeys(term for term in tidied if term and term.isascii()))
    write(folder / "terms.txt", terms)
    write(folder / "terms-queries.txt", mistyped(terms, QUERIES, draw))


def _names(emboss: Path) -> Iterator[str]:
    """Of the NCBI taxonomy, ChEBI and the Gene Ontology, with their synonyms."""
    with (emboss / "TAXONOMY/names.dmp").open(encoding="utf-8", errors="replace") as taxonomy:
        yield from (row.split("\t|\t")[1] for row in taxonomy)
    for name in ("chebi.obo", "go.obo"):
        with (emboss / "OBO" / name).open(encoding="utf-8", errors="replace") as ontology:
            for line in ontology:
                if (found := _OBO_NAME.match(line)) and not _OBO_STRUCTURE.search(line):
                    yield found["name"] or found["synonym"] or ""


def _tidy(text: str) -> str:
    return " ".join(text.split())


def _with_typos(text: str, typos: int, draw: random.Random) -> str:
    letters = list(text)
    for _ in range(typos):
        place = draw.randrange(len(letters))
        stray = draw.choice(ascii_lowercase)
        replaced, inserted, deleted = [stray], [stray, letters[place]], [] if len(letters) > 1 else [stray]
        letters[place : place + 1] = draw.choice([replaced, inserted, deleted])
    return _tidy("".join(letters)) or "a"


def mistyped(terms: list[str], count: int, draw: random.Random) -> list[str]:
    """Terms of a usual length, each with one to three typos."""
    usual = [term for term in terms if 4 <= len(term) <= 200]
    chosen = draw.sample(usual, min(count, len(usual)))
    return [_with_typos(term, draw.choice((1, 1, 2, 2, 3)), draw) for term in chosen]


def half_typed(terms: list[str], count: int, draw: random.Random) -> list[str]:
    """Starts of terms, cut anywhere. One in three has a typo."""
    starts = (term[: draw.randint(1, len(term))] for term in draw.sample(terms, min(count, len(terms))))
    return [_with_typos(start, draw.choice((0, 0, 1)), draw) for start in starts]
