"""A catalogued file, parsed by its stated layout and checked against the catalogue."""

import hashlib
import io
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from l01bench.data.catalogue.entries import DataFile, Entry, FileLayout
from l01bench.data.readers.column import Column, text_array
from l01bench.data.readers.formats.arff import Arff, is_arff
from l01bench.data.readers.formats.delimited import find_delimiter, split
from l01bench.data.readers.formats.svmlight import parse_svmlight
from l01bench.data.readers.formats.text_blocks import TextFile
from l01bench.errors import InputError


@dataclass(frozen=True)
class ParsedRows:
    """The features and labels of one file, in the order of the file."""

    X: np.ndarray | sparse.csr_matrix
    y: np.ndarray


def parse(
    data: bytes, source: str, entry: Entry, file: DataFile, layout: FileLayout | None = None
) -> ParsedRows:
    """The rows of the original file, or with ``layout`` those of another edition of it."""
    if layout is None and file.sha256 and hashlib.sha256(data).hexdigest() != file.sha256:
        raise InputError(f"{source}: its sha256 is not that of {file.path}")
    layout = layout or entry.layout
    text = TextFile(lambda: io.BytesIO(data), source, None)
    if layout.format == "libsvm":
        parsed = parse_svmlight(text.blocks(), source)
        if parsed.uses_zero or parsed.matrix.indices.max(initial=0) > entry.features:
            raise InputError(f"{source}: has indices outside 1 to {entry.features}")
        X, labels = parsed.features(1, entry.features), parsed.labels
    else:
        X, labels = _dense(text.whole(), source, entry, layout)
    y = _labels(labels, layout)
    if len(y) != file.rows:
        raise InputError(f"{source}: has {len(y):,} rows and should have {file.rows:,}")
    if file.classes and Counter(y.tolist()) != file.classes:
        raise InputError(f"{source}: does not have the class counts {file.classes}")
    for row, values in entry.corrections.items():
        for name, value in values.items():
            X[row - 1, entry.feature_names.index(name)] = value
    return ParsedRows(X, y)


def _dense(text: str, source: str, entry: Entry, layout: FileLayout) -> tuple[np.ndarray, Column]:
    if layout.format == "arff" or is_arff(text):  # KEEL's files come with a header and without
        columns = Arff(text, source).table().columns
        if len(columns) != len(layout.columns):
            raise InputError(f"{source}: should have {len(layout.columns)} attributes")
    else:
        grid = split(text, source, find_delimiter(text, source, layout.delimiter))
        columns = grid.after(layout.header).columns(layout.columns)
    named = dict(zip(layout.columns, columns, strict=True))
    features = [_numbers(named[name], entry.codes.get(name)) for name in entry.feature_names]
    return np.column_stack(features), named[entry.label]


def _numbers(column: Column, codes: dict[str, int] | None) -> np.ndarray:
    known = dict.fromkeys(("?", ""), np.nan)
    known |= {level.lower(): code for level, code in (codes or {}).items()}
    values = []
    for cell in column.cells.values:
        try:
            values.append(known[cell.lower()] if cell.lower() in known else float(cell))
        except ValueError:
            raise InputError(column.about(cell, "is not a number")) from None
    return np.array(values, dtype=float)[column.cells.codes]


def _labels(column: Column, layout: FileLayout) -> np.ndarray:
    written, codes = column.cells
    classes = text_array([layout.labels.get(label, label) for label in written])
    try:
        return np.array([int(float(label)) for label in classes])[codes]
    except (ValueError, OverflowError):
        return classes[codes]
