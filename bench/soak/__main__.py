"""Kills a busy server every few seconds, and verifies after each restart that no acknowledged write is lost."""

import argparse
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from threading import Event

import grpc

from speed import programs
from speed.system import Failure, say

from .clients import WORD_IDS, Client, create, verify
from .ledger import Verdict
from .server import PATIENCE_SECONDS, Server

# A process that lives for seconds shows no leak, so the last one is given this share of the time.
LONG_LIFE = 0.15


class Soak:
    def __init__(self, binary: Path, data: Path, clients: int, seed: int) -> None:
        self.binary, self.data, self.chance = binary, data, random.Random(seed)
        self.clients = [Client(number, seed) for number in range(clients)]
        self.verdict = Verdict()
        self.kills = 0
        self.peaks: list[float] = []
        self.long_life: list[float] = []

    def faults(self) -> int:
        return self.verdict.lost + self.verdict.torn + sum(client.wrong_answers for client in self.clients)

    @contextmanager
    def life(self) -> Iterator[Server]:
        """A server whose records have been verified. It ends by SIGKILL."""
        with Server(self.binary, self.data) as server:
            server.connect()
            if self.kills == 0:
                create(server)
                for client in self.clients:
                    client.load(server, WORD_IDS)
            verify(server, self.clients, self.verdict)
            yield server
        self.kills += 1

    @contextmanager
    def busy(self) -> Iterator[Server]:
        """It is killed while the clients are still at work."""
        stop = Event()
        with self.life() as server, ThreadPoolExecutor(len(self.clients)) as pool:
            working = [pool.submit(client.work, server, stop) for client in self.clients]
            try:
                yield server
            finally:
                server.kill()
                stop.set()
            for work in working:
                work.result()

    def run(self, seconds: float) -> None:
        """It stops at the first fault."""
        end = time.monotonic() + seconds * (1 - LONG_LIFE)
        while time.monotonic() < end and not self.faults():
            with self.busy() as server:
                time.sleep(self.chance.uniform(0.2, 5))
                self.peaks.append(server.memory_mib("VmHWM"))
            if len(self.peaks) % 20 == 0:
                say(f"{self.kills} kills")
        if self.faults():
            return
        with self.busy() as server:
            for _ in range(30):
                time.sleep(seconds * LONG_LIFE / 30)
                self.long_life.append(server.memory_mib("VmRSS"))
        with self.life():
            pass

    def check(self) -> bool:
        command: list[str | Path] = [self.binary, "check", "--data", self.data]
        return subprocess.run(command, stdout=sys.stderr, timeout=PATIENCE_SECONDS, check=False).returncode == 0

    def rows(self) -> Iterator[tuple[str, str]]:
        done, verdict = sum((client.done for client in self.clients), Counter[str]()), self.verdict
        yield "Operations answered", f"{done.total():,}"
        yield ", ".join(sorted(done)).capitalize(), " / ".join(f"{done[name]:,}" for name in sorted(done))
        yield "Kills", f"{self.kills:,}"
        yield "Unanswered writes: applied, dropped", f"{verdict.unanswered_applied} / {verdict.unanswered_dropped}"
        yield "Acknowledged writes lost, in records", f"{verdict.lost:,}"
        yield "Writes applied in part", f"{verdict.torn:,}"
        yield "Wrong answers", f"{sum(client.wrong_answers for client in self.clients):,}"
        yield "Peak memory of a process, MiB: early, late", _early_and_late(self.peaks)
        yield "Memory within the last, long process, MiB: early, late", _early_and_late(self.long_life)


def _early_and_late(samples: list[float]) -> str:
    """The medians of the first and the last third."""
    third = max(1, len(samples) // 3)
    return f"{median(samples[:third]):.0f} / {median(samples[-third:]):.0f}" if samples else "not measured"


def main() -> int:
    parser = argparse.ArgumentParser("python -m soak", description=__doc__)
    parser.add_argument("--seconds", type=float, default=600, help="default: 600")
    parser.add_argument("--clients", type=int, default=4, choices=range(1, 33), metavar="N", help="default: 4")
    parser.add_argument("--seed", type=int, default=1, help="of the operations and the pauses between kills")
    parser.add_argument("--binary", type=Path, help="default: a release build of this tree")
    arguments = parser.parse_args()
    if not 0 < arguments.seconds < float("inf"):
        parser.error("--seconds must be a number over 0")
    # So that the server and its files are cleared away.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))

    binary = (arguments.binary or programs.nearish()).resolve()
    with tempfile.TemporaryDirectory(prefix="nearish-soak-") as folder:
        soak, started = Soak(binary, Path(folder) / "data", arguments.clients, arguments.seed), time.monotonic()
        soak.run(arguments.seconds)
        is_sound = soak.check()
    rows = [("Seconds", f"{time.monotonic() - started:.0f}"), *soak.rows()]
    for row in [("Figure", "Value"), ("---", "--:"), *rows, ("`nearish check`", "passed" if is_sound else "failed")]:
        print(f"| {' | '.join(row)} |")
    return 0 if is_sound and not soak.faults() else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, OSError, grpc.RpcError) as failure:
        sys.exit(f"the soak failed: {failure}")
