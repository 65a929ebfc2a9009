"""Loading files by their paths."""

import gzip
import os
import threading
import zipfile
from pathlib import Path
from typing import Any

import pytest
from relay import Relay
from samples import ONTOLOGY, dna, words

import nearish


def written(path: Path, text: str, encoding: str = "utf-8") -> Path:
    path.write_text(text, encoding)
    return path


def test_a_releases_zip_gives_matches(fresh: Any, tmp_path: Path) -> None:
    with zipfile.ZipFile(tmp_path / "release.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("2026/diseases.obo", ONTOLOGY)
    uploaded = fresh.load_file(str(tmp_path / "release.zip"))
    assert (uploaded.format, uploaded.loaded.records, sum(uploaded.skipped.values())) == ("obo", 2, 1)
    assert fresh.info().releases == uploaded.releases != ()
    assert fresh.search("hart atack").hits[0].label == "myocardial infarction"
    assert fresh.load_file(tmp_path / "release.zip", retired=True, replace=True).loaded.added == 1


def test_a_preview_stores_nothing(fresh: Any, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("HOME", str(tmp_path))
    table = written(tmp_path / "größen.csv", "code;name\n1;Ménière\n2;Straße\n3;Gout\n", "cp1252")
    preview = fresh.preview_file("~/größen.csv", limit=2, encoding="windows-1252", id="", text="name")
    assert [record.id for record in preview.records] == ["Ménière", "Straße"]
    assert (preview.loaded, preview.inputs[0].name) == (None, "größen.csv")
    for no_preview in (0, None):
        with pytest.raises(nearish.InvalidError, match="at least one"):
            fresh.preview_file(table, limit=no_preview)
    with pytest.raises(nearish.NotFoundError):
        fresh.info()


def test_a_file_may_be_larger_than_a_message(fresh: Any, tmp_path: Path) -> None:
    rows = "".join(f"{number},{word},{'-' * 1000}\n" for number, word in enumerate(words(5000)))
    table, told = written(tmp_path / "wide.csv", f"id,name,note\n{rows}"), []
    assert fresh.load_file(table, text="name", progress=told.append).loaded.records == 5000
    assert len(told) > 1 and sum(told) == table.stat().st_size > 4 << 20


def test_packed_sequences_load_with_a_bar(fresh: Any, tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    (tmp_path / "genome.fa.gz").write_bytes(gzip.compress(f">chr1\n{dna(2000)}\n".encode()))
    uploaded = fresh.load_file(tmp_path / "genome.fa.gz", progress=True)
    assert (uploaded.alphabet, uploaded.loaded.letters) == ("dna", 2000)
    assert "100%" in capsys.readouterr().err


def test_what_is_wrong_is_named(fresh: Any, tmp_path: Path) -> None:
    table = written(tmp_path / "drugs.csv", "id,name\n1,Aspirin\n")
    with pytest.raises(FileNotFoundError, match="absent.csv"):
        fresh.load_file(tmp_path / "absent.csv")
    with pytest.raises(nearish.InvalidError, match="is a folder"):
        fresh.load_file(tmp_path)
    with pytest.raises(nearish.InvalidError, match='"collection".*format'):
        fresh.load_file(table, collection="other")
    with pytest.raises(nearish.InvalidError, match="title"):
        fresh.load_file(table, text="title")
    for path in (table, str(table)):
        with pytest.raises(nearish.InvalidError, match="load_file"):
            fresh.load(path)


def test_a_file_is_sent_again_and_a_pipe_is_not(connect: Any, relay: Relay, tmp_path: Path) -> None:
    terms, table, told = connect(relay.url).collection("terms"), written(tmp_path / "a.txt", "one\ntwo\n"), []
    before = terms.load_file(table).loaded.sequence_number
    relay.replies_to_lose = 1
    assert terms.load_file(table, progress=told.append).loaded.sequence_number == before + 1
    assert (len(relay.calls), told) == (3, [8])

    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=written, args=(tmp_path / "pipe", "three\nfour\n"), daemon=True).start()
    relay.replies_to_lose = 1
    with pytest.raises(nearish.UnavailableError):
        terms.load_file(tmp_path / "pipe")
    assert (len(relay.calls), terms.info().records) == (4, 4)
