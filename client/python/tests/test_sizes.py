"""What does not fit one message."""

import dataclasses
import itertools
from typing import Any

import pytest
from samples import dna, words

import nearish
from nearish import Record, Term, _chunks


def test_a_big_batch_keeps_its_order_and_tells_its_progress(fresh: Any, capsys: pytest.CaptureFixture[str]) -> None:
    terms, loaded = words(2500), []
    assert fresh.load((term for term in terms), progress=loaded.append).records == sum(loaded) == 2500
    results = fresh.search_batch(terms, max_edits=0, progress=True)
    assert [(result.query, result.hits[0].id) for result in results] == [(term, term) for term in terms]
    assert "2500/2500" in capsys.readouterr().err


def test_an_endless_source_is_answered_as_it_goes(fresh: Any) -> None:
    fresh.load(["one"])
    assert next(fresh.search_batch(itertools.repeat("one"), max_edits=0)).hits[0].id == "one"


def test_quick_hits_equal_plain_ones(fresh: Any) -> None:
    terms = words(60)
    fresh.load(
        Record(str(at), [Term(term[::-1]), Term(term, field="name", language="fr")], weight=at)
        for at, term in enumerate(terms)
    )
    queries = [term[1:] for term in terms]
    quick = list(fresh.search_batch(queries, metric="osa"))
    plain = fresh.search_batch(queries, metric="osa", explain=True)
    assert quick == [dataclasses.replace(result, explain=None) for result in plain]
    assert isinstance(quick[0].hits[0], nearish.Hit)
    with pytest.raises(dataclasses.FrozenInstanceError):
        quick[0].hits[0].score = 1


def test_a_result_in_parts_is_joined(fresh: Any) -> None:
    fresh.load(Record(f"{number:04}" + "x" * 9000, [Term("same")]) for number in range(500))
    one = fresh.search("same", limit=600, max_edits=0, explain=True)
    assert [int(hit.id[:4]) for hit in one.hits] == list(range(500))
    assert len(one.explain.stages) == 1
    assert [len(each.hits) for each in fresh.search_batch(["same", "no", "same"], limit=0, max_edits=0)] == [
        500,
        0,
        500,
    ]


def test_a_sequence_longer_than_a_message_goes_there_and_back(fresh: Any) -> None:
    letters = {"a": "ACGT", "b": dna(10_000) * 430, "c": dna(300_000), "d": "TT"}
    records = [Record(id, [Term(text)], attributes={"description": ["é"]}) for id, text in letters.items()]
    fresh.load(records, settings=nearish.Settings(alphabet="dna"))
    assert {record.id: record.terms[0].text for record in fresh.export()} == letters
    long = fresh.get("b")
    assert (long.terms[0].text == letters["b"], long.attributes) == (True, {"description": ("é",)})


def test_a_transfer_in_parts(db: Any) -> None:
    source = " ".join(words(8000))
    moved = db.transfer([(source, [(0, 9), (79_000, 79_009)])], "ж " + source)
    assert [each.span for each in moved] == [nearish.Span(2, 11), nearish.Span(79_002, 79_011)]


def test_changes_count_from_the_start_of_the_whole_text(fresh: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr("nearish._calls.text._PASSAGE_CHARS", 30)
    fresh.load(["warfarin", "héparin"])
    text = "héparin warfarn héparin.\n\n" * 4
    mended = fresh.correct_text(text, error_rate=0.3)
    assert mended.text == text.replace("warfarn", "warfarin")
    assert [text[change.start : change.end] for change in mended.changes] == ["warfarn"] * 4
    assert len({change.start for change in mended.changes}) == 4


def test_passages_end_between_words() -> None:
    assert list(_chunks.passages("one and two three-\nfour", 20)) == ["one and two ", "three-\nfour"]
    assert list(_chunks.passages("x" * 25, 20)) == ["x" * 20, "x" * 5]
