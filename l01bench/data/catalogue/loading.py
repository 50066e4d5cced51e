"""Catalogued data sets, the same whichever source serves them."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from l01bench.data.catalogue.entries import Entry, entry
from l01bench.data.catalogue.origins import Sources, local_origins, obtain
from l01bench.data.catalogue.parsing import ParsedRows
from l01bench.data.dataset import Dataset
from l01bench.errors import DataUnavailableError, InputError, nearest

__all__ = ["Sources", "available", "fetch", "load"]


def load(
    name: str,
    sources: Sources,
    *,
    label: str | None = None,
    first_rows: int | None = None,
    test: bool = True,
) -> Dataset:
    """A data set, with its rows in the canonical order.

    ``label`` makes another column the label, and the usual label a feature. ``first_rows``
    keeps the start of the training file. ``test=False`` leaves the test file unread.
    """
    found = entry(name)
    if first_rows is not None and not 0 < first_rows <= found.rows:
        raise InputError(f"{name}: first_rows must be from 1 to {found.rows}, not {first_rows}")
    rows = _training_rows(found, sources, in_order=first_rows is not None)
    rows = _canonical(ParsedRows(rows.X[:first_rows], rows.y[:first_rows]))
    data = Dataset(rows.X, rows.y, found.feature_names, found.label, notes=list(found.notes))
    if label not in (None, found.label):
        return _relabelled(data, found, str(label))
    if test and found.test:
        try:
            held_out = _canonical(obtain(found, found.test, sources)[0])
        except DataUnavailableError as error:
            return replace(data, notes=[*data.notes, f"The test file is left out. {error}"])
        return replace(data, X_test=held_out.X, y_test=held_out.y)
    return data


def fetch(name: str, sources: Sources) -> list[str]:
    """Bring every file of a data set within reach, check it, and say where each one is."""
    lines = []
    for part in _parts(entry(name)):
        for file in part.files:
            _, origin = obtain(part, file, sources)
            kept = f", saved as {origin.keep_at}" if origin.keep_at else ""
            lines.append(f"{file.path}: {origin.kind}, {origin.address}{kept}")
    return lines


def available(name: str, sources: Sources) -> str | None:
    """Which place on this machine has the training rows: package, cache, mirror or none."""
    kinds = [
        next((origin.kind for origin in local_origins(part, part.files[0], sources)), None)
        for part in _parts(entry(name))
    ]
    return max(kinds, key=["package", "cache", "mirror", None].index)


def _parts(found: Entry) -> list[Entry]:
    return [entry(name) for name in found.join.values()] or [found]


def _training_rows(found: Entry, sources: Sources, in_order: bool) -> ParsedRows:
    parts = [obtain(part, part.files[0], sources, in_order)[0] for part in _parts(found)]
    if not found.join:
        return parts[0]
    labels = np.repeat(list(found.join), [len(part.y) for part in parts])
    return ParsedRows(np.vstack([part.X for part in parts]), labels)


def _canonical(rows: ParsedRows) -> ParsedRows:
    """Order rows by a hash of their values, then by label.

    Unlike a sort by value, this costs the same for sparse rows and leaves no trend in the order.
    """
    cells = sparse.csr_matrix(rows.X)
    mixed = cells.data.view(np.uint64) + cells.indices.astype(np.uint64) * 0x9E3779B97F4A7C15
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ (mixed >> shift)) * factor  # the SplitMix64 finaliser
    totals = np.concatenate([np.zeros(1, np.uint64), np.cumsum(mixed)])
    order = np.lexsort((rows.y, np.diff(totals[cells.indptr])))
    return ParsedRows(rows.X[order], rows.y[order])


def _relabelled(data: Dataset, found: Entry, label: str) -> Dataset:
    if sparse.issparse(data.X):
        raise InputError(f"{found.name}: a LIBSVM data set has no other column to be the label")
    if label not in data.feature_names:
        hint = nearest(label, [*data.feature_names, found.label])
        raise InputError(f"{found.name}: has no column {label!r}; {hint}")
    position = data.feature_names.index(label)
    y = data.X[:, position]
    if np.isnan(y).any():
        raise InputError(f"{found.name}: {label!r} has missing values and cannot be the label")
    if label in found.codes:
        levels = {code: level for level, code in found.codes[label].items()}
        y = np.array([levels[code] for code in y])
    elif (y == y.round()).all():
        y = y.astype(int)
    old, note = data.y, f"The label is {label!r}, and {found.label!r} is a feature."
    if old.dtype.kind == "U":
        classes, old = np.unique(old, return_inverse=True)
        note += f" Its values {', '.join(classes)} are numbered from 0."
    X = np.column_stack([np.delete(data.X, position, axis=1), old])
    names = [*(name for name in data.feature_names if name != label), found.label]
    return Dataset(X, y, names, label, notes=[*data.notes, note])
