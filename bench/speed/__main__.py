"""Measures Nearish beside its peers, and rewrites the figures in docs/performance.md."""

import argparse
import signal
import sys
import time
from fnmatch import fnmatch
from pathlib import Path

from . import chart, corpora, programs, results, system, tables
from .parts import PARTS
from .results import Contest, Part
from .setting import FULL, QUICK, Setting
from .system import BENCH, CACHE, ROOT, Failure, say

PAGE = ROOT / "docs/performance.md"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("bench/run", description=__doc__, epilog=f"The parts: {', '.join(PARTS)}.")
    parser.add_argument("parts", nargs="*", metavar="PART", help="a name, or a pattern such as '*-terms'; default: all")
    parser.add_argument("--corpora", type=Path, metavar="DIR", help=f"a folder with {', '.join(corpora.FILES)}")
    parser.add_argument("--quick", action="store_true", help="only prove that each row works, on small cuts; a draft")
    parser.add_argument("--draft", action="store_true", help="write the results and the page under bench/.cache")
    parser.add_argument("--redraw", action="store_true", help="measure nothing; redraw from the results that are kept")
    arguments = parser.parse_args()
    for pattern in arguments.parts:
        if not any(fnmatch(name, pattern) for name in PARTS):
            parser.error(f"no part is named {pattern!r}; the parts are {', '.join(PARTS)}")
    for name in corpora.FILES if arguments.corpora else ():
        if not (arguments.corpora / name).is_file():
            parser.error(f"{arguments.corpora} has no {name}")
    return arguments


def _measure(name: str, setting: Setting, command: str) -> Part:
    say(f"== {name}")
    setting.versions = {"Nearish": programs.nearish_version()}
    started, rows = time.monotonic(), []
    setting.use_level(setting.levels[0])
    for row in PARTS[name](setting):
        print(f"      {tables.line(row)}", flush=True)
        rows.append(row)
    return Part(command, system.machine(), setting.levels, setting.versions, time.monotonic() - started, rows)


def _draw(parts: dict[str, Part], page: Path) -> None:
    image = page.with_suffix(".svg")
    page.write_text(tables.fill(PAGE.read_text(encoding="utf-8"), tables.blocks(parts, image.name)), encoding="utf-8")
    if contests := [row for part in parts.values() for row in part.rows if isinstance(row, Contest)]:
        image.write_text(chart.draw(contests), encoding="utf-8")
    say(f"wrote {page}")


def main() -> bool:
    """Gives whether every part ran, with the right hits. A missed target is a result, and no failure."""
    arguments = _arguments()
    effort = QUICK if arguments.quick else FULL
    kept, page = BENCH / "results.json", PAGE
    if arguments.quick or arguments.draft:
        (CACHE / effort.name).mkdir(parents=True, exist_ok=True)
        kept, page = (CACHE / effort.name / path.name for path in (kept, page))
    parts, failed = results.load(kept), []

    if not arguments.redraw:
        recipe = system.digest(Path(corpora.__file__))
        setting = Setting(effort, arguments.corpora or system.kept(CACHE / "corpora", recipe, corpora.build))
        command = " ".join(["bench/run", *["--quick"] * arguments.quick, *arguments.parts])
        # Built now, while the compiler may use every core.
        programs.peers_program()
        programs.ours_program()
        for name in PARTS:
            if not any(fnmatch(name, pattern) for pattern in arguments.parts or ["*"]):
                continue
            try:
                parts[name] = _measure(name, setting, command)
            except Failure as failure:
                say(f"{name} failed: {failure}")
                # Its older figures must not pass for this run's.
                parts.pop(name, None)
            if name not in parts or any(row.right is False for row in parts[name].rows):
                failed.append(name)
            parts = {name: parts[name] for name in PARTS if name in parts}
            results.save(kept, parts)

    if not parts:
        raise Failure(f"{kept} holds no results")
    _draw(parts, page)
    if failed:
        say(f"failed, or gave wrong hits: {', '.join(failed)}")
    return not failed


if __name__ == "__main__":
    # Unwinding stops the servers and removes the scratch folders.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(0 if main() else 1)
    except Failure as failure:
        sys.exit(f"error: {failure}")
