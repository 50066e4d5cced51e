"""Dates in a pattern of Java's SimpleDateFormat, as ARFF declares them."""

import re
from contextlib import suppress
from datetime import datetime

_PIECE = re.compile(r"'((?:[^']|'')*)'|([A-Za-z])\2*|.")
_DIRECTIVES = {
    "yy": "%y", "y": "%Y", "YY": "%y", "Y": "%Y", "M": "%m", "MM": "%m", "MMM": "%b", "MMMM": "%B",
    "d": "%d", "D": "%j", "E": "%a", "EEEE": "%A", "H": "%H", "k": "%H", "h": "%I", "a": "%p",
    "m": "%M", "s": "%S", "S": "%f", "z": "%Z", "Z": "%z", "X": "%z",
}  # fmt: skip


def as_directives(pattern: str) -> str | None:
    """For `strptime`, or None if it has no match for some letter."""
    pieces = []
    for piece in _PIECE.finditer(pattern):
        if not piece[2]:
            text = piece[0] if piece[1] is None else piece[1].replace("''", "'") or "'"
            pieces.append(text.replace("%", "%%"))
        elif directive := _DIRECTIVES.get(piece[0]) or _DIRECTIVES.get(piece[2]):
            pieces.append(directive)
        else:
            return None
    return "".join(pieces)


def respelt(cell: str, directives: str) -> str | None:
    """In a spelling that leaves no doubt, or None if the cell does not fit."""
    if "%y" not in directives.lower():  # as in Java
        cell, directives = f"1970 {cell}", f"%Y {directives}"
    # Java also takes a full year where the pattern has a short one.
    for each in (directives, directives.replace("%y", "%Y")):
        with suppress(ValueError, re.error):
            moment = datetime.strptime(cell, each)
            # Two digits stay two, since only the whole column can show their century.
            return f"{moment:%d %b %y %H:%M:%S.%f%z}" if "%y" in each else moment.isoformat()
    return None
