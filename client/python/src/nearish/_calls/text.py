"""Correcting, annotating and transferring."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from .. import _proto as pb
from .. import types
from .._chunks import BYTES_PER_CHAR, CHUNK_BYTES, MESSAGE_BYTES, Progress, chunks, passages, pieces
from .._convert import build, read, read_hits
from .._plans import Plan, Stream, call, gathered, streaming
from .._session import CollectionHandle, Handle, Upload
from .._tables import items_of, texts_in
from .._values import text_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SPANS_PER_PART = CHUNK_BYTES // 16
_PASSAGE_CHARS = MESSAGE_BYTES // 2 // BYTES_PER_CHAR


class TextCalls(CollectionHandle):
    @call
    def annotate(self, text: str, **options: Unpack[types.AnnotateOptions]) -> Plan[types.AnnotateResult]:
        """Finds the collection's terms in a text. A mention's `start` and `end` index the string."""
        return (yield from gathered(self._annotate([text], options, False)))[0]

    @streaming
    def annotate_batch(
        self, texts: Iterable[object], *, progress: Progress = False, **options: Unpack[types.AnnotateOptions]
    ) -> Stream[types.AnnotateResult]:
        """Annotates any number of texts, in order."""
        return self._annotate(texts, options, progress)

    @call
    def correct(self, word: str | types.Word, **options: Unpack[types.CorrectOptions]) -> Plan[types.CorrectResult]:
        """Ranks the corrections of a word."""
        return (yield from gathered(self._correct([word], options, False)))[0]

    @streaming
    def correct_batch(
        self, words: Iterable[object], *, progress: Progress = False, **options: Unpack[types.CorrectOptions]
    ) -> Stream[types.CorrectResult]:
        """Corrects any number of words, in order."""
        return self._correct(words, options, progress)

    @call
    def correct_text(self, text: str, *, error_rate: float | None = None) -> Plan[types.Mended]:
        """Mends running text of any length."""
        mended, changes, before = [], [], 0
        for passage in passages(text_of(text), _PASSAGE_CHARS):
            request = build(pb.CorrectTextRequest, collection=self.name, text=passage, error_rate=error_rate)
            for reply in (yield from self._session.all(request)):
                mended.append(reply.text)
                changes += [
                    read(types.TextChange, change, start=before + change.start, end=before + change.end)
                    for change in reply.changes
                ]
            before += len(passage)
        return types.Mended(text="".join(mended), changes=tuple(changes))

    @call
    def train(
        self, pairs: Iterable[Any] = (), *, texts: Iterable[str | types.TrainingText] = ()
    ) -> Plan[types.Trained]:
        """Teaches the corrector, from pairs of a word as written and as meant, and from texts."""

        def messages() -> Iterator[pb.TrainRequest]:
            yield pb.TrainRequest(collection=self.name)
            for chunk in chunks(build(pb.Misspelling, pair) for pair in items_of(pairs)):
                yield pb.TrainRequest(pairs=chunk)
            for text in items_of(texts):
                yield from _in_parts(
                    text if isinstance(text, types.TrainingText) else types.TrainingText(clean=text_of(text))
                )
            yield pb.TrainRequest(commit=True)

        return read(types.Trained, (yield from self._session.one(Upload(pb.TrainRequest, messages))))

    @call
    def forget_training(self) -> Plan[bool]:
        """Goes back to the built-in model, and says whether there was a trained one."""
        return bool((yield from self._session.one(pb.ForgetTrainingRequest(collection=self.name))).forgotten)

    def _annotate(
        self, texts: Iterable[object], options: types.AnnotateOptions, progress: Progress
    ) -> Stream[types.AnnotateResult]:
        chosen = build(pb.AnnotateOptions, options)
        return self._session.batch(
            texts_in(texts),
            lambda chunk: pb.AnnotateRequest(collection=self.name, texts=chunk, options=chosen),
            lambda _, result: read(types.AnnotateResult, result),
            progress,
            texts,
        )

    def _correct(
        self, words: Iterable[object], options: types.CorrectOptions, progress: Progress
    ) -> Stream[types.CorrectResult]:
        chosen = build(pb.CorrectOptions, options)
        return self._session.batch(
            (build(pb.Word, word) for word in items_of(words)),
            lambda chunk: pb.CorrectRequest(collection=self.name, words=chunk, options=chosen),
            lambda word, result: read(types.CorrectResult, result, query=word.text, hits=read_hits(result.hits)),
            progress,
            words,
        )


class TransferCalls(Handle):
    @call
    def transfer(
        self, sections: Iterable[Any], target: str, *, equivalences: Iterable[Any] = ()
    ) -> Plan[list[types.TransferredSpan]]:
        """Places the spans of each section, a text and its spans, on another version of that text."""
        sources = [build(pb.TransferSection, section) for section in items_of(sections)]
        spellings = [build(pb.Equivalence, pair) for pair in items_of(equivalences)]

        def messages() -> Iterator[pb.TransferRequest]:
            yield from (pb.TransferRequest(equivalences=chunk) for chunk in chunks(spellings))
            parts = (part for section in sources for part in _section_parts(section))
            yield from (pb.TransferRequest(sections=chunk) for chunk in chunks(parts))
            yield from (pb.TransferRequest(target=piece) for piece in pieces(target))

        replies = yield from self._session.all(Upload(pb.TransferRequest, messages))
        return [read(types.TransferredSpan, span) for reply in replies for span in reply.spans]


def _in_parts(text: types.TrainingText) -> Iterator[pb.TrainRequest]:
    parts = [pb.TrainingText(name=text.name, noisy=None if text.noisy is None else "")]
    parts += [pb.TrainingText(clean=piece) for piece in pieces(text.clean)]
    parts += [pb.TrainingText(noisy=piece) for piece in pieces(text.noisy)] if text.noisy else []
    return (pb.TrainRequest(text=part, continues=number < len(parts)) for number, part in enumerate(parts, 1))


def _section_parts(section: pb.TransferSection) -> list[pb.TransferSection]:
    spans = [section.spans[at : at + _SPANS_PER_PART] for at in range(0, len(section.spans), _SPANS_PER_PART)]
    parts = [
        pb.TransferSection(text=text, spans=some, continues=True)
        for text, some in itertools.zip_longest(pieces(section.text), spans)
    ]
    parts[-1].continues = False
    return parts
