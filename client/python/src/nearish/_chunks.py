"""Cuts what a user gives into the contents of messages."""

import contextlib
import re
from collections.abc import Callable, Iterable, Iterator, Sized
from typing import Any, TypeVar

from google.protobuf.message import Message

T = TypeVar("T")
Progress = bool | Callable[[int], object]
"""True for a bar, or a function that is told how many more items, or bytes of a file, are done."""

MESSAGE_BYTES = 4 << 20
CHUNK_BYTES = 256 << 10
CHUNK_ITEMS = 1000
BYTES_PER_CHAR = 4
CHUNK_CHARS = CHUNK_BYTES // BYTES_PER_CHAR
# A paragraph, or else a sentence, or else a word that no hyphen breaks.
_ENDINGS = [re.compile(f"(?s).*{ending}") for ending in (r"\n\r?\n", r"\.\s", r"\w\s")]


def chunks(items: Iterable[T]) -> Iterator[list[T]]:
    """Groups texts or messages. No items give one empty chunk, so that the server still checks the request."""
    chunk: list[T] = []
    size = 0
    for item in items:
        more = item.ByteSize() if isinstance(item, Message) else BYTES_PER_CHAR * len(str(item))
        if chunk and (size + more > CHUNK_BYTES or len(chunk) == CHUNK_ITEMS):
            yield chunk
            chunk, size = [], 0
        chunk.append(item)
        size += more
    yield chunk


def pieces(text: str) -> list[str]:
    """Cuts a text anywhere. There is at least one piece."""
    return [text[start : start + CHUNK_CHARS] for start in range(0, len(text) or 1, CHUNK_CHARS)]


def passages(text: str, length: int) -> Iterator[str]:
    """Cuts a text where that does least harm to its reading. There is at least one passage."""
    start = 0
    while len(text) - start > length:
        cuts = (ending.match(text, start + length // 2, start + length) for ending in _ENDINGS)
        end = next((cut.end() for cut in cuts if cut), start + length)
        yield text[start:end]
        start = end
    yield text[start:]


@contextlib.contextmanager
def meter(progress: Progress, source: Any, **look: Any) -> Iterator[Callable[[int], object]]:
    """Gives the function to tell of finished items. `look` is for the bar."""
    if callable(progress):
        yield progress
    elif not progress:
        yield lambda _: None
    else:
        try:
            from tqdm.auto import tqdm
        except ImportError:
            raise ImportError("a progress bar needs tqdm: pip install tqdm") from None
        with tqdm(total=len(source) if isinstance(source, Sized) else None, **look) as bar:
            yield bar.update


def furthest(advance: Callable[[int], object]) -> Callable[[int], None]:
    """Gives the function to tell how far an attempt has come, so that a second one counts nothing twice."""
    told = 0

    def reach(done: int) -> None:
        nonlocal told
        if done > told:
            advance(done - told)
            told = done

    return reach
