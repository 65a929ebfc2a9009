"""The asyncio client. It has the blocking client's calls: await each, or read it with `async for`."""

from __future__ import annotations

from ._calls import ClientCalls, CollectionCalls
from ._endpoint import DEFAULT_URL, Endpoint, StrPath, TlsOptions
from ._plans import Awaiting
from ._process import ServerProcess
from ._session import DEFAULT_RETRIES, Session
from ._transports import AsyncTransport

__all__ = ["AsyncClient", "AsyncCollection", "connect", "local"]


class AsyncCollection(CollectionCalls, Awaiting):
    """A named set of records on a server."""


class AsyncClient(ClientCalls, Awaiting):
    """A connection to a server, which the tasks of one event loop may share."""

    def collection(self, name: str) -> AsyncCollection:
        """A handle on a collection, which need not exist yet."""
        return AsyncCollection(self._session, name)

    async def close(self) -> None:
        """Closes the connection, and stops the server if `local` started it."""
        await self._session.transport.close()

    async def __aenter__(self) -> AsyncClient:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()


def connect(
    url: str = DEFAULT_URL,
    *,
    key: str | None = None,
    tls: TlsOptions | None = None,
    timeout: float | None = None,
    retries: int = DEFAULT_RETRIES,
) -> AsyncClient:
    """As `nearish.connect`."""
    return AsyncClient(Session(AsyncTransport(Endpoint(url, key, tls)), timeout, retries))


def local(
    path: StrPath | None = None, *, binary: StrPath | None = None, key: str | None = None, timeout: float | None = None
) -> AsyncClient:
    """As `nearish.local`. It blocks until the server listens."""
    server = ServerProcess(path, binary)
    return AsyncClient(Session(AsyncTransport(Endpoint(server.url, key, None), server), timeout, DEFAULT_RETRIES))
