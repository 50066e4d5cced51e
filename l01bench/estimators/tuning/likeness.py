"""Whether the rows that some folds hold out can speak for the rest, judged by their targets."""

from collections.abc import Sequence

import numpy as np
from scipy.special import bdtr

from l01bench.estimators.tuning.folds import Split

_FEWEST_ROWS = 50
_MOST_VALUES = 20
"""Numbers with more values than this are told apart by their quartile."""
_CHANCE, _RATIO = 0.01, 1.5
"""A count is unusual if it is so unlikely anywhere in the table, and is off by this factor."""


def can_speak(y: np.ndarray, splits: Sequence[Split]) -> np.ndarray:
    """For the first split, the first two, and so on. None can if the splits differ among them."""
    values, kinds = np.unique(y, return_inverse=True)
    if y.dtype.kind == "f" and len(values) > _MOST_VALUES:
        kinds = np.searchsorted(np.quantile(y, [0.25, 0.5, 0.75]), y)
    counts = np.array([np.bincount(kinds[held], minlength=kinds.max() + 1) for _, held in splits])
    so_far = counts.cumsum(axis=0)
    shares = so_far[-1] / so_far[-1].sum()
    are_enough = (so_far.sum(axis=1) >= _FEWEST_ROWS) & (np.count_nonzero(so_far, axis=1) > 1)
    return are_enough & _are_usual(so_far, shares) & _are_usual(counts, shares).all()


def _are_usual(counts: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Each row of counts, as a draw with these shares."""
    sizes = counts.sum(axis=1, keepdims=True)
    tails = np.minimum(bdtr(counts, sizes, shares), bdtr(sizes - counts, sizes, 1 - shares))
    is_off = (counts > _RATIO * sizes * shares) | (_RATIO * counts < sizes * shares)
    return ~(is_off & (tails < _CHANCE / counts.size)).any(axis=1)
