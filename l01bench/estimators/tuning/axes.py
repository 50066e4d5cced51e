"""The values of C and γ to try: the user's, or a range that suits the data and can grow."""

from collections.abc import Collection
from numbers import Integral
from typing import Any

import numpy as np
from scipy import sparse

from l01bench.estimators.parameters import COUNT, NONE, POSITIVE, Rule
from l01bench.numerics.rows import Matrix, without_repeats

_STEP = 4.0
_MOST_WIDENINGS = 8
C_POWERS, LINEAR_C_POWERS, GAMMA_POWERS = (-1, 5), (-2, 4), (-3, 2)
"""The ranges that are tried first, as powers of the step about a value that suits the data."""


def _are_values(given: Any) -> bool:
    is_list = (
        isinstance(given, Collection)
        and not isinstance(given, str | dict)
        and np.asarray(given, object).ndim
    )
    return bool(is_list) and len(given) > 0 and all(map(POSITIVE.accepts, given))


VALUES = NONE | COUNT | Rule(_are_values, "a list of numbers above 0")


class Axis:
    """`given` is a list of values, or how many to spread over the first range, or None."""

    def __init__(self, given: Any, suitable: float, powers: tuple[int, int]) -> None:
        self.is_ours = given is None or isinstance(given, Integral)
        self._widenings = _MOST_WIDENINGS if given is None else 0
        if self.is_ours:
            count = given or powers[1] - powers[0] + 1
            given = suitable * _STEP ** (np.linspace(*powers, count) if count > 1 else np.zeros(1))
        self.values = [float(value) for value in given]
        self._middle = np.log(self.values).mean()

    def ascending(self) -> list[float]:
        return sorted(set(self.values))

    def remoteness(self, value: float) -> float:
        """Of points that tie, one in the middle of a range of ours is the safest."""
        return round(abs(np.log(value) - self._middle), 9) if self.is_ours else 0.0

    def widen_round(self, best: float) -> bool:
        """Add a value beyond the best one, if that is at an end. Returns whether it did."""
        if not self._widenings or self.values[0] < best < self.values[-1]:
            return False
        self._widenings -= 1
        beyond = best * _STEP if best > self.values[0] else best / _STEP
        self.values = sorted([*self.values, beyond])
        return True


def variances(X: Matrix, weights: np.ndarray) -> np.ndarray:
    """Of each column, with a row of weight 2 counted as two."""
    shares = weights / weights.sum()
    with np.errstate(all="ignore"):
        if not sparse.issparse(X):
            X = X - X[0]  # so that a constant column has no variance at all
            return shares @ np.square(X - shares @ X)
        X = without_repeats(X)
        return np.maximum(X.power(2).T @ shares - np.square(X.T @ shares), 0.0)


def suitable_gamma(kernel: str, X: Matrix, weights: np.ndarray) -> float:
    """One at which the kernel's values for typical pairs of rows are neither 0 nor 1."""
    spreads = variances(X, weights)
    if kernel in ("poly", "sigmoid"):
        return reciprocal(spreads.sum() + np.square(X.T @ (weights / weights.sum())).sum())
    return reciprocal(np.sqrt(spreads).sum() if kernel == "laplacian" else spreads.sum())


def reciprocal(size: float) -> float:
    """Rounded, so that rounding error in the data's statistics cannot move a grid."""
    return float(f"{1 / size:.3g}") if 1e-300 < size < 1e300 else 1.0
