"""Writes the generated part of the package. Run it after a change to the .proto files:

.cache/venv/bin/python tools/generate.py
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from google.protobuf.descriptor_pb2 import FileDescriptorSet
from plain_types import HEADER, plain_types

PROJECT = Path(__file__).resolve().parents[1]
PROTO = PROJECT.parents[1] / "proto"
PACKAGE = PROJECT / "src/nearish"


def generated() -> dict[str, str]:
    """The content of each generated file, by its path in the package."""
    sources = sorted(path.relative_to(PROTO).as_posix() for path in PROTO.glob("nearish/v1/*.proto"))
    with tempfile.TemporaryDirectory() as out:
        outputs = [f"--python_out={out}", f"--pyi_out={out}", f"--descriptor_set_out={out}/set"]
        protoc = [sys.executable, "-m", "grpc_tools.protoc", f"-I{PROTO}", "--include_source_info"]
        subprocess.run([*protoc, *outputs, *sources], check=True)
        files = {f"_proto/{path.name}": _moved(path.read_text("utf-8")) for path in Path(out).glob("nearish/v1/*")}
        descriptors = FileDescriptorSet.FromString(Path(out, "set").read_bytes())
    imports = "".join(f"from .{Path(source).stem}_pb2 import *\n" for source in sources)
    files["_proto/__init__.py"] = f"{HEADER}{imports}FILES = {sources!r}\n"
    files["types.py"] = plain_types(descriptors)
    return {name: text if "_pb2" in name else _formatted(text) for name, text in files.items()}


def _moved(code: str) -> str:
    """protoc would make the modules a top-level `nearish.v1`, as if the package's name were its own."""
    code = code.replace("from nearish.v1 import", "from nearish._proto import")
    return code.replace("DESCRIPTOR, 'nearish.v1.", "DESCRIPTOR, 'nearish._proto.")


def _formatted(code: str) -> str:
    for command in (["check", "--select=I", "--fix", "--quiet"], ["format"]):
        ruff = [sys.executable, "-m", "ruff", *command, "-"]
        code = subprocess.run(
            ruff, input=code, stdout=subprocess.PIPE, encoding="utf-8", check=True, cwd=PROJECT
        ).stdout
    return code


if __name__ == "__main__":
    contents = generated()
    shutil.rmtree(PACKAGE / "_proto", ignore_errors=True)
    (PACKAGE / "_proto").mkdir()
    for name, content in contents.items():
        (PACKAGE / name).write_text(content, "utf-8")
