"""Which points of a grid to try, when there is no budget for all of them.

Half the budget is spread over the whole range of every axis, ends included. The rest goes on the
neighbours of the best point so far. Nothing here is random, so every method with a grid of the
same shape starts from the same points.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from math import prod

import numpy as np
from scipy.spatial.distance import pdist

GridIndex = tuple[int, ...]
"""An index along each axis."""
Check = Callable[[GridIndex], float]
"""A second opinion on a place's score. It is asked again and again, and must answer alike."""
_DESIGNS_COMPARED = 200


def walk(
    shape: tuple[int, ...], budget: int | None, score: Callable[[list[GridIndex]], list[float]],
    confirm: Sequence[Check] = (), accept: Sequence[Check] = (), ties: str = "middle",
) -> tuple[GridIndex, float]:  # fmt: skip
    """The best place found and its score. `score` gets places in the grid's order, each once.

    A place must pass `confirm` before the walk goes round it, and also `accept` to be returned.
    """
    if budget is None or budget >= prod(shape):
        budget, batch = prod(shape), list(product(*map(range, shape)))
    else:
        batch = list(_spread(shape, max(2, budget // 2)))
    # Half the distance between the first points, as a share of an axis.
    finder, scores = 0.5 / len(batch) ** (1 / len(shape)), dict[GridIndex, float]()
    while True:
        batch = sorted(batch[: budget - len(scores)])
        scores.update(zip(batch, score(batch), strict=True))
        if len(scores) >= budget:
            best = _best(scores, (*confirm, *accept), ties)
            return best, scores[best]
        best = _best(scores, confirm, ties)
        batch = [place for place in _neighbours(best, shape, finder) if place not in scores]
        batch, finder = batch or [_nearest_untried(best, shape, scores)], finder / 2


def _best(scores: dict[GridIndex, float], checks: Sequence[Check], ties: str) -> GridIndex:
    """A leader that a check marks down keeps its lower score, and the next one is checked."""
    while True:
        highest = max(scores.values())
        tied = sorted(place for place, value in scores.items() if value == highest)
        best = tied[{"first": 0, "middle": len(tied) // 2, "last": -1}[ties]]
        lower = next((value for check in checks if (value := check(best)) < highest), None)
        if lower is None:
            return best
        scores[best] = lower


@cache
def _spread(shape: tuple[int, ...], count: int) -> tuple[GridIndex, ...]:
    """Evenly spaced levels of each axis, paired so that no two points are close."""
    levels, random = np.linspace(0, 1, count), np.random.default_rng(0)
    designs = (
        np.column_stack([random.permutation(levels) for _ in shape])
        for _ in range(_DESIGNS_COMPARED)
    )
    places = np.rint(max(designs, key=lambda design: pdist(design).min()) * (np.array(shape) - 1))
    return tuple(dict.fromkeys(map(tuple, places.astype(int).tolist())))


def _neighbours(place: GridIndex, shape: tuple[int, ...], finder: float) -> list[GridIndex]:
    found = []
    for axis, size in enumerate(shape):
        stride = max(1, round(finder * (size - 1)))
        for index in (min(place[axis] + stride, size - 1), max(place[axis] - stride, 0)):
            found.append((*place[:axis], index, *place[axis + 1 :]))
    return list(dict.fromkeys(found))


def _nearest_untried(
    place: GridIndex, shape: tuple[int, ...], tried: dict[GridIndex, float]
) -> GridIndex:
    untried = (other for other in product(*map(range, shape)) if other not in tried)
    return min(
        untried, key=lambda other: sum((a - b) ** 2 for a, b in zip(place, other, strict=True))
    )
