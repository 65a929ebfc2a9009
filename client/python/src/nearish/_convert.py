"""Between protobuf messages and plain objects."""

import dataclasses
import functools
import keyword
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, get_args

from google.protobuf.message import Message

from . import _proto as pb
from . import types
from ._values import is_missing, several, text_of, texts_of
from .errors import InvalidError
from .types import _ALSO_TAKEN, _BY_MESSAGE, Hit, SearchResult

M = TypeVar("M", bound=Message)
T = TypeVar("T")

# Fields whose default would say what the user did not: a label with no `same` would mean "not the same".
_NEEDED = {
    "Equivalence": ("from_", "to"),
    "Example": ("input", "expected"),
    "JudgedPair": ("a", "b", "same"),
    "Label": ("left", "right", "same"),
    "Misspelling": ("input", "expected"),
    "Pair": ("a", "b"),
    "Span": ("start", "end"),
}
_MAY_BE_MISSING = {"a", "b"}


def read(kind: type[T], message: Any, **extra: Any) -> T:
    """A message as its dataclass. `extra` adds fields, or takes their place."""
    scalars, others = _readers(message.DESCRIPTOR)
    # A frozen dataclass's `__init__` would take longer than all the rest.
    plain = object.__new__(kind)
    fields = plain.__dict__
    for label, name in scalars:
        fields[label] = getattr(message, name)
    for label, get in others:
        if label not in extra:
            fields[label] = get(message)
    fields.update(extra)
    return plain


def read_hits(hits: Sequence[pb.Hit]) -> tuple[Hit, ...]:
    """As `read`, for hits with no spans and no record. It is spelled out, as a batch spends its time here."""
    found = []
    new, assign = object.__new__, object.__setattr__
    # The container has no iterator of its own, so a loop over it would end in a costly IndexError.
    for hit in hits[:]:
        plain = new(Hit)
        fields = {
            "id": hit.id,
            "text": hit.text,
            "label": hit.label,
            "score": hit.score,
            "raw": hit.raw,
            "field": hit.field,
            "language": hit.language,
            "weight": hit.weight,
        }
        assign(plain, "__dict__", fields)
        found.append(plain)
    return tuple(found)


def read_hits_only(query: str, result: pb.SearchResult) -> SearchResult:
    """As `read`, for a result with nothing beside such hits."""
    plain = object.__new__(SearchResult)
    fields = {"hits": read_hits(result.hits), "exact": result.exact, "more": result.more, "query": query}
    if result.partial or result.stale:
        fields |= {"partial": result.partial, "stale": result.stale}
    object.__setattr__(plain, "__dict__", fields)
    return plain


def build(kind: type[M], value: Any = None, /, **named: Any) -> M:
    """A message from keywords, a dataclass, a mapping, a tuple of its first fields, or the value of its first."""
    writers = _writers(kind.DESCRIPTOR)
    if dataclasses.is_dataclass(value):
        named = vars(value)
    elif isinstance(value, Mapping):
        named = dict(value)
    elif value is not None:
        values = several(value)
        if len(values) > len(writers):
            raise InvalidError(f"a {kind.__name__} has only {', '.join(writers)}, and got {len(values)} values")
        named = dict(zip(writers, values, strict=False))
    fields = {}
    for label, given in named.items():
        if label not in writers:
            raise InvalidError(f'{kind.__name__} has no "{label}": it takes {", ".join(writers)}')
        if given is not None:
            name, write = writers[label]
            fields[name] = write(given)
    for label in _NEEDED.get(kind.__name__, ()):
        if label not in named or (label not in _MAY_BE_MISSING and is_missing(named[label])):
            raise InvalidError(f'a {kind.__name__} has {", ".join(_NEEDED[kind.__name__])}, and "{label}" is missing')
    try:
        return kind(**fields)
    except (TypeError, ValueError) as error:
        raise InvalidError(f"a bad {_at_fault(kind, fields)} in {kind.__name__}: {error}") from None


def _at_fault(kind: type[Message], fields: dict[str, Any]) -> str:
    for name, value in fields.items():
        try:
            kind(**{name: value})
        except (TypeError, ValueError):
            return f'"{name}"'
    return "value"


