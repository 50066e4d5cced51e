"""The one-vs-one problems of many classes, and where their solutions are kept."""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import compiled, compiled_leaf
from l01bench.problems.kernel_space import KernelSpace
from l01bench.problems.qmatrix import QMatrix

UNFINISHED = -1
"""In `PairFits.methods`."""


class Pairs(NamedTuple):
    """The one-vs-one problems, in the order (0, 1), (0, 2), ..., (1, 2), ..."""

    firsts: np.ndarray
    seconds: np.ndarray
    order: np.ndarray
    """The rows, class by class."""
    starts: np.ndarray
    """Where each class begins in `order`."""
    bounds: np.ndarray
    sign: float
    """The label of a pair's first class."""

    @classmethod
    def of(cls, codes: np.ndarray, count: int, bounds: np.ndarray, sign: float) -> "Pairs":
        classes, order = np.arange(count), codes.argsort(kind="stable")
        firsts, seconds = (each.copy() for each in (classes[:, None] < classes).nonzero())
        return cls(
            firsts, seconds, order, codes[order].searchsorted(np.arange(count + 1)), bounds, sign
        )

    def sizes(self) -> np.ndarray:
        counts = self.starts[1:] - self.starts[:-1]
        return counts[self.firsts] + counts[self.seconds]


class OneVsOne(NamedTuple):
    """C-SVC: the hinge dual of each pair of classes."""

    space: KernelSpace
    matrix: QMatrix
    """Q on all the rows."""
    pairs: Pairs
    C: float
    """The pairs' bounds are this times the rows' weights."""


class PairFits(NamedTuple):
    coefficients: np.ndarray
    """LIBSVM's layout: a row of class k has one coefficient against each other class."""
    intercepts: np.ndarray
    objectives: np.ndarray
    residuals: np.ndarray
    free: np.ndarray
    bound: np.ndarray
    """How many rows have the whole of their C."""
    iterations: np.ndarray
    methods: np.ndarray
    """The number of the one that finished each pair, or `UNFINISHED`."""

    @classmethod
    def blank(cls, pairs: Pairs) -> "PairFits":
        count, shape = len(pairs.firsts), (len(pairs.starts) - 2, len(pairs.order))
        counts = np.zeros((4, count), np.int32)
        counts[-1] = UNFINISHED
        return cls(np.zeros(shape), *np.zeros((3, count)), *counts)


def pair_number(own: np.ndarray, slots: np.ndarray, count: int) -> np.ndarray:
    """The pair that a row of class `own` writes to in this slot."""
    other = slots + (slots >= own)
    first, second = np.minimum(own, other), np.maximum(own, other)
    return first * (2 * count - first - 3) // 2 + second - 1


@compiled
def members_of(pairs: Pairs, pair: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A pair's rows, their labels, and the row of `PairFits.coefficients` that each writes to."""
    first, second, starts = pairs.firsts[pair], pairs.seconds[pair], pairs.starts
    split = starts[first + 1] - starts[first]
    size = split + starts[second + 1] - starts[second]
    members, labels, slots = np.empty(size, np.int64), np.empty(size), np.empty(size, np.int64)
    for k in range(size):
        in_first = k < split
        members[k] = pairs.order[starts[first] + k if in_first else starts[second] + k - split]
        labels[k], slots[k] = (pairs.sign, second - 1) if in_first else (-pairs.sign, first)
    return members, labels, slots


@compiled_leaf  # threads would queue to count their references to `fits`
def keep_point(
    fits: PairFits, pair: int, members: np.ndarray, slots: np.ndarray, x: np.ndarray,
    sides: np.ndarray,
) -> None:  # fmt: skip
    """Write a pair's solution, which has a variable and one of `sides` for each member."""
    free, bound = 0, 0
    for k, side in enumerate(sides):
        fits.coefficients[slots[k], members[k]] = x[k]
        free, bound = free + (side == 0), bound + (side != 0 and x[k] != 0)
    fits.free[pair], fits.bound[pair] = free, bound
