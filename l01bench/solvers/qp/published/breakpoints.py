"""The projection onto {x : a·x = d, lower ≤ x ≤ upper}, by Algorithm 2 of Niu et al."""

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.problems.projection import clip
from l01bench.problems.qp import BoxQP


def project_by_breakpoints(qp: BoxQP, point: np.ndarray) -> np.ndarray:
    """Bisect the sorted multipliers at which an entry meets a bound. No a_i may be zero."""
    breakpoints = np.concatenate(((point - qp.upper) / qp.normal, (point - qp.lower) / qp.normal))
    breakpoints.sort()
    return _search(breakpoints, point, qp.normal, qp.level, qp.lower, qp.upper)


@compiled
def _search(
    breakpoints: np.ndarray,
    point: np.ndarray,
    normal: np.ndarray,
    level: float,
    lower: np.ndarray,
    upper: np.ndarray,
) -> np.ndarray:
    def slope(multiplier: float) -> float:
        total = level
        for i in range(len(point)):
            total -= normal[i] * clip(point[i] - multiplier * normal[i], lower[i], upper[i])
        return total

    low, high = 0, len(breakpoints) - 1
    at_low, at_high = slope(breakpoints[low]), slope(breakpoints[high])
    while high - low > 1:
        middle = (low + high) // 2
        value = slope(breakpoints[middle])
        if value >= 0:
            high, at_high = middle, value
        else:
            low, at_low = middle, value
    share = at_low / (at_low - at_high) if at_low != at_high else 0.0
    multiplier = breakpoints[low] + share * (breakpoints[high] - breakpoints[low])
    out = np.empty(len(point))
    for i in range(len(point)):
        out[i] = clip(point[i] - multiplier * normal[i], lower[i], upper[i])
    return out
