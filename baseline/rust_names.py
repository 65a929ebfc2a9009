"""Prints each public name of some crates, from the pages that rustdoc has made of them."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What comes after these depends on the compiler and the dependencies.
FOREIGN = re.compile(r'id="(?:synthetic-implementations|blanket-implementations|deref-methods|implementors)')
MEMBER = re.compile(r'id="(?:structfield|variant|method|tymethod|associatedconstant)\.(\w+)"')
TRAIT = re.compile(r'id="impl-(Clone|Copy|Debug|Default|Display|Eq|Error|Hash|Ord|PartialEq|Stream)-for-')


def names(crate: Path) -> Iterator[str]:
    for link in sorted(re.findall(r'<li><a href="(\w+\.\w+\.html)"', (crate / "all.html").read_text())):
        kind, name, _ = link.split(".")
        page = FOREIGN.split((crate / link).read_text())[0]
        own, _, implemented = page.partition('id="trait-implementations"')
        path = f"{crate.name}::{name}"
        yield f"{path} {kind}" + " non-exhaustive" * ("#[non_exhaustive]" in own)
        yield from sorted({f"{path}::{member}" for member in MEMBER.findall(own)})
        if traits := sorted(set(TRAIT.findall(implemented))):
            yield f"{path}: {' + '.join(traits)}"


if __name__ == "__main__":
    print("\n".join(name for crate in sys.argv[1:] for name in names(Path(crate))))
