"""What a cell says: a number in some local spelling, a word, or nothing."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

MISSING = ("", "?", "na", "n/a", "nan", "null", "#n/a")

_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})
_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"


def _patterns(point: str, other: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    plain = rf"[-+]?(?:[0-9]++[{point}]?[0-9]*+|[{point}][0-9]++){_EXPONENT}"
    grouped = rf"[-+]?[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})++(?:[{point}][0-9]*+)?"
    return re.compile(plain), re.compile(grouped)


_OTHER = {".": ",", ",": "."}
_PATTERNS = {point: _patterns(point, other) for point, other in _OTHER.items()}
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_QUANTITY = re.compile(
    r"[-(<>~]?[$€£¥]? ?-?[0-9][0-9.,]*+(?: ?[%$€£¥)]| [^\W\d]{1,4}| ?[kcm][gm])?"
)


def tidy(cell: str) -> str:
    """The cell with plain characters and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", cell).replace("\u200b", "").split())


def key(cell: str) -> str:
    """What is equal for cells that differ only by case or spaces."""
    return tidy(cell).casefold()


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    cell = _bare(cell)
    return any(pattern.fullmatch(cell) for pair in _PATTERNS.values() for pattern in pair)


def is_quantity(cell: str) -> bool:
    """Whether the cell is a number, perhaps with a unit, a currency or a per cent sign."""
    return is_number(cell) or bool(_QUANTITY.fullmatch(tidy(cell)))


def _bare(cell: str) -> str:
    # A leading apostrophe is how a spreadsheet marks a number stored as text.
    return (cell if cell.isascii() else tidy(cell).translate(_SIGNS)).strip("' ")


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
    def infer(cls, cells: Iterable[str], missing: frozenset[str]) -> "Notation":
        """The decimal mark that most cells need."""
        marked = [_bare(cell) for cell in set(cells) if "," in cell or "." in cell]
        if not any("," in cell for cell in marked):
            return cls(missing=missing)
        telling = [cell for cell in marked if not _EITHER.fullmatch(cell)]
        votes = {
            point: sum(bool(plain.fullmatch(cell) or grouped.fullmatch(cell)) for cell in telling)
            for point, (plain, grouped) in _PATTERNS.items()
        }
        decimal = max(votes, key=votes.__getitem__)
        grouped = _PATTERNS[decimal][1]
        grouping = any(_OTHER[decimal] in cell and grouped.fullmatch(cell) for cell in telling)
        return cls(decimal, grouping, missing)

    def is_missing(self, cell: str) -> bool:
        return key(cell) in self.missing

    def number(self, cell: str) -> float | None:
        plain, grouped = _PATTERNS[self.decimal]
        cell = _bare(cell)
        if not plain.fullmatch(cell):
            if not grouped.fullmatch(cell) or (not self.grouping and _EITHER.fullmatch(cell)):
                return None
            cell = re.sub(f"[{_OTHER[self.decimal]} ']", "", cell)
        return float(cell.replace(",", "."))
