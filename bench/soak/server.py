"""One life of the server, and calls to it."""

import re
import select
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from grpc_tools import protoc

from speed.system import ROOT, Failure

# It only turns a hang into a failure.
PATIENCE_SECONDS = 120


@cache
def _api() -> Any:
    folder, pool = ROOT / "proto", descriptor_pool.DescriptorPool()
    files = [f"nearish/v1/{name}_service.proto" for name in ("collection", "record", "search", "entity")]
    included = [f"--proto_path={path}" for path in (folder, Path(protoc.__file__).parent / "_proto")]
    with tempfile.NamedTemporaryFile() as out:
        if protoc.main(["protoc", *included, "--include_imports", f"--descriptor_set_out={out.name}", *files]):
            raise Failure("the API does not compile")
        for file in descriptor_pb2.FileDescriptorSet.FromString(Path(out.name).read_bytes()).file:
            pool.Add(file)
    return pool


class Server:
    """`nearish serve` on a free loopback port."""

    def __init__(self, binary: Path, data: Path) -> None:
        self._api = _api()
        command: list[str | Path] = [binary, "serve", "--data", data, "--listen", "127.0.0.1:0"]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self._channel: Any = None
        self.is_killed = False

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        if self._channel:
            self._channel.close()
        self._process.communicate()

    def connect(self) -> None:
        out = self._process.stdout
        greeting = out.readline() if out and select.select([out], [], [], PATIENCE_SECONDS)[0] else ""
        address = re.search(r"127\.0\.0\.1:\d+", greeting)
        if not address:
            raise Failure("the server did not start")
        self._channel = grpc.insecure_channel(address[0], [("grpc.enable_http_proxy", 0)])

    def call(self, name: str, request: dict[str, Any] | list[dict[str, Any]]) -> Any:
        """Calls a method such as `RecordService.GetRecord`. A list is a stream of requests."""
        method = self._api.FindMethodByName(f"nearish.v1.{name}")
        asked, answered = map(message_factory.GetMessageClass, (method.input_type, method.output_type))
        shape = "_".join("stream" if it else "unary" for it in (method.client_streaming, method.server_streaming))
        path = f"/nearish.v1.{name.replace('.', '/')}"
        stub = getattr(self._channel, shape)(path, asked.SerializeToString, answered.FromString)
        sent = iter([asked(**it) for it in request]) if isinstance(request, list) else asked(**request)
        return stub(sent, timeout=PATIENCE_SECONDS)

    def memory_mib(self, measure: str) -> float:
        """`VmRSS` is what is resident now, and `VmHWM` the most that was."""
        found = re.search(rf"{measure}:\s*(\d+)", Path(f"/proc/{self._process.pid}/status").read_text())
        if not found:
            raise Failure("the server ended by itself")
        return int(found[1]) / 1024

    def kill(self) -> None:
        self.is_killed = True
        self._process.kill()
        self._process.wait()
