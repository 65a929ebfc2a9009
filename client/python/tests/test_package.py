"""The generated code, the ways to install, and the manual."""

import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import generate
import pytest
from samples import ONTOLOGY, ROOT

EXAMPLE = re.compile(r"(?s)```py(?:thon3?)?\n(.*?)```")
MANUAL = sorted(page for depth in range(3) for page in ROOT.glob("*/" * depth + "*.md"))
PAGES = [page for page in MANUAL if EXAMPLE.search(page.read_text("utf-8"))]


def test_the_generated_code_matches_the_proto_files() -> None:
    paths = [*generate.PACKAGE.glob("_proto/*.py*"), generate.PACKAGE / "types.py"]
    committed = {path.relative_to(generate.PACKAGE).as_posix(): path.read_text("utf-8") for path in paths}
    assert committed == generate.generated(), "run tools/generate.py"


@pytest.mark.parametrize("way", ["folder", "wheel", "git"])
def test_installing_needs_nothing_beside_the_folder(way: str, tmp_path: Path) -> None:
    repository, site = tmp_path / "repository", tmp_path / "site"
    source: Path | str = repository / "client/python"
    shutil.copytree(generate.PROJECT, source, ignore=shutil.ignore_patterns(".*", "tools", "build", "*.egg-info"))
    pip, offline = [sys.executable, "-m", "pip", "--quiet"], ["--no-index", "--no-deps", "--no-build-isolation"]
    if way == "wheel":
        subprocess.run([*pip, "wheel", *offline, "--wheel-dir", tmp_path, source], check=True)
        (source,) = tmp_path.glob("*.whl")
    elif way == "git":
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for step in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "Add the package"]):
            subprocess.run([*git, *step], check=True)
        source = f"git+{repository.as_uri()}#subdirectory=client/python"
    subprocess.run([*pip, "install", *offline, "--target", site, source], check=True)
    assert (site / "nearish/py.typed").exists()
    assert (site / "nearish/_proto/search_pb2.pyi").exists()
    script = "import nearish; print(nearish.local().collections())"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=site, text=True) == "[]\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_manuals_examples_print_what_they_say(
    page: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    assert len(PAGES) >= 2
    monkeypatch.chdir(tmp_path)
    with zipfile.ZipFile("release.zip", "w") as archive:
        archive.writestr("diseases.obo", ONTOLOGY)
    names: dict[str, object] = {}
    for example in EXAMPLE.findall(page.read_text("utf-8")):
        exec(example, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", example), example
