"""Searches inside long sequences."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .. import _proto as pb
from .. import types
from .._chunks import Progress
from .._convert import build, read
from .._plans import Plan, Stream, call, gathered, streaming
from .._session import CollectionHandle, Handle
from .._tables import items_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SequenceCalls(CollectionHandle):
    @call
    def align(self, query: str, **options: Unpack[types.AlignOptions]) -> Plan[types.AlignResult]:
        """Finds where parts of a query are like parts of the stored sequences."""
        return (yield from gathered(self._align([query], options, False)))[0]

    @streaming
    def align_batch(
        self, queries: Iterable[Any], *, progress: Progress = False, **options: Unpack[types.AlignOptions]
    ) -> Stream[types.AlignResult]:
        """Aligns any number of queries, in order. Each is its letters, or an id and its letters."""
        return self._align(queries, options, progress)

    @call
    def locate(self, pattern: str, **options: Unpack[types.LocateOptions]) -> Plan[types.LocateResult]:
        """Finds every place where a whole pattern occurs within some edits."""
        return (yield from gathered(self._locate([pattern], options, False)))[0]

    @streaming
    def locate_batch(
        self, patterns: Iterable[Any], *, progress: Progress = False, **options: Unpack[types.LocateOptions]
    ) -> Stream[types.LocateResult]:
        """Locates any number of patterns, in order. Each is its letters, or an id and its letters."""
        return self._locate(patterns, options, progress)

    def _align(self, queries: Any, options: types.AlignOptions, progress: Progress) -> Stream[types.AlignResult]:
        return self._answer(pb.AlignRequest, build(pb.AlignOptions, options), types.AlignResult, queries, progress)

    def _locate(self, queries: Any, options: types.LocateOptions, progress: Progress) -> Stream[types.LocateResult]:
        return self._answer(pb.LocateRequest, build(pb.LocateOptions, options), types.LocateResult, queries, progress)

    def _answer(self, request: Any, options: Any, kind: Any, queries: Any, progress: Progress) -> Stream[Any]:
        return self._session.batch(
            (build(pb.SequenceQuery, ("", query) if isinstance(query, str) else query) for query in items_of(queries)),
            lambda chunk: request(collection=self.name, queries=chunk, options=options),
            lambda _, result: read(kind, result),
            progress,
            queries,
        )


class PairCalls(Handle):
    @call
    def align_pair(
        self,
        a: str,
        b: str,
        *,
        local: bool = False,
        alphabet: types.Alphabet | None = None,
        scores: types.Scores | None = None,
        fold: types.Folding | None = None,
    ) -> Plan[types.AlignedPair]:
        """Gives the best alignment of the whole of two strings, or with `local` of their most alike parts."""
        request = build(pb.AlignPairRequest, a=a, b=b, local=local, alphabet=alphabet, scores=scores, fold=fold)
        return read(types.AlignedPair, (yield from self._session.one(request)))
