"""Turns messages into frozen dataclasses, options into typed keywords, and enums into strings."""

import keyword
import textwrap
from collections.abc import Iterator

from google.protobuf.descriptor_pb2 import DescriptorProto, EnumDescriptorProto, FileDescriptorSet
from google.protobuf.descriptor_pb2 import FieldDescriptorProto as Field

HEADER = "# Generated from the .proto files by tools/generate.py. Do not edit.\n"
PREAMBLE = '''"""The plain forms of the API's messages."""
from __future__ import annotations
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict
'''

# A response is left out unless it is named here.
RENAMED = {
    "AlignPairResponse": "AlignedPair",
    "BuildEntitiesResponse": "BuiltEntities",
    "CheckResponse": "Checked",
    "Collection": "CollectionInfo",
    "CorrectTextResponse": "Mended",
    "DeleteRecordsResponse": "Deleted",
    "EvaluateResponse": "Evaluated",
    "GetEntityModelResponse": "EntityModel",
    "GetEntityResponse": "Entity",
    "JudgeRecordsResponse": "Judged",
    "LoadRecordsResponse": "Loaded",
    "PutRecordsResponse": "Stored",
    "ResolveRecordResponse": "Resolved",
    "TrainResponse": "Trained",
    "UploadFileResponse": "Uploaded",
    "UploadStart": "FileOptions",
}
FRAMING = {
    "EvaluateStart",
    "Filter",
    "LoadBatch",
    "LoadCommit",
    "LoadStart",
    "RecordFields",
    "TablePart",
    "TableRow",
    "UploadCommit",
}
# The call sets these, and they are no keywords of its options.
SET_BY_CALL = {"FileOptions": ("collection", "file_name", "preview_records", "request_id")}
ALWAYS_SET = {"alignment", "left", "result", "right", "summary", "verdict", "EntityCandidate.record"}
WITH_QUERY = {"CorrectResult", "SearchResult"}
SCALARS = {
    Field.TYPE_STRING: ("str", '""'),
    Field.TYPE_BOOL: ("bool", "False"),
    Field.TYPE_DOUBLE: ("float", "0.0"),
    Field.TYPE_FLOAT: ("float", "0.0"),
    **dict.fromkeys([Field.TYPE_INT32, Field.TYPE_INT64, Field.TYPE_UINT32, Field.TYPE_UINT64], ("int", "0")),
}
Comments = dict[tuple[int, ...], str]


def plain_types(descriptors: FileDescriptorSet) -> str:
    """The source of `nearish.types`."""
    lines, names, classes = [HEADER + PREAMBLE], [], []
    for file in descriptors.file:
        comments = {tuple(place.path): place.leading_comments for place in file.source_code_info.location}
        for enum in file.enum_type:
            names.append(enum.name)
            lines.append(_enum(enum))
        for index, message in enumerate(file.message_type):
            name = RENAMED.get(message.name, message.name)
            if name in FRAMING or name == "Values" or name.endswith(("Request", "Response")):
                continue
            names.append(name)
            lines.extend(_class(name, message, comments, (file.MESSAGE_TYPE_FIELD_NUMBER, index)))
            if not name.endswith("Options"):
                classes.append(f'"{message.name}": {name}')
    lines.append(f"BY_MESSAGE: dict[str, Any] = {{{', '.join(classes)}}}")
    return "\n".join([*lines, f"__all__ = {sorted(names)!r}", ""])


def _enum(enum: EnumDescriptorProto) -> str:
    prefix = enum.value[0].name.removesuffix("UNSPECIFIED")
    return f"{enum.name} = Literal{[value.name.removeprefix(prefix).lower() for value in enum.value[1:]]!r}"


def _class(name: str, message: DescriptorProto, comments: Comments, path: tuple[int, ...]) -> Iterator[str]:
    is_options = name.endswith("Options")
    yield (
        f"class {name}(TypedDict, total=False):"
        if is_options
        else f"@dataclasses.dataclass(frozen=True)\nclass {name}:"
    )
    yield _docstring(comments[path])
    for index, field in enumerate(message.field):
        # The client joins parts and pages.
        if field.name in ("continues", "next", *SET_BY_CALL.get(name, ())):
            continue
        kind, default = _annotation(name, field)
        label = field.name + "_" * keyword.iskeyword(field.name)
        yield f"    {label}: {kind}" if is_options else f"    {label}: {kind} = {default}"
        yield _docstring(comments[path + (message.FIELD_FIELD_NUMBER, index)])
    if name in WITH_QUERY:
        yield '    query: str = ""\n' + _docstring("What was asked.")


def _annotation(owner: str, field: Field) -> tuple[str, str]:
    named = field.type_name.rpartition(".")[2]
    if named == "AttributesEntry":
        return "Mapping[str, Sequence[str]]", "dataclasses.field(default_factory=dict)"
    if named == "SkippedEntry":
        return "Mapping[str, int]", "dataclasses.field(default_factory=dict)"
    if named == "Filter":
        return "Mapping[str, object]", ""
    kind, default = (RENAMED.get(named, named), "None") if named else SCALARS[field.type]
    if field.label == Field.LABEL_REPEATED:
        return f"Sequence[{kind}]", "()"
    if field.type == Field.TYPE_MESSAGE and {field.name, f"{owner}.{field.name}"} & ALWAYS_SET:
        return kind, f"dataclasses.field(default_factory=lambda: {kind}())"
    return (f"{kind} | None", "None") if named or field.proto3_optional else (kind, default)


def _docstring(comment: str) -> str:
    text = " ".join(comment.split()).replace("\\", "\\\\")
    lines = textwrap.wrap(text + " " * text.endswith('"'), 108, drop_whitespace=True)
    body = "\n    ".join(lines)
    return f'    """{body}{" " * body.endswith(chr(34))}"""'
