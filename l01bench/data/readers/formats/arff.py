"""Weka's ARFF, and the KEEL dialect of it.

SciPy's reader takes neither string attributes, sparse rows nor KEEL headers, and names no line.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from l01bench.data.dataset import WARNING
from l01bench.data.readers.cells import MISSING, key
from l01bench.data.readers.column import Cells, Column, ColumnTable, check_size, fault, shown
from l01bench.data.readers.formats.date_patterns import as_directives, respelt
from l01bench.data.readers.formats.grid import TextGrid
from l01bench.errors import InputError
from l01bench.wording import listed

_GAPS = ("?", "<null>", "")
_NUMERIC = ("real", "numeric", "integer")
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\S.*)", re.IGNORECASE)
_DATE = re.compile(r"date\s+(.+)", re.IGNORECASE)
_WEIGHTED = re.compile(r"(.*[^\s,])(?:\s*+,\s*+|\s++|(?<=\}))\{\s*[-+.0-9eE]+\s*\}")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_CELL = re.compile(rf"\s*({_QUOTED}|[^,]*)\s*,")
_UNCOMMENTED = re.compile(rf"(?:{_QUOTED}|[^%])*+")
_SPARSE_CELL = re.compile(rf"\s*(\d{{1,9}})\s+({_QUOTED}|[^,]*)\s*,")


def is_arff(text: str) -> bool:
    if re.match(r"(?:\s*+%.*+)*+\s*+@(relation|attribute)\b", text, re.IGNORECASE):
        return True
    return text.startswith("%") and bool(re.search(r"(?im)^@relation\s", text))


class Attribute(NamedTuple):
    name: str
    kind: str
    levels: list[str] | None
    """Of a nominal attribute, each as it is written."""

    @property
    def is_numeric(self) -> bool:
        return self.kind.lower().startswith(_NUMERIC)

    @property
    def zero(self) -> str:
        """What a sparse row means by leaving it out."""
        return self.levels[0] if self.levels else "0"


class Arff:
    """A file's declarations, and its rows, which can be gone through once."""

    def __init__(self, text: str, source: str) -> None:
        self.source, self.notes = source, list[str]()
        self.attributes: list[Attribute] = []
        self.output: str | None = None
        self._lines = _lines(text)
        for number, line in self._lines:
            if attribute := _ATTRIBUTE.fullmatch(line):
                kind = attribute[2]
                levels = _cells(kind.strip("{}")) if kind.startswith("{") else None
                self.attributes.append(Attribute(_unquote(attribute[1]), kind, levels))
            elif line.lower() == "@data":
                return
            elif line.lower().startswith("@output"):
                self.output = _unquote(line.split(None, 1)[-1])
            elif not line.lower().startswith(("@relation", "@input")):
                raise fault(source, number, f"{shown(line)} is not an ARFF declaration")
        raise InputError(f"{source}: has no @data line")

    def rows(self) -> Iterator[tuple[int, list[str] | dict[int, str]]]:
        """Each with its line. A sparse row has its cells by index."""
        weighted, width = [], len(self.attributes)
        for number, line in self._lines:
            if line[-1] == "}" and (found := _WEIGHTED.fullmatch(line)):
                line = found[1]
                weighted.append(number)
            if line[0] == "{":
                yield number, _sparse(line, width, self.source, number)
            elif len(row := _cells(line)) == width:
                yield number, row
            else:
                raise fault(
                    self.source, number, f"has {len(row)} cells where the table has {width}"
                )
        if weighted:
            self.notes.append(
                f"{WARNING}the rows' weights are ignored, and each row counts once. Rows with a "
                f"weight: {len(weighted):,}, the first on line {weighted[0]}."
            )

    def table(self, gaps: frozenset[str] = frozenset()) -> ColumnTable:
        """`gaps` are keys of the values that the user calls missing, even if they are declared."""
        grid, zeros = TextGrid(self.source), [each.zero for each in self.attributes]
        for number, row in self.rows():
            check_size(self.source, len(grid.rows), len(zeros))
            if isinstance(row, dict):
                row = [row.get(index, zero) for index, zero in enumerate(zeros)]
            grid.add(number, row)
        names = [attribute.name for attribute in self.attributes]
        columns = [
            as_declared(column, attribute, gaps, self.notes)
            for column, attribute in zip(grid.columns(names), self.attributes, strict=True)
        ]
        return ColumnTable(columns, True, self.notes, self.output if self.output in names else None)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, raw in enumerate(text.split("\n"), 1):
        if line := (_UNCOMMENTED.findall(raw)[0] if "%" in raw else raw).strip():
            yield number, line


