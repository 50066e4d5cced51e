"""A column of a file, which is what every format gives and every later step takes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from l01bench.errors import InputError
from l01bench.system.machine import usable_cores

MAX_CELLS = 50_000_000
THREADS = min(4, usable_cores())
_SAMPLE_VALUES = 20_000
_WIDEST_FIXED_TEXT = 40


def fault(source: str, line: int, cause: str) -> InputError:
    return InputError(f"{source}, line {line}: {cause}")


def shown(cell: str) -> str:
    """A cell quoted for a message."""
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")


def text_array(texts: list[str]) -> np.ndarray:
    """In numpy's own text type every row takes the room of the longest, so long ones are shared."""
    is_long = max(map(len, texts), default=0) > _WIDEST_FIXED_TEXT
    return np.array(texts, object if is_long else str)


def check_size(source: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(f"{source}: has more than the limit of {MAX_CELLS:,} cells")


class Cells(NamedTuple):
    """Each different text once, in the order of first use, and each row's index among them."""

    values: list[str]
    codes: np.ndarray

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Cells":
        places: dict[str, int] = {}
        codes = np.fromiter((places.setdefault(text, len(places)) for text in texts), np.int32)
        return cls(list(places), codes)

    def counts(self) -> np.ndarray:
        return np.bincount(self.codes, minlength=len(self.values))

    def texts(self) -> list[str]:
        return [self.values[code] for code in self.codes.tolist()]

    def take(self, rows: np.ndarray) -> "Cells":
        codes = self.codes[rows]
        is_used = np.bincount(codes, minlength=len(self.values)) > 0
        values = [self.values[code] for code in np.flatnonzero(is_used).tolist()]
        return Cells(values, (np.cumsum(is_used, dtype=np.int32) - 1)[codes])


class Parsed(NamedTuple):
    """A column in which the bulk parser found only plain numbers and gaps."""

    numbers: np.ndarray
    decimal: str
    """Empty for numbers that were never text."""
    first_cells: Sequence[str]


@dataclass(frozen=True, eq=False)
class Column:
    source: str
    name: str
    lines: np.ndarray
    """The line of the file on which each row starts."""
    read_cells: Callable[[], Cells]
    """For a `parsed` column this goes through the file again, since its text is not kept."""
    parsed: Parsed | None = None
    declared: Literal["nominal", "numeric"] | None = None
    """What the file says that it is. A nominal cell is exact, and only an empty one is a gap."""

    @classmethod
    def of(cls, source: str, name: str, texts: Iterable[str], lines: np.ndarray) -> "Column":
        cells = Cells.of(texts)
        return cls(source, name, lines, lambda: cells)

    @cached_property
    def cells(self) -> Cells:
        return self.read_cells()

    @property
    def sample(self) -> Sequence[str]:
        """Some of its texts, at no cost."""
        return self.parsed.first_cells if self.parsed else self.cells.values[:_SAMPLE_VALUES]

    def take(self, rows: np.ndarray) -> "Column":
        return replace(
            self,
            lines=self.lines[rows],
            read_cells=lambda: self.cells.take(rows),
            parsed=self.parsed and self.parsed._replace(numbers=self.parsed.numbers[rows]),
        )

    def about(self, value: str, cause: str) -> str:
        """A message about the first cell that holds this text."""
        line = self.lines[np.argmax(self.cells.codes == self.cells.values.index(value))]
        return f"{self.source}, line {line}: {shown(value)} in column {shown(self.name)} {cause}"


@dataclass(frozen=True)
class ColumnTable:
    columns: list[Column]
    named: bool
    notes: list[str] = field(default_factory=list)
    label: str | None = None
    """The column that the file declares as its label."""
    subheadings: list[list[str]] = field(default_factory=list)
    """The rows between the header and the data, such as units, with a cell for each column."""
