"""The three Rust programs, each built when it is first needed."""

import json
import os
import re
import subprocess
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from .system import BENCH, CACHE, ROOT, Failure, output


def _build(workspace: Path, package: str, target: Path, profile: str, *flags: str, **environment: str) -> Path:
    command = ["cargo", "build", "--package", package, "--profile", profile, "--target-dir", str(target), *flags]
    if subprocess.run(command, cwd=workspace, env=os.environ | environment, check=False).returncode:
        raise Failure(f"{package} does not build")
    return target / profile / package


def _as_flags(key: str, value: object) -> Iterator[str]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _as_flags(f"{key}.{json.dumps(name)}", inner)
    else:
        yield f"--config={key}={json.dumps(value)}"


@cache
def nearish() -> Path:
    return _build(ROOT, "nearish", ROOT / "target", "release")


@cache
def ours_program() -> Path:
    """Built as the product is, and in its folder, so that the two share their dependencies."""
    release = tomllib.loads((ROOT / "Cargo.toml").read_text()).get("profile", {}).get("release", {})
    return _build(BENCH, "bench-ours", ROOT / "target", "release", *_as_flags("profile.release", release))


@cache
def peers_program() -> Path:
    return _build(BENCH, "bench-peers", CACHE / "target", "peers", RUSTFLAGS="-C target-cpu=native")


def _ask(program: Path, task: dict[str, object]) -> Any:
    return json.loads(output(program, input=json.dumps(task, default=str)) or "null")


def ours(task: str, **fields: object) -> Any:
    return _ask(ours_program(), {"task": task, **fields})


def peers(task: str, **fields: object) -> Any:
    return _ask(peers_program(), {"task": task, **fields})


@contextmanager
def server(data: Path) -> Iterator[int]:
    """Serves a data directory on one thread, and gives the port."""
    command = [nearish(), "serve", "--data", data, "--threads", "1", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        try:
            yield port_of(process)
        finally:
            process.terminate()


def port_of(server: subprocess.Popen[str]) -> int:
    """Waits until it listens."""
    address = re.search(r"127\.0\.0\.1:(\d+)", server.stdout.readline() if server.stdout else "")
    if not address:
        raise Failure("the server did not start")
    return int(address[1])


def crate_version(name: str) -> str:
    """Of a crate that the peers' package names."""
    packages = tomllib.loads((BENCH / "Cargo.lock").read_text())["package"]
    named = next(package["dependencies"] for package in packages if package["name"] == "bench-peers")
    # The lock file adds a version to a name only if it holds several.
    found = (it for it in packages if it["name"] == name and (name in named or f"{name} {it['version']}" in named))
    return str(next(found)["version"])


@cache
def nearish_version() -> str:
    """As the run began, since its own results change the checkout."""
    try:
        return output("git", "describe", "--always", "--dirty", cwd=ROOT).strip()
    except (Failure, FileNotFoundError):
        return str(tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"])
