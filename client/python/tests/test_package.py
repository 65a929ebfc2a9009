"""The generated code, the wheel and the manual."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import generate
import pytest
from samples import ROOT

EXAMPLES = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"))


def test_the_generated_code_matches_the_proto_files() -> None:
    paths = [*generate.PACKAGE.glob("_proto/*.py*"), generate.PACKAGE / "types.py"]
    committed = {path.relative_to(generate.PACKAGE).as_posix(): path.read_text("utf-8") for path in paths}
    assert committed == generate.generated(), "run tools/generate.py"


def test_a_wheel_needs_nothing_beside_the_folder(tmp_path: Path) -> None:
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(generate.PROJECT, source, ignore=shutil.ignore_patterns(".*", "tools", "build", "*.egg-info"))
    pip, offline = [sys.executable, "-m", "pip", "--quiet"], ["--no-index", "--no-deps"]
    subprocess.run([*pip, "wheel", *offline, "--no-build-isolation", "--wheel-dir", tmp_path, source], check=True)
    subprocess.run([*pip, "install", *offline, "--target", site, *tmp_path.glob("*.whl")], check=True)
    assert (site / "nearish/py.typed").exists()
    assert (site / "nearish/_proto/search_pb2.pyi").exists()
    script = "import nearish; print(nearish.local().collections())"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=site, text=True) == "[]\n"


def test_the_manuals_examples_print_what_they_say(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.chdir(tmp_path)
    assert EXAMPLES
    names: dict[str, object] = {}
    for example in EXAMPLES:
        exec(example, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", example), example
