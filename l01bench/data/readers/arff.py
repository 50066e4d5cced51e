"""Weka's ARFF, and the KEEL dialect of it.

SciPy's reader takes neither string attributes, sparse rows nor KEEL headers, and names no line.
"""

import re
from dataclasses import replace

from l01bench.data.readers.grid import Column, Grid, check_size, fault, shown
from l01bench.errors import InputError

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\S.*)", re.IGNORECASE)
_CELL = re.compile(rf"\s*({_QUOTED}|[^,]*)\s*,")
_UNCOMMENTED = re.compile(rf"(?:{_QUOTED}|[^%])*+")
_SPARSE_CELL = re.compile(rf"\s*(\d{{1,9}})\s+({_QUOTED}|[^,]*)\s*,")


def is_arff(text: str) -> bool:
    return bool(re.match(r"(?:\s*+%.*+)*+\s*+@(relation|attribute)\b", text, re.IGNORECASE))


def parse_arff(text: str, source: str) -> list[Column]:
    """The columns. A nominal attribute whose values are all numbers is read as numbers."""
    names: list[str] = []
    levels: list[list[str] | None] = []
    grid, in_data = Grid(source), False
    for number, raw in enumerate(text.split("\n"), 1):
        line = (_UNCOMMENTED.findall(raw)[0] if "%" in raw else raw).strip()
        if not line:
            continue
        if in_data:
            check_size(source, len(grid.rows), len(names))
            is_sparse = line.startswith("{")
            grid.add(number, _sparse(line, levels, source, number) if is_sparse else _cells(line))
        elif attribute := _ATTRIBUTE.fullmatch(line):
            names.append(_unquote(attribute[1]))
            kind = attribute[2]
            levels.append(_cells(kind.strip("{}")) if kind.startswith("{") else None)
        elif line.lower() == "@data":
            in_data = True
        elif not line.lower().startswith(("@relation", "@input", "@output")):
            raise fault(source, number, f"{shown(line)} is not an ARFF declaration")
    if not in_data:
        raise InputError(f"{source}: has no @data line")
    return [
        replace(column, categorical=bool(declared and any(map(str.isalpha, declared))))
        for column, declared in zip(grid.columns(names), levels, strict=True)
    ]


def _cells(line: str) -> list[str]:
    if "," not in line and "\t" in line:
        line = line.replace("\t", ",")
    return [_unquote(cell) for cell in _CELL.findall(line + ",")]


def _sparse(line: str, levels: list[list[str] | None], source: str, number: int) -> list[str]:
    # What a sparse row leaves out is zero, which for a nominal attribute is its first value.
    row = [declared[0] if declared else "0" for declared in levels]
    body = line[1:-1].strip()
    cells = _SPARSE_CELL.findall(body + ",")
    if not line.endswith("}") or (body and _SPARSE_CELL.sub("", body + ",")):
        raise fault(source, number, "is not a sparse row of the form {index value, ...}")
    for index, value in cells:
        if int(index) >= len(row):
            raise fault(source, number, f"index {index} is past the {len(row)} attributes")
        row[int(index)] = _unquote(value)
    return row


def _unquote(cell: str) -> str:
    cell = cell.strip()
    return re.sub(r"\\(.)", r"\1", cell[1:-1]) if re.fullmatch(_QUOTED, cell) else cell
