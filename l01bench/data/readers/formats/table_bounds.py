"""The table in a grid, apart from the titles, remarks and totals around it."""

from collections import Counter
from dataclasses import dataclass, field

from l01bench.data.readers.cells import MISSING, is_number, key, tidy
from l01bench.data.readers.column import Column, ColumnTable, fault, shown
from l01bench.data.readers.formats.grid import TextGrid, filled, is_comment
from l01bench.data.readers.formats.header import locate
from l01bench.data.readers.options import ReadOptions
from l01bench.errors import InputError
from l01bench.wording import listed

_SUMMARIES = ("total", "totals", "grand total", "sum", "mean", "average")


def find_table(grid: TextGrid, options: ReadOptions) -> ColumnTable:
    layout = Layout.of(grid, options)
    if grid.merged:
        return _with_merged_cells(grid, layout)
    return layout.table(layout.body(grid, is_last=True).columns(layout.names))


def _with_merged_cells(grid: TextGrid, layout: "Layout") -> ColumnTable:
    """They are filled once the layout is known, since titles and footers are told by blanks."""
    for _, rows, columns in grid.merged:
        for index in rows:
            grid.rows[index][columns[0]] = grid.rows[rows[0]][columns[0]]
    if layout.heading:
        top = grid.lines.index(layout.header_line)
        # One tall cell may be a remark in the margin, but several show where the header ends.
        ends = Counter(each.rows.stop for each in grid.merged if each.rows.start == top)
        end = max((end for end, count in ends.items() if count > 1), default=top + 1)
        layout.first_line = max(layout.first_line, grid.lines[end - 1] + 1)
        # Under a group's heading, the row with the names is only now the fullest.
        layout.heading = max([layout.heading, *grid.rows[top:end], *layout.subheadings], key=filled)
    body = layout.body(grid, is_last=True)
    # One cell alone heads a section.
    data = {line for line, row in zip(body.lines, body.rows, strict=True) if filled(row) > 1}
    used = {}
    for name, rows, columns in grid.merged:
        for row in (grid.rows[index] for index in rows if grid.lines[index] in data):
            row[columns.start : columns.stop] = [row[columns[0]]] * len(columns)
            used[name] = True
    table = layout.table(body.columns(layout.names))
    if used:
        table.notes.append(f"Gave a merged cell's value to all that it covers: {listed([*used])}.")
    return table


@dataclass
class Layout:
    """What the top of a file shows about all of it."""

    width: int
    heading: list[str] | None
    header_line: int
    first_line: int
    """Of the data."""
    top: list[list[str]]
    labelled: bool
    subheadings: list[list[str]]
    skipped: dict[int, str] = field(default_factory=dict)

    @classmethod
    def of(cls, grid: TextGrid, options: ReadOptions) -> "Layout":
        if not grid.rows:
            raise InputError(f"{grid.source}: is empty")
        width = _common_width(grid)
        if width < 1 + options.labelled:
            cause = "has one column; a table needs features and a label"
            raise fault(grid.source, grid.lines[0], f"{cause} (options `delimiter`, `format`)")
        fitted = TextGrid(grid.source, [_fitted(row, width) for row in grid.rows], grid.lines)
        heading, span = locate(fitted, width, options.header, options.gaps | set(MISSING))
        lines = [*grid.lines, grid.lines[-1] + 1]
        header_line = lines[span.start] if heading else 0
        under = [row for row in fitted.rows[span.start + 1 : span.stop] if len(row) == width]
        first_line = lines[span.stop]
        return cls(width, heading, header_line, first_line, fitted.rows, options.labelled, under)

    @property
    def names(self) -> list[str]:
        return [tidy(cell) for cell in self.heading or [""] * self.width]

    def body(self, grid: TextGrid, is_last: bool) -> TextGrid:
        """The rows of data in this part of the file. The others are noted in `skipped`."""
        rows = [_fitted(row, self.width) for row in grid.rows]
        end = len(rows)
        while is_last and end and grid.lines[end - 1] > self.first_line:
            if not self._is_footer(rows[end - 1], rows[: end - 1], grid.lines[0]):
                break
            end -= 1
        body = TextGrid(grid.source)
        for index, (line, row) in enumerate(zip(grid.lines, rows, strict=True)):
            is_remark = is_comment(row) and self._is_lone_text(row, or_misfit=True)
            if line >= self.first_line and index < end and not is_remark and row != self.heading:
                body.add(line, row)
            elif line != self.header_line:
                self.skipped[line] = shown(" ".join(row).strip())
        return body

    def table(self, columns: list[Column]) -> ColumnTable:
        notes = []
        if skipped := [f"{line} ({text})" for line, text in sorted(self.skipped.items())]:
            notes.append(f"Skipped as not data: line {listed(skipped)}.")
        if not self.heading:
            notes.append("The file has no header, so columns are named by position, from 0.")
        # Only the margins go here, so that the columns between them keep their positions.
        used = [i for i, column in enumerate(columns) if column.name or any(column.sample)]
        inside = slice(used[0], used[-1] + 1)
        under = [row[inside] for row in self.subheadings]
        return ColumnTable(columns[inside], bool(self.heading), notes, subheadings=under)

    def _is_lone_text(self, row: list[str], or_misfit: bool = False) -> bool:
        """One cell is a remark, except in a narrow table with no labels, where it is a row."""
        if len(row) != self.width:
            return or_misfit or filled(row) == 1
        return filled(row) == 1 and (self.labelled or self.width > 2)

    def _is_footer(self, row: list[str], above: list[list[str]], from_line: int) -> bool:
        position, first = next((i, cell) for i, cell in enumerate(row) if cell.strip())
        if self._is_lone_text(row):
            return not is_number(first)
        if key(first).rstrip(":") not in _SUMMARIES:
            return False
        earlier = [*above, *self.top] if from_line > self.first_line else above
        return not any(other[position : position + 1] == [first] for other in earlier)


def _common_width(grid: TextGrid) -> int:
    # Counted from the end, so that on a tie the data outvotes the titles.
    widths = Counter(len(row) for row in reversed(grid.rows) if not is_comment(row))
    widths = widths or Counter(len(row) for row in grid.rows if filled(row) > 1)
    wide = [width for width, n in widths.most_common() if width > 1 and 4 * n >= widths.total()]
    return (wide or [width for width, _ in widths.most_common(1)] or [0])[0]


def _fitted(row: list[str], width: int) -> list[str]:
    """The row without the empty cells that stray delimiters add at its end."""
    return row[:width] if len(row) > width and not "".join(row[width:]).strip() else row
