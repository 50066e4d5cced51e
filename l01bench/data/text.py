"""Bytes to text, however the editor saved them."""

import codecs
import io
import re

import numpy as np

from l01bench.data.files import MAX_BYTES, FilePath, read_bytes
from l01bench.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Western text has accents among ASCII letters. Other scripts, read as Western, turn into runs
# of accents, or into symbols inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|\ufffd|[A-Za-z][\x80-\x9f¡-¬®¯±³¶¸¹¼-¿‚ƒ„†‡ˆ‰‹›][a-z]")


def read_text(path: FilePath, max_bytes: int = MAX_BYTES, encoding: str | None = None) -> str:
    """The text of a file, with every line end as ``\\n``."""
    return decode(read_bytes(path, max_bytes), str(path), encoding)[0]


def known_encoding(head: bytes, given: str | None) -> str | None:
    """The encoding that the file marks, or that the user gave, or that its zero bytes show."""
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    return marked or given or _wide_encoding(head)


def decode(
    data: bytes, source: str, encoding: str | None = None, first_line: int = 1
) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be assumed."""
    notes = []
    known = known_encoding(data, encoding)
    try:
        text = data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        if known:
            line = data.count(b"\n", 0, error.start) + first_line
            raise InputError(f"{source}, line {line}: is not valid {known}") from None
        text = _western(data, source, first_line)
        notes.append("The file is not UTF-8 and was read as Windows-1252 (option `encoding`).")
    except (LookupError, ValueError):
        raise InputError(f"{source}: {known!r} is not a text encoding") from None
    # Joined files have marks in the middle; DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if "\r" in text:
        text = _with_plain_line_ends(text)
    codes = np.frombuffer(data, np.uint8)
    if codes.min(initial=32) < 9 or (codes - 14).min(initial=32) < 18:  # quicker than the search
        _refuse_binary(text, source, first_line)
    return text, notes


def _with_plain_line_ends(text: str) -> str:
    if "\r\r\n" in text:
        text = text.replace("\r\r\n", "\n")
    return io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where the zero bytes of ASCII characters fall."""
    head = data[:4096]
    zeros = tuple(head[i::4].count(0) > len(head) / 8 for i in range(4))
    return {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _western(data: bytes, source: str, first_line: int) -> str:
    text = data.decode("cp1252", errors="replace")
    _refuse_binary(text, source, first_line)
    if re.search(r"[^\x00-\x7f\ufffd]", data.decode("utf-8", errors="ignore")):
        doubt = re.search(r"\ufffd", text := data.decode("utf-8", errors="replace"))
    else:
        doubt = _NOT_WESTERN.search(text)
    if doubt:
        line = first_line + text.count("\n", 0, doubt.start())
        raise InputError(
            f"{source}, line {line}: is neither UTF-8 nor Western "
            "European text; save it as UTF-8, or for a data file give the option `encoding` "
            "(such as cp1250, cp1251, gbk or shift_jis)"
        )
    return text


def _refuse_binary(text: str, source: str, first_line: int) -> None:
    if control := _CONTROL.search(text):
        line = first_line + text.count("\n", 0, control.start())
        raise InputError(
            f"{source}, line {line}: holds the control character {control.group()!r}, "
            "so this is not a text file"
        )
