"""Prints each public name of the Python package, with its signature, fields or values."""

import dataclasses
import inspect
import pkgutil
import re
import typing
from collections.abc import Iterator
from typing import Any

import nearish


def signature(function: Any) -> str:
    # Annotations are kept as their source text, which reads the same in every version of Python.
    return re.sub(r"(: |-> )(['\"])(.*?)\2", r"\1\3", str(inspect.signature(function)))


def described(name: str, thing: Any) -> Iterator[str]:
    if inspect.ismodule(thing):
        for member in sorted(thing.__all__):
            yield from described(f"{name}.{member}", getattr(thing, member))
    elif typing.get_origin(thing) is typing.Literal:
        yield from (f"{name} = {value!r}" for value in typing.get_args(thing))
    elif typing.is_typeddict(thing):
        yield from (f"{name}[{key!r}]: {kind.__forward_arg__}" for key, kind in thing.__annotations__.items())
    elif inspect.isclass(thing):
        yield from described_class(name, thing)
    elif callable(thing):
        yield name + signature(thing)
    else:
        yield name


def described_class(name: str, kind: type) -> Iterator[str]:
    is_error, members = issubclass(kind, Exception), set(dir(kind)) - set(dir(Exception))
    if dataclasses.is_dataclass(kind):
        fields = [field for field in dataclasses.fields(kind) if not field.name.startswith("_")]
        yield f"{name}({', '.join(field.name for field in fields if not field.kw_only)})"
        for field in fields:
            default = "" if field.default is dataclasses.MISSING else f" = {field.default!r}"
            yield f"{name}.{field.name}: {field.type}{default}"
            members.discard(field.name)
    else:
        yield f"{name}({', '.join(base.__name__ for base in kind.__bases__)})" if is_error else name
        members = members & set(vars(kind)) if is_error else members
    for member in sorted(members):
        if not member.startswith("_") or member in ("__enter__", "__aenter__"):
            yield from described(f"{name}.{member}", getattr(kind, member))


if __name__ == "__main__":
    modules = [each.name for each in pkgutil.iter_modules(nearish.__path__) if not each.name.startswith("_")]
    print(*(f"import nearish.{module}" for module in modules), *described("nearish", nearish), sep="\n")
