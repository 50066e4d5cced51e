"""The rows and classes of a data set that an experiment asks for."""

import hashlib
import unicodedata
import zlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from l01bench.data.dataset import WARNING, Dataset
from l01bench.data.preparation import Matrix
from l01bench.errors import InputError, nearest

Label = str | int | float | bool
_CELLS_AT_ONCE = 2**18


def take_rows(data: Dataset, rows: np.ndarray | slice) -> Dataset:
    """These rows, with their labels and groups. A test file stays whole."""
    groups = None if data.groups is None else data.groups[rows]
    return replace(data, X=data.X[rows], y=data.y[rows], groups=groups)


def keep_classes(data: Dataset, classes: Sequence[Label]) -> Dataset:
    kept = labels_named(data, classes)
    data = take_rows(data, np.isin(data.y, kept))
    if data.X_test is None or data.y_test is None:
        return data
    chosen = np.isin(data.y_test, kept)
    return replace(data, X_test=data.X_test[chosen], y_test=data.y_test[chosen])


def against_the_rest(data: Dataset, positive: Sequence[Label]) -> Dataset:
    """Label these classes +1 and all others −1."""
    kept = labels_named(data, positive)
    y_test = None if data.y_test is None else np.where(np.isin(data.y_test, kept), 1, -1)
    return replace(data, y=np.where(np.isin(data.y, kept), 1, -1), y_test=y_test)


def with_label_as_feature(data: Dataset) -> Dataset:
    """To show what a leak would score. The new column numbers the classes in order."""
    if not isinstance(data.X, np.ndarray) or data.X_test is not None:
        raise InputError("leak_label needs dense rows and no test file")
    X = np.column_stack((data.X, np.unique(data.y, return_inverse=True)[1]))
    notes = [*data.notes, f"{WARNING}the label is among the features, on purpose."]
    return replace(data, X=X, feature_names=[*data.feature_names, data.label_name], notes=notes)


def without_duplicates(data: Dataset) -> Dataset:
    """Keep the first of each set of rows that are equal in features and label."""
    X = data.X if isinstance(data.X, np.ndarray) else data.X.toarray()
    codes = np.unique(data.y, return_inverse=True)[1]
    firsts = np.sort(np.unique(np.column_stack((X, codes)), axis=0, return_index=True)[1])
    return take_rows(data, firsts)


def row_keys(X: Matrix, y: np.ndarray) -> np.ndarray:
    """A 64-bit hash of each row with its label. A zero adds nothing, so sparse rows hash alike."""
    classes, codes = np.unique(y, return_inverse=True)
    keys = np.array([zlib.crc32(str(label).encode()) for label in classes], np.uint64)[codes]
    factors = np.random.default_rng(0).integers(2**63, size=X.shape[1], dtype=np.uint64) * 2 + 1

    def mixed(values: np.ndarray, columns: np.ndarray) -> np.ndarray:
        bits = np.where(np.isnan(values), np.nan, values + 0.0).view(np.uint64)
        bits = (bits ^ bits >> 32) * columns
        return (bits ^ bits >> 29) * columns

    if isinstance(X, np.ndarray):
        step = max(1, _CELLS_AT_ONCE // X.shape[1])
        sums = [mixed(X[top : top + step], factors).sum(axis=1) for top in range(0, len(X), step)]
        return keys + np.concatenate(sums)
    running = np.cumsum(np.insert(mixed(X.data, factors[X.indices]), 0, 0))
    return keys + np.diff(running[X.indptr])


def names_digest(data: Dataset) -> str:
    """The fingerprint covers the values, and this what they are called."""
    return hashlib.sha256(repr((data.label_name, data.feature_names)).encode()).hexdigest()[:16]


def fingerprint(data: Dataset) -> str:
    """A hash of every value, label and group, in order."""
    digest = hashlib.sha256()
    for X, y in ((data.X, data.y), (data.X_test, data.y_test)):
        if X is None or y is None:
            continue
        parts = [X] if isinstance(X, np.ndarray) else [X.data, X.indices, X.indptr]
        for part in parts:
            # Adding zero makes -0.0 and 0.0 hash alike.
            digest.update(np.ascontiguousarray(part + 0.0, "<f8").data)
        classes, codes = np.unique(y, return_inverse=True)
        digest.update(repr((X.shape, classes.tolist())).encode() + codes.astype("<i4").tobytes())
    if data.groups is not None:
        digest.update(b"groups" + data.groups.astype("<i8").tobytes())
    return digest.hexdigest()[:16]


def labels_named(data: Dataset, names: Sequence[Label]) -> list[Label]:
    known = {_spelling(label): label for label in np.unique(data.y).tolist()}
    for name in names:
        if _spelling(name) not in known:
            choices = [str(label) for label in known.values()]
            raise InputError(f"there is no class {name!r}; {nearest(name, choices)}")
    return [known[_spelling(name)] for name in names]


def _spelling(label: Label) -> str:
    text = unicodedata.normalize("NFC", str(label)).strip().casefold()
    try:
        return repr(float(text))
    except ValueError:
        return text
