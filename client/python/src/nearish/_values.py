"""Reads a user's values as text."""

import datetime
import numbers
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from .errors import InvalidError


def is_missing(value: Any) -> bool:
    # NaN and NaT differ from themselves. pd.NA cannot even say.
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return not isinstance(value, Iterable) and bool(value != value)


def text_of(value: Any) -> str:
    """A value as text. A missing one is empty, which the server takes for blank."""
    if isinstance(value, str):
        return value
    if isinstance(value, Iterable):
        raise InvalidError(f"expected a text, a number or a date, and got {type(value).__name__}")
    if is_missing(value):
        return ""
    # One missing value turns a pandas column of whole numbers into floats.
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral) and float(value).is_integer():
        return str(int(float(value)))
    # pandas holds a date as its midnight.
    if isinstance(value, datetime.datetime) and value.tzinfo is None and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def several(value: Any) -> list[Any]:
    """The items of a list, or else the one value."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) else [value]


def texts_of(value: Any) -> list[str]:
    """The texts of a value or a list of values, without the missing ones."""
    return [text for text in map(text_of, several(value)) if text.strip()]


def fields_of(row: Mapping[Any, Any]) -> dict[str, str]:
    """The values that a row has, by column."""
    return {str(name): text for name, value in row.items() if (text := text_of(value))}
