"""Weka's ARFF, and the KEEL dialect of it.

SciPy's reader takes neither string attributes, sparse rows nor KEEL headers, and names no line.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from l01bench.data.dataset import WARNING
from l01bench.data.readers.cells import MISSING, key
from l01bench.data.readers.column import Cells, Column, Table, check_size, fault, listed, shown
from l01bench.data.readers.formats.date_patterns import as_directives, respelt
from l01bench.data.readers.formats.grid import Grid
from l01bench.errors import InputError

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


class _Attribute(NamedTuple):
    name: str
    kind: str
    levels: list[str] | None
    """Of a nominal attribute, each as it is written."""


def parse_arff(text: str, source: str, gaps: frozenset[str] = frozenset()) -> Table:
    """`gaps` are keys of the values that the user calls missing, even where they are declared."""
    attributes: list[_Attribute] = []
    grid, in_data, label = Grid(source), False, None
    weighted = []
    for number, raw in enumerate(text.split("\n"), 1):
        line = (_UNCOMMENTED.findall(raw)[0] if "%" in raw else raw).strip()
        if not line:
            continue
        if in_data:
            check_size(source, len(grid.rows), len(attributes))
            if line[-1] == "}" and (found := _WEIGHTED.fullmatch(line)):
                line = found[1]
                weighted.append(number)
            row = _sparse(line, attributes, source, number) if line[0] == "{" else _cells(line)
            grid.add(number, row)
        elif attribute := _ATTRIBUTE.fullmatch(line):
            kind = attribute[2]
            levels = _cells(kind.strip("{}")) if kind.startswith("{") else None
            attributes.append(_Attribute(_unquote(attribute[1]), kind, levels))
        elif line.lower() == "@data":
            in_data = True
        elif line.lower().startswith("@output"):
            label = _unquote(line.split(None, 1)[-1])
        elif not line.lower().startswith(("@relation", "@input")):
            raise fault(source, number, f"{shown(line)} is not an ARFF declaration")
    if not in_data:
        raise InputError(f"{source}: has no @data line")
    names, notes = [attribute.name for attribute in attributes], list[str]()
    if weighted:
        notes.append(
            f"{WARNING}the rows' weights are ignored, and each row counts once. Rows with a "
            f"weight: {len(weighted):,}, the first on line {weighted[0]}."
        )
    columns = [
        _as_declared(column, attribute, gaps, notes)
        for column, attribute in zip(grid.columns(names), attributes, strict=True)
    ]
    return Table(columns, True, notes, label if label in names else None)


def _as_declared(
    column: Column, attribute: _Attribute, gaps: frozenset[str], notes: list[str]
) -> Column:
    """Without its quotes, and with every gap empty."""
    values = ["" if text in _GAPS else _unquote(text) for text in column.cells.values]
    if attribute.levels is not None:
        declared = {_unquote(level) for level in attribute.levels if level not in _GAPS}
        values = [_declared_form(value, declared) for value in values]
        values = ["" if key(value) in gaps else value for value in values]
        if others := [shown(value) for value in values if value and value not in declared]:
            notes.append(f"{shown(column.name)} has undeclared values: {listed(others)}.")
        column = replace(column, declared="nominal")
    elif attribute.kind.lower().startswith(_NUMERIC):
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


def _sparse(line: str, attributes: list[_Attribute], source: str, number: int) -> list[str]:
    # What a sparse row leaves out is zero, which for a nominal attribute is its first value.
    row = [each.levels[0] if each.levels else "0" for each in attributes]
    body = line[1:-1].strip()
    cells = _SPARSE_CELL.findall(body + ",")
    if not line.endswith("}") or (body and _SPARSE_CELL.sub("", body + ",")):
        raise fault(source, number, "is not a sparse row of the form {index value, ...}")
    for index, value in cells:
        if int(index) >= len(row):
            raise fault(source, number, f"index {index} is past the {len(row)} attributes")
        row[int(index)] = value
    return row


def _unquote(cell: str) -> str:
    cell = cell.strip()
    return re.sub(r"\\(.)", r"\1", cell[1:-1]) if re.fullmatch(_QUOTED, cell) else cell
