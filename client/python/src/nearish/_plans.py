"""How one description of a call serves both clients.

A call is a generator, its plan. It yields each step that waits, as a function of no arguments, and is sent the step's
result or thrown its error. One transport calls the steps, and the other awaits them. The plan of a call that streams
also yields lists, whose items go to the caller.
"""

import functools
from collections.abc import AsyncGenerator, Callable, Coroutine, Generator
from typing import Any, Concatenate, Generic, ParamSpec, Protocol, TypeVar, cast, overload

P = ParamSpec("P")
T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

Step = Callable[[], Any]
Plan = Generator[Step, Any, T]
Stream = Generator[Step | list[T], Any, None]


class Blocking:
    """Marks a class whose calls return their results."""


class Awaiting:
    """Marks a class whose calls are awaited."""


class Call(Protocol[P, T_co]):
    @overload
    def __get__(self, instance: Blocking, owner: Any, /) -> Callable[P, T_co]: ...
    @overload
    def __get__(self, instance: Awaiting, owner: Any, /) -> Callable[P, Coroutine[Any, Any, T_co]]: ...


class StreamingCall(Protocol[P, T_co]):
    @overload
    def __get__(self, instance: Blocking, owner: Any, /) -> Callable[P, Generator[T_co, None, None]]: ...
    @overload
    def __get__(self, instance: Awaiting, owner: Any, /) -> Callable[P, AsyncGenerator[T_co, None]]: ...


def call(plan: Callable[Concatenate[Any, P], Plan[T]]) -> Call[P, T]:
    """Makes a method of a plan that has one result."""
    return cast("Call[P, T]", _method(plan, "run"))


def streaming(plan: Callable[Concatenate[Any, P], Stream[T]]) -> StreamingCall[P, T]:
    """Makes a method of a plan that gives items as they come."""
    return cast("StreamingCall[P, T]", _method(plan, "iterate"))


def plan_of(owner: type, method: str) -> Callable[..., Plan[Any]]:
    """The plan behind a method, for use inside another plan."""
    return cast("Callable[..., Plan[Any]]", getattr(owner, method).__wrapped__)


class Walk(Generic[T]):
    """Goes through a plan's steps and lists. The plan learns how a step went when the next is asked for."""

    def __init__(self, plan: Stream[T]) -> None:
        self._plan = plan
        self.succeed(None)

    def succeed(self, result: Any) -> None:
        self._resume = functools.partial(self._plan.send, result)

    def fail(self, error: BaseException) -> None:
        self._resume = functools.partial(self._plan.throw, error)

    def __iter__(self) -> "Walk[T]":
        return self

    def __next__(self) -> Step | list[T]:
        resume = self._resume
        self.succeed(None)
        return resume()

    def __enter__(self) -> "Walk[T]":
        return self

    def __exit__(self, *_: object) -> None:
        self._plan.close()


def gathered(stream: Stream[T]) -> Plan[list[T]]:
    """All the items of a stream, for use inside another plan."""
    items: list[T] = []
    for step in (walk := Walk(stream)):
        if isinstance(step, list):
            items += step
            continue
        try:
            walk.succeed((yield step))
        except BaseException as error:
            walk.fail(error)
    return items


def _method(plan: Callable[..., Any], driver: str) -> Any:
    @functools.wraps(plan)
    def method(self: Any, /, *args: Any, **kwargs: Any) -> Any:
        return getattr(self._session.transport, driver)(plan(self, *args, **kwargs))

    return method
