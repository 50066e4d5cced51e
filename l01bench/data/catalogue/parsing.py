"""A catalogued file, parsed by its stated layout and checked against the catalogue."""

import hashlib
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from l01bench.data.catalogue.entries import DataFile, Entry, Layout
from l01bench.data.readers.arff import parse_arff
from l01bench.data.readers.delimited import split
from l01bench.data.readers.grid import Column
from l01bench.data.readers.svmlight import parse_svmlight
from l01bench.data.text import decode
from l01bench.errors import InputError


@dataclass(frozen=True)
class Rows:
    """The features and labels of one file, in the order of the file."""

    X: np.ndarray | sparse.csr_matrix
    y: np.ndarray


def parse(
    data: bytes, source: str, entry: Entry, file: DataFile, layout: Layout | None = None
) -> Rows:
    """The rows of the original file, or with ``layout`` those of another edition of it."""
    if layout is None and file.sha256 and hashlib.sha256(data).hexdigest() != file.sha256:
        raise InputError(f"{source}: its sha256 is not that of {file.path}")
    layout = layout or entry.layout
    text, _ = decode(data, source)
    if layout.format == "libsvm":
        parsed = parse_svmlight(text, source)
        if parsed.uses_zero or parsed.matrix.indices.max(initial=0) > entry.features:
            raise InputError(f"{source}: has indices outside 1 to {entry.features}")
        X, labels = parsed.features(1, entry.features), parsed.labels
    else:
        X, labels = _dense(text, source, entry, layout)
    y = _labels(labels, layout)
    if len(y) != file.rows:
        raise InputError(f"{source}: has {len(y):,} rows and should have {file.rows:,}")
    if file.classes and Counter(y.tolist()) != file.classes:
        raise InputError(f"{source}: does not have the class counts {file.classes}")
    for row, values in entry.corrections.items():
        for name, value in values.items():
            X[row - 1, entry.feature_names.index(name)] = value
    return Rows(X, y)


def _dense(text: str, source: str, entry: Entry, layout: Layout) -> tuple[np.ndarray, Column]:
    if layout.format == "arff":
        columns = parse_arff(text, source)
        if len(columns) != len(layout.columns):
            raise InputError(f"{source}: should have {len(layout.columns)} attributes")
    else:
        columns = split(text, source, layout.delimiter).after(layout.header).columns(layout.columns)
    named = dict(zip(layout.columns, columns, strict=True))
    features = [_numbers(named[name], entry.codes.get(name)) for name in entry.feature_names]
    return np.column_stack(features), named[entry.label]


def _numbers(column: Column, codes: dict[str, int] | None) -> np.ndarray:
    known = {"?": np.nan} | {level.lower(): code for level, code in (codes or {}).items()}
    values = {}
    for cell in set(column.cells):
        try:
            values[cell] = known[cell.lower()] if cell.lower() in known else float(cell)
        except ValueError:
            raise column.fault(column.cells.index(cell), "is not a number") from None
    return np.array([values[cell] for cell in column.cells], dtype=float)


def _labels(column: Column, layout: Layout) -> np.ndarray:
    written, codes = np.unique(column.cells, return_inverse=True)
    classes = np.array([layout.labels.get(label, label) for label in written])
    try:
        return np.array([int(float(label)) for label in classes])[codes]
    except (ValueError, OverflowError):
        return classes[codes]
