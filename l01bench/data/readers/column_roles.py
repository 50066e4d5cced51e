"""A table, and perhaps a test table, to a data set: which column is what."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from l01bench.data.dataset import Dataset
from l01bench.data.readers.cells import Notation, key
from l01bench.data.readers.features import Encoder
from l01bench.data.readers.grid import Column, check_size, shown
from l01bench.data.readers.options import ReadOptions
from l01bench.data.readers.table import Table
from l01bench.errors import InputError, nearest

LABEL_NAMES = ("label", "labels", "class", "target", "outcome", "y")


def assemble(tables: Sequence[Table], label: str | int | None, options: ReadOptions) -> Dataset:
    notes = [note for table in tables for note in table.notes]
    files = [_named(tables[0].columns, notes)]
    files += [_aligned(table, tables[0], files[0]) for table in tables[1:]]
    source, names = files[0][0].source, [column.name for column in files[0]]
    dropped = {_position(column, names, source) for column in options.drop}
    categorical = {_position(column, names, source) for column in options.categorical}
    kept = [i for i in range(len(names)) if i not in dropped]
    if len(kept) < 2:
        raise InputError(f"{source}: needs a label and at least one other column")
    if label is None:
        target = _default_label(names, kept, notes)
    elif (target := _position(label, names, source)) in dropped:
        raise InputError(f"{source}: the label {shown(names[target])} is also listed in `drop`")
    notes += [f"Dropped the column {shown(names[i])}, as asked." for i in sorted(dropped)]

    if options.decimal:
        notation = Notation(options.decimal, True, options.gaps)
    else:
        cells = (cell for columns in files for i in kept for cell in columns[i].cells)
        notation = Notation.infer(cells, options.gaps)
    if notation.decimal == ",":
        notes.append("Numbers have a decimal comma.")
    files = [labelled_rows(columns, target, notation, notes)[0] for columns in files]

    def parts(i: int) -> list[Column]:
        return [replace(f[i], categorical=f[i].categorical or i in categorical) for f in files]

    encoder = Encoder(notation, notes)
    y = encoder.labels(parts(target))
    feature_names, blocks = [], []
    for i in kept:
        if i != target:
            new_names, block = encoder.features(parts(i))
            feature_names += new_names
            blocks += [block] if new_names else []
            check_size(source, len(y[0]), len(feature_names))
    if not blocks:
        raise InputError(f"{source}: no column is left to be a feature. {' '.join(notes)}")
    X = [np.hstack(columns) for columns in zip(*blocks, strict=True)]
    if gaps := sum(int(np.isnan(matrix).any(axis=1).sum()) for matrix in X):
        notes.append(f"Rows with a missing cell: {gaps:,}.")
    X_test, y_test = (X[1], y[1]) if len(X) > 1 else (None, None)
    return Dataset(X[0], y[0], feature_names, names[target], X_test, y_test, notes)


def _named(columns: list[Column], notes: list[str]) -> list[Column]:
    """The columns, each with a name of its own."""
    named: dict[str, Column] = {}
    for position, column in enumerate(columns):
        name = column.name or f"column {position}"
        while name in named:
            name += f" ({position})"
            notes.append(f"Renamed a second column {shown(column.name)} to {shown(name)}.")
        named[name] = replace(column, name=name)
    return list(named.values())


def _aligned(test: Table, train: Table, wanted: list[Column]) -> list[Column]:
    """The test columns in the order of the training columns."""
    columns = _named(test.columns, [])
    source = columns[0].source
    if test.named and train.named:
        names = [column.name for column in columns]
        columns = [columns[_position(column.name, names, source)] for column in wanted]
    elif len(columns) != len(wanted):
        raise InputError(
            f"{source}: has {len(columns)} columns where the training file has {len(wanted)}"
        )
    return [replace(a, name=b.name) for a, b in zip(columns, wanted, strict=True)]


def _position(column: object, names: list[str], source: str) -> int:
    """The column of this name, or else at this index."""
    text = str(column)
    if not isinstance(column, int):
        if text in names:
            return names.index(text)
        alike = [i for i, name in enumerate(names) if key(name) == key(text)]
        if len(alike) == 1:
            return alike[0]
    if not re.fullmatch(r"-?[0-9]{1,9}", text):
        raise InputError(f"{source}: has no column {text!r}; {nearest(text, names)}")
    if not -len(names) <= int(text) < len(names):
        raise InputError(f"{source}: has no column {text}; its columns are 0 to {len(names) - 1}")
    return int(text) % len(names)


def _default_label(names: list[str], kept: list[int], notes: list[str]) -> int:
    # Beside a column x, y is a coordinate.
    telling = set(LABEL_NAMES) - ({"y"} if "x" in map(key, names) else set())
    named = [i for i in kept if key(names[i]) in telling]
    if len(named) == 1 and named[0] != kept[-1]:
        notes.append(f"The label is the column {shown(names[named[0]])}, going by its name.")
        return named[0]
    notes.append(f"The label is the last column, {shown(names[kept[-1]])}.")
    return kept[-1]


def labelled_rows(
    columns: list[Column], target: int, notation: Notation, notes: list[str]
) -> tuple[list[Column], list[bool]]:
    """The columns without the rows that have no label, and which rows were kept."""
    labels = columns[target]
    gaps = set(filter(notation.is_missing, set(labels.cells)))
    keep = [cell not in gaps for cell in labels.cells]
    if not gaps:
        return columns, keep
    if not any(keep):
        raise InputError(f"{labels.source}: the label column {shown(labels.name)} is empty")
    first = keep.index(False)
    notes.append(
        f"Dropped rows with no label: {keep.count(False):,}, the first on line "
        f"{labels.lines[first]} ({shown(labels.cells[first])})."
    )
    lines = list(compress(labels.lines, keep))
    return [replace(c, cells=list(compress(c.cells, keep)), lines=lines) for c in columns], keep
