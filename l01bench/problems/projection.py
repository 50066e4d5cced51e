"""The projection onto {x : a·x = d, lower ≤ x ≤ upper}, and the root search behind it."""

import numpy as np

from l01bench.numerics.compiling import compiled


@compiled
def clip(value: float, lower: float, upper: float) -> float:
    value = value if value > lower else lower
    return value if value < upper else upper


@compiled
def _distance_to_box(
    point: np.ndarray, direction: np.ndarray, lower: np.ndarray, upper: np.ndarray, t: float,
    sign: float,
) -> float:  # fmt: skip
    """How far t must move, up or down by `sign`, before some entry enters the box."""
    nearest = np.inf
    for i in range(len(point)):
        value, speed = point[i] - t * direction[i], -sign * direction[i]
        if speed != 0 and lower[i] < upper[i]:
            if speed > 0 and value <= lower[i]:
                nearest = min(nearest, (lower[i] - value + 1e-3 * (upper[i] - lower[i])) / speed)
            elif speed < 0 and value >= upper[i]:
                nearest = min(nearest, (upper[i] - value - 1e-3 * (upper[i] - lower[i])) / speed)
    return nearest


@compiled
def find_root(
    point: np.ndarray, direction: np.ndarray, lower: np.ndarray, upper: np.ndarray,
    offset: float, curvature: float, t: float, tolerance: float,
) -> float:  # fmt: skip
    """The root of offset + curvature t + direction·(clip(point) − clip(point − t direction)).

    This increasing, piecewise linear function is the derivative both in the projection's search
    for its multiplier and in SSsNAL's line search. Newton steps start at `t` and are kept inside
    a bracket of the root.
    """
    left, right = (0.0, np.inf) if offset < 0 else (-np.inf, 0.0)
    reach = 0.0
    for _ in range(200):
        value, slope = 0.0, 0.0
        for i in range(len(point)):
            low, high, speed = lower[i], upper[i], direction[i]
            moved = point[i] - t * speed
            value += speed * (clip(point[i], low, high) - clip(moved, low, high))
            slope += speed * speed if (moved > low) & (moved < high) else 0.0
        value += offset + curvature * t
        slope += curvature
        if abs(value) <= tolerance:
            break
        if value < 0:
            left = t
        else:
            right = t
        following = t - value / slope
        if following == t:
            break
        if not left < following < right:
            if right - left < np.inf:
                following = left + (right - left) / 2
            else:
                sign = 1.0 if value < 0 else -1.0
                reach = max(2 * reach, _distance_to_box(point, direction, lower, upper, t, sign))
                following = t + sign * reach
            if not left < following < right:
                break
        t = following
    return t


@compiled
def shift_onto_plane(
    point: np.ndarray, normal: np.ndarray, level: float, lower: np.ndarray, upper: np.ndarray
) -> float:
    """Move `point` along the normal, in place, until its clipped image has a·x = d.

    Returns the multiplier λ of the move −λ a.
    """
    multiplier = 0.0
    # The second pass removes the rounding error of a long first move.
    for _ in range(3):
        total, size = 0.0, 0.0
        for i in range(len(point)):
            term = normal[i] * clip(point[i], lower[i], upper[i])
            total += term
            size += abs(term)
        tolerance = 1e-15 * size
        if abs(level - total) <= 4 * tolerance:
            break
        shift = find_root(point, normal, lower, upper, level - total, 0.0, 0.0, tolerance)
        for i in range(len(point)):
            point[i] -= shift * normal[i]
        multiplier += shift
    return multiplier


@compiled
def project(
    point: np.ndarray, normal: np.ndarray, level: float, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray:
    out = point.copy()
    shift_onto_plane(out, normal, level, lower, upper)
    for i in range(len(out)):
        out[i] = clip(out[i], lower[i], upper[i])
    return out
