"""Starting and stopping the binary."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from samples import ROOT

import nearish


def test_data_outlasts_the_server(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("NEARISH_TLS_CERT", str(tmp_path / "absent.pem"))
    with nearish.local(tmp_path / "data") as db:
        db.collection("kept").load(["aspirin"])
        with pytest.raises(nearish.UnavailableError, match="did not start: .+"):
            nearish.local(tmp_path / "data")
    with pytest.raises(nearish.InvalidError, match="closed"):
        db.collections()
    with pytest.raises(nearish.UnavailableError):
        nearish.connect(db.url, retries=0).collections()
    with nearish.local(tmp_path / "data") as db:
        assert db.collections() == ["kept"]


def test_the_server_stops_at_exit_and_needs_no_frame_library() -> None:
    script = """
import sys, nearish
words = nearish.local().collection("words")
words.load(["aspirin"])
assert not {"pandas", "polars", "tqdm"} & sys.modules.keys()
print(words._session.transport.server.process.pid)
"""
    pid = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT / "client/python/src")
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid), 0)


def test_the_binary_is_the_argument_or_the_variable_or_on_the_path(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    binary = os.environ["NEARISH"]
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("NEARISH", str(tmp_path / "absent"))
    with pytest.raises(nearish.UnavailableError, match='absent" is not a program'):
        nearish.local()
    nearish.local(binary=binary).close()
    monkeypatch.delenv("NEARISH")
    with pytest.raises(nearish.UnavailableError, match="no `nearish` on the PATH.*cargo install"):
        nearish.local()
    (tmp_path / "nearish").symlink_to(binary)
    nearish.local().close()
