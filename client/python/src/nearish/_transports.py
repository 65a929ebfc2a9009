"""The two ways to carry out a plan: by blocking, and under asyncio."""

import asyncio
import contextlib
import queue
import time
from collections.abc import AsyncGenerator, Generator, Iterator
from typing import Any

import grpc
import grpc.aio

from ._endpoint import Endpoint
from ._plans import Plan, Stream, T, Walk
from ._process import ServerProcess
from ._rpcs import Rpc
from .errors import InvalidError, _from_status

_QUEUED_MESSAGES = 2


class Transport:
    def __init__(self, endpoint: Endpoint, server: ServerProcess | None = None) -> None:
        self.endpoint = endpoint
        self.server = server
        self._channel: Any = None
        self._is_closed = False

    def _stub(self, api: Any, rpc: Rpc, shape: str) -> Any:
        if self._is_closed:
            raise InvalidError("the client is closed")
        # Made at first use, as an asyncio channel belongs to the loop that is running.
        self._channel = self._channel or self.endpoint.channel(api)
        return rpc.stub(self._channel, shape)


@contextlib.contextmanager
def _translated() -> Iterator[None]:
    try:
        yield
    except grpc.RpcError as error:
        raise _from_status(error.code().name, error.details()) from None


class BlockingTransport(Transport):
    def run(self, plan: Plan[T]) -> T:
        result: list[T] = []
        for _ in self.iterate(_keeping(plan, result)):
            pass
        return result[0]

    def iterate(self, plan: Stream[T]) -> Generator[T, None, None]:
        with Walk(plan) as walk:
            for step in walk:
                if isinstance(step, list):
                    yield from step
                    continue
                try:
                    walk.succeed(step())
                except BaseException as error:
                    walk.fail(error)

    def open(self, rpc: Rpc, request: Any, timeout: float | None) -> Any:
        options = {"timeout": timeout, "metadata": self.endpoint.metadata}
        with _translated():
            if rpc.streams_requests:
                return _upload(self._stub(grpc, rpc, "stream_stream"), request, options)
            if rpc.streams_replies:
                return self._stub(grpc, rpc, "unary_stream")(request, **options)
            return iter([self._stub(grpc, rpc, "unary_unary")(request, **options)])

    def read(self, call: Any) -> Any:
        with _translated():
            return next(call, None)

    def pause(self, seconds: float) -> None:
        time.sleep(seconds)

    def close(self) -> None:
        self._is_closed = True
        if self._channel:
            self._channel.close()
        if self.server:
            self.server.stop()


def _upload(stub: Any, messages: Iterator[Any], options: dict[str, Any]) -> Any:
    """Reads the user's source in the user's thread. gRPC would use another, and swallow what the source raises."""
    waiting: queue.Queue[Any] = queue.Queue(_QUEUED_MESSAGES)
    call = stub(iter(waiting.get, None), **options)

    def offer(message: Any) -> bool:
        while not call.done():
            with contextlib.suppress(queue.Full):
                waiting.put(message, timeout=0.05)
                return True
        return False

    is_whole = False
    try:
        is_whole = all(map(offer, messages)) and offer(None)
    finally:
        if not is_whole:
            # First, so that the server never takes the end of the queue for the end of the stream.
            call.cancel()
            with contextlib.suppress(queue.Full):
                waiting.put_nowait(None)
    return call


class AsyncTransport(Transport):
    async def run(self, plan: Plan[T]) -> T:
        result: list[T] = []
        async for _ in self.iterate(_keeping(plan, result)):
            pass
        return result[0]

    async def iterate(self, plan: Stream[T]) -> AsyncGenerator[T, None]:
        with Walk(plan) as walk:
            for step in walk:
                if isinstance(step, list):
                    for item in step:
                        yield item
                    continue
                try:
                    walk.succeed(await step())
                except BaseException as error:
                    walk.fail(error)

    async def open(self, rpc: Rpc, request: Any, timeout: float | None) -> Any:
        options = {"timeout": timeout, "metadata": self.endpoint.metadata}
        if not rpc.streams_requests:
            return self._stub(grpc.aio, rpc, "unary_stream")(request, **options)
        # When a write fails, grpc.aio can put "Internal error from Core" in place of the server's status. So uploads
        # take the blocking way on a thread, which also keeps a slow source off the loop.
        return await _ThreadedUpload(self).start(rpc, request, timeout)

    async def read(self, call: Any) -> Any:
        with _translated():
            message = await call.read()
        return None if message is grpc.aio.EOF else message

    async def pause(self, seconds: float) -> None:
        await asyncio.sleep(seconds)

    async def close(self) -> None:
        self._is_closed = True
        if self._channel:
            await self._channel.close()
        if self.server:
            await asyncio.to_thread(self.server.stop)


class _ThreadedUpload:
    """A blocking call on a channel of its own, with the face of an asyncio call."""

    def __init__(self, owner: AsyncTransport) -> None:
        self._transport = BlockingTransport(owner.endpoint)
        self._transport._is_closed = owner._is_closed

    async def start(self, rpc: Rpc, messages: Any, timeout: float | None) -> "_ThreadedUpload":
        try:
            self._call = await asyncio.to_thread(self._transport.open, rpc, messages, timeout)
        except BaseException:
            self.cancel()
            raise
        return self

    async def read(self) -> Any:
        return await asyncio.to_thread(self._transport.read, self._call)

    def cancel(self) -> None:
        self._transport.close()


def _keeping(plan: Plan[T], result: list[T]) -> Stream[None]:
    result.append((yield from plan))
