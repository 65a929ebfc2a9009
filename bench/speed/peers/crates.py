"""The peers that are Rust crates."""

from dataclasses import asdict
from pathlib import Path

from .. import programs
from ..model import Corpus, Search, Timed
from ..setting import Setting
from ..system import cpu, digest, folder_bytes, kept, one_core

SYMSPELL_DEFAULT_PREFIX = 7
SYMSPELL_TUNED_PREFIX = {"words": {1: 12, 2: 9, 3: 9}, "terms": {1: 32, 2: 13, 3: 10}}
"""By edits. A longer prefix leaves fewer candidates, but takes more probes and far more memory."""

TANTIVY_MOST_EDITS = 2


def _index(setting: Setting, corpus: Corpus, peer: str, crate: str, **options: object) -> Path:
    version = setting.versions[crate] = programs.crate_version(crate)
    folder = setting.folder / "-".join(map(str, [peer, corpus.name, *options.values()]))
    # SymSpell stores hashes that depend on the processor.
    made_from = (digest(corpus.path), version, cpu())
    return kept(
        folder, made_from, lambda _: programs.peers(f"build-{peer}", corpus=corpus.path, index=folder, **options)
    )


def _time(peer: str, corpus: Corpus, search: Search, index: Path | None) -> Timed:
    task = {"corpus": corpus.path, "index": index, "edits": search.max_edits, "workload": asdict(corpus.workload)}
    with one_core():
        return Timed(**programs.peers(peer, **task))


def symspell(setting: Setting, corpus: Corpus, search: Search) -> dict[str, Timed]:
    timings = {}
    for prefix in (SYMSPELL_DEFAULT_PREFIX, SYMSPELL_TUNED_PREFIX[corpus.name][search.max_edits or 0]):
        index = _index(setting, corpus, "symspell", "symspell_rs", edits=search.max_edits, prefix=prefix)
        name = f"SymSpell (prefix {prefix}, {folder_bytes(index) / 1e6:,.0f} MB)"
        timings[name] = _time("symspell", corpus, search, index)
    return timings


def fst(setting: Setting, corpus: Corpus, search: Search) -> dict[str, Timed]:
    setting.versions["levenshtein_automata"] = programs.crate_version("levenshtein_automata")
    return {"fst": _time("fst", corpus, search, _index(setting, corpus, "fst", "fst"))}


def tantivy(setting: Setting, corpus: Corpus, search: Search) -> dict[str, Timed]:
    if (search.max_edits or 0) > TANTIVY_MOST_EDITS:
        return {}
    return {"tantivy": _time("tantivy", corpus, search, _index(setting, corpus, "tantivy", "tantivy"))}


def scan(setting: Setting, corpus: Corpus, search: Search) -> dict[str, Timed]:
    setting.versions["the rapidfuzz crate"] = programs.crate_version("rapidfuzz")
    return {"the rapidfuzz crate": _time("scan", corpus, search, None)}
