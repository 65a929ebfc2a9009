"""Makes records of texts, mappings and the rows of frames."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypedDict

from . import _proto as pb
from ._convert import build
from ._tables import check_columns, items_of
from ._values import several, text_of, texts_of
from .errors import InvalidError
from .types import Record


class Columns(TypedDict, total=False):
    """How to read the rows of a frame, or mappings, as records."""

    id: str
    """Default: "id". Without one, a row's only text is its id."""
    text: str | Sequence[str]
    """The columns to search. Default: all that have no other part."""
    weight: str
    """A column of frequencies."""
    attributes: str | Sequence[str]
    """The columns to filter by."""


def records_of(source: Any, columns: Columns) -> Iterator[pb.Record]:
    if unknown := columns.keys() - Columns.__annotations__.keys():
        raise InvalidError(f'there is no option "{min(unknown)}"')
    return _records(items_of(source), columns)


def _records(items: Iterable[Any], columns: Columns) -> Iterator[pb.Record]:
    blank = 0
    for number, item in enumerate(items):
        try:
            record = _record(item, columns)
        except ValueError as error:
            raise InvalidError(f"row {number}: {error}") from None
        if record is None:
            blank += 1
        else:
            yield record
    if blank:
        warnings.warn(f"rows left out because they have no text: {blank}", stacklevel=2)


def _record(item: Any, columns: Columns) -> pb.Record | None:
    if isinstance(item, Record):
        return build(pb.Record, item)
    if isinstance(item, Mapping):
        return _from_row(item, columns)
    text = text_of(item)
    return pb.Record(id=text, terms=[pb.Term(text=text)]) if text.strip() else None


def _from_row(row: Mapping[str, Any], columns: Columns) -> pb.Record | None:
    id_column, weight_column = columns.get("id", "id" if "id" in row else None), columns.get("weight")
    attributes = several(columns.get("attributes", ()))
    others = [name for name in (id_column, weight_column, *attributes) if name is not None]
    searched = several(columns["text"]) if "text" in columns else [name for name in row if name not in others]
    check_columns([*others, *searched], row)
    fields = {name: "" if name == "text" else str(name) for name in searched}
    terms = [pb.Term(text=text, field=field) for name, field in fields.items() for text in texts_of(row[name])]
    if not terms:
        return None
    if id_column is None and (len(searched) > 1 or len(terms) > 1):
        raise InvalidError("a row with several texts needs an id: name its column with `id`")
    record_id = terms[0].text if id_column is None else text_of(row[id_column])
    if not record_id:
        raise InvalidError(f'"{id_column}" is missing')
    weight = "" if weight_column is None else text_of(row[weight_column]).strip()
    if weight and not weight.isdecimal():
        raise InvalidError(f'the weight "{weight}" is not a whole number of 0 or more')
    values = {name: row[name] for name in attributes}
    return build(pb.Record, id=record_id, terms=terms, weight=int(weight or 0), attributes=values)
