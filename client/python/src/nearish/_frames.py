"""Results as frames."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import Any

from ._tables import Table, side_by_side
from ._values import several
from .errors import InvalidError
from .types import (
    Alignment,
    AlignResult,
    AnnotateResult,
    CorrectResult,
    Hit,
    LinkedPair,
    LinkSummary,
    LocateResult,
    Mention,
    Occurrence,
    SearchResult,
)

_FOUND: dict[type, tuple[str, type]] = {
    SearchResult: ("hits", Hit),
    CorrectResult: ("hits", Hit),
    AlignResult: ("hits", Alignment),
    LocateResult: ("hits", Occurrence),
    AnnotateResult: ("mentions", Mention),
}


def to_pandas(results: object) -> Any:
    """A pandas frame of one result or many. Hits and mentions get a row each, with the place of their query."""
    import pandas

    return pandas.DataFrame(_columns(several(results)))


def to_polars(results: object) -> Any:
    """As `to_pandas`, for Polars."""
    import polars

    return polars.DataFrame(_columns(several(results)))


def _columns(results: list[Any]) -> dict[str, list[Any]]:
    if not results:
        return {}
    kind, items, columns = type(results[0]), results, {}
    if not dataclasses.is_dataclass(results[0]):
        raise InvalidError(f"expected the results of a call, and got one {kind.__name__}")
    if kind in _FOUND:
        name, kind = _FOUND[kind]
        items = [item for result in results for item in getattr(result, name)]
        columns["row"] = [row for row, result in enumerate(results) for _ in getattr(result, name)]
        if hasattr(results[0], "query"):
            columns["query"] = [results[row].query for row in columns["row"]]
    for field in dataclasses.fields(kind):
        columns[field.name] = [_cell(getattr(item, field.name)) for item in items]
    return columns


def _cell(value: Any) -> Any:
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, tuple):
        return [_cell(item) for item in value]
    fields = value if isinstance(value, dict) else vars(value)
    return {name: _cell(item) for name, item in fields.items()}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Linked:
    """What `link` found. Pairs name rows by their places, from 0."""

    summary: LinkSummary
    pairs: tuple[LinkedPair, ...]
    doubtful: tuple[LinkedPair, ...]
    _left: Table = dataclasses.field(repr=False, compare=False)
    _right: Table = dataclasses.field(repr=False, compare=False)

    def frame(self) -> Any:
        """A row for each pair, with both records and the verdict, in a table of the left one's kind."""
        verdicts = {
            name: [getattr(pair.verdict, name) for pair in self.pairs] for name in ("probability", "outcome", "weight")
        }
        return _paired(self._left, self._right, [(pair.left, pair.right) for pair in self.pairs], verdicts)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Deduped:
    """What `dedupe` found. Rows are named by their places, from 0."""

    summary: LinkSummary
    entities: tuple[int, ...]
    """For each row, the row that stands for its entity."""
    pairs: tuple[LinkedPair, ...]
    doubtful: tuple[LinkedPair, ...]
    _table: Table = dataclasses.field(repr=False, compare=False)

    def frame(self) -> Any:
        """The table, with the columns `entity` and `entity_size`."""
        sizes = [0] * len(self.entities)
        for entity in self.entities:
            sizes[entity] += 1
        return self._table.extended({"entity": list(self.entities), "entity_size": [sizes[e] for e in self.entities]})


def _paired(left: Table, right: Table, pairs: Iterable[tuple[int, int | None]], scores: dict[str, Any]) -> Any:
    pairs = list(pairs)
    partners = {name: left.column_from(right, values) for name, values in right.take([at for _, at in pairs]).items()}
    both = side_by_side(left.take([at for at, _ in pairs]), partners, "_right")
    return left.like(side_by_side(both, scores, "_2"))
