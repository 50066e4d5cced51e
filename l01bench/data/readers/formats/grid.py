"""Rows of cells as text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from l01bench.data.readers.cells import is_error
from l01bench.data.readers.column import Column, fault
from l01bench.errors import InputError

COMMENT_MARKS = ("#", "% ", "//")


def filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def is_comment(row: list[str]) -> bool:
    return row[0].startswith(COMMENT_MARKS) and not (is_error(row[0]) and filled(row) > 1)


class Merged(NamedTuple):
    """Cells that a workbook shows as one, and whose value it stores in the first alone."""

    name: str
    rows: range
    columns: range


@dataclass
class TextGrid:
    """The rows of a file that are not blank, and their line numbers."""

    source: str
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)

    def add(self, line: int, row: list[str]) -> None:
        self.rows.append(row)
        self.lines.append(line)

    def after(self, count: int) -> "TextGrid":
        return TextGrid(self.source, self.rows[count:], self.lines[count:])

    def require_width(self, width: int) -> None:
        for line, row in zip(self.lines, self.rows, strict=True):
            if len(row) != width:
                raise fault(self.source, line, f"has {len(row)} cells where the table has {width}")

    def columns(self, names: Sequence[str], strip: bool = True) -> list[Column]:
        """The grid by columns. Every row must have a cell for each name."""
        if not self.rows:
            raise InputError(f"{self.source}: has no rows of data")
        self.require_width(len(names))
        lines = np.array(self.lines)
        return [
            Column.of(self.source, name, map(str.strip, texts) if strip else texts, lines)
            for name, texts in zip(names, zip(*self.rows, strict=True), strict=True)
        ]
