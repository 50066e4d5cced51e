"""Telling a score that will hold on other rows from one that rests on an accident.

On exactly balanced rows, an SVM with a tiny C has every variable at a bound and its intercept in
the middle of a wide interval. It scores well, and with one row fewer it answers a single class.
So tuning has its best scores `retested`. A test score that belies its tuning raises a `suspicion`,
on which no choice depends.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np

_TILT = 0.05
_STANDARD_ERRORS = 2.5
_LEAST_FALL = 0.02
_MIXED_BELOW = 0.8
# Tuning takes the highest of many scores, which flatters it by about one standard error.
_STANDARD_ERRORS_ON_TEST = 3.5
_LEAST_FALL_ON_TEST = 0.05
_CLEARLY_ABOVE_CHANCE = 3.0
_ENOUGH_OTHERS = 10


class Score(NamedTuple):
    value: float
    """From 0 to 1."""
    rows: float
    """How many independent rows of equal weight it is worth."""
    chance: float
    """The most that one answer for all rows would score."""
    sameness: float
    """The share of the rows that got the commonest answer."""


def tilted(y: np.ndarray, seed: int) -> np.ndarray:
    """All the rows but a few. Smaller classes lose a larger share, so equal ones become unequal."""
    _, codes, counts = np.unique(y, return_inverse=True, return_counts=True)
    shuffled, kept = np.random.default_rng(seed).permutation(len(y)), []
    shares = np.linspace(1, 1 - _TILT, len(counts))
    for code, share in zip(np.argsort(-counts, kind="stable"), shares, strict=True):
        kept.append(shuffled[codes[shuffled] == code][: max(1, int(share * counts[code]))])
    return np.sort(np.concatenate(kept))


def retested(first: Score, second: Score) -> float:
    """What to believe after a second model was scored on the same rows: the first, if it holds."""
    if second.sameness == 1 and first.sameness < _MIXED_BELOW:
        return min(first.value, second.value, first.chance)
    fall = errors_between(first.value, second.value, first.rows)
    is_clear = fall > _STANDARD_ERRORS and first.value - second.value > _LEAST_FALL
    return second.value if is_clear else first.value


def errors_between(high: float, low: float, rows: float, other_rows: float = np.inf) -> float:
    """The gap between two shares in standard errors, if the lower has noise of its own too."""
    share = (high + low) / 2
    if other_rows < np.inf:
        share = (high * rows + low * other_rows) / (rows + other_rows)
    variance = share * (1 - share) * (1 / rows + 1 / other_rows)
    return (high - low) / sqrt(variance) if variance > 0 else 0.0


def suspicion(tuning: Score, test: Score, others: int, trained_to_one_class: bool) -> str | None:
    """`one class`, `far below` or None. `others` are the test rows outside their largest class.

    A few test rows may well get one answer, so then the training rows must have got one too.
    """
    is_constant = test.sameness == 1 and (trained_to_one_class or others >= _ENOUGH_OTHERS)
    lead = errors_between(tuning.value, tuning.chance, tuning.rows)
    if is_constant and lead > _CLEARLY_ABOVE_CHANCE:
        return "one class"
    # One test row is forgiven, or a single mistake would stand out beside a perfect score.
    fall = errors_between(tuning.value, test.value + 1 / test.rows, tuning.rows, test.rows)
    is_far = fall > _STANDARD_ERRORS_ON_TEST and tuning.value - test.value > _LEAST_FALL_ON_TEST
    return "far below" if is_far else None
