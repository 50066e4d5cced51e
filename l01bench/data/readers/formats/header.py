"""Which row of a grid is the header, and where the data starts."""

import re
from collections import Counter
from collections.abc import Callable

from l01bench.data.readers.cells import DASHES, is_error, is_number, key
from l01bench.data.readers.column import fault, shown
from l01bench.data.readers.columns.dates import is_date
from l01bench.data.readers.columns.quantities import quantity
from l01bench.data.readers.formats.grid import TextGrid, filled, is_comment

Test = Callable[[str], bool]
SAMPLE_ROWS = 500
_SAMPLE_CELLS = 5000
_ENOUGH_ROWS = 10
_YEAR = re.compile(r"\s*(?:1[7-9]|20)[0-9]{2}\s*")
_ROW_NUMBER = re.compile(r"[0-9]+(\.[1-9][0-9]?)?")
"""R names a row that is drawn again 7.1."""


def locate(
    grid: TextGrid, width: int, header: bool | int | None, missing: frozenset[str]
) -> tuple[list[str] | None, range]:
    """The header's cells, if there is one, and the rows from the header up to the data.

    ``header`` is None to detect it, True or False, or the number of its line.
    """
    rows = grid.rows
    if header is not None and not isinstance(header, bool):
        if header not in grid.lines:
            raise fault(grid.source, header, "is blank or absent, and cannot be the header")
        index = grid.lines.index(header)
        return rows[index], range(index, index + 1)
    # The last rows stand for the data, since titles and headers are at the top.
    count = min(SAMPLE_ROWS, max(20, _SAMPLE_CELLS // width))
    sample = [row for row in rows if len(row) == width][-count:]
    sample = sample[len(sample) // 2 :]
    tests = (_test_of([row[i] for row in sample], missing) for i in range(width))
    numeric = {i: test for i, test in enumerate(tests) if test}
    used = sum(any(row[i].strip() for row in sample) for i in range(width))

    names: list[str] | None = None
    top = 0
    for index, row in enumerate(rows):
        if is_comment(row) and (len(row) != width or _is_remark(row, sample)):
            continue
        if header is None and not names and _heads_row_names(row, sample):
            names, top = row, index
            continue
        if len(row) != width or filled(row) < min(2, used):
            if names or sum(map(is_number, row)) > max(1, len(row) / 2):
                break  # data; if its width is wrong, that is reported with its line
            row = _completed(row, sample)
            if len(row) != width or filled(row) < 2:
                continue
        elif header is False or (
            header is None and not _is_heading(grid, index, numeric, missing, bool(names))
        ):
            if not names or header is not None or not _is_subheading(grid, index, numeric, missing):
                break
            names = [name if name.strip() else cell for name, cell in zip(names, row, strict=True)]
            continue
        # Of several headings the fullest has the names; the others are groups or units.
        if header is not False and (not names or filled(row) > filled(names)):
            names, top = row, index
        if header and 2 * filled(row) > used:
            return names, range(top, index + 1)
    else:
        index = len(rows)
    if names:
        return names, range(top, index)
    if index and header is None:
        return _header_above(grid, index - 1, width)
    return None, range(index, index)


def _test_of(cells: list[str], missing: frozenset[str]) -> Test | None:
    """What most of a column's cells pass and its heading would not; None for a column of text."""
    missing |= DASHES
    present = [cell for cell in cells if not _is_gap(cell, missing)]
    marks = {found.mark for cell in present if (found := quantity(cell.strip()))}
    has_dates = any(is_date(cell.strip()) for cell in present[:20])

    def is_alike(cell: str) -> bool:
        """`2023 turnout` has the form of an amount, but not the unit of those below it."""
        found = quantity(cell := cell.strip())
        return (
            is_number(cell) or bool(found and found.mark in marks) or (has_dates and is_date(cell))
        )

    tests = (is_number, is_alike)
    return next((test for test in tests if 2 * sum(map(test, present)) > len(present)), None)


def _is_gap(cell: str, missing: frozenset[str]) -> bool:
    return key(cell) in missing or is_error(cell.strip())


def _is_amount_or_date(cell: str) -> bool:
    return is_number(cell) or bool(quantity(cell.strip())) or is_date(cell.strip())


def _is_remark(row: list[str], sample: list[list[str]]) -> bool:
    """A full row that starts with # may yet be data: an id such as #12."""
    is_seen = (cell.strip() and cell in (data[i] for data in sample) for i, cell in enumerate(row))
    return not any(map(_is_amount_or_date, row[1:])) and not any(is_seen)


def _heads_row_names(row: list[str], sample: list[list[str]]) -> bool:
    """R and pandas leave just the first heading blank, above a column of distinct row names."""
    if not sample or len(row) != len(sample[0]) or row[0].strip() or filled(row) < len(row) - 1:
        return False
    first = {data[0].strip() for data in sample}
    are_words = all(name and not is_number(name) for name in first)
    are_numbers = all(map(str.isdecimal, first)) and not any(map(is_number, row))
    is_new = any(cell not in {data[i] for data in sample} for i, cell in enumerate(row) if i)
    return len(first) == len(sample) and (are_words or are_numbers) and is_new


def _completed(row: list[str], sample: list[list[str]]) -> list[str]:
    """A header that is one cell short, with a blank name for the column that it leaves out."""
    if len(row) != len(sample[0]) - 1 or filled(row) < 2 or any(map(is_number, row)):
        return row
    if not any(data[-1].strip() for data in sample):
        return [*row, ""]  # the rows end with a delimiter
    first = [data[0].strip() for data in sample]
    # R gives its column of row names no heading. They are words, or numbers in any order.
    are_numbers = all(map(_ROW_NUMBER.fullmatch, first)) and any(map(str.isdecimal, first))
    are_names = len(set(first)) == len(first) and (are_numbers or not all(map(is_number, first)))
    return ["", *row] if are_names else row


def _header_above(grid: TextGrid, index: int, width: int) -> tuple[list[str] | None, range]:
    """Judge the row just above data that seems to have no header."""
    row = grid.rows[index]
    if is_comment(row):
        # NumPy writes its header as a comment.
        first = row[0].lstrip("#% ")
        names = [first, *row[1:]] if first else row[1:]
        if len(names) == width and filled(names) > 1:
            return names, range(index, index + 1)
    elif filled(row) > 1:
        raise fault(
            grid.source,
            grid.lines[index],
            f"has {len(row)} cells where the rows below have {width}; "
            "if it is a title and not the header, set `header` to false",
        )
    return None, range(index + 1, index + 1)


def _is_heading(
    grid: TextGrid,
    index: int,
    numeric: dict[int, Test],
    missing: frozenset[str],
    under_header: bool,
) -> bool:
    row = grid.rows[index]
    if not under_header:  # there, dashes may underline the names or stand for no unit
        missing |= DASHES
    places = [i for i in numeric if not _is_gap(row[i], missing)]
    present = [row[i] for i in places]
    words = [row[i] for i in places if not numeric[i](row[i])]
    unseen, repeated = _compare_with_categories(grid, index, numeric)
    if not repeated and _are_years(grid, index, [i for i in places if numeric[i](row[i])]):
        words = present
    if under_header:
        # A row of units, or the names under a row of groups.
        all_words = len(words) == len(present) > 1
        return not repeated and (all_words or filled(grid.rows[index - 1]) < len(words))
    if len(words) == len(present) > bool(repeated):
        return True
    counted = [cell.strip() for cell in present if is_number(cell)]
    if len(counted) > 1 and counted == [str(i) for i in range(len(counted))]:
        # pandas numbers unnamed columns, but a row of whole numbers can look the same.
        below = grid.rows[index + 1 : index + SAMPLE_ROWS]
        has_name = not repeated and any(cell.strip().isalpha() for cell in row)
        if (
            words
            or (has_name and len(counted) > 2)
            or any("." in cell for data in below for cell in data[:2])
        ):
            return True
    if not numeric and (not unseen or not repeated):
        return not repeated
    if (words or unseen) and not repeated and (words or len(grid.rows) > 20):
        cause = f"could be a header or data, because of {shown((words or unseen)[0])}"
        raise fault(grid.source, grid.lines[index], f"{cause}; set `header` to true or false")
    return False


def _is_subheading(
    grid: TextGrid, index: int, numeric: dict[int, Test], missing: frozenset[str]
) -> bool:
    """A survey's second header: no cell of it fits its column, and at least two clearly do not."""
    row = grid.rows[index]
    # The next row may be a third header.
    below = [data for data in grid.rows[index + 2 : index + SAMPLE_ROWS] if len(data) == len(row)]
    misfits = 0
    for i, cell in enumerate(row):
        if _is_gap(cell, missing | DASHES):
            continue
        if i in numeric:
            if numeric[i](cell):
                return False
            misfits += 1
            continue
        counts = Counter(key(data[i]) for data in below if data != row)
        if key(cell) not in counts:
            # Where other values occur just once, a new one is no surprise.
            misfits += 10 * list(counts.values()).count(1) < len(counts) or (
                row.count(cell) > 1 and 2 * len(counts) <= len(below)
            )
        elif set(counts) - {key(cell), ""}:  # a box to tick is headed by its one answer
            return False
    return misfits > 1 and len(below) >= _ENOUGH_ROWS


def _are_years(grid: TextGrid, index: int, places: list[int]) -> bool:
    """Whether a row has different years in these places, above columns of other numbers."""
    row = grid.rows[index]
    below = [data for data in grid.rows[index + 1 : index + SAMPLE_ROWS] if len(data) == len(row)]
    if len(below) < _ENOUGH_ROWS or len({row[i] for i in places}) < 2:
        return False
    return all(
        _YEAR.fullmatch(row[i])
        and 4 * sum(bool(_YEAR.fullmatch(data[i])) for data in below) < len(below)
        for i in places
    )


def _compare_with_categories(
    grid: TextGrid, index: int, numeric: dict[int, Test]
) -> tuple[list[str], list[str]]:
    """A row's cells in the columns of few text values: those never seen again, and the rest."""
    row = grid.rows[index]
    below = [other for other in grid.rows[index + 1 :] if len(other) == len(row)]
    if numeric:
        below = [other for other in below if other != row]  # joined files repeat the header
    unseen: list[str] = []
    repeated: list[str] = []
    for position in sorted(set(range(len(row))) - set(numeric)):
        levels = {key(cell) for cell in {other[position] for other in below}}
        if row[position].strip() and key(row[position]) in levels:
            repeated.append(row[position])
        elif row[position].strip() and 2 * len(levels) <= len(below):
            unseen.append(row[position])
    return unseen, repeated
