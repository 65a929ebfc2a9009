"""Makes records of texts, mappings and the rows of frames."""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypedDict

from . import _proto as pb
from ._convert import build
from ._tables import check_columns, items_of
from ._values import several, text_of, texts_of
from .errors import InvalidError
from .types import Record

# The names that need no option, in order of preference, as in a file.
_ID_NAMES = ("id", "code", "identifier", "conceptid", "cui", "key")
_TEXT_NAMES = ("text", "term", "name", "label", "word", "title", "synonym", "string", "description")
_WEIGHT_NAMES = ("weight", "count", "frequency", "freq")


class Columns(TypedDict, total=False):
    """How to read the rows of a frame, or mappings, as records."""

    id: str
    """Default: "id", "code" or the like. Without one, a row's only text is its id."""
    text: str | Sequence[str]
    """The columns to search. Default: "text", "name" or the like, or without one, all that have no other part."""
    weight: str
    """A column of frequencies, or "" for none. Default: "weight", "count" or the like, if it has no other part."""
    attributes: str | Sequence[str]
    """The columns to filter by. Default: all that have no other part."""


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


@lru_cache(maxsize=256)
def _usual(names: tuple[str, ...], usual: tuple[str, ...], taken: tuple[str | None, ...]) -> str | None:
    plain = {name: re.sub("[ _-]", "", str(name).lower()) for name in names if name not in taken}
    return next((name for wanted in usual for name in plain if plain[name] == wanted), None)


def _parts(row: Mapping[str, Any], columns: Columns) -> tuple[str | None, list[str], str | None, list[str]]:
    """The columns of the id, the texts, the weight and the attributes."""
    names = tuple(row)
    searched, attributes = several(columns.get("text", ())), several(columns.get("attributes", ()))
    id_column = columns.get("id", _usual(names, _ID_NAMES, ()))
    weight_column = columns.get("weight", _usual(names, _WEIGHT_NAMES, (id_column, *searched, *attributes)))
    id_column, weight_column = (None if name == "" else name for name in (id_column, weight_column))
    named = [name for name in (id_column, weight_column, *attributes, *searched) if name is not None]
    check_columns(named, row)
    others = [name for name in row if name not in named]
    if "text" not in columns:
        usual = _usual(names, _TEXT_NAMES, tuple(named))
        searched = others if usual is None else [usual]
    if "attributes" not in columns:
        attributes = [name for name in others if name not in searched]
    return id_column, searched, weight_column, attributes


def _from_row(row: Mapping[str, Any], columns: Columns) -> pb.Record | None:
    id_column, searched, weight_column, attributes = _parts(row, columns)
    fields = {name: str(name) if len(searched) > 1 else "" for name in searched}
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
        raise InvalidError(f'the weight "{weight}" is not a whole number of 0 or more: for none, pass weight=""')
    values = {name: row[name] for name in attributes}
    return build(pb.Record, id=record_id, terms=terms, weight=int(weight or 0), attributes=values)
