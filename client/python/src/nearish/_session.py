"""Requests and their replies, with deadlines and retries. It is the same for both transports."""

import collections
import dataclasses
import random
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeVar

from google.protobuf.message import Message

from ._chunks import MESSAGE_BYTES, Progress, chunks, meter
from ._plans import Plan, Stream
from ._proto import AnnotateRequest
from ._rpcs import RPCS
from .errors import ExhaustedError, InternalError, InvalidError, NearishError, UnavailableError

Q = TypeVar("Q")
T = TypeVar("T")
Self = TypeVar("Self", bound="Handle")

DEFAULT_RETRIES = 4
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 5.0
# With two requests open, the server works on the next while this one's results are read.
_OPEN_REQUESTS = 2


@dataclasses.dataclass(frozen=True)
class Upload:
    """A stream of requests. `messages` starts it afresh for each attempt."""

    kind: type[Message]
    messages: Callable[[], Iterator[Message]]
    request_id: str = ""
    is_repeatable: bool = True


@dataclasses.dataclass(frozen=True)
class Session:
    transport: Any
    timeout: float | None
    retries: int

    def one(self, request: Message | Upload) -> Plan[Any]:
        """The only reply."""
        return (yield from self.all(request))[0]

    def all(self, request: Message | Upload) -> Plan[list[Any]]:
        """Every reply."""
        with Exchange(self, request) as exchange:
            return (yield from exchange.rest())

    def batch(
        self,
        queries: Iterable[Q],
        request: Callable[[list[Q]], Message],
        result: Callable[[Q, Any], T],
        progress: Progress = False,
        source: Any = None,
    ) -> Stream[T]:
        """Sends any number of queries, and reads each one's whole result. `source` tells a bar how many there are."""
        waiting = chunks(queries)
        # A request sent ahead would spend its time while the caller works through the results before it.
        most_open = _OPEN_REQUESTS if self.timeout is None else 1
        sent: collections.deque[tuple[list[Q], Exchange]] = collections.deque()
        try:
            with meter(progress, source) as advance:
                while True:
                    while len(sent) < most_open and (chunk := next(waiting, None)) is not None:
                        sent.append((chunk, Exchange(self, _encoded(request, chunk))))
                        yield from sent[-1][1].start()
                    if not sent:
                        return
                    chunk, exchange = sent[0]
                    replies = yield from exchange.rest()
                    sent.popleft()
                    results = list(joined(part for reply in replies for part in reply.results))
                    if len(results) != len(chunk):
                        raise InternalError(f"the server gave {len(results)} results for {len(chunk)} queries")
                    advance(len(chunk))
                    yield list(map(result, chunk, results))
        finally:
            for _, exchange in sent:
                exchange.cancel()


class Exchange:
    """One request, sent again after a passing failure if that is safe and the caller has seen no reply."""

    def __init__(self, session: Session, request: Message | Upload) -> None:
        self._transport, self._request = session.transport, request
        self._rpc = RPCS[request.kind if isinstance(request, Upload) else type(request)]
        self._deadline = None if session.timeout is None else time.monotonic() + session.timeout
        is_safe = self._rpc.is_idempotent or bool(getattr(request, "request_id", None))
        self._retries = session.retries if is_safe and getattr(request, "is_repeatable", True) else 0
        self._pause = _FIRST_PAUSE
        self._call: Any = None
        if isinstance(request, Message) and not isinstance(request, AnnotateRequest):
            check_size(request, f"the {type(request).__name__}")

    def __enter__(self) -> "Exchange":
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()

    def start(self) -> Plan[None]:
        if self._call is None:
            request = self._request.messages() if isinstance(self._request, Upload) else self._request
            timeout = None if self._deadline is None else self._deadline - time.monotonic()
            self._call = yield partial(self._transport.open, self._rpc, request, timeout)

    def next(self) -> Plan[Any]:
        """The next reply, or None at the end."""
        reply = yield from self._retrying(self._read)
        self._retries = 0
        return reply

    def rest(self) -> Plan[list[Any]]:
        return (yield from self._retrying(self._read_all))

    def cancel(self) -> None:
        if hasattr(self._call, "cancel"):
            self._call.cancel()
        self._call = None

    def _read(self) -> Plan[Any]:
        yield from self.start()
        return (yield partial(self._transport.read, self._call))

    def _read_all(self) -> Plan[list[Any]]:
        replies = []
        while (reply := (yield from self._read())) is not None:
            replies.append(reply)
        return replies

    def _retrying(self, attempt: Callable[[], Plan[T]]) -> Plan[T]:
        while True:
            try:
                return (yield from attempt())
            except (UnavailableError, ExhaustedError):
                pause = self._pause * random.uniform(1, 1.5)
                if self._retries <= 0 or (self._deadline is not None and time.monotonic() + pause >= self._deadline):
                    raise
            self.cancel()
            self._retries -= 1
            self._pause = min(2 * self._pause, _LONGEST_PAUSE)
            yield partial(self._transport.pause, pause)


class Handle:
    """What a client and a collection have in common."""

    _session: Session

    def with_timeout(self: Self, seconds: float | None) -> Self:
        """A copy on the same connection, each of whose requests may take this long, with its retries."""
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), _session=dataclasses.replace(self._session, timeout=seconds))
        return copy


class CollectionHandle(Handle):
    def __init__(self, session: Session, name: str) -> None:
        self._session = session
        self.name = name

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r} at {self._session.transport.endpoint.url}>"


def _encoded(request: Callable[[list[Q]], Message], queries: list[Q]) -> Message:
    try:
        return request(queries)
    except UnicodeEncodeError as error:
        raise InvalidError(f"the query {error.object[:100]!r} is not valid Unicode: {error.reason}") from None


def joined(parts: Iterable[Any]) -> Iterator[Any]:
    """Makes whole results of parts that have `continues`."""
    earlier = None
    for part in parts:
        if earlier is not None:
            # A part repeats the fields that are not hits, and merging would double the lists in `explain`.
            if "explain" in part.DESCRIPTOR.fields_by_name and part.HasField("explain"):
                earlier.ClearField("explain")
            earlier.MergeFrom(part)
            earlier.continues = part.continues
            part = earlier
        earlier = part if part.continues else None
        if earlier is None:
            yield part


def check_size(message: Message, what: str) -> None:
    """The server would refuse such a message unread, and so could not say what was at fault."""
    if (size := message.ByteSize()) > MESSAGE_BYTES:
        raise InvalidError(f"{what} takes {size} bytes, and a message holds {MESSAGE_BYTES}")


def is_too_long(error: NearishError) -> bool:
    return error.code == "OUT_OF_RANGE"


def request_id_or_new(given: str | None) -> str:
    return given or uuid.uuid4().hex
