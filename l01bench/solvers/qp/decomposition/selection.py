"""Which variables a round should work on, for an equality with all coefficients one.

At the optimum there is a level that no gradient is below where its variable can rise, and none is
above where it can fall. A variable's *urge* is how far it is on the wrong side of that level.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import compiled, inner, leaf
from l01bench.numerics.shuffling import shuffle_front
from l01bench.problems.qp import BoxQP

_RANDOM_SHARE = 0.75
_BISECTIONS = 16


class Survey(NamedTuple):
    rise: np.ndarray
    """Each variable's urge to rise, or −∞ if it cannot."""
    fall: np.ndarray
    violation: float
    """The largest by any pair."""
    free: int


def survey(qp: BoxQP, x: np.ndarray, gradient: np.ndarray, index: np.ndarray) -> Survey:
    """Of the variables in `index`, in that order."""
    return Survey(*_survey(x, gradient, qp.lower, qp.upper, index))


@compiled
def _survey(
    x: np.ndarray, gradient: np.ndarray, lower: np.ndarray, upper: np.ndarray, index: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float, int]:
    rise, fall = np.empty(len(index)), np.empty(len(index))
    total, free, lowest, highest = 0.0, 0, np.inf, -np.inf
    for k in range(len(index)):
        i = np.uint64(index[k])
        value, can_rise, can_fall = gradient[i], x[i] < upper[i], x[i] > lower[i]
        rise[k], fall[k] = (-value if can_rise else -np.inf), (value if can_fall else -np.inf)
        lowest, highest = min(lowest, -rise[k]), max(highest, fall[k])
        total, free = total + value * (can_rise & can_fall), free + (can_rise & can_fall)
    if highest > lowest:
        level = total / free if free else lowest / 2 + highest / 2
        for k in range(len(index)):
            rise[k], fall[k] = rise[k] + level, fall[k] - level
    return rise, fall, highest - lowest, free


@compiled
def choose(found: Survey, size: int, seed: int) -> tuple[np.ndarray, float]:
    """A mask of at most `size` variables, and the violation by a typical pair of the newcomers.

    It has the free variables, if they fit with room to spare, and as many more that may rise as may
    fall. Of variables at a bound, the worst violators crowd together and mostly repeat one another.
    A random sample covers the data, and takes a third as many rounds.
    """
    chosen, keeps_free = np.zeros(len(found.rise), np.bool_), found.free < 0.75 * size
    if keeps_free:
        for k in range(len(chosen)):
            chosen[k] = (found.rise[k] > -np.inf) & (found.fall[k] > -np.inf)
    each_way = (size - found.free * keeps_free) // 2
    at_random = int(_RANDOM_SHARE * each_way)
    typical = _add(found.rise, each_way, at_random, 2 * seed, chosen)
    return chosen, typical + _add(found.fall, each_way, at_random, 2 * seed + 1, chosen)


@inner
def _add(urges: np.ndarray, count: int, at_random: int, seed: int, chosen: np.ndarray) -> float:
    """Choose `count` more, with `at_random` of them any violators. Returns their mean urge."""
    places, size = np.empty(len(urges) + 1, np.int64), 0
    for least in (0.0, -np.inf):
        size = 0
        for k in range(len(urges)):
            places[size] = k
            size += (urges[k] > least) & ~chosen[k]
        if size > count:
            break
        at_random = 0
    shuffle_front(places[:size], at_random, seed)
    scores = np.empty(size)
    for k in range(size):
        scores[k] = urges[np.uint64(places[k])]
    low, high = _bracket(scores[at_random:size], count - at_random)
    total, taken = 0.0, 0
    for least in (high, low):
        for k in range(size):
            if (k < at_random or scores[k] > least) and taken < count and not chosen[places[k]]:
                chosen[places[k]], total, taken = True, total + max(scores[k], 0.0), taken + 1
    return total / max(1, taken)


@leaf
def _bracket(scores: np.ndarray, count: int) -> tuple[float, float]:
    """Two near values, which at least and at most `count` scores exceed. It spares a sort."""
    low, high = np.inf, -np.inf
    for score in scores:
        low, high = min(low, score), max(high, score)
    bottom = -np.inf
    for _ in range(_BISECTIONS):
        middle, above = low / 2 + high / 2, 0
        for k in range(len(scores)):
            above += scores[k] > middle
        if above > count:
            low = bottom = middle
        else:
            high = middle
    return bottom, high
