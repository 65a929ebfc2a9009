"""Tables in and a table out, on a temporary server."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from . import types
from ._calls.tables import Names
from ._chunks import Progress
from ._client import local

if TYPE_CHECKING:
    from typing_extensions import Unpack


def fuzzy_join(
    left: Any,
    right: Any,
    *,
    on: Names | None = None,
    left_on: Names | None = None,
    right_on: Names | None = None,
    how: Literal["inner", "left"] = "inner",
    settings: types.Settings | None = None,
    progress: Progress = False,
    **options: Unpack[types.SearchOptions],
) -> Any:
    """`Client.fuzzy_join`, on a temporary server."""
    with local() as client:
        return client.fuzzy_join(
            left,
            right,
            on=on,
            left_on=left_on,
            right_on=right_on,
            how=how,
            settings=settings,
            progress=progress,
            **options,
        )


def link(
    left: Any,
    right: Any,
    *,
    left_id: str | None = None,
    right_id: str | None = None,
    labels: Iterable[Any] = (),
    **options: Unpack[types.LinkOptions],
) -> Any:
    """The frame of `Client.link`, on a temporary server."""
    with local() as client:
        return client.link(left, right, left_id=left_id, right_id=right_id, labels=labels, **options).frame()


def dedupe(
    table: Any, *, id: str | None = None, labels: Iterable[Any] = (), **options: Unpack[types.LinkOptions]
) -> Any:
    """The frame of `Client.dedupe`, on a temporary server."""
    with local() as client:
        return client.dedupe(table, id=id, labels=labels, **options).frame()
