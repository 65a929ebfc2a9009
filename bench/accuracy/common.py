"""What the accuracy benchmarks share: their arguments, the binary, and tables in and out."""

import argparse
import csv
import json
import os
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Row = dict[str, str]
Figures = dict[str, Any]
BINARY = os.environ.get("NEARISH", str(Path(__file__).resolve().parents[2] / "target/release/nearish"))


def data_folder(description: str | None) -> Path:
    """The folder named on the command line."""
    parser = argparse.ArgumentParser(description=description, epilog="NEARISH names another binary.")
    parser.add_argument("data", type=Path, help="the folder of labelled data: see README.md")
    folder: Path = parser.parse_args().data
    if not folder.is_dir():
        parser.error(f"{folder} is not a folder")
    return folder.resolve()


def read(path: Path) -> list[Row]:
    """The rows of a CSV file, or of a TSV file, in which quotes are text."""
    with path.open(encoding="utf-8", newline="") as file:
        if path.suffix == ".csv":
            return list(csv.DictReader(file))
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


class Nearish:
    """The binary, with a scratch data directory."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def run(self, *arguments: str | Path) -> list[Figures]:
        """The JSON lines that a command prints."""
        command = [BINARY, "--data", self.folder / "data", "--threads", "1", "--output", "jsonl", *arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        return [json.loads(line) for line in done.stdout.split("\n") if line]

    def write(self, name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> Path:
        """Writes a scratch CSV file."""
        path = self.folder / f"{name}.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header, *rows])
        return path

    def save(self, name: str, text: str) -> Path:
        """Writes a scratch text file."""
        path = self.folder / f"{name}.txt"
        path.write_text(text, encoding="utf-8", newline="")
        return path

    def evaluate(self, metrics: Iterable[str], *arguments: str | Path) -> list[Figures]:
        """Each metric's figures, in order."""
        return self.run("evaluate", *arguments, *(f"--metric={metric}" for metric in metrics))

    def judge(self, metrics: Iterable[str], pairs: Iterable[tuple[str, str, bool]], *flags: str) -> list[Figures]:
        """Each metric's figures on pairs that are labelled match or non-match."""
        return self.evaluate(metrics, "--pairs", self.write("pairs", ["a", "b", "match"], pairs), *flags)


@contextmanager
def scratch() -> Iterator[Nearish]:
    """A binary whose files are removed afterwards."""
    with tempfile.TemporaryDirectory(prefix="nearish-accuracy-") as folder:
        yield Nearish(Path(folder))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a Markdown table whose columns after the first are numbers."""
    for row in [header, ["---", *["--:"] * (len(header) - 1)], *rows]:
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def best_in_bold(values: Sequence[float], decimals: int = 3) -> list[str]:
    """The values as text, with those that print as the highest marked."""
    texts, best = [f"{value:.{decimals}f}" for value in values], f"{max(values):.{decimals}f}"
    return [f"**{text}**" if text == best else text for text in texts]