def _label(field: Any) -> str:
    return str(field.name) + "_" * keyword.iskeyword(field.name)


def _is_repeated(field: Any) -> bool:
    # protobuf 7 has only the first, and 5 only the second.
    return bool(field.is_repeated if hasattr(field, "is_repeated") else field.label == field.LABEL_REPEATED)


def _enum_names(enum: Any) -> dict[int, str]:
    return dict(zip((value.number for value in enum.values[1:]), get_args(getattr(types, enum.name)), strict=True))


@functools.cache
def _readers(descriptor: Any) -> tuple[list[tuple[str, str]], list[tuple[str, Callable[[Any], Any]]]]:
    """The labels and names of the fields that are taken as they are, and the labels and readers of the others."""
    kept = {field.name for field in dataclasses.fields(_BY_MESSAGE[descriptor.name])}
    scalars, others = [], []
    for field in descriptor.fields:
        if (label := _label(field)) not in kept:
            continue
        if field.enum_type or field.has_presence or _is_repeated(field):
            others.append((label, _reader(field)))
        else:
            scalars.append((label, field.name))
    return scalars, others


def _reader(field: Any) -> Callable[[Any], Any]:
    name = field.name
    one: Callable[[Any], Any] = _same
    if field.enum_type:
        one = _enum_names(field.enum_type).get
    elif field.message_type and field.message_type.name == "AttributesEntry":
        return lambda message: {key: tuple(item.values) for key, item in sorted(message.attributes.items())}
    elif field.message_type and field.message_type.name == "SkippedEntry":
        return lambda message: dict(sorted(message.skipped.items()))
    elif field.message_type:
        one = functools.partial(read, _BY_MESSAGE[field.message_type.name])
    if _is_repeated(field):
        return lambda message: tuple(map(one, getattr(message, name)[:]))
    if field.has_presence:
        return lambda message: one(getattr(message, name)) if message.HasField(name) else None
    return lambda message: one(getattr(message, name))


@functools.cache
def _writers(descriptor: Any) -> dict[str, tuple[str, Callable[[Any], Any]]]:
    return {_label(field): (field.name, _writer(field)) for field in descriptor.fields}


def _writer(field: Any) -> Callable[[Any], Any]:
    one: Callable[[Any], Any] = text_of if field.type == field.TYPE_STRING else _same
    if field.enum_type:
        numbers = {name: number for number, name in _enum_names(field.enum_type).items()}
        one = functools.partial(_enum_number, field.name, numbers | _ALSO_TAKEN.get(field.enum_type.name, {}))
    elif field.message_type:
        if special := _MAPPINGS.get(field.message_type.name):
            return special
        kind = getattr(pb, field.message_type.name)
        one = functools.partial(_nested, kind)
    return (lambda values: [one(value) for value in several(values)]) if _is_repeated(field) else one


def _nested(kind: type[Message], value: Any) -> Message:
    return value if isinstance(value, kind) else build(kind, value)


def _enum_number(field: str, numbers: dict[str, int], name: Any) -> int:
    if (number := numbers.get(str(name).replace("_", "-"))) is None:
        raise InvalidError(f'no {field} is called "{name}": choose from {", ".join(numbers)}')
    return number


def _filters(filters: Any) -> list[pb.Filter]:
    if not isinstance(filters, Mapping):
        raise InvalidError('filters are a mapping, such as {"kind": ["drug", "food"]}')
    wanted = {str(name): texts_of(values) for name, values in filters.items()}
    for name, values in wanted.items():
        if not values:
            raise InvalidError(f'the filter on "{name}" has no value')
    return [pb.Filter(name=name, value=value) for name, values in wanted.items() for value in values]


def _attributes(attributes: Mapping[Any, Any]) -> dict[str, pb.Values]:
    return {str(name): pb.Values(values=texts) for name, given in attributes.items() if (texts := texts_of(given))}


def _same(value: Any) -> Any:
    return value


_MAPPINGS: dict[str, Callable[[Any], Any]] = {"AttributesEntry": _attributes, "FieldsEntry": _same, "Filter": _filters}
