"""Joining, linking and deduping tables."""

from __future__ import annotations

import contextlib
import uuid
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Literal

from .. import _proto as pb
from .. import types
from .._chunks import Progress, chunks
from .._convert import build, read
from .._frames import Deduped, Linked, _paired
from .._plans import Plan, call, gathered, plan_of
from .._session import Handle, Upload
from .._tables import Table, items_of
from .._values import several, text_of
from ..errors import InvalidError, NearishError

if TYPE_CHECKING:
    from typing_extensions import Unpack

from .records import RecordCalls
from .search import SearchCalls

Names = str | Sequence[str]


class TableCalls(Handle):
    @call
    def fuzzy_join(
        self,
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
    ) -> Plan[Any]:
        """Puts beside each left row the right row that is most like it, and their `score`.

        The right table is loaded into a collection for as long as that takes. `limit` is 1 unless it is given.
        """
        if how not in ("inner", "left"):
            raise InvalidError(f'`how` is "inner" or "left", and not "{how}"')
        chosen = build(pb.SearchOptions, {"limit": 1, **options})
        left, right = Table(left), Table(right)
        queries, terms = _keys(left, left_on or on), _keys(right, right_on or on)
        records = [types.Record(id, [types.Term(term)]) for id, term in zip(_places(right), terms, strict=True) if term]
        name = f"join-{uuid.uuid4().hex}"
        try:
            yield from plan_of(RecordCalls, "load")(RecordCalls(self._session, name), records, settings=settings)
            results = yield from gathered(SearchCalls(self._session, name)._search_batch(queries, chosen, progress))
        except GeneratorExit:
            raise
        except BaseException:
            with contextlib.suppress(NearishError):
                yield from self._session.one(pb.DropCollectionRequest(collection=name))
            raise
        yield from self._session.one(pb.DropCollectionRequest(collection=name))
        found: list[tuple[int, int | None, float | None]] = []
        for row, result in enumerate(results):
            found += [(row, int(hit.id), hit.score) for hit in result.hits]
            if how == "left" and not result.hits:
                found.append((row, None, None))
        return _paired(left, right, [pair[:2] for pair in found], {"score": [score for _, _, score in found]})

    @call
    def link(
        self,
        left: Any,
        right: Any,
        *,
        left_id: str | None = None,
        right_id: str | None = None,
        labels: Iterable[Any] = (),
        **options: Unpack[types.LinkOptions],
    ) -> Plan[Linked]:
        """Finds the rows of two tables that are the same person, company or thing. Nothing is stored."""
        left, right = Table(left), Table(right)
        tables = {"left": (left, left_id), "right": (right, right_id)}
        replies = yield from self._send_tables(pb.LinkRequest, tables, labels, options)
        return Linked(
            summary=read(types.LinkSummary, replies[0].summary),
            pairs=_pairs(replies, "pairs"),
            doubtful=_pairs(replies, "doubtful"),
            _left=left,
            _right=right,
        )

    @call
    def dedupe(
        self, table: Any, *, id: str | None = None, labels: Iterable[Any] = (), **options: Unpack[types.LinkOptions]
    ) -> Plan[Deduped]:
        """Sorts the rows of a table into entities. Nothing is stored."""
        table = Table(table)
        replies = yield from self._send_tables(pb.DedupeRequest, {"table": (table, id)}, labels, options)
        entities = tuple(entity for reply in replies for entity in reply.entities)
        return Deduped(
            summary=read(types.LinkSummary, replies[0].summary),
            entities=entities,
            pairs=_pairs(replies, "pairs"),
            doubtful=_pairs(replies, "doubtful"),
            _table=table,
        )

    def _send_tables(
        self, kind: Any, tables: dict[str, tuple[Table, str | None]], labels: Any, options: types.LinkOptions
    ) -> Plan[list[Any]]:
        chosen = build(pb.LinkOptions, options)
        known = [build(pb.Label, label) for label in items_of(labels)]
        ids = [_id_column(*table) for table in tables.values()]
        for label in known:
            for side, (table, _), id_column in zip(("left", "right"), [*tables.values()] * 2, ids * 2, strict=False):
                if id_column is None:
                    setattr(label, side, getattr(label, side).zfill(_width(table)))

        def messages() -> Iterator[Any]:
            yield kind(options=chosen)
            for (field, (table, _)), id_column in zip(tables.items(), ids, strict=True):
                yield from (kind(**{field: part}) for part in _parts(table, id_column))
            yield from (kind(labels=chunk) for chunk in chunks(known))

        return self._session.all(Upload(kind, messages))


def _keys(table: Table, names: Names | None) -> list[str]:
    if not names:
        raise InvalidError("name the columns to join with `on`, or with `left_on` and `right_on`")
    return [" ".join(filter(None, map(text_of, row))).strip() for row in table.rows([str(n) for n in several(names)])]


def _width(table: Table) -> int:
    return len(str(len(table)))


def _places(table: Table) -> Iterator[str]:
    """Ids that sort as their rows do, since the server orders pairs and breaks ties by id."""
    width = _width(table)
    return (str(place).zfill(width) for place in range(len(table)))


def _id_column(table: Table, named: str | None) -> str | None:
    return (named or None) if named is not None else "id" if "id" in table.columns else None


def _parts(table: Table, id_column: str | None) -> Iterator[pb.TablePart]:
    columns = [name for name in table.columns if name != id_column]
    ids = _places(table) if id_column is None else (text_of(id) for (id,) in table.rows([id_column]))
    if not columns and len(table):
        raise InvalidError("the table has no column to compare")
    rows = (pb.TableRow(id=id, values=map(text_of, row)) for id, row in zip(ids, table.rows(columns), strict=True))
    for number, chunk in enumerate(chunks(rows)):
        yield pb.TablePart(columns=() if number else columns, rows=chunk)


def _pairs(replies: list[Any], field: str) -> tuple[types.LinkedPair, ...]:
    return tuple(read(types.LinkedPair, pair) for reply in replies for pair in getattr(reply, field))
