"""SimString, the original C++ library."""

import ctypes
import math
from pathlib import Path

from ..model import SLACK, Corpus, Search, Timed
from ..setting import Setting
from ..system import CACHE, Failure, cpu, digest, install, kept, one_core, output, package_version
from . import time_each

SOURCE = Path(__file__).with_suffix(".cpp")
FLAGS = ("-std=c++11", "-O3", "-march=native", "-shared", "-fPIC")


def _library(version: str) -> ctypes.CDLL:
    folder = CACHE / "simstring"
    kept(
        folder,
        (digest(SOURCE), FLAGS, version, cpu()),
        lambda _: output("g++", *FLAGS, SOURCE, "-o", folder / "lib.so"),
    )
    library = ctypes.CDLL(str(folder / "lib.so"))
    library.build.restype = library.open_database.restype = ctypes.c_bool
    library.search.argtypes, library.search.restype = (ctypes.c_char_p, ctypes.c_double), ctypes.c_char_p
    return library


def simstring(setting: Setting, corpus: Corpus, search: Search) -> dict[str, Timed]:
    install("simstring-dev", "g++")
    version = setting.versions["SimString"] = str(package_version("simstring-dev"))
    library = _library(version)

    def build(folder: Path) -> None:
        if not library.build(bytes(corpus.path), bytes(folder / "database")):
            raise Failure(f"SimString cannot index {corpus.path}")

    index = kept(setting.folder / f"simstring-{corpus.name}", (digest(corpus.path), digest(SOURCE), version), build)
    if not library.open_database(bytes(index / "database")):
        raise Failure(f"SimString cannot open {index}; remove it")
    floor = (search.min_score or 0) - SLACK
    with one_core():
        timed = time_each(
            corpus.workload,
            lambda query: library.search(query.encode(), floor),
            lambda lines: [(term, math.nan) for term in lines.decode().splitlines()],  # It gives no scores.
        )
    return {"SimString": timed}
