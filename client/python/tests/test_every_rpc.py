"""A tour of the whole API by each client, which must reach every method of the descriptors."""

from pathlib import Path
from typing import Any

import pytest
from google.protobuf import descriptor_pool
from relay import Relay
from samples import CUSTOMERS, ORDERS, ROOT, dna

import nearish
from nearish import Record, Term


def test_each_client_reaches_every_rpc(connect: Any, relay: Relay, tmp_path: Path) -> None:
    db = connect(relay.url)
    for stop in (records, files, searches, text, sequences, entities, plugins):
        stop(db)
    assert f'\nversion = "{db.server_info().version}"' in (ROOT / "client/python/pyproject.toml").read_text()
    assert db.check().damaged == ()
    assert db.backup(tmp_path / "all", skip=["people"]).collections == len(db.collections()) - 1
    with pytest.raises(nearish.NotFoundError):
        db.backup(tmp_path / "none", skip=["absent"])
    assert [(path.name, path.stat().st_size > 0) for path in tmp_path.iterdir()] == [("all", True)]
    keys(connect, relay.url)

    names = [path.relative_to(ROOT / "proto").as_posix() for path in ROOT.glob("proto/nearish/v1/*.proto")]
    protos = map(descriptor_pool.Default().FindFileByName, names)
    services = [service for file in protos for service in file.services_by_name.values()]
    assert set(relay.calls) == {f"/{each.full_name}/{method.name}" for each in services for method in each.methods}


def records(db: Any) -> None:
    drugs = db.collection("drugs")
    settings = nearish.Settings(fold="biomedical", equivalences=(nearish.Equivalence("ph", "f"),))
    assert drugs.create(settings=settings).settings == settings
    with pytest.raises(nearish.AlreadyExistsError, match="drugs"):
        drugs.create()
    aspirin = Record(
        "1",
        (Term("Aspirin", field="name", language="en", preferred=True),),
        weight=7,
        attributes={"kind": ("drug", "acid")},
    )
    drugs.put([aspirin])
    assert drugs.get(1).terms == aspirin.terms
    assert set(drugs.get(1).attributes["kind"]) == {"drug", "acid"}
    rows = [{"text": text, "count": 100.0} for text in ("Warfarin", "Heparin", "gone")]
    assert drugs.load(rows, weight="count", releases=[nearish.Release("List", "2")]).records == 3
    assert drugs.get("gone").weight == 100
    assert drugs.delete(["gone", "never"]).missing == ("never",)
    assert [record.id for record in drugs.export()] == ["1", "Heparin", "Warfarin"]
    assert [record.id for record in drugs.export(ids=["Warfarin", 1])] == ["Warfarin", "1"]
    assert list(drugs.export(ids=[])) == []
    assert drugs.compact().deleted_records == 0
    assert drugs.add_bk_tree("levenshtein").bk_trees
    assert drugs.info().releases == (nearish.Release("List", "2"),)
    db.collection("spare").create()
    db.collection("spare").drop()
    assert db.collections() == ["drugs"]


def files(db: Any) -> None:
    demo = db.collection("demo")
    assert demo.load_file(ROOT / "cli/src/demo/drugs.csv").loaded.records == demo.info().records > 0


def searches(db: Any) -> None:
    drugs = db.collection("drugs")
    result = drugs.search("asprin", max_edits=1, explain=True, include_spans=True, generator="scan")
    assert (result.hits[0].differences, result.explain.generator) == ((nearish.Span(3, 4),), "scan")
    assert [hit.id for hit in drugs.search("rin", limit=0, metric="osa", filters={"kind": "drug"}).hits] == ["1"]
    assert [len(result.hits) for result in drugs.search_batch(["heparn", None, " "], max_edits=1)] == [1, 0, 0]
    assert [each.raw for each in db.compare([("colour", "COLOR"), ("a", "a")])] == [1, 0]
    assert drugs.compare([("ph β", "f beta")], metric="osa")[0].raw == 0
    assert db.compare([("a", "A")], fold="none")[0].raw == 1
    assert drugs.search("rin", metric="levenshtein", generator="bk-tree", explain=True).explain.generator == "bk-tree"
    assert drugs.search("rin", metric="levenshtein", generator="bk_tree") == drugs.search(
        "rin", metric="levenshtein", generator="auto"
    )
    assert drugs.evaluate([("asprin", "1")], metrics=["osa"]).evaluations[0].ranking.top_1 == 1
    assert db.evaluate_pairs([("ab", "ab", True), ("ab", "xy", False)], metrics="osa").evaluations[0].best_f1 == 1
    assert drugs.forget_blend() is False


