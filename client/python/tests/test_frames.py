"""pandas and Polars, in and out."""

import datetime
import decimal
from pathlib import Path
from typing import Any

import numpy
import pandas
import polars
import pytest
from samples import CUSTOMERS, ORDERS

import nearish
from nearish._values import text_of

each_kind = pytest.mark.parametrize("kind", [pandas.DataFrame, polars.DataFrame, list])


def column(table: Any, name: str) -> list[Any]:
    values = [row[name] for row in table] if isinstance(table, list) else table[name].to_list()
    return [None if pandas.isna(value) else value for value in values]


def test_values_as_text() -> None:
    missing = [None, float("nan"), pandas.NA, pandas.NaT, numpy.datetime64("NaT"), numpy.float32("nan")]
    assert [text_of(value) for value in [*missing, decimal.Decimal("NaN")]] == [""] * 7
    present = [
        1.0,
        numpy.float32(2),
        1.5,
        2**63 + 1,
        0,
        "nan",
        pandas.Timestamp("1980-03-14"),
        datetime.date(1980, 3, 14),
    ]
    assert list(map(text_of, present)) == ["1", "2", "1.5", str(2**63 + 1), "0", "nan", "1980-03-14", "1980-03-14"]


@pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame])
def test_a_frame_is_loaded_without_its_missing_values(fresh: Any, frame: Any) -> None:
    dose = numpy.array([0.1, "nan", 1], "float32")
    table = frame({"id": [1.0, 2.0, 3.0], "name": ["Ana", None, None], "zip": [8010.0, 1010.0, None], "dose": dose})
    with pytest.warns(UserWarning, match="no text: 1"):
        fresh.load(table, text=["name", "zip"])
    stored = {each.id: ({term.field: term.text for term in each.terms}, each.attributes) for each in fresh.export()}
    assert stored == {"1": ({"name": "Ana", "zip": "8010"}, {"dose": ("0.1",)}), "2": ({"zip": "1010"}, {})}
    assert [len(result.hits) for result in fresh.search_batch(table["zip"], max_edits=0)] == [1, 1, 0]
    with pytest.raises(nearish.InvalidError, match='no column "nome"'):
        fresh.load(table, text="nome")


def test_a_frame_and_its_file_make_the_same_records(fresh: Any, tmp_path: Any) -> None:
    table = pandas.DataFrame({"Class": ["analgesic"], "Name": ["Äspirin"], "Concept ID": [7], "Count": [3]})
    table.to_csv(tmp_path / "table.csv", index=False)
    fresh.load(table)
    [record] = fresh.export()
    assert (record.id, record.weight, record.attributes) == ("7", 3, {"Class": ("analgesic",)})
    fresh.load_file(tmp_path / "table.csv", replace=True)
    assert list(fresh.export()) == [record]


def test_a_row_is_read_as_the_same_row_of_a_file_is(fresh: Any, tmp_path: Path) -> None:
    row = {"id": 1, "text": "aspirin", "weight": 5, "class": "x"}
    pandas.DataFrame([row]).to_csv(tmp_path / "row.csv", index=False)
    for options in ({}, {"text": "class"}, {"weight": ""}):
        fresh.load_file(tmp_path / "row.csv", replace=True, **options)
        from_file = fresh.get(1)
        fresh.put([row], **options)
        stored = fresh.get(1)
        assert (stored.weight, stored.attributes) == (from_file.weight, from_file.attributes)
        assert [term.text for term in stored.terms] == [term.text for term in from_file.terms]
    fresh.put([row], attributes=())
    assert (fresh.get(1).weight, fresh.get(1).attributes) == (5, {})


@pytest.mark.parametrize("convert", [nearish.to_pandas, nearish.to_polars])
def test_results_become_frames(fresh: Any, convert: Any) -> None:
    fresh.load([{"text": "aspirin", "kind": "acid"}, {"text": "heparin", "kind": None}], attributes=["kind"])
    hits = convert(list(fresh.search_batch(["x", "asprin", "heparn"], max_edits=1, include_spans=True)))
    assert [column(hits, name) for name in ("row", "query", "id")] == [
        [1, 2],
        ["asprin", "heparn"],
        ["aspirin", "heparin"],
    ]
    assert column(convert(fresh.search("x", max_edits=0)), "score") == []
    assert column(convert(list(fresh.export())), "id") == ["aspirin", "heparin"]


@pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame])
def test_a_batch_takes_a_column_or_a_frame_of_one(fresh: Any, frame: Any) -> None:
    fresh.load(["aspirin", "heparin"])
    table = frame({"name": ["heparin", None], "dose": [1, 2]})
    for queries in (table["name"], table[["name"]]):
        assert [len(result.hits) for result in fresh.search_batch(queries, max_edits=0)] == [1, 0]
        assert [len(result.mentions) for result in fresh.annotate_batch(queries)] == [1, 0]
    with pytest.raises(nearish.InvalidError, match="one column.*name, dose"):
        fresh.search_batch(table)


@each_kind
@pytest.mark.parametrize("other", [pandas.DataFrame, polars.DataFrame, list])
def test_fuzzy_join(db: Any, kind: Any, other: Any) -> None:
    left = kind([{"name": name, "score": 5} for name in ("asprin", None, "zzzzzz", "heparn")])
    right = other(
        [{"name": name, "code": code} for code, name in enumerate(["Heparin", None, "Aspirin", "None", "nan"])]
    )
    before = db.collections()
    joined = db.fuzzy_join(left, right, on="name", how="left", min_score=0.7, metric="osa")
    assert type(joined) is kind
    assert column(joined, "name_right") == ["Aspirin", None, None, "Heparin"]
    assert (column(joined, "code"), column(joined, "score")) == ([2, None, None, 0], [5] * 4)
    assert column(joined, "score_2") == [pytest.approx(6 / 7), None, None, pytest.approx(6 / 7)]
    assert column(db.fuzzy_join(left, right, on="name", max_edits=1), "code") == [2, 0]
    assert len(db.fuzzy_join(left, right, on="name", max_edits=0)) == 0
    assert len(db.fuzzy_join(left, right[:0], on="name", how="left")) == 4
    with pytest.raises(nearish.InvalidError, match="absent"):
        db.fuzzy_join(left, right, on="name", metric="absent")
    assert db.collections() == before


@each_kind
def test_link_and_dedupe(kind: Any) -> None:
    linked = nearish.link(kind(CUSTOMERS), kind(ORDERS))
    assert (column(linked, "id"), column(linked, "id_right")) == (["c1", "c3", "c4"], ["o1", "o3", "o2"])
    assert column(linked, "outcome") == ["match"] * 3
    deduped = nearish.dedupe(kind(CUSTOMERS + ORDERS))
    assert column(deduped, "entity") == [0, 1, 2, 3, 4, 0, 3, 2, 8]
    assert column(deduped, "entity_size") == [2, 1, 2, 2, 1, 2, 2, 2, 1]


def test_rows_without_ids_are_labelled_by_place_and_keep_their_index(db: Any) -> None:
    strangers = [{"first_name": "Olu", "surname": "Adeyemi"}, {"first_name": "Eva", "surname": "Novak"}]
    table = pandas.DataFrame(CUSTOMERS + ORDERS + strangers, index=["same"] * 11).drop(columns="id")
    deduped = db.dedupe(table, labels=[(1, 10, True)]).frame()
    assert deduped.index.equals(table.index)
    assert deduped["entity"].iloc[10] == 1
