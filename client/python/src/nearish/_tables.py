"""Reads and makes tables: pandas frames, Polars frames, and lists of mappings. Neither library is imported unasked."""

import collections
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from ._values import text_of
from .errors import InvalidError

_ROWS_AT_A_TIME = 10_000


def library_of(value: Any) -> Any:
    """The module, pandas or Polars, of which this is a frame. None for anything else."""
    for module in (sys.modules.get("pandas"), sys.modules.get("polars")):
        if module and isinstance(value, module.DataFrame):
            return module
    return None


def items_of(source: Any) -> Iterable[Any]:
    """The rows of a frame as mappings, or the items of anything else."""
    if library_of(source):
        table = Table(source)
        return (dict(zip(table.columns, row, strict=True)) for row in table.rows(table.columns))
    if isinstance(source, str | bytes | Mapping) or not isinstance(source, Iterable):
        raise InvalidError(f"expected a list, a generator or a frame, and got one {type(source).__name__}")
    return source


def texts_in(source: Any) -> Iterator[str]:
    """The values of a frame's only column, or the items of anything else, as texts."""
    if not library_of(source):
        return map(text_of, items_of(source))
    table = Table(source)
    if len(table.columns) != 1:
        raise InvalidError(f"give one column of the frame, which has {', '.join(table.columns) or 'none'}")
    return (text_of(value) for (value,) in table.rows(table.columns))


def can_be_read_again(source: Any) -> bool:
    # A Polars series and a frame of either kind have a length, as a generator or a file has not.
    return isinstance(source, Collection) or (hasattr(source, "__len__") and not isinstance(source, Iterator))


def check_columns(names: Iterable[str], columns: Collection[Any]) -> None:
    for name in names:
        if name not in columns:
            raise InvalidError(f'there is no column "{name}": the columns are {", ".join(map(str, columns))}')


class Table:
    """A table whose rows can be read by their places. Its columns are named by text."""

    def __init__(self, source: Any) -> None:
        self.library = library_of(source)
        self._data: Any = source if self.library else list(items_of(source))
        if not self.library and not all(isinstance(row, Mapping) for row in self._data):
            raise InvalidError("a table is a pandas frame, a Polars frame, or a list of mappings")
        labels = list(source.columns if self.library else {name: None for row in self._data for name in row})
        self.columns = [str(label) for label in labels]
        self._labels = dict(zip(self.columns, labels, strict=True))
        for name, count in collections.Counter(self.columns).items():
            if count > 1:
                raise InvalidError(f'{count} columns are called "{name}"')

    def __len__(self) -> int:
        return len(self._data)

    def rows(self, names: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        """Some columns, row by row."""
        if len(self):
            check_columns(names, self.columns)
        for start in range(0, len(self), _ROWS_AT_A_TIME):
            span = slice(start, start + _ROWS_AT_A_TIME)
            yield from zip(*(self._values(self._labels[name], span) for name in names), strict=True)

    def take(self, places: Sequence[int | None]) -> dict[str, Any]:
        """Each column's values in some rows, with its type kept. The place None gives missing values."""
        data, labels = self._data, self._labels.items()
        if not self.library:
            return {name: [None if at is None else data[at].get(label) for at in places] for name, label in labels}
        if self.library.__name__ == "polars":
            indices = self.library.Series(places, dtype=self.library.Int64)
            return {name: data[label].gather(indices) for name, label in labels}
        taken = data.reset_index(drop=True).reindex([-1 if at is None else at for at in places])
        return {name: taken[label].reset_index(drop=True) for name, label in labels}

    def like(self, columns: dict[str, Any]) -> Any:
        """A table of this one's kind."""
        if self.library:
            return self.library.DataFrame(columns)
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def extended(self, columns: dict[str, list[Any]]) -> Any:
        """A copy with more columns, and for pandas the same index."""
        table = self.like(side_by_side(self.take(range(len(self))), columns, "_2"))
        return table.set_axis(self._data.index) if self.library and self.library.__name__ == "pandas" else table

    def column_from(self, other: "Table", values: Any) -> Any:
        """One of another table's columns, in a form that this one's library takes."""
        if other.library in (None, self.library):
            return values
        if other.library.__name__ == "pandas":
            values = values.astype(object).where(values.notna(), None)
        return values.to_list()

    def _values(self, label: Any, span: slice) -> list[Any]:
        if not self.library:
            return [row.get(label) for row in self._data[span]]
        column = self._data[label]
        part = getattr(column, "iloc", column)[span]
        if str(part.dtype).lower() == "float32":
            # Widened as it is, 0.1 would read 0.10000000149011612.
            return [float(str(value)) for value in _as_float32(part)]
        return list(part.to_list())


def _as_float32(column: Any) -> Any:
    if hasattr(column, "iloc"):
        return column.to_numpy("float32", na_value=float("nan"))
    return column.cast(str).fill_null("nan")


def side_by_side(first: dict[str, Any], second: dict[str, Any], suffix: str) -> dict[str, Any]:
    """Both sets of columns. One of the second whose name is taken gets the suffix."""
    columns = dict(first)
    for name, values in second.items():
        free = name
        while free in columns or (free != name and free in second):
            free += suffix
        columns[free] = values
    return columns
