"""CSV, TSV and whitespace tables."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from l01bench.data.readers.cells import is_number
from l01bench.data.readers.grid import Grid, check_size, fault
from l01bench.errors import InputError

WHITESPACE = " "
SAMPLE_ROWS = 200
_NAMED = {"tab": "\t", "\\t": "\t", "space": WHITESPACE, "whitespace": WHITESPACE}
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_EXCEL_HINT = re.compile(r'\A"?sep=(.)"?[ \t,;]*(?=\n)', re.IGNORECASE)


def split(text: str, source: str, delimiter: str | None = None) -> Grid:
    """The cells of the text. A space as the delimiter stands for any run of white space."""
    if hint := _EXCEL_HINT.match(text):
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    delimiter = _NAMED.get(delimiter, delimiter) if delimiter else _sniff(text, source)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"{source}: `delimiter` must be one character, tab or whitespace")
    check_size(source, 1, text.count("\n") + (delimiter != WHITESPACE) * text.count(delimiter))
    grid = Grid(source)
    for line, row in _records(text, source, delimiter):
        grid.add(line, row)
    return grid


def _records(text: str, source: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text)
    if delimiter == WHITESPACE:
        cells = 0
        for number, line in enumerate(lines, 1):
            row = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
            check_size(source, 1, cells := cells + len(row))
            if "".join(row).strip():
                yield number, row
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            # A stray quote swallows the rows after it, which then look like one long cell.
            if (reader.line_num > start or (row and row[-1].endswith("\n"))) and any(
                "\n" in cell and cell.count(delimiter) >= len(row) - 1 > 0 for cell in row
            ):
                raise fault(source, start, "a quote opens here and is not closed in its row")
            if "".join(row).strip():
                yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise fault(source, start, f"cannot be split, perhaps for an open quote: {error}") from None


def _sniff(text: str, source: str) -> str:
    """The delimiter that cuts the most rows into the same number of cells.

    ``csv.Sniffer`` is misled by titles and decimal commas, and knows no runs of white space.
    """
    head = text[: 2**20]

    def agreement(delimiter: str) -> float:
        widths: Counter[int] = Counter()
        with suppress(InputError):
            for _, row in islice(_records(head, source, delimiter), SAMPLE_ROWS):
                widths[0 if row[0].startswith("#") else len(row)] += 1
        return max((n for width, n in widths.items() if width > 1), default=0) / max(
            widths.total() - widths[0], 1
        )

    scores = {delimiter: agreement(delimiter) for delimiter in ("\t", ";", "|", ",", WHITESPACE)}
    # Commas that only ever sit inside numbers set apart by spaces are decimal marks.
    last_lines = head.rstrip().rsplit("\n", 5)[1:]
    words = [word for line in last_lines for word in line.split() if "," in word]
    if scores[WHITESPACE] > 0.5 and words and all(map(is_number, words)):
        scores[","] = 0
    # Tabs that are doubled in places, to line columns up, are white space and not empty cells.
    if scores["\t"] < scores[WHITESPACE] and "\t\t" in head:
        scores["\t"] = 0
    best = max(scores.values())
    return next(delimiter for delimiter, score in scores.items() if score >= 0.75 * best)
