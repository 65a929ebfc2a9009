"""Prints the help of every command of a binary."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator

SHARED_OPTIONS = re.compile(r"(?m)^Options of every command:\n(?:(?: .*)?\n)*")
COMMANDS = re.compile(r"(?m)^Commands:\n(?: .*\n)+")


def helps(binary: str, *words: str) -> Iterator[str]:
    # With no terminal on any stream, the width is always the same.
    run = subprocess.run(
        [binary, *words, "--help"], input="", capture_output=True, encoding="utf-8", check=True, env={}
    )
    text = SHARED_OPTIONS.sub("", run.stdout) if words else run.stdout
    yield " ".join(["\n$ nearish", *words, "--help"])
    yield from (line.rstrip() for line in text.splitlines() if line.strip())
    for name in re.findall(r"(?m)^  (\S+)", "".join(COMMANDS.findall(text))):
        if name != "help":
            yield from helps(binary, *words, name)


if __name__ == "__main__":
    print("\n".join(helps(shutil.which(sys.argv[1]) or sys.argv[1])).lstrip())
