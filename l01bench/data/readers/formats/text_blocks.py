"""A text file in blocks of whole lines, so that a large one is never held in memory."""

import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, NamedTuple

import numpy as np

from l01bench.data.text import decode, known_encoding

SAMPLE_BYTES = 2**17
BLOCK_BYTES = 2**22
TAIL_BYTES = 2**14
"""The last block is short, since it is searched row by row for totals and remarks."""
_LEAST_SAMPLE_LINES = 10
_LEAST_BLOCK_LINES = 1300
_MOST_LINES_IN_A_CELL = 1000


class Block(NamedTuple):
    data: bytes
    """UTF-8, with lines that end in \\n or \\r\\n."""
    lines: range
    is_last: bool

    @property
    def text(self) -> str:
        return (self.data.replace(b"\r", b"") if b"\r" in self.data else self.data).decode()


def occurrences(data: bytes, character: str) -> int:
    """Of an ASCII character, several times as fast as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord(character)))


class TextFile:
    def __init__(self, open_: Callable[[], IO[bytes]], source: str, encoding: str | None) -> None:
        self.source, self._open = source, open_
        self.notes: list[str] = []
        with open_() as stream:
            head = stream.read(SAMPLE_BYTES)
            self._encoding = known_encoding(head, encoding)
            if not _can_cut_at_line_feeds(head, self._encoding):
                text, self.notes = decode(head + stream.read(), source, encoding)
                data, self._encoding = text.encode(errors="replace"), "utf-8"
                self._open = lambda: io.BytesIO(data)

    def head(self, scale: int = 1) -> str:
        return next(self.blocks(scale)).text

    def whole(self) -> str:
        return "".join(block.text for block in self.blocks())

    def blocks(self, sample_scale: int = 1, least_lines: int = 0) -> Iterator[Block]:
        """A sample from the top, which is all of a small file, and then the rest."""
        with self._open() as stream:
            end, line = stream.seek(0, io.SEEK_END), 1
            stream.seek(0)
            size, least_lines = SAMPLE_BYTES * sample_scale, least_lines + _LEAST_SAMPLE_LINES
            while True:
                left = end - (start := stream.tell())
                size = left if left < 2 * TAIL_BYTES else min(size, left - TAIL_BYTES)
                data = _whole_rows(stream, size, least_lines)
                if not _is_plain_ascii(data):
                    text, notes = decode(data, self.source, self._encoding, line)
                    self.notes += [note for note in notes if note not in self.notes]
                    data = text.encode(errors="replace")
                count = occurrences(data, "\n")
                is_last = not start < stream.tell() < end
                yield Block(data, range(line, line + count), is_last)
                if is_last:
                    return
                line, size, least_lines = line + count, _block_size(data, count), 0


def _is_plain_ascii(data: bytes) -> bool:
    """With no control characters but tabs and whole line ends."""
    if not data.isascii():
        return False
    codes = np.frombuffer(data + b" " if data.endswith(b"\r") else data, np.uint8)
    places = np.flatnonzero(codes < ord(" "))
    controls = codes[places]
    is_return = controls == ord("\r")
    return bool(
        (is_return | (controls == ord("\n")) | (controls == ord("\t"))).all()
        and (codes[places[is_return] + 1] == ord("\n")).all()
    )


def _block_size(last: bytes, lines: int) -> int:
    """pandas has a cost for each column of each block, so wide rows need larger blocks."""
    return min(8 * BLOCK_BYTES, max(BLOCK_BYTES, _LEAST_BLOCK_LINES * len(last) // max(lines, 1)))


def _can_cut_at_line_feeds(head: bytes, encoding: str | None) -> bool:
    with suppress(LookupError, ValueError):  # `decode` reports an unknown encoding
        return '"\n'.encode(encoding or "utf-8") == b'"\n' and (b"\n" in head or b"\r" not in head)
    return False


def _whole_rows(stream: IO[bytes], size: int, least_lines: int) -> bytes:
    """At least this much, up to the end of a line that is not inside a quoted cell."""
    parts = [stream.read(size), stream.readline()]
    lines = occurrences(parts[0], "\n") if least_lines else 0
    while lines < least_lines and parts[-1]:
        parts.append(stream.readline())
        lines += 1
    quotes = sum(occurrences(part, '"') for part in parts if b'"' in part)
    for _ in range(_MOST_LINES_IN_A_CELL):
        if quotes % 2 == 0:
            break
        parts.append(stream.readline())
        quotes += parts[-1].count(b'"')
    return b"".join(parts)
