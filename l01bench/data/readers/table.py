"""The table in a grid, apart from the titles, remarks and totals around it."""

from collections import Counter
from dataclasses import dataclass

from l01bench.data.readers.cells import MISSING, is_number, key, tidy
from l01bench.data.readers.grid import Column, Grid, fault, filled, is_comment, shown
from l01bench.data.readers.header import locate
from l01bench.errors import InputError

_SUMMARIES = ("total", "totals", "grand total", "sum", "mean", "average")


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    named: bool
    notes: list[str]


def find_table(grid: Grid, header: bool | int | None, missing: frozenset[str]) -> Table:
    """``header`` is None to detect it, True or False, or the number of its line."""
    if not grid.rows:
        raise InputError(f"{grid.source}: is empty")
    width = _common_width(grid)
    if width < 2:
        cause = "has one column; a table needs features and a label (options `delimiter`, `format`)"
        raise fault(grid.source, grid.lines[0], cause)
    rows = [_fitted(row, width) for row in grid.rows]
    fitted = Grid(grid.source, rows, grid.lines)
    heading, span = locate(fitted, width, header, missing | set(MISSING))
    names = [tidy(cell) for cell in heading or [""] * width]
    start = span.stop
    end = len(rows)
    while end > start + 1 and _is_footer(rows, end - 1):
        end -= 1

    body, skipped = Grid(grid.source), []
    for index, (line, row) in enumerate(zip(grid.lines, rows, strict=True)):
        if heading and index == span.start:
            continue
        is_remark = is_comment(row) and (len(row) != width or filled(row) == 1)
        if start <= index < end and not is_remark and row != heading:
            body.add(line, row)
        else:
            skipped.append(f"{line} ({shown(' '.join(row).strip())})")
    notes = []
    if skipped:
        more = f" and {len(skipped) - 5} more" if len(skipped) > 5 else ""
        notes.append(f"Skipped as not data: line {', '.join(skipped[:5])}{more}.")
    if not heading:
        notes.append("The file has no header, so columns are named by position, from 0.")
    columns = body.columns(names)
    # Only the margins go here, so that the columns between them keep their positions.
    used = [i for i, column in enumerate(columns) if column.name or any(column.cells)]
    return Table(columns[used[0] : used[-1] + 1], bool(heading), notes)


def _common_width(grid: Grid) -> int:
    # Counted from the end, so that on a tie the data outvotes the titles.
    widths = Counter(len(row) for row in reversed(grid.rows) if not is_comment(row))
    wide = [width for width, n in widths.most_common() if width > 1 and 4 * n >= widths.total()]
    return (wide or [width for width, _ in widths.most_common(1)] or [0])[0]


def _fitted(row: list[str], width: int) -> list[str]:
    """The row without the empty cells that stray delimiters add at its end."""
    return row[:width] if len(row) > width and not "".join(row[width:]).strip() else row


def _is_footer(rows: list[list[str]], index: int) -> bool:
    position, first = next((i, cell) for i, cell in enumerate(rows[index]) if cell.strip())
    if filled(rows[index]) == 1:
        return not is_number(first)
    return key(first).rstrip(":") in _SUMMARIES and not any(
        row[position : position + 1] == [first] for row in rows[:index]
    )
