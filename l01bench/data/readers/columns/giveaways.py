"""Columns that alone give away the label, as a copy of it does, or one filled in afterwards."""

from collections.abc import Mapping

import numpy as np

from l01bench.data.dataset import WARNING
from l01bench.data.readers.column import listed, shown
from l01bench.data.readers.columns.codings import GAP
from l01bench.data.readers.columns.labels import MOST_CLASSES

_ROWS_JUDGED = 600
_LEAST_CHANGES_BY_CHANCE = 9
# The share of chance's label changes that is left. iris's best column leaves about a tenth.
_LEFT_BY_VALUES = 0.03
_LEFT_BY_GAPS = 0.15


def giveaways(columns: Mapping[str, np.ndarray], y: np.ndarray) -> list[str]:
    """A warning, if there are any. The columns are as their codings give them.

    Sorted by such a column, the rows change their label hardly more often than they must.
    Categories have no order, so for them only the changes within a value count.
    """
    rows, labels = _sample(y)
    shares = np.bincount(labels) / len(labels)
    needed = len(shares) - 1
    by_chance = len(labels) * (1 - shares @ shares) - needed
    if by_chance < _LEAST_CHANGES_BY_CHANCE or len(shares) > MOST_CLASSES:
        return []

    def left(values: np.ndarray) -> float:
        changes = np.count_nonzero(np.diff(labels[np.argsort(values, kind="stable")]))
        return float((changes - needed) / by_chance)

    def is_fixed_by(levels: np.ndarray) -> bool:
        changes, pairs = changes_within(levels, labels)
        expected = pairs * (1 - shares @ shares)
        return bool(expected >= _LEAST_CHANGES_BY_CHANCE and changes <= _LEFT_BY_VALUES * expected)

    found = []
    for name, column in columns.items():
        values = column[rows]
        is_text = values.dtype != float
        gaps = values == GAP if is_text else np.isnan(values)
        by_values = left(values) <= _LEFT_BY_VALUES or (is_text and is_fixed_by(values))
        if by_values or (gaps.any() and left(gaps) <= _LEFT_BY_GAPS):
            found.append(shown(name))
    if not found:
        return []
    return [
        f"{WARNING}{listed(found)} {'each ' * (len(found) > 1)}alone gives away the label, or "
        "nearly. If it is a copy of the label, or known only afterwards, list it in `drop`."
    ]


def changes_within(values: np.ndarray, labels: np.ndarray) -> tuple[int, int]:
    """How often the label changes from a row to the next of its value, and how often it could."""
    order = np.argsort(values, kind="stable")
    is_pair = np.diff(values[order]) == 0
    return int(np.count_nonzero(np.diff(labels[order])[is_pair])), int(is_pair.sum())


def _sample(y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Rows in a random order, with rare classes well represented, and their classes' numbers."""
    rows = np.random.default_rng(0).choice(len(y), min(len(y), 100 * _ROWS_JUDGED), replace=False)
    classes, labels = np.unique(y[rows], return_inverse=True)
    if len(classes) > MOST_CLASSES:
        return rows, labels
    each = max(10, _ROWS_JUDGED // len(classes))
    chosen = np.concatenate([np.flatnonzero(labels == k)[:each] for k in range(len(classes))])
    chosen = np.random.default_rng(0).permutation(chosen)
    return rows[chosen], labels[chosen]
