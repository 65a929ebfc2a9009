"""The blocking client."""

from __future__ import annotations

from ._calls import ClientCalls, CollectionCalls
from ._endpoint import DEFAULT_URL, Endpoint, StrPath, TlsOptions
from ._plans import Blocking
from ._process import ServerProcess
from ._session import DEFAULT_RETRIES, Session
from ._transports import BlockingTransport


class Collection(CollectionCalls, Blocking):
    """A named set of records on a server."""


class Client(ClientCalls, Blocking):
    """A connection to a server, which threads may share."""

    def collection(self, name: str) -> Collection:
        """A handle on a collection, which need not exist yet."""
        return Collection(self._session, name)

    def close(self) -> None:
        """Closes the connection, and stops the server if `local` started it."""
        self._session.transport.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def connect(
    url: str = DEFAULT_URL,
    *,
    key: str | None = None,
    tls: TlsOptions | None = None,
    timeout: float | None = None,
    retries: int = DEFAULT_RETRIES,
) -> Client:
    """A client of a running server. It connects at its first call. `timeout` is in seconds, for each request."""
    return Client(Session(BlockingTransport(Endpoint(url, key, tls)), timeout, retries))


def local(
    path: StrPath | None = None, *, binary: StrPath | None = None, key: str | None = None, timeout: float | None = None
) -> Client:
    """Starts a server on a data directory, or on a temporary one, and gives its client.

    The program is `binary`, or else that in the variable NEARISH, or else `nearish` on the PATH.
    """
    server = ServerProcess(path, binary)
    return Client(Session(BlockingTransport(Endpoint(server.url, key, None), server), timeout, DEFAULT_RETRIES))
