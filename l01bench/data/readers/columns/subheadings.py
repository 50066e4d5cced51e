"""A second header in a file of new rows, which may be too short to show that it is one."""

from collections.abc import Iterable, Mapping

import numpy as np

from l01bench.data.readers.cells import key
from l01bench.data.readers.column import Column, ColumnTable, shown
from l01bench.data.readers.columns.quantities import mark_of
from l01bench.errors import InputError

Subheadings = list[dict[str, str]]


def subheadings_of(table: ColumnTable, names: Iterable[str]) -> Subheadings:
    """Each row's cells by the name of their column."""
    return [dict(zip(names, row, strict=True)) for row in table.subheadings]


def below(
    subheadings: Subheadings, columns: dict[str, Column], notes: list[str]
) -> dict[str, Column]:
    """The columns without the first rows, if those repeat the training file's subheadings."""
    for row in subheadings:
        shared = [column for name, column in columns.items() if name in row]
        lines = shared[0].lines
        if len(lines) > 1 and all(key(_first(each)) == key(row[each.name]) for each in shared):
            notes.append(f"Skipped line {lines[0]}, a second header as in the training file.")
            columns = {name: each.take(np.arange(1, len(lines))) for name, each in columns.items()}
    return columns


def _first(column: Column) -> str:
    return column.sample[0] if column.parsed else column.cells.values[column.cells.codes[0]]


def check_units(ours: Subheadings, theirs: Subheadings, columns: Mapping[str, Column]) -> None:
    """Refuse columns of numbers whose row of units differs from the training file's."""
    for row, other in zip(ours, theirs, strict=False):
        for name, column in columns.items():
            old, new = (mark_of(f"1 {each[name].strip(' ()[]')}") for each in (row, other))
            if old and new and old != new:
                raise InputError(
                    f"{column.source}: the column {shown(name)} has {shown(new)} where the "
                    f"training file has {shown(old)}; write them in one unit"
                )
