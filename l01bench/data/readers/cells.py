"""What a cell says: a number in some local spelling, a word, or nothing."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

MISSING = ("", "?", "na", "n/a", "nan", "null", "#n/a", "<null>", "<na>")
DASHES = frozenset(dash * length for dash in "-‐‒–—―−" for length in (1, 2, 3))
"""Gaps among numbers. Among words a dash may be a value, as beside +."""

# In every language most errors end in ! or ?, but #N/A does not. Hashes fill too narrow a cell.
_ERROR = re.compile(
    r"#[¡¿]?[^\W\da-z][^\sa-z!?]{1,18}[!?]|#{3,}|(?:Err|Error|Erreur|Fehler) ?: ?[57]\d\d"
    r"|#(?:N/[ABD]|N\.A\.|NV|I/[TI]|Н/Д|Δ/Υ|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA)"
    r"|(?i:#(?:div/0!|value!|ref!|num!|name\?|null!|error))"
)

_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})
_ONES = bytes.maketrans(b"23456789", b"1" * 8)
_DIGITS = re.compile(rb"-?[0-9]*\.?[0-9]+")
_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"


def _patterns(point: str, other: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    plain = rf"[-+]?(?:[0-9]++[{point}]?[0-9]*+|[{point}][0-9]++){_EXPONENT}"
    grouped = rf"[-+]?[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})++(?:[{point}][0-9]*+)?"
    return re.compile(plain), re.compile(grouped)


_OTHER = {".": ",", ",": "."}
_PATTERNS = {point: _patterns(point, other) for point, other in _OTHER.items()}
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def tidy(cell: str) -> str:
    """The cell with plain characters and single spaces."""
    if cell.isascii():
        return " ".join(cell.split())
    return " ".join(unicodedata.normalize("NFKC", cell).replace("\u200b", "").split())


def key(cell: str) -> str:
    """What is equal for cells that differ only by case or spaces."""
    return tidy(cell).casefold()


def is_error(cell: str) -> bool:
    """Whether it is what a spreadsheet shows for a formula that failed, such as #DIV/0!."""
    return bool(_ERROR.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    cell = _bare(cell)
    return any(pattern.fullmatch(cell) for pair in _PATTERNS.values() for pattern in pair)


def plain_signs(cell: str) -> str:
    """The cell with plain characters, and with typographic minus signs and apostrophes undone."""
    return cell if cell.isascii() else tidy(cell).translate(_SIGNS)


def shapes_of(texts: list[str]) -> list[str] | None:
    """The texts with every digit but 0 as 1. A million values have only a few shapes to judge."""
    shapes = "\n".join(texts).encode().translate(_ONES).decode().split("\n")
    return shapes if len(shapes) == len(texts) else None


def numbers_by_shape(texts: list[str], one: Callable[[str], float], decimal: str) -> np.ndarray:
    """`one` of each text. Where that only strips a text of its marks, all are done at once."""
    shapes = shapes_of(texts) or texts
    marks = bytes(set(range(256)) - set(f"0123456789-\n{decimal}".encode()))

    def stripped(text: str) -> bytes:
        return text.encode().translate(bytes.maketrans(b",", b"."), marks)

    odd = set()
    for shape in set(shapes):
        digits = stripped(shape)
        if not _DIGITS.fullmatch(digits) or float(digits) != one(shape):
            odd.add(shape)
    others = [i for i, shape in enumerate(shapes) if shape in odd] if odd else []
    plain = texts.copy()
    for i in others:
        plain[i] = "0"
    values = np.fromiter(map(float, stripped("\n".join(plain)).split(b"\n")), float, len(texts))
    values[others] = [one(texts[i]) for i in others]
    return values


def _bare(cell: str) -> str:
    # A leading apostrophe is how a spreadsheet marks a number stored as text.
    return plain_signs(cell).strip("' ")


@dataclass(frozen=True)
class Notation:
    """How a file writes numbers and gaps.

    ``grouping`` is whether the other mark is known to group thousands. Unless it is, 1,234 in a
    file of decimal points could be a slip for 1.234, and is not read at all.
    """

    decimal: str = "."
    grouping: bool = False
    missing: frozenset[str] = frozenset(MISSING)

    @classmethod
    def infer(cls, cells: Iterable[str], missing: frozenset[str]) -> "Notation | None":
        """The decimal mark that most cells need, or None if no cell tells."""
        marked = [_bare(cell) for cell in set(cells) if "," in cell or "." in cell]
        telling = (cell for cell in marked if is_number(cell) and not _EITHER.fullmatch(cell))
        if not any("," in cell and is_number(cell) for cell in marked):
            return cls(missing=missing) if any(cell.count(".") == 1 for cell in telling) else None
        return cls._by_vote(list(telling), missing)

    @classmethod
    def _by_vote(cls, telling: list[str], missing: frozenset[str]) -> "Notation | None":
        if not telling:
            return None
        votes = {
            point: sum(bool(plain.fullmatch(cell) or grouped.fullmatch(cell)) for cell in telling)
            for point, (plain, grouped) in _PATTERNS.items()
        }
        decimal = max(votes, key=votes.__getitem__)
        grouped = _PATTERNS[decimal][1]
        grouping = any(_OTHER[decimal] in cell and grouped.fullmatch(cell) for cell in telling)
        return cls(decimal, grouping, missing)

    def is_missing(self, cell: str) -> bool:
        if (len(cell) <= self._longest_gap and key(cell) in self.missing) or is_error(cell):
            return True
        return bool(self.sentinels) and self.number(cell) in self.sentinels

    def gap_spellings(self) -> set[str]:
        """The usual ways of writing the gaps, for a parser that compares exactly."""
        cases = (str.lower, str.upper, str.title)
        spelt = {case(gap) for gap in self.missing for case in cases}
        return spelt | ({"NaN"} if "nan" in self.missing else set())

    @cached_property
    def _longest_gap(self) -> int:
        """With room for stray spaces."""
        return max(map(len, self.missing), default=0) + 4

    @cached_property
    def sentinels(self) -> frozenset[float]:
        """Numbers such as -999 that stand for a gap, however many decimals they are given."""
        numbers = (self.number(gap) for gap in self.missing)
        return frozenset(number for number in numbers if number is not None)

    def among_numbers(self) -> "Notation":
        """`NA` or a dash may be a real category, but among numbers it can only be a gap."""
        return replace(self, missing=self.missing | set(MISSING) | DASHES)

    def number(self, cell: str) -> float | None:
        plain, grouped = _PATTERNS[self.decimal]
        cell = _bare(cell)
        if not plain.fullmatch(cell):
            if not grouped.fullmatch(cell) or (not self.grouping and _EITHER.fullmatch(cell)):
                return None
            cell = re.sub(f"[{_OTHER[self.decimal]} ']", "", cell)
        return float(cell.replace(",", "."))
