"""Searches, comparisons, and measuring metrics."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .. import _proto as pb
from .. import types
from .._chunks import Progress, chunks
from .._convert import build, read, read_hits_only
from .._plans import Plan, Stream, call, streaming
from .._session import CollectionHandle, Handle, Upload, is_too_long, joined
from .._tables import items_of, texts_in
from .._values import text_of
from ..errors import InvalidError

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SearchCalls(CollectionHandle):
    @call
    def search(self, query: str, **options: Unpack[types.SearchOptions]) -> Plan[types.SearchResult]:
        """Finds the records that are most like a query, however many are asked for."""
        query, chosen = text_of(query), build(pb.SearchOptions, options)
        if options.get("limit") != 0:
            try:
                reply = yield from self._session.one(
                    build(pb.SearchRequest, collection=self.name, query=query, options=chosen)
                )
                return _reader(chosen)(query, reply.result)
            except InvalidError as error:
                if not is_too_long(error):
                    raise
        replies = yield from self._session.all(
            build(pb.StreamSearchRequest, collection=self.name, query=query, options=chosen)
        )
        (whole,) = joined(reply.result for reply in replies)
        return _reader(chosen)(query, whole)

    @streaming
    def search_batch(
        self, queries: Iterable[object], *, progress: Progress = False, **options: Unpack[types.SearchOptions]
    ) -> Stream[types.SearchResult]:
        """Gives a result for each of any number of queries, in order. A missing or blank one has no hits."""
        return self._search_batch(queries, build(pb.SearchOptions, options), progress)

    @call
    def compare(self, pairs: Iterable[Any], *, metric: str = "") -> Plan[list[types.Comparison]]:
        """Scores pairs of texts as a search of the collection would."""
        return _compare(self, pairs, metric=metric, collection=self.name)

    @call
    def evaluate(
        self, examples: Iterable[Any], *, metrics: Sequence[str] = (), limit: int | None = None, fit: bool = False
    ) -> Plan[types.Evaluated]:
        """Measures metrics on examples, each an input and what it should find. With `fit`, learns the blend too."""
        start = build(pb.EvaluateStart, collection=self.name, metrics=metrics, limit=limit, fit=fit)
        return _evaluate(self, start, "examples", [build(pb.Example, example) for example in items_of(examples)])

    @call
    def forget_blend(self) -> Plan[bool]:
        """Goes back to the default blend, and says whether there was a fitted one."""
        return bool((yield from self._session.one(pb.ForgetBlendRequest(collection=self.name))).forgotten)

    def _search_batch(
        self, queries: Iterable[object], options: pb.SearchOptions, progress: Progress
    ) -> Stream[types.SearchResult]:
        return self._session.batch(
            texts_in(queries),
            lambda chunk: pb.BatchSearchRequest(collection=self.name, queries=chunk, options=options),
            _reader(options),
            progress,
            queries,
        )


class ComparisonCalls(Handle):
    @call
    def compare(
        self, pairs: Iterable[Any], *, metric: str = "", fold: types.Folding | None = None
    ) -> Plan[list[types.Comparison]]:
        """Scores pairs of texts on their own."""
        return _compare(self, pairs, metric=metric, fold=fold)

    @call
    def evaluate_pairs(
        self, pairs: Iterable[Any], *, metrics: Sequence[str] = (), fold: types.Folding | None = None
    ) -> Plan[types.Evaluated]:
        """Measures metrics on judged pairs, each two texts and whether they match."""
        start = build(pb.EvaluateStart, metrics=metrics, fold=fold)
        return _evaluate(self, start, "pairs", [build(pb.JudgedPair, pair) for pair in items_of(pairs)])


def _reader(options: pb.SearchOptions) -> Callable[[str, pb.SearchResult], types.SearchResult]:
    if options.explain or options.include_spans or options.include_records:
        return lambda query, result: read(types.SearchResult, result, query=query)
    return read_hits_only


def _compare(handle: Handle, pairs: Iterable[Any], **options: object) -> Plan[list[types.Comparison]]:
    comparisons = []
    for chunk in chunks(build(pb.Pair, pair) for pair in items_of(pairs)):
        reply = yield from handle._session.one(build(pb.CompareRequest, pairs=chunk, **options))
        comparisons += [read(types.Comparison, each) for each in reply.comparisons]
    return comparisons


def _evaluate(handle: Handle, start: pb.EvaluateStart, field: str, items: list[Any]) -> Plan[types.Evaluated]:
    start.total = len(items)

    def messages() -> Iterator[pb.EvaluateRequest]:
        yield pb.EvaluateRequest(start=start)
        yield from (build(pb.EvaluateRequest, {field: chunk}) for chunk in chunks(items))

    return read(types.Evaluated, (yield from handle._session.one(Upload(pb.EvaluateRequest, messages))))
