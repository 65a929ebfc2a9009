"""The machine, its packages, and other programs."""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import IO, Any

BENCH = Path(__file__).resolve().parent.parent
ROOT = BENCH.parent
CACHE = BENCH / ".cache"

_STARTED = time.monotonic()


class Failure(Exception):
    """Something that the user can put right."""


def say(message: str) -> None:
    minutes, seconds = divmod(int(time.monotonic() - _STARTED), 60)
    print(f"{minutes:2}:{seconds:02} {message}", file=sys.stderr, flush=True)


def output(*command: str | Path, **options: Any) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    if done.returncode:
        raise Failure(f"{' '.join(map(str, command))} ended with {done.returncode}:\n{done.stderr.strip()}")
    return str(done.stdout)


def package_version(package: str) -> str | None:
    listing = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Version}", package]
    status, _, version = subprocess.run(listing, capture_output=True, text=True, check=False).stdout.partition(" ")
    return version if status == "installed" else None


def apt(*arguments: str) -> None:
    sudo = ["sudo"] if os.geteuid() else []
    output(*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", *arguments)


def install(*packages: str) -> None:
    if missing := [package for package in packages if not package_version(package)]:
        say(f"installing {', '.join(missing)}")
        apt("update")
        apt("install", "--yes", "--no-install-recommends", *missing)


def cpu() -> str:
    facts: dict[str, str] = dict(re.findall(r"^(.+?)\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    family = f" (family {facts['cpu family']}, model {facts['model']})" if "cpu family" in facts else ""
    return facts.get("model name", platform.machine()) + family


def machine() -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return f"{cpu()}, {os.cpu_count()} cores, {memory / 2**30:.0f} GiB"


@contextmanager
def one_core() -> Iterator[None]:
    """Holds this process, and those that it starts meanwhile, to one core."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def fingerprint(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]


@cache
def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def kept(folder: Path, made_from: object, make: Callable[[Path], object]) -> Path:
    """Fills the folder with `make`, unless an earlier run filled it from the same things."""
    stamp = folder / "made-from"
    if not stamp.exists() or stamp.read_text() != fingerprint(made_from):
        say(f"making {folder.name}")
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        make(folder)
        stamp.write_text(fingerprint(made_from))
    return folder


def folder_bytes(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_resident: int
    peak_heap: int


def watch(*command: str | Path, stdout: IO[bytes] | int = subprocess.DEVNULL) -> Usage:
    """Runs a command, and reads its memory every 10 ms: the kernel keeps no peak of RssAnon."""
    peaks = {"VmHWM": 0, "RssAnon": 0}
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=stdout) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            for name, kibibytes in re.findall(r"(VmHWM|RssAnon):\s*(\d+)", status):
                peaks[name] = max(peaks[name], int(kibibytes) * 1024)
            time.sleep(0.01)
    if process.returncode:
        raise Failure(f"{' '.join(map(str, command))} ended with {process.returncode}")
    return Usage(time.perf_counter() - started, peaks["VmHWM"], peaks["RssAnon"])
