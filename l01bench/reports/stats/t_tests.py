"""Student's t intervals for a difference: paired, Welch's, and for a mean of several."""

from collections.abc import Sequence
from math import inf, sqrt
from statistics import fmean
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

LEVEL = 0.05


class Measurements(NamedTuple):
    """One method's, of one metric in one cell."""

    mean: float
    spread: float | None = None
    """The standard deviation between repeats."""
    repeats: int = 1
    splits: np.ndarray | None = None
    """The value on each split, with NaN where there is none. A paper's figures lack these."""
    overlap: float = 0.0
    """Test rows over training rows, where an interval must allow for splits that share rows."""
    least_margin: float = 0.0
    """What so few rows cannot resolve, however well the splits agree."""
    exact: bool = False
    """Whether one value is all that there is to know, as on a given test file."""


class Difference(NamedTuple):
    mean: float
    error: float = 0.0
    freedom: float = inf
    """Infinite when there was no spread to estimate."""

    def margin(self, level: float = LEVEL) -> float:
        """Half the width of the two-sided confidence interval."""
        return float(stdtrit(self.freedom, 1 - level / 2)) * self.error if self.error else 0.0

    def widened_to(self, margin: float) -> "Difference":
        """With at least this margin."""
        return self._replace(error=max(self.error, margin / self._replace(error=1.0).margin()))


def paired_t(differences: np.ndarray, overlap: float = 0.0) -> Difference:
    """With the correction of Nadeau and Bengio (2003), "Inference for the generalization error".

    Splits that share training rows give correlated results, so more of them do not drive the error
    to zero: its square is the variance times 1 / n + test rows / training rows.
    """
    count, mean = len(differences), float(differences.mean())
    if count == 1:
        return Difference(mean)
    return Difference(mean, float(differences.std(ddof=1)) * sqrt(1 / count + overlap), count - 1)


def mean_of(parts: Sequence[Difference]) -> Difference:
    """Of independent differences, with Satterthwaite's degrees of freedom."""
    mean, variance = fmean(part.mean for part in parts), sum(part.error**2 for part in parts)
    weights = sum(part.error**4 / part.freedom for part in parts if part.freedom < inf)
    freedom = variance**2 / weights if weights and variance < inf else inf
    return Difference(mean, sqrt(variance) / len(parts), freedom)


def welch_t(first: Measurements, second: Measurements) -> Difference:
    """A side that gives no spread is taken to have the other's."""
    mean, sides = first.mean - second.mean, (first, second)
    known = [(side.spread, side.repeats) for side in sides if side.spread is not None]
    if not known:
        return Difference(mean)
    if len(known) == 1:
        spread, repeats = known[0]
        error = spread * sqrt(1 / first.repeats + 1 / second.repeats)
        return Difference(mean, error, max(1, repeats - 1))
    parts = [(spread**2 / repeats, max(1, repeats - 1)) for spread, repeats in known]
    variance = sum(part for part, _ in parts)
    weights = sum(part**2 / freedom for part, freedom in parts)
    return Difference(mean, sqrt(variance), variance**2 / weights if weights else 1)
