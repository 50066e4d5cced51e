"""The projection onto {x : a·x = d, lower ≤ x ≤ upper}, by Algorithm 2 of Niu et al.

It narrows down the multipliers at which an entry meets a bound, until two neighbours enclose the
root. The paper sorts them all first. Here each trial value strikes out those on one side of it,
which ends on the same two neighbours with no sort.
"""

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.problems.projection import clip
from l01bench.problems.qp import BoxQP


def project_by_breakpoints(qp: BoxQP, point: np.ndarray) -> np.ndarray:
    """No a_i may be zero."""
    breakpoints = np.concatenate(((point - qp.upper) / qp.normal, (point - qp.lower) / qp.normal))
    ends = float(breakpoints.min()), float(breakpoints.max())
    return _search(breakpoints, ends, point, qp.normal, qp.level, qp.lower, qp.upper)


@compiled
def _search(
    breakpoints: np.ndarray, ends: tuple[float, float], point: np.ndarray, normal: np.ndarray,
    level: float, lower: np.ndarray, upper: np.ndarray,
) -> np.ndarray:  # fmt: skip
    def slope(multiplier: float) -> float:
        total = level
        for i in range(len(point)):
            total -= normal[i] * clip(point[i] - multiplier * normal[i], lower[i], upper[i])
        return total

    (low, high), left = ends, len(breakpoints)
    at_low, at_high = slope(low), slope(high)
    while True:
        count, left = left, 0
        for k in range(count):
            value = breakpoints[left] = breakpoints[k]
            left += (value > low) & (value < high)
        if left == 0:
            break
        a, b, c = breakpoints[left // 6], breakpoints[left // 2], breakpoints[5 * left // 6]
        middle = max(min(a, b), min(max(a, b), c))
        value = slope(middle)
        if value >= 0:
            high, at_high = middle, value
        else:
            low, at_low = middle, value
    share = at_low / (at_low - at_high) if at_low != at_high else 0.0
    multiplier = low + share * (high - low)
    out = np.empty(len(point))
    for i in range(len(point)):
        out[i] = clip(point[i] - multiplier * normal[i], lower[i], upper[i])
    return out
