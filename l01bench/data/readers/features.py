"""Columns of text to features and labels.

Each function takes the same column of every file: the training file, then any test file.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from l01bench.data.readers.cells import Notation, is_number, is_quantity, key, tidy
from l01bench.data.readers.grid import Column, check_size, shown
from l01bench.errors import InputError

MAX_LEVELS = 1000
_ID_NAME = re.compile(r"(?i:(.*[ _.])?id|index|#|no\.?|row|unnamed: 0)|.*[a-z]I[dD]")


@dataclass
class Encoder:
    """Turns columns into arrays, and keeps notes of what it did."""

    notation: Notation
    notes: list[str] = field(default_factory=list)

    def labels(self, parts: Sequence[Column]) -> list[np.ndarray]:
        if self._is_numeric(parts[0], is_number):
            values = [self._numbers(part) for part in parts]
            whole = all(((v == v.round()) & (abs(v) < 2**53)).all() for v in values)
            return [v.astype(int) for v in values] if whole else values
        spelling = self._spellings(parts)
        return [np.array([spelling[cell] for cell in part.cells]) for part in parts]

    def features(self, parts: Sequence[Column]) -> tuple[list[str], list[np.ndarray]]:
        """The names, and a block of shape (rows, names) for each file. Empty if dropped."""
        train = parts[0]
        if all(map(self.notation.is_missing, train.cells)):
            return self._dropped(train, "it is empty")
        if not self._is_numeric(train, is_quantity):
            return self._one_hot(parts)
        values = [self._numbers(part) for part in parts]
        if _is_row_number(train, values[0]):
            return self._dropped(train, "it numbers the rows")
        return [train.name], [v[:, None] for v in values]

    def _dropped(self, column: Column, why: str) -> tuple[list[str], list[np.ndarray]]:
        self.notes.append(f"Dropped the column {shown(column.name)}: {why}.")
        return [], []

    def _is_numeric(self, column: Column, looks_numeric: Callable[[str], bool]) -> bool:
        """Whether most cells or most values are numbers, so that the others need explaining."""
        if column.categorical:
            return False
        counts = {c: n for c, n in Counter(column.cells).items() if not self.notation.is_missing(c)}
        numbers = [n for cell, n in counts.items() if looks_numeric(cell)]
        return 2 * sum(numbers) > sum(counts.values()) or 2 * len(numbers) > len(counts)

    def _numbers(self, column: Column) -> np.ndarray:
        values = {}
        for cell in dict.fromkeys(column.cells):
            value = math.nan if self.notation.is_missing(cell) else self.notation.number(cell)
            if value is None or math.isinf(value):
                raise column.fault(column.cells.index(cell), _why_not_a_number(cell, value))
            values[cell] = value
        return np.array([values[cell] for cell in column.cells])

    def _spellings(self, parts: Sequence[Column]) -> dict[str, str]:
        """Each cell's commonest spelling among those that differ only in how they were typed."""
        counts = Counter(cell for part in parts for cell in part.cells)
        chosen: dict[str, str] = {}
        spelling = {
            cell: chosen.setdefault(_level(cell), tidy(cell))
            for cell, _ in counts.most_common()
            if not self.notation.is_missing(cell)
        }
        merged = [f"{shown(a)} as {shown(b)}" for a, b in spelling.items() if tidy(a) != b]
        if merged:
            more = ", and others" if len(merged) > 5 else ""
            self.notes.append(f"In {shown(parts[0].name)}, read {', '.join(merged[:5])}{more}.")
        return spelling

    def _one_hot(self, parts: Sequence[Column]) -> tuple[list[str], list[np.ndarray]]:
        train = parts[0]
        present = [_level(cell) for cell in train.cells if not self.notation.is_missing(cell)]
        count = len(set(present))
        is_id = count == len(present) > 3 or count > max(20, len(present) / 2)
        if is_id and not train.categorical:
            return self._dropped(train, "its text differs from row to row, like a name or an id")
        if count > MAX_LEVELS:
            raise InputError(
                f"{train.source}: the text column {shown(train.name)} has {count:,} values, above "
                f"the limit of {MAX_LEVELS:,}; list it in the option `drop`"
            )
        spelling = self._spellings(parts)
        levels = sorted({spelling[cell] for cell in train.cells if cell in spelling}, key=key)
        self.notes.append(f"One-hot encoded the text column {shown(train.name)} ({count} values).")
        if unseen := set(spelling.values()) - set(levels):
            self.notes.append(
                f"Values of {shown(train.name)} found only in the test file, such as "
                f"{shown(min(unseen))}, are all zeros."
            )
        position = {level: i for i, level in enumerate(levels)}
        # One row for each level, then one for an unseen value and one for a missing cell.
        table = np.vstack([np.eye(count), np.zeros(count), np.full(count, np.nan)])
        blocks = []
        for part in parts:
            check_size(part.source, len(part.cells), count)
            codes = [position.get(spelling[c], -2) if c in spelling else -1 for c in part.cells]
            blocks.append(table[codes])
        return [f"{train.name}={level}" for level in levels], blocks


def _level(cell: str) -> str:
    # Some files, such as the test file of UCI's Adult, end each row with a full stop.
    return key(cell).removesuffix(".")


def _is_row_number(column: Column, values: np.ndarray) -> bool:
    """An id leaks the label whenever the file is sorted by class."""
    if len(np.unique(values)) < len(values) or (values != values.round()).any():
        return False
    counts_up = values[0] in (0, 1) and len(values) > 10 and bool((np.diff(values) == 1).all())
    return bool(_ID_NAME.fullmatch(column.name)) or (column.name == "column 0" and counts_up)


def _why_not_a_number(cell: str, value: float | None) -> str:
    if value is not None:
        return "is too large for a floating-point number"
    if is_number(cell):
        return "has a doubtful decimal mark; correct it, or set the option `decimal` to '.' or ','"
    return (
        "is not a plain number, though much of the column is numeric; correct it, list the value "
        "in the option `missing`, or list the column in `categorical` or `drop`"
    )
