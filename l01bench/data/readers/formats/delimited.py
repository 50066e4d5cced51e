"""CSV, TSV and whitespace tables: which delimiter they have, and their rows one by one."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from l01bench.data.readers.cells import is_number
from l01bench.data.readers.column import check_size, fault
from l01bench.data.readers.formats.grid import TextGrid
from l01bench.errors import InputError

WHITESPACE = " "
SAMPLE_ROWS = 200
_NAMED = {"tab": "\t", "\\t": "\t", "space": WHITESPACE, "whitespace": WHITESPACE}
# R's write.table puts a backslash before a quote inside quotes; other programs double it.
_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*+|[^"]*+)"(?!\S)|(\S+)')
_INNER_QUOTE = re.compile(r'[\\"]"')
_EXCEL_HINT = re.compile(r'\A"?sep=(.)"?[ \t,;]*(?=\n)', re.IGNORECASE)


def find_delimiter(text: str, source: str, given: str | None) -> str:
    """A space stands for any run of white space."""
    hint = _EXCEL_HINT.match(text)
    given = given or (hint[1] if hint else None)
    delimiter = _NAMED.get(given, given) if given else _sniff(text, source)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"{source}: `delimiter` must be one character, tab or whitespace")
    return delimiter


def split(text: str, source: str, delimiter: str, first_line: int = 1) -> TextGrid:
    if first_line == 1:
        text = _EXCEL_HINT.sub("", text)
    check_size(source, 1, text.count("\n") + (delimiter != WHITESPACE) * text.count(delimiter))
    grid = TextGrid(source)
    for line, row in _records(text, source, delimiter, first_line):
        grid.add(line, row)
    return grid


def _records(
    text: str, source: str, delimiter: str, first_line: int = 1
) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text).readlines()
    if delimiter == WHITESPACE:
        cells = 0
        for number, line in enumerate(lines, first_line):
            row = _words(line)
            check_size(source, 1, cells := cells + len(row))
            if "".join(row).strip():
                yield number, row
        return
    # A quote that is never closed takes in the blank line that is added here.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=delimiter, skipinitialspace=True)
    start = 0
    try:
        for row in reader:
            if reader.line_num > start + 1 and (
                reader.line_num > len(lines)
                or _has_stray_quote(lines[start : reader.line_num], delimiter)
            ):
                cause = "a quote opens here and is not closed in its row"
                raise fault(source, first_line + start, cause)
            if "".join(row).strip():
                yield first_line + start, row
            start = reader.line_num
    except csv.Error as error:
        cause = f"cannot be split, perhaps for an open quote: {error}"
        raise fault(source, first_line + start, cause) from None


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [bare or _INNER_QUOTE.sub('"', quoted) for quoted, bare in _WORD.findall(line)]


def _has_stray_quote(lines: list[str], delimiter: str) -> bool:
    """Whether lines that a quote joins into one row are really rows of their own.

    They are if all have as many cells, and either the quotes are not valid CSV or the lines have
    their numbers in the same places.
    """
    rows = [line.replace('"', "").split(delimiter) for line in lines if line.strip()]
    try:
        next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return len(rows[-1]) > 1 and len(rows[-1]) >= len(rows[0]) - 1
    patterns = {tuple(is_number(cell.strip()) for cell in row) for row in rows}
    return len(rows[0]) > 1 and len(patterns) == 1 and any(patterns.pop())


def _sniff(head: str, source: str) -> str:
    """The delimiter that cuts the most rows into the same number of cells.

    ``csv.Sniffer`` is misled by titles and decimal commas, and knows no runs of white space.
    """

    def agreement(delimiter: str) -> float:
        widths: Counter[int] = Counter()
        with suppress(InputError):
            for _, row in islice(_records(head, source, delimiter), SAMPLE_ROWS):
                widths[0 if row[0].startswith("#") and not is_number(row[-1]) else len(row)] += 1
        return max((n for width, n in widths.items() if width > 1), default=0) / max(
            widths.total() - widths[0], 1
        )

    scores = {delimiter: agreement(delimiter) for delimiter in ("\t", ";", "|", ",", WHITESPACE)}
    last_lines = head.rstrip().rsplit("\n", 5)[1:]
    if scores[WHITESPACE] > 0.5:
        # Commas that only ever sit inside numbers set apart by spaces are decimal marks.
        words = [word for line in last_lines for word in line.split() if "," in word]
        if words and all(is_number(word) and word[-1] != "," for word in words):
            scores[","] = 0
        # Nor does a mark delimit if it is only ever inside quoted words.
        bare = "".join(word for line in last_lines for _, word in _WORD.findall(line))
        scores |= {mark: 0 for mark in ";|," if bare and mark not in bare}
    # Tabs that line columns up, doubled or among spaces, are white space and not cells' ends.
    pieces = [piece for line in last_lines for piece in line.split("\t")]
    are_lined_up = "\t\t" in head or scores[WHITESPACE] == 1 or any(map(_are_numbers, pieces))
    if scores["\t"] < scores[WHITESPACE] and are_lined_up:
        scores["\t"] = 0
    best = max(scores.values())
    return next(delimiter for delimiter, score in scores.items() if score >= 0.75 * best)


def _are_numbers(text: str) -> bool:
    return len(text.split()) > 1 and all(map(is_number, text.split())) and not is_number(text)
