"""Real genomes and proteins with their queries, from the examples in Debian's packages."""

import gzip
import lzma
import random
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .system import CACHE, apt, digest, kept, output

PACKAGES = ("ragout-examples", "kleborate-examples", "mmseqs2-examples")
GENOMES = (
    "ragout/examples/E.Coli/references/MG1655-K12.fasta.gz",
    "ragout/examples/V.Cholerae/references/O395.fasta.gz",
    "kleborate/examples/data/MGH78578.fna.xz",
)
READ_FROM = "kleborate/examples/data/Klebs_HS11286.fna.xz"
"""Another strain of the third genome."""

READS, READ_LETTERS, PROTEIN_QUERIES = 1000, 1000, 100

Sequences = list[tuple[str, str]]
"""Each id with its letters."""


def read(path: Path) -> Sequences:
    packed = path.read_bytes()
    content = (
        gzip.decompress(packed) if path.suffix == ".gz" else lzma.decompress(packed) if path.suffix == ".xz" else packed
    )
    records = (record.split("\n") for record in f"\n{content.decode()}".split("\n>")[1:])
    return [(title.split()[0], "".join(lines)) for title, *lines in records]


def write(path: Path, sequences: Iterable[tuple[str, str]]) -> Path:
    with path.open("w") as file:
        file.writelines(f">{name}\n{letters}\n" for name, letters in sequences)
    return path


def _numbered(prefix: str, sequences: Iterable[str]) -> Iterable[tuple[str, str]]:
    """BLAST rewrites ids that have bars in them."""
    return ((f"{prefix}{place}", letters) for place, letters in enumerate(sequences))


def _build(into: Path) -> None:
    with tempfile.TemporaryDirectory(dir=into) as scratch:
        apt("update")
        output("apt-get", "download", *PACKAGES, cwd=scratch)
        for archive in Path(scratch).glob("*.deb"):
            output("dpkg-deb", "--extract", archive, scratch)

        def letters_of(*names: str) -> list[str]:
            return [letters for name in names for _, letters in read(Path(scratch, "usr/share/doc", name))]

        write(into / "genomes.fa", _numbered("g", letters_of(*GENOMES)))
        strain, draw = "".join(letters_of(READ_FROM)), random.Random(6)
        starts = draw.sample(range(len(strain) - READ_LETTERS), READS)
        write(into / "reads.fa", _numbered("r", (strain[start : start + READ_LETTERS] for start in starts)))
        write(into / "proteins.fa", _numbered("p", letters_of("mmseqs2/example-data/DB.fasta.gz")))
        queries = letters_of("mmseqs2/example-data/QUERY.fasta.gz")[:PROTEIN_QUERIES]
        write(into / "protein-queries.fa", _numbered("q", queries))


def folder() -> Path:
    """It has genomes.fa with reads.fa, and proteins.fa with protein-queries.fa."""
    return kept(CACHE / "genomes", digest(Path(__file__)), _build)


def reverse_complement(dna: str) -> str:
    return dna.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def random_dna(letters: int, draw: random.Random) -> str:
    return draw.randbytes(letters).translate(b"ACGT" * 64).decode()


def misread(dna: str, errors: int, draw: random.Random) -> str:
    letters = list(dna)
    for place in sorted(draw.sample(range(len(dna)), errors), reverse=True):
        other = draw.choice("ACGT".replace(letters[place], ""))
        letters[place : place + 1] = draw.choice([[other], [other, letters[place]], []])
    return "".join(letters)
