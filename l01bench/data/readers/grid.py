"""Cells as text, before anything is decided about their meaning."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from l01bench.errors import InputError

MAX_CELLS = 50_000_000


def fault(source: str, line: int, cause: str) -> InputError:
    return InputError(f"{source}, line {line}: {cause}")


def shown(cell: str) -> str:
    """A cell quoted for a message."""
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")


def filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def is_comment(row: list[str]) -> bool:
    return row[0].startswith(("#", "% ", "//"))


def check_size(source: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(f"{source}: has more than the limit of {MAX_CELLS:,} cells")


@dataclass(frozen=True)
class Column:
    """A named column, with the line of the file that each cell came from."""

    source: str
    name: str
    cells: Sequence[str]
    lines: Sequence[int]
    categorical: bool = False

    def fault(self, row: int, cause: str) -> InputError:
        cell = shown(self.cells[row])
        return fault(self.source, self.lines[row], f"{cell} in column {shown(self.name)} {cause}")


@dataclass
class Grid:
    """The rows of a file that are not blank, and their line numbers."""

    source: str
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def add(self, line: int, row: list[str]) -> None:
        self.rows.append(row)
        self.lines.append(line)

    def after(self, count: int) -> "Grid":
        return Grid(self.source, self.rows[count:], self.lines[count:])

    def columns(self, names: Sequence[str]) -> list[Column]:
        """The grid by columns. Every row must have a cell for each name."""
        if not self.rows:
            raise InputError(f"{self.source}: has no rows of data")
        for line, row in zip(self.lines, self.rows, strict=True):
            if len(row) != len(names):
                raise fault(
                    self.source, line, f"has {len(row)} cells where the table has {len(names)}"
                )
        return [
            Column(self.source, name, [row[i].strip() for row in self.rows], self.lines)
            for i, name in enumerate(names)
        ]
