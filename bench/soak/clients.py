"""The load: clients that each write records of their own, in collections that they share."""

import json
import random
from collections import Counter
from collections.abc import Callable, Iterable
from threading import Event
from typing import Any

import grpc
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from speed.system import Failure

from .ledger import Ledger, Value, Verdict, Write
from .server import Server

WORDS, PEOPLE = "words", "people"
# For each client. Ids are used again and again, so the data stays one size and growing memory would be a leak.
WORD_IDS, PERSON_IDS = 5000, 500
# Folding leaves all of these as they are.
LETTERS = "abcdeilmnorstuждя"


def create(server: Server) -> None:
    levels = {"same": {"m": 0.8, "u": 0.001}, "different": {"m": 0.01, "u": 0.99}}
    kinds = {"name": "name", "born": "date"}
    columns = [{"name": name, "kind": kind, "typical_share": 0, "levels": levels} for name, kind in kinds.items()]
    model = {"format": 1, "match_at": 0.6, "review_at": 0.1, "prior": 0.25, "records": 0, "columns": columns}
    server.call("CollectionService.CreateCollection", {"collection": WORDS})
    server.call("EntityService.SetEntityModel", {"collection": PEOPLE, "model": json.dumps(model)})


def _word(chance: random.Random) -> str:
    return "".join(chance.choices(LETTERS, k=chance.randint(4, 12)))


def _records(write: Write) -> list[dict[str, Any]]:
    puts = ((id_, value) for id_, value in write.items() if value)
    return [{"id": id_, "weight": weight, "terms": [{"text": it} for it in texts]} for id_, (weight, texts) in puts]


class Client:
    def __init__(self, number: int, seed: int) -> None:
        self.prefix = f"{number}-"
        self.ledgers = {WORDS: Ledger(), PEOPLE: Ledger()}
        # The entity that each record was last said to have.
        self.entities: dict[str, str] = {}
        self.done: Counter[str] = Counter()
        self.wrong_answers = 0
        self._chance = random.Random(f"{seed} {number}")
        self._version = 0

    def work(self, server: Server, stop: Event) -> None:
        """Goes on until it is told to stop, or the server is killed."""
        shares: dict[Callable[[Server], None], float] = {
            self.put: 35,
            self.delete: 12,
            self.search: 35,
            self.resolve: 16,
            self.load: 1,
            self.compact: 0.2,
        }
        try:
            while not stop.is_set():
                [step] = self._chance.choices(list(shares), list(shares.values()))
                step(server)
                self.done[step.__name__] += 1
        except grpc.RpcError:
            if not server.is_killed:
                raise

    def _ids(self, count: int) -> list[str]:
        return [f"{self.prefix}{number}" for number in self._chance.sample(range(WORD_IDS), count)]

    def _fresh(self, count: int) -> Write:
        """Each write has a weight of its own, so no older one can pass for it."""
        self._version += 1
        return {id_: (self._version, (_word(self._chance),)) for id_ in self._ids(count)}

    def _write(self, collection: str, write: Write, send: Callable[[], Any]) -> Any:
        self.ledgers[collection].unanswered = write
        reply = send()
        self.ledgers[collection].acknowledge()
        return reply

    def put(self, server: Server) -> None:
        write = self._fresh(self._chance.choice([1, 1, 5, 100]))
        request = {"collection": WORDS, "records": _records(write)}
        self._write(WORDS, write, lambda: server.call("RecordService.PutRecords", request))

    def delete(self, server: Server) -> None:
        ids = self._ids(self._chance.choice([1, 20]))
        missing = set(ids) - self.ledgers[WORDS].known.keys()
        request = {"collection": WORDS, "ids": ids}
        reply = self._write(WORDS, dict.fromkeys(ids), lambda: server.call("RecordService.DeleteRecords", request))
        self.wrong_answers += set(reply.missing) != missing

    def load(self, server: Server, count: int = 1000) -> None:
        write = self._fresh(count)
        records = _records(write)
        batches = [{"batch": {"records": records[start : start + 200]}} for start in range(0, count, 200)]
        steps: list[dict[str, Any]] = [{"start": {"collection": WORDS}}, *batches, {"commit": {}}]
        self._write(WORDS, write, lambda: server.call("RecordService.LoadRecords", steps))

    def compact(self, server: Server) -> None:
        server.call("CollectionService.CompactCollection", {"collection": self._chance.choice([WORDS, PEOPLE])})

    def search(self, server: Server) -> None:
        """Of the hits, its own records must be just those that RapidFuzz finds in its ledger."""
        texts = {id_: texts[0] for id_, (_, texts) in self.ledgers[WORDS].known.items()}
        query = texts.get(self._ids(1)[0], _word(self._chance))[1:] + self._chance.choice(["", "e"])
        edits = self._chance.randint(1, 2)
        options = {"metric": "levenshtein", "max_edits": edits, "limit": 0}
        hits = server.call(
            "SearchService.Search", {"collection": WORDS, "query": query, "options": options}
        ).result.hits
        near = process.extract(query, texts, scorer=Levenshtein.distance, score_cutoff=edits, limit=None)
        own = {(hit.id, hit.text) for hit in hits if hit.id.startswith(self.prefix)}
        self.wrong_answers += own != {(id_, text) for text, _, id_ in near}

    def resolve(self, server: Server) -> None:
        """A number is the same person to every client, now and then with another name or birthday."""
        number = self._chance.randrange(PERSON_IDS)
        person = random.Random(number)
        name, born = f"{_word(person)} {_word(person)}", f"{person.randint(1930, 2010)}-03-{person.randint(10, 28)}"
        odd = self._chance.choice([{}, {}, {"name": f"{name}a"}, {"born": "1901-01-01"}])
        id_, fields = f"{self.prefix}{number}", {"name": name, "born": born} | odd
        request = {"collection": PEOPLE, "id": id_, "fields": fields}
        write: Write = {id_: (0, tuple(sorted(fields.values())))}
        reply = self._write(PEOPLE, write, lambda: server.call("EntityService.ResolveRecord", request))
        self.entities[id_] = reply.entity


def _export(server: Server, collection: str) -> list[Any]:
    pages = server.call("RecordService.ExportRecords", {"collection": collection})
    return [record for page in pages for record in page.records]


def _value(record: Any) -> Value:
    return record.weight, tuple(sorted(term.text for term in record.terms))


def verify(server: Server, clients: Iterable[Client], verdict: Verdict) -> None:
    """Compares every stored record with the ledgers. An entity's id must still lead to the records it was given for."""
    stored = {collection: _export(server, collection) for collection in (WORDS, PEOPLE)}
    for collection, records in stored.items():
        if len({record.id for record in records}) != len(records):
            raise Failure(f"{collection} holds an id twice")
    entity = {record.id: record.attributes["nearish.entity"].values[0] for record in stored[PEOPLE]}
    merged = {old: entity[it.id] for it in stored[PEOPLE] for old in it.attributes["nearish.former"].values}
    for client in clients:
        for collection, ledger in client.ledgers.items():
            ledger.settle({it.id: _value(it) for it in stored[collection] if it.id.startswith(client.prefix)}, verdict)
        given = ((id_, merged.get(old, old)) for id_, old in client.entities.items() if id_ in entity)
        verdict.lost += sum(entity[id_] != now for id_, now in given)
