"""Sequential minimal optimisation, for a stored Q and an equality with all coefficients one.

Each step moves the pair of variables chosen by the second-order rule of Fan, Chen and Lin. It is
the cheapest way to find which variables end at a bound, and slow to finish when Q is ill
conditioned, which is where SSsNAL takes over.
"""

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.numerics.vector_math import tagged

_INDEX_BITS = 0xFFFFF


@compiled
def smo(
    entries: np.ndarray, lower: np.ndarray, upper: np.ndarray, x: np.ndarray, gradient: np.ndarray,
    target: float, most_steps: int,
) -> tuple[float, int]:  # fmt: skip
    """Update x and its gradient until no pair violates optimality by more than `target`.

    Returns the largest violation and the number of steps.
    """
    size = len(x)
    diagonal = np.empty(size)
    # Infinite where a variable cannot move that way, so that the scans need no branch.
    no_rise, no_fall = np.empty(size), np.empty(size)
    level, floor = -np.inf, 0.0
    for k in range(size):
        diagonal[k] = entries[k, k]
        no_rise[k] = 0.0 if x[k] < upper[k] else np.inf
        no_fall[k] = 0.0 if x[k] > lower[k] else np.inf
        level = max(level, gradient[k] - no_fall[k])
        floor = max(floor, 1e-12 * diagonal[k], 1e-200)

    i, j, move = 0, 0, 0.0
    for steps in range(most_steps + 1):
        # Scores are measured from `level`, the last step's meeting point, so they stay precise.
        first, second = entries[i], entries[j]
        best_rise, best_fall = -1, -1
        for k in range(size):
            value = gradient[k] + move * (first[k] - second[k])
            gradient[k] = value
            best_rise = max(best_rise, tagged(level - value - no_rise[k], k))
            best_fall = max(best_fall, tagged(value - level - no_fall[k], k))
        if best_rise < 0 or best_fall < 0:
            i, highest = _extremes(gradient, no_rise, no_fall)
        else:
            i, highest = best_rise & _INDEX_BITS, gradient[best_fall & _INDEX_BITS]
        lowest = gradient[i] + no_rise[i]
        violation = highest - lowest
        if not violation > target or steps == most_steps:
            break

        first, own, best = entries[i], diagonal[i], -1
        for k in range(size):
            gain = gradient[k] - lowest - no_fall[k]
            curvature = own + diagonal[k] - 2 * first[k]
            best = max(best, tagged(gain * abs(gain) / (abs(curvature) + floor), k))
        j = best & _INDEX_BITS

        curvature = abs(own + diagonal[j] - 2 * first[j]) + floor
        room_i, room_j = upper[i] - x[i], x[j] - lower[j]
        move = min((gradient[j] - lowest) / curvature, room_i, room_j)
        x[i] = upper[i] if move == room_i else x[i] + move
        x[j] = lower[j] if move == room_j else x[j] - move
        for k in (i, j):
            no_rise[k] = 0.0 if x[k] < upper[k] else np.inf
            no_fall[k] = 0.0 if x[k] > lower[k] else np.inf
        level = lowest + move * (own - first[j])
    return violation, steps


@compiled
def _extremes(gradient: np.ndarray, no_rise: np.ndarray, no_fall: np.ndarray) -> tuple[int, float]:
    """The plain scan, for when all candidates lie on one side of the level."""
    chosen, lowest, highest = 0, np.inf, -np.inf
    for k in range(len(gradient)):
        if gradient[k] + no_rise[k] < lowest:
            chosen, lowest = k, gradient[k]
        highest = max(highest, gradient[k] - no_fall[k])
    return chosen, highest
