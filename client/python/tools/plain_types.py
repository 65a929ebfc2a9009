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
    "GetServerInfoResponse": "ServerInfo",
    "JudgeRecordsResponse": "Judged",
    "Key": "KeyInfo",
    "LoadRecordsResponse": "Loaded",
    "Metric": "MetricInfo",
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
# Only these fields may be given by position, so that a new field moves none.
POSITIONAL = {
    "Equivalence": ("from", "to"),
    "Example": ("input", "expected"),
    "JudgedPair": ("a", "b", "same"),
    "Label": ("left", "right", "same"),
    "Misspelling": ("input", "expected"),
    "Pair": ("a", "b"),
    "Record": ("id", "terms"),
    "Release": ("name", "version"),
    "SequenceQuery": ("id", "letters"),
    "Span": ("start", "end"),
    "Term": ("text",),
    "TrainingText": ("clean",),
    "TransferSection": ("text", "spans"),
    "Word": ("text", "confidence"),
}
# Values are spelled as on the command line: with dashes, or as here.
SPELLED = {"STRAND_PLUS": "+", "STRAND_MINUS": "-"}
# What else an option takes, and the number of the value that each means.
ALSO_TAKEN = {"Generator": {"auto": 0}, "Strand": {"both": 0, "plus": 1, "minus": 2}}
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
    lines.append(f"_BY_MESSAGE: dict[str, Any] = {{{', '.join(classes)}}}")
    lines.append(f"_ALSO_TAKEN = {ALSO_TAKEN!r}")
    return "\n".join([*lines, f"__all__ = {sorted(names)!r}", ""])


def _enum(enum: EnumDescriptorProto) -> str:
    prefix = enum.value[0].name.removesuffix("UNSPECIFIED")
    names = [SPELLED.get(each.name, each.name.removeprefix(prefix).lower().replace("_", "-")) for each in enum.value]
    return f"{enum.name} = Literal{names[1:]!r}"


def _class(name: str, message: DescriptorProto, comments: Comments, path: tuple[int, ...]) -> Iterator[str]:
    is_options, leading = name.endswith("Options"), POSITIONAL.get(name, ())
    yield (
        f"class {name}(TypedDict, total=False):"
        if is_options
        else f"@dataclasses.dataclass(frozen=True{'' if leading else ', kw_only=True'})\nclass {name}:"
    )
    yield _docstring(comments[path])
    places = {field.name: index for index, field in enumerate(message.field)}
    # The client joins parts and pages.
    others = [each for each in places if each not in (*leading, "continues", "next", *SET_BY_CALL.get(name, ()))]
    for number, each in enumerate([*leading, *others]):
        if leading and number == len(leading):
            yield "    _: dataclasses.KW_ONLY"
        index = places[each]
        field = message.field[index]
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
    if named in ALSO_TAKEN and owner.endswith("Options"):
        kind += f" | Literal{list(ALSO_TAKEN[named])!r}"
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
