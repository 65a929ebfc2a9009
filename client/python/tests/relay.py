"""Stands before a real server, notes the calls, and loses replies on demand."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc


class Relay(grpc.GenericRpcHandler):
    def __init__(self, url: str) -> None:
        self.calls: list[str] = []
        self.replies_to_lose = 0
        self.failure = grpc.StatusCode.UNAVAILABLE
        self._channel = grpc.insecure_channel(url.removeprefix("http://"), [("grpc.enable_http_proxy", 0)])
        self._server = grpc.server(ThreadPoolExecutor(4), [self])
        self.url = f"127.0.0.1:{self._server.add_insecure_port('127.0.0.1:0')}"

    def __enter__(self) -> "Relay":
        self._server.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.stop(None).wait()
        self._channel.close()

    def service(self, details: Any) -> Any:
        def forward(requests: Iterator[bytes], context: grpc.ServicerContext) -> Iterator[bytes]:
            self.calls.append(details.method)
            metadata = [pair for pair in details.invocation_metadata if pair[0] == "authorization"]
            try:
                replies = list(self._channel.stream_stream(details.method)(iter(list(requests)), metadata=metadata))
            except grpc.RpcError as error:
                context.abort(error.code(), error.details())
            if self.replies_to_lose:
                self.replies_to_lose -= 1
                context.abort(self.failure, "the reply was lost")
            yield from replies

        return grpc.stream_stream_rpc_method_handler(forward)
