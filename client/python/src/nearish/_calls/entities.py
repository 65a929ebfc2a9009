"""Matching records against a collection, and resolving them into entities."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import _proto as pb
from .. import types
from .._chunks import CHUNK_ITEMS, Progress, chunks, meter
from .._convert import build, read
from .._plans import Plan, Stream, call, streaming
from .._session import CollectionHandle, is_too_long, request_id_or_new
from .._tables import items_of
from .._values import fields_of
from ..errors import InvalidError


class EntityCalls(CollectionHandle):
    @call
    def build_entities(
        self, *, model: str = "", labels: Iterable[Any] = (), ignore: Sequence[str] = ()
    ) -> Plan[types.BuiltEntities]:
        """Dedupes the collection, and stores the model and each record's entity."""
        request = build(
            pb.BuildEntitiesRequest, collection=self.name, model=model, labels=items_of(labels), ignore=ignore
        )
        return read(types.BuiltEntities, (yield from self._session.one(request)))

    @call
    def entity_model(self) -> Plan[types.EntityModel]:
        """Gives the collection's model."""
        return read(types.EntityModel, (yield from self._session.one(pb.GetEntityModelRequest(collection=self.name))))

    @call
    def set_entity_model(self, model: str) -> Plan[None]:
        """Stores a model's JSON, and makes the collection if need be."""
        yield from self._session.one(pb.SetEntityModelRequest(collection=self.name, model=model))

    @call
    def match_record(self, fields: Mapping[str, object], *, limit: int | None = None) -> Plan[types.EntityMatch]:
        """Compares a record with the collection, and stores nothing."""
        (result,) = yield from self._match([pb.RecordFields(fields=fields_of(fields))], limit)
        if result.problem:
            raise InvalidError(result.problem)
        return result

    @streaming
    def match_records(
        self, records: Iterable[Any], *, limit: int | None = None, progress: Progress = False
    ) -> Stream[types.EntityMatch]:
        """Matches any number of mappings, or the rows of a frame, in order."""
        with meter(progress, records) as advance:
            for chunk in chunks(pb.RecordFields(fields=fields_of(row)) for row in items_of(records)):
                results = yield from self._match(chunk, limit)
                advance(len(chunk))
                yield results

    @call
    def resolve(
        self,
        fields: Mapping[str, object],
        *,
        id: str | int | None = None,
        limit: int | None = None,
        request_id: str | None = None,
    ) -> Plan[types.Resolved]:
        """Matches a record, stores it, and gives its entity, new or known."""
        request = build(
            pb.ResolveRecordRequest,
            collection=self.name,
            id=id,
            fields=fields_of(fields),
            limit=limit,
            request_id=request_id_or_new(request_id),
        )
        return read(types.Resolved, (yield from self._session.one(request)))

    @call
    def judge(
        self, left: str | int, right: str | int, judgement: types.Judgement, *, request_id: str | None = None
    ) -> Plan[types.Judged]:
        """Says for good that two records are the same or are not, or withdraws that."""
        request = build(
            pb.JudgeRecordsRequest,
            collection=self.name,
            left=left,
            right=right,
            judgement=judgement,
            request_id=request_id_or_new(request_id),
        )
        return read(types.Judged, (yield from self._session.one(request)))

    @call
    def entity(self, id: str) -> Plan[types.Entity]:
        """Gives an entity with all its records, by any id that it ever had."""
        return self._entity(entity=id)

    @call
    def entity_of(self, record: str | int) -> Plan[types.Entity]:
        """Gives the entity of a record, with all its records."""
        return self._entity(record=record)

    @streaming
    def reviews(self) -> Stream[types.DoubtfulPair]:
        """Gives the doubtful pairs that no verdict or merge has settled."""
        after = ""
        while True:
            page = yield from self._session.one(pb.ListReviewsRequest(collection=self.name, after=after))
            yield [read(types.DoubtfulPair, pair) for pair in page.pairs]
            if not (after := page.next):
                return

    def _match(self, records: list[pb.RecordFields], limit: int | None) -> Plan[list[types.EntityMatch]]:
        try:
            reply = yield from self._session.one(
                build(pb.MatchRecordsRequest, collection=self.name, records=records, limit=limit)
            )
        except InvalidError as error:
            if not is_too_long(error) or len(records) < 2:
                raise
            half = len(records) // 2
            return (yield from self._match(records[:half], limit)) + (yield from self._match(records[half:], limit))
        return [read(types.EntityMatch, result) for result in reply.results]

    def _entity(self, **by: object) -> Plan[types.Entity]:
        records, after = [], ""
        while True:
            page = yield from self._session.one(
                build(pb.GetEntityRequest, collection=self.name, after=after, limit=CHUNK_ITEMS, **by)
            )
            records += [read(types.Record, record) for record in page.records]
            if not (after := page.next):
                return read(types.Entity, page, records=tuple(records))
