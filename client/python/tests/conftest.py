"""Real servers, and both clients behind one blocking face, so that each test runs on each."""

import asyncio
import inspect
import uuid
from collections.abc import Callable, Iterator
from typing import Any

import pytest
from relay import Relay

import nearish


class Awaited:
    """Runs each call of an asyncio client to its end."""

    def __init__(self, inner: Any, loop: asyncio.AbstractEventLoop) -> None:
        self._inner, self._loop = inner, loop

    def __getattr__(self, name: str) -> Any:
        member = getattr(self._inner, name)
        return (lambda *args, **kwargs: self._finish(member(*args, **kwargs))) if callable(member) else member

    def _finish(self, result: Any) -> Any:
        if inspect.iscoroutine(result):
            return self._loop.run_until_complete(result)
        if inspect.isasyncgen(result):
            return iter(lambda: self._loop.run_until_complete(anext(result, None)), None)
        if isinstance(result, nearish.aio.AsyncClient | nearish.aio.AsyncCollection):
            return Awaited(result, self._loop)
        assert result is None, "an asyncio call gave its result without being awaited"
        return None


@pytest.fixture(scope="session")
def loop() -> Iterator[asyncio.AbstractEventLoop]:
    loop = asyncio.new_event_loop()
    yield loop
    loop.run_until_complete(loop.shutdown_asyncgens())
    loop.close()


@pytest.fixture(scope="session")
def url() -> Iterator[str]:
    with nearish.local() as client:
        yield client.url


@pytest.fixture(params=["blocking", "asyncio"])
def connect(request: pytest.FixtureRequest, loop: asyncio.AbstractEventLoop) -> Iterator[Callable[..., Any]]:
    clients: list[Any] = []

    def connect(url: str, **options: Any) -> Any:
        if request.param == "blocking":
            clients.append(nearish.connect(url, **options))
        else:
            clients.append(Awaited(nearish.aio.connect(url, **options), loop))
        return clients[-1]

    yield connect
    for client in clients:
        client.close()


@pytest.fixture
def db(connect: Callable[..., Any], url: str) -> Any:
    return connect(url)


@pytest.fixture
def fresh(db: Any) -> Any:
    """A collection that does not exist yet."""
    return db.collection(uuid.uuid4().hex)


@pytest.fixture
def relay() -> Iterator[Relay]:
    """A server of the test's own, behind a relay."""
    with nearish.local() as client, Relay(client.url) as relay:
        yield relay