def text(db: Any) -> None:
    drugs = db.collection("drugs")
    assert [(each.start, each.end) for each in drugs.annotate("😀 took aspirin").mentions] == [(7, 14)]
    assert [len(result.mentions) for result in drugs.annotate_batch(["heparin", None])] == [1, 0]
    assert drugs.correct("warfarn").hits[0].text == "Warfarin"
    assert [result.query for result in drugs.correct_batch(["heparn", None], method="edit")] == ["heparn", ""]
    mended = drugs.correct_text("heparin warfarn", error_rate=0.5)
    assert (mended.text, mended.changes[0].from_) == ("heparin warfarin", "warfarn")
    trained = drugs.train(
        [("heparn", "heparin")], texts=["heparin warfarin", nearish.TrainingText("aspirin", noisy="asp1rin")]
    )
    assert trained.text.words == 3
    assert drugs.forget_training() is True
    source = "The patient took aspirin every day for a year."
    (moved,) = db.transfer([(source, [(17, 24)])], f"Note: {source}")
    assert moved == nearish.TransferredSpan(outcome="same", span=nearish.Span(23, 30))


def sequences(db: Any) -> None:
    genomes, letters = db.collection("genomes"), dna(2000)
    genomes.load([{"id": "chr1", "letters": letters}], settings=nearish.Settings(alphabet="dna"))
    assert genomes.align(letters[100:200], mode="fast").hits[0].start == 100
    assert genomes.locate(letters[50:80]).hits[0].strand == "+"
    found = {strand: len(genomes.locate(letters[50:80], strand=strand).hits) for strand in ("+", "plus", "-", "both")}
    assert found == {"+": 1, "plus": 1, "-": 0, "both": 1}
    assert [result.query for result in genomes.align_batch([("read", letters[:60]), letters[:70]])] == ["read", ""]
    assert [result.hits[0].end for result in genomes.locate_batch([letters[:30]], max_edits=1)] == [30]
    pair = db.align_pair("GATTACA", "GATCACA", scores=nearish.Scores(match=1, mismatch=-1))
    assert (pair.alignment.cigar, pair.alignment.score, pair.alphabet) == ("3=1X3=", 5, "dna")


def entities(db: Any) -> None:
    assert [(pair.left, pair.right) for pair in db.link(CUSTOMERS, ORDERS).pairs] == [(0, 0), (2, 2), (3, 1)]
    assert db.dedupe(CUSTOMERS + ORDERS).entities == (0, 1, 2, 3, 4, 0, 3, 2, 8)
    people = db.collection("people")
    people.load(CUSTOMERS + ORDERS)
    assert people.build_entities(labels=[("c1", "o1", True)]).records == 9
    people.set_entity_model(people.entity_model().model)
    tom = {name: value for name, value in CUSTOMERS[1].items() if name != "id"}
    assert people.match_record(tom).candidates[0].record.id == "c2"
    assert [bool(result.problem) for result in people.match_records([tom, {"town": None}])] == [False, True]
    with pytest.raises(nearish.InvalidError):
        people.match_record({"town": None})
    resolved = people.resolve(tom, id="n1")
    assert [record.id for record in people.entity(resolved.entity).records] == ["c2", "n1"]
    judged = people.judge("c2", "n1", "not-same")
    assert people.entity_of("n1").entity == judged.right_entity != judged.left_entity
    assert list(people.reviews()) == []


def plugins(db: Any) -> None:
    module = (ROOT / "similarity/examples/suffix.wat").read_bytes()
    assert db.register_plugin("suffix", module) is False
    assert db.plugin("suffix") == module
    assert [metric.name for metric in db.metrics() if metric.plugin] == ["suffix"]
    db.remove_plugin("suffix")


def keys(connect: Any, url: str) -> None:
    admin = connect(url, key=connect(url).create_key("ops", "admin") + "\n")
    ward = connect(url, key=admin.create_key("ward", "read", collections=["drugs"]))
    assert admin.keys() == [
        nearish.KeyInfo(name="ops", role="admin"),
        nearish.KeyInfo(name="ward", role="read", collections=("drugs",)),
    ]
    with pytest.raises(nearish.PermissionDeniedError):
        ward.collection("drugs").load(["x"])
    assert admin.revoke_key("ward") == 1
    with pytest.raises(nearish.UnauthenticatedError):
        ward.collections()
