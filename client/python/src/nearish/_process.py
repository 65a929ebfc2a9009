"""A server that this program starts and stops."""

import os
import re
import shutil
import subprocess
import tempfile
import time
import weakref
from pathlib import Path

from ._endpoint import StrPath
from .errors import UnavailableError

_START_SECONDS = 300
_STOP_SECONDS = 60


class ServerProcess:
    """Runs until `stop`, until nothing refers to it, or until the program exits."""

    def __init__(self, path: StrPath | None, binary: StrPath | None) -> None:
        program = _find(binary)
        scratch = Path(tempfile.mkdtemp(prefix="nearish-"))
        data = scratch / "data" if path is None else Path(path).expanduser().absolute()
        # Settings meant for another server, such as its address or certificate, must not reach this one.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("NEARISH_")}
        try:
            with (scratch / "log").open("wb") as log:
                self.process = subprocess.Popen(
                    [program, "serve", "--listen", "127.0.0.1:0", "--data", data],
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    env=environment,
                    # Ctrl-C at a prompt or in a notebook then stops the call, and not the server.
                    start_new_session=True,
                )
        except OSError as error:
            shutil.rmtree(scratch)
            raise UnavailableError(f"could not run {program}: {error}") from None
        self.stop = weakref.finalize(self, _stop, self.process, scratch, os.getpid())
        try:
            self.url = self._wait_for_url(program, scratch / "log")
        except BaseException:
            self.stop()
            raise

    def _wait_for_url(self, program: str, log: Path) -> str:
        deadline = time.monotonic() + _START_SECONDS
        while True:
            has_ended = self.process.poll() is not None
            output = log.read_text("utf-8", "replace")
            if has_ended or time.monotonic() > deadline:
                raise UnavailableError(f"{program} did not start: {output.strip() or 'it printed nothing'}")
            if found := re.search(r" at (http://127\.0\.0\.1:\d+)\r?\n", output):
                return found[1]
            time.sleep(0.01)


def _find(binary: StrPath | None) -> str:
    named = binary or os.environ.get("NEARISH")
    if program := shutil.which(
        Path(named).expanduser().absolute() if named and Path(named).is_file() else named or "nearish"
    ):
        return str(program)
    problem = f'"{named}" is not a program' if named else "there is no `nearish` on the PATH"
    raise UnavailableError(
        f"{problem}. Install it with `cargo install --locked --path cli` in Nearish's source, "
        "or give its path as `binary` or in the variable NEARISH."
    )


def _stop(process: "subprocess.Popen[bytes]", scratch: Path, owner: int) -> None:
    # A forked child inherits the finalizer, but not the server.
    if os.getpid() != owner:
        return
    process.terminate()
    try:
        process.wait(_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    shutil.rmtree(scratch, ignore_errors=True)
