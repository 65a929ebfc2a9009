"""Three NATS servers and some nodes on loopback, and a plain HTTP caller."""

import http.client
import json
import re
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from . import programs
from .system import ROOT, Failure, output

NODES = 3
PATIENCE = 300

Process = subprocess.Popen[str]
Options = dict[str, int | str]


class Caller:
    """Keeps its connection, so that a time is that of the search."""

    def __init__(self, port: int, timeout: float = 30) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=timeout)

    def get(self, path: str) -> bytes | None:
        try:
            self._connection.request("GET", path)
            reply = self._connection.getresponse()
            body = reply.read()
        except (OSError, http.client.HTTPException):
            self._connection.close()
            return None
        return body if reply.status == http.HTTPStatus.OK else None

    def search(self, collection: str, query: str, options: Options) -> tuple[float, Any]:
        """The seconds taken, and the answer, or None for a failure."""
        path = f"/v1/collections/{collection}/search?{urlencode({'q': query, **options})}"
        started = time.perf_counter()
        body = self.get(path)
        return time.perf_counter() - started, body and json.loads(body)


def wait_until(is_so: Callable[[], object], what: str) -> float:
    """Gives the seconds waited."""
    started = time.perf_counter()
    while not is_so():
        if time.perf_counter() - started > PATIENCE:
            raise Failure(f"gave up waiting until {what}")
        time.sleep(0.01)
    return time.perf_counter() - started


def processor_seconds(process: Process) -> float:
    """Of its live threads, from the scheduler, which counts nanoseconds."""
    total = 0
    for thread in Path(f"/proc/{process.pid}/task").iterdir():
        with suppress(OSError):
            total += int((thread / "schedstat").read_text().split()[0])
    return total / 1e9


def _free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


class Cluster:
    def __init__(self, folder: Path, stack: ExitStack) -> None:
        self.folder, self._stack = folder, stack
        self._program = output(ROOT / "tests/cluster/nats-server").strip()
        self.version = output(self._program, "--version").split(" v")[-1].strip()
        free = _free_ports(9)
        self._clients, self._routes, self._monitors = free[:3], free[3:6], free[6:]
        self.nats: dict[int, Process] = {}
        self.nodes: dict[int, Process] = {}
        self.ports: dict[int, int] = {}

    def _run(self, *command: object) -> Process:
        pipes: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        process = self._stack.enter_context(subprocess.Popen(list(map(str, command)), text=True, **pipes))
        self._stack.callback(process.kill)
        return process

    def start_nats(self, server: int) -> None:
        routes = [f"nats://127.0.0.1:{port}" for port in self._routes]
        settings = {
            "server_name": f"s{server}",
            "listen": f"127.0.0.1:{self._clients[server]}",
            "http": f"127.0.0.1:{self._monitors[server]}",
            "jetstream": {"store_dir": str(self.folder / f"nats-{server}"), "sync_interval": "always"},
            "cluster": {"name": "bench", "listen": f"127.0.0.1:{self._routes[server]}", "routes": routes},
        }
        path = self.folder / f"nats-{server}.conf"
        path.write_text(json.dumps(settings))
        self.nats[server] = self._run(self._program, "--config", path)

    def await_nats(self) -> None:
        wait_until(lambda: all(Caller(port).get("/healthz") for port in self._monitors), "NATS is healthy")

    def leader(self) -> int:
        """The server that leads the log of the only collection."""
        accounts = json.loads(Caller(self._monitors[0]).get("/jsz?streams=true") or "")["account_details"]
        logs = (it for it in accounts[0]["stream_detail"] if re.fullmatch("nearish-[0-9a-f]+", it["name"]))
        return int(next(logs)["cluster"]["leader"][1:])

    def start_node(self, node: int, nodes: int = NODES) -> None:
        urls = ",".join(f"nats://127.0.0.1:{port}" for port in self._clients)
        place = ["--cluster", urls, "--node", node, "--nodes", nodes]
        own = ["--data", self.folder / f"node-{node}", "--threads", 1, "--listen", "127.0.0.1:0"]
        self.nodes[node] = self._run(programs.nearish(), "serve", *own, *place)
        self.ports[node] = programs.port_of(self.nodes[node])
        wait_until(lambda: Caller(self.ports[node]).get("/readyz"), f"node {node} is ready")

    def command(self, *words: object) -> None:
        output(programs.nearish(), *map(str, words), "--server", f"http://127.0.0.1:{self.ports[0]}")


@contextmanager
def running(folder: Path) -> Iterator[Cluster]:
    with ExitStack() as stack:
        cluster = Cluster(folder, stack)
        for server in range(3):
            cluster.start_nats(server)
        cluster.await_nats()
        for node in range(NODES):
            cluster.start_node(node)
        yield cluster
