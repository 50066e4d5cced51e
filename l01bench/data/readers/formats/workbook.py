"""Excel workbooks."""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time, timedelta
from typing import Any

from l01bench.data.readers.column import check_size, fault
from l01bench.data.readers.formats.grid import Merged, TextGrid
from l01bench.errors import InputError, nearest

LAST_ROW = 2**20
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^<>]*?\bref\s*=\s*["']([^"'<]+)""")


def parse_workbook(data: bytes, source: str, sheet: str | None) -> tuple[TextGrid, list[str]]:
    """The cells of the named sheet, or of the only one that holds a table."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions it skips
            return _parse(data, source, sheet)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises whatever its XML or zip layer does
        raise InputError(f"{source}: is not a readable xlsx workbook: {error}") from None


def _parse(data: bytes, source: str, sheet: str | None) -> tuple[TextGrid, list[str]]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True)
    titles = [page.title for page in book.worksheets]
    if sheet is not None and sheet not in titles:
        raise InputError(f"{source}: has no sheet {sheet!r}; {nearest(sheet, titles)}")
    grids = {title: _grid(book[title], source) for title in ([sheet] if sheet else titles)}
    tables = [title for title, grid in grids.items() if _is_table(grid)] or list(grids)[:1]
    if len(tables) > 1:
        raise InputError(
            f"{source}: the sheets {', '.join(tables)} all hold tables; "
            "name one with the option `sheet`"
        )
    title = tables[0]
    grid = grids[title]
    if any(cell.startswith("=") for row in grid.rows for cell in row):
        results = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        grid = _with_results(grid, _grid(results[title], source))
    grid.merged = list(_merged(book[title], grid))
    return grid, [f"Read the sheet {title!r}."] if len(titles) > 1 else []


def _merged(page: Any, grid: TextGrid) -> Iterator[Merged]:
    """Those that hold a value. openpyxl lists them only by making an object of every cell."""
    from openpyxl.utils import range_boundaries

    with page._get_source() as xml:
        names = [found.decode() for found in _MERGED.findall(xml.read())]
    width, cells = len(grid.rows[0]) if grid.rows else 0, 0
    for name in names:
        left, top, right, bottom = range_boundaries(name)
        rows = range(
            bisect_left(grid.lines, top or 1), bisect_right(grid.lines, bottom or LAST_ROW)
        )
        columns = range((left or 1) - 1, min(right or width, width))
        check_size(grid.source, cells := cells + len(rows) * len(columns), 1)  # they may overlap
        is_stored = rows and columns and grid.lines[rows[0]] == (top or 1)
        if is_stored and grid.rows[rows[0]][columns[0]].strip():
            yield Merged(name, rows, columns)


def _grid(page: Any, source: str) -> TextGrid:
    page.reset_dimensions()  # some programs state a wrong size, which would cut the table short
    grid, width, seen = TextGrid(source), 0, 0
    timed: set[int] = set()
    for number, values in enumerate(page.iter_rows(values_only=True), 1):
        if number > LAST_ROW:
            raise InputError(f"{source}: has a row past the last that a sheet can hold")
        row = ["" if value is None else str(value) for value in values]
        for position, value in enumerate(values):
            if isinstance(value, time | timedelta):
                row[position] = _as_clock(value)
                timed.add(position)
        width, seen = max(width, len(row)), seen + bool(row)
        check_size(source, seen, width)
        if "".join(row).strip():
            grid.add(number, row)
    for row in grid.rows:
        row.extend([""] * (width - len(row)))
        for position in timed:
            if row[position].startswith("1900-0"):  # a day or more, in the format of a time of day
                with suppress(ValueError):
                    row[position] = _as_clock(datetime.fromisoformat(row[position]))
    return grid


def _as_clock(value: time | timedelta | datetime) -> str:
    """As 28:04:00 h, which is how a column of times is known."""
    from openpyxl.utils.datetime import to_excel

    thousandths = round(to_excel(value) * 86_400_000)
    minutes, rest = divmod(abs(thousandths), 60_000)
    seconds = f"{rest / 1000:06.3f}".removesuffix(".000")
    return f"{'-' * (thousandths < 0)}{minutes // 60}:{minutes % 60:02}:{seconds} h"


def _is_table(grid: TextGrid) -> bool:
    return sum(sum(map(bool, row)) > 1 for row in grid.rows) > 2


def _with_results(formulas: TextGrid, results: TextGrid) -> TextGrid:
    """Refuse a workbook whose formulas were never calculated: they would pass for empty cells."""
    by_line = dict(zip(results.lines, results.rows, strict=True))
    calculated, first = False, None
    for line, row in zip(formulas.lines, formulas.rows, strict=True):
        for position, cell in enumerate(row):
            if cell.startswith("="):
                first = first or line
                calculated |= line in by_line and bool(by_line[line][position])
    if first and not calculated:
        cause = "has a formula with no stored result; open the file in a spreadsheet and save it"
        raise fault(formulas.source, first, cause)
    return results
