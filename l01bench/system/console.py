"""Text for a console that is not UTF-8, where a lost minus sign would change a figure."""

import codecs
import re
import unicodedata

PLAINLY = "l01bench.plainly"
_PLAIN = {
    "−": "-", "–": "-", "—": "-", "±": "+-", "×": "x", "≥": ">=", "≤": "<=", "†": "+", "‡": "!",
    "°": "*", "‖": "|", "·": ".", "²": "^2", "√": "sqrt", "’": "'", "─": "-", "…": "...",
}  # fmt: skip


def _plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower().replace("lamda", "lambda")
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN.get(character) or bare or "?"


codecs.register_error(PLAINLY, _plainly)


def fitted(text: str, encoding: str) -> str:
    return text.encode(encoding, PLAINLY).decode(encoding)


def printable(text: str) -> str:
    """One line, with no control characters for a terminal or a table to act on."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e]", " ", text)
