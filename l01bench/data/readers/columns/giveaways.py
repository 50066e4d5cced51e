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

    found = []
    for name, column in columns.items():
        values = column[rows]
        gaps = np.isnan(values) if values.dtype == float else values == GAP
        if left(values) <= _LEFT_BY_VALUES or (gaps.any() and left(gaps) <= _LEFT_BY_GAPS):
            found.append(shown(name))
    if not found:
        return []
    return [
        f"{WARNING}{listed(found)} {'each ' * (len(found) > 1)}alone gives away the label, or "
        "nearly. If it is a copy of the label, or known only afterwards, list it in `drop`."
    ]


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
