"""A collection itself, and its records."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .. import _proto as pb
from .. import types
from .._chunks import Progress, chunks, furthest, meter, pieces
from .._convert import build, read
from .._plans import Plan, Stream, call, gathered, streaming
from .._rows import Columns, records_of
from .._session import CollectionHandle, Exchange, Upload, check_size, is_too_long, request_id_or_new
from .._tables import can_be_read_again
from .._values import several, text_of
from ..errors import InternalError, InvalidError

if TYPE_CHECKING:
    from typing_extensions import Unpack


class RecordCalls(CollectionHandle):
    @call
    def create(
        self, *, settings: types.Settings | None = None, shards: int | None = None, replicas: int | None = None
    ) -> Plan[types.CollectionInfo]:
        """Makes the collection, empty. A load makes it too."""
        return self._described(
            build(pb.CreateCollectionRequest, collection=self.name, settings=settings, shards=shards, replicas=replicas)
        )

    @call
    def info(self) -> Plan[types.CollectionInfo]:
        """Gives the collection's settings and size."""
        return self._described(pb.DescribeCollectionRequest(collection=self.name))

    @call
    def compact(self) -> Plan[types.CollectionInfo]:
        """Rewrites the collection without its deleted records."""
        return self._described(pb.CompactCollectionRequest(collection=self.name))

    @call
    def add_bk_tree(self, metric: str) -> Plan[types.CollectionInfo]:
        """Builds a BK-tree of a metric, and keeps one from then on."""
        return self._described(pb.AddBkTreeRequest(collection=self.name, metric=metric))

    @call
    def drop(self) -> Plan[None]:
        """Removes the collection and its files."""
        yield from self._session.one(pb.DropCollectionRequest(collection=self.name))

    @call
    def load(
        self,
        records: Iterable[Any],
        *,
        settings: types.Settings | None = None,
        replace: bool = False,
        bk_trees: Sequence[str] = (),
        shards: int | None = None,
        replicas: int | None = None,
        releases: Sequence[types.Release] = (),
        request_id: str | None = None,
        progress: Progress = False,
        **columns: Unpack[Columns],
    ) -> Plan[types.Loaded]:
        """Stores any number of texts, records or rows, all or none, and makes the collection if need be."""
        if isinstance(records, str | os.PathLike):
            raise InvalidError(
                f"`load` takes many records, and got one {type(records).__name__}: for a file, use `load_file`"
            )
        start = build(
            pb.LoadStart,
            collection=self.name,
            settings=settings,
            replace=replace,
            bk_trees=bk_trees,
            shards=shards,
            replicas=replicas,
            request_id=request_id_or_new(request_id),
        )
        commit = build(pb.LoadCommit, releases=releases)

        def messages() -> Iterator[pb.LoadRecordsRequest]:
            yield pb.LoadRecordsRequest(start=start)
            sent = 0
            for chunk in chunks(records_of(records, columns)):
                yield from (pb.LoadRecordsRequest(batch=batch) for batch in _batches(chunk))
                sent += len(chunk)
                reach(sent)
            yield pb.LoadRecordsRequest(commit=commit)

        with meter(progress, records) as advance:
            reach = furthest(advance)
            upload = Upload(pb.LoadRecordsRequest, messages, start.request_id, can_be_read_again(records))
            return read(types.Loaded, (yield from self._session.one(upload)))

    @call
    def put(
        self, records: Iterable[Any], *, request_id: str | None = None, **columns: Unpack[Columns]
    ) -> Plan[types.Stored]:
        """Stores up to 4 MiB of records, each in place of any that has its id."""
        request = pb.PutRecordsRequest(
            collection=self.name, records=records_of(records, columns), request_id=request_id_or_new(request_id)
        )
        return read(types.Stored, (yield from self._session.one(request)))

    @call
    def delete(self, ids: str | Iterable[object], *, request_id: str | None = None) -> Plan[types.Deleted]:
        """Removes records by id."""
        request = build(
            pb.DeleteRecordsRequest, collection=self.name, ids=ids, request_id=request_id_or_new(request_id)
        )
        return read(types.Deleted, (yield from self._session.one(request)))

    @call
    def get(self, id: str | int) -> Plan[types.Record]:
        """Reads one record, however long."""
        try:
            reply = yield from self._session.one(build(pb.GetRecordRequest, collection=self.name, id=id))
        except InvalidError as error:
            if not is_too_long(error):
                raise
            return (yield from gathered(self._export([id])))[0]
        return read(types.Record, reply.record)

    @streaming
    def export(self, *, ids: Iterable[object] | None = None) -> Stream[types.Record]:
        """Gives every record of one snapshot in order of id, or else the records with some ids."""
        if ids is None:
            yield from self._export([])
            return
        for chunk in chunks(map(text_of, several(ids))):
            # To the server, no ids mean all.
            if chunk:
                yield from self._export(chunk)

    def _export(self, ids: Sequence[object]) -> Stream[types.Record]:
        head, letters = None, []
        with Exchange(self._session, build(pb.ExportRecordsRequest, collection=self.name, ids=ids)) as exchange:
            while (reply := (yield from exchange.next())) is not None:
                records = list(reply.records)
                if head is not None:
                    letters.append(records[0].terms[0].text)
                    if reply.continues and len(records) == 1:
                        continue
                    head.terms[0].text = "".join(letters)
                    records[0], head = head, None
                if reply.continues:
                    head = records.pop()
                    letters = [head.terms[0].text]
                yield [read(types.Record, record) for record in records]
        if head is not None:
            raise InternalError("the server's reply ended inside a sequence")

    def _described(self, request: Any) -> Plan[types.CollectionInfo]:
        return read(types.CollectionInfo, (yield from self._session.one(request)).collection)


def _batches(chunk: list[pb.Record]) -> Iterator[pb.LoadBatch]:
    """A record that is larger than a chunk is alone in its chunk. If it is a sequence, it goes in parts."""
    if len(chunk) == 1 and len(chunk[0].terms) == 1:
        record = chunk[0]
        record.terms[0].text, *rest = pieces(record.terms[0].text)
        for piece in rest:
            yield pb.LoadBatch(records=[record], continues=True)
            record = pb.Record(id=record.id, terms=[pb.Term(text=piece)])
        chunk = [record]
    if chunk:
        batch = pb.LoadBatch(records=chunk)
        check_size(batch, f'the record "{chunk[0].id[:100]}"')
        yield batch