def value_of(cell: str) -> str:
    """Without its quotes, and empty for a gap."""
    return "" if cell in _GAPS else _unquote(cell)


def as_declared(
    column: Column, attribute: Attribute, gaps: frozenset[str], notes: list[str]
) -> Column:
    values = list(map(value_of, column.cells.values))
    if attribute.levels is not None:
        declared = {_unquote(level) for level in attribute.levels if level not in _GAPS}
        values = [_declared_form(value, declared) for value in values]
        values = ["" if key(value) in gaps else value for value in values]
        if others := [shown(value) for value in values if value and value not in declared]:
            notes.append(f"{shown(column.name)} has undeclared values: {listed(others)}.")
        column = replace(column, declared="nominal")
    elif attribute.is_numeric:
        column = replace(column, declared="numeric")
    elif date := _DATE.fullmatch(attribute.kind):
        values = _dates(column, values, _unquote(date[1]), notes)
    merged = Cells.of(values)
    cells = Cells(merged.values, merged.codes[column.cells.codes])
    return replace(column, read_cells=lambda: cells)


def _dates(column: Column, values: list[str], pattern: str, notes: list[str]) -> list[str]:
    """Spelt so that the pattern is no longer needed. A word among them is left to be a gap."""
    directives = as_directives(pattern)
    if directives is None:
        notes.append(
            f"{WARNING}the date pattern {shown(pattern)} is not understood, so "
            f"{shown(column.name)} was read as if it had none."
        )
    if directives is None or directives == "%Y":  # a year is a number already
        return values
    dates = []
    for text, value in zip(column.cells.values, values, strict=True):
        date = respelt(value, directives)
        is_plain = _ISO_DATE.match(value) and not directives.startswith("%Y-%d")
        if date is None and any(map(str.isdigit, value)) and not is_plain:
            raise InputError(column.about(text, f"is no date of the pattern {shown(pattern)}"))
        dates.append(date or value)
    return dates


def _declared_form(value: str, declared: set[str]) -> str:
    """A value that is not declared is the one that it resembles, or a gap if it looks like one."""
    if value in declared or not value:
        return value
    alike = [level for level in declared if key(level) == key(value)]
    return alike[0] if len(alike) == 1 else "" if key(value) in MISSING else value


def _cells(line: str) -> list[str]:
    if "," not in line and "\t" in line:
        line = line.replace("\t", ",")
    has_quotes = "'" in line or '"' in line
    return [cell.strip() for cell in (_CELL.findall(line + ",") if has_quotes else line.split(","))]


def _sparse(line: str, width: int, source: str, number: int) -> dict[int, str]:
    body = line[1:-1].strip()
    cells = _SPARSE_CELL.findall(body + ",")
    if not line.endswith("}") or (body and _SPARSE_CELL.sub("", body + ",")):
        raise fault(source, number, "is not a sparse row of the form {index value, ...}")
    row = {int(index): value.strip() for index, value in cells}
    if max(row, default=-1) >= width:
        raise fault(source, number, f"index {max(row)} is past the {width} attributes")
    if len(row) < len(cells):
        raise fault(source, number, "gives an index twice")
    return row


def _unquote(cell: str) -> str:
    cell = cell.strip()
    return re.sub(r"\\(.)", r"\1", cell[1:-1]) if re.fullmatch(_QUOTED, cell) else cell
