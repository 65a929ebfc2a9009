"""Checked by mypy, and not run: one description of a call must give each client its own types."""

from typing_extensions import assert_type

import nearish


def blocking(drugs: nearish.Collection) -> None:
    assert_type(drugs.with_timeout(1).search("asprin", max_edits=2), nearish.SearchResult)
    assert_type(next(drugs.search_batch(["asprin"])), nearish.SearchResult)
    drugs.search("asprin", max_edit=2)  # type: ignore[call-arg]


async def awaiting(drugs: nearish.aio.AsyncCollection) -> None:
    assert_type(await drugs.get("1"), nearish.Record)
    assert_type(await anext(drugs.export()), nearish.Record)
    await drugs.search("asprin", generator="guess")  # type: ignore[arg-type]
