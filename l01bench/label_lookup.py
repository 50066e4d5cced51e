"""Which class a key names, when keys and labels may be of different types."""

import unicodedata
from collections.abc import Sequence
from math import isfinite
from typing import Any

_TRUTHS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}


def classes_named(key: object, classes: Sequence[Any]) -> list[Any]:
    """The strictest reading that fits wins, so that the text labels 1 and 01 stay apart."""
    for read in (_text, _meaning, _truth):
        if found := [label for label in classes if read(label) == read(key)]:
            return found
    return []


def _text(label: object) -> str:
    return label.decode() if isinstance(label, bytes) else str(label)


def _meaning(label: object) -> str | float:
    """Alike for 1, 1.0, +1 and 01, and for words that differ only in case."""
    text = unicodedata.normalize("NFC", _text(label)).strip().casefold()
    try:
        return number if isfinite(number := float(text)) else text
    except ValueError:
        return text


def _truth(label: object) -> str | float:
    return _TRUTHS.get(str(_meaning(label)), _meaning(label))
