"""Checks that each crate in the build may be part of a program under MIT OR Apache-2.0."""

import argparse
import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

# These ask for no more than a notice.
ALLOWED = {
    "0BSD",
    "Apache-2.0",
    "Apache-2.0 WITH LLVM-exception",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CC0-1.0",
    "ISC",
    "MIT",
    "MIT-0",
    "Unicode-3.0",
    "Unicode-DFS-2016",
    "Unlicense",
    "Zlib",
}
NOTICE = re.compile(r"(?i)(un)?licen[cs]e|copying|copyright|notice")
Crate = dict[str, Any]


def is_allowed(expression: str) -> bool:
    """Whether an SPDX expression leaves a choice of allowed licences alone.

    >>> [is_allowed(each) for each in ("MIT/GPL-3.0", "MIT OR ISC AND GPL-3.0", "(GPL-3.0 OR MIT) AND ISC")]
    [True, True, True]
    >>> [is_allowed(each) for each in ("", "MPL-2.0", "MIT WITH other", "(MIT OR ISC) AND GPL-3.0")]
    [False, False, False, False]
    """
    if group := re.search(r"\(([^()]*)\)", expression):
        return is_allowed(expression.replace(group[0], "MIT" if is_allowed(group[1]) else "refused"))
    choices = re.split(" OR |/", expression)
    return any(all(name.strip() in ALLOWED for name in choice.split(" AND ")) for choice in choices)


def cargo(*words: str) -> str:
    return subprocess.check_output(["cargo", *words, "--locked", "--quiet"], cwd=Path(__file__).parent, text=True)


def dependencies() -> list[Crate]:
    """The other projects' crates that this machine builds for the workspace, those of tests aside."""
    tree = cargo("tree", "--workspace", "--edges=no-dev", "--prefix=none")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1", "--filter-platform=host-tuple"))["packages"]
    return [crate for crate in crates if crate["source"] and (crate["name"], f"v{crate['version']}") in used]


def title(crate: Crate) -> str:
    return f"{crate['name']} {crate['version']} ({crate['license'] or 'no licence is named'})"


def notices(crates: list[Crate]) -> str:
    """Each text of a licence once, under the crates that carry it."""
    holders = defaultdict(list)
    for crate in crates:
        paths = sorted(Path(crate["manifest_path"]).parent.rglob("*"))
        files = [path for path in paths if NOTICE.match(path.name) and path.is_file() and path.suffix != ".rs"]
        texts = [path.read_text("utf-8", "replace").strip() for path in files]
        for text in dict.fromkeys(texts or ["The crate names its licence, and holds no text of it."]):
            holders[text].append(title(crate))
    return "\n\n".join("\n".join(["=" * 80, *titles, "", text]) for text, titles in holders.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--notices", action="store_true", help="print the texts, which go with a binary")
    wants_notices, crates = parser.parse_args().notices, dependencies()
    if refused := [title(crate) for crate in crates if not is_allowed(crate["license"] or "")]:
        sys.exit("\n".join(["These licences are not known to be allowed:", *refused]))
    print(notices(crates) if wants_notices else f"The licences of all {len(crates)} crates are allowed.")


if __name__ == "__main__":
    main()
