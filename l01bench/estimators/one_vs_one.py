"""SVC's pairs of classes: posing them, and arranging their coefficients for prediction."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from l01bench.numerics.rows import Matrix
from l01bench.problems.class_pairs import (
    OneVsOne,
    PairFits,
    Pairs,
    pair_number,
)
from l01bench.problems.kernel_space import KernelSpace
from l01bench.solvers.qp.options import QPOptions
from l01bench.solvers.qp.pairs import PairSolver, solve_each, solve_pairs
from l01bench.solvers.solution import Solution


class Fitted(NamedTuple):
    fits: PairFits
    solutions: list[Solution]
    """For the report. One of them stands for all the pairs that compiled code finished."""


def fit_pairs(
    space: KernelSpace, codes: np.ndarray, count: int, C: float, bounds: np.ndarray,
    options: QPOptions,
) -> Fitted:  # fmt: skip
    """`codes` are the rows' classes, out of `count`, and `bounds` C times their weights."""
    pairs, fits = blank_pairs(codes, count, bounds)
    problem = OneVsOne(space, space.matrix(count), pairs, C)
    return Fitted(fits, solve_pairs(problem, fits, options))


def fit_each_pair(
    space: KernelSpace, codes: np.ndarray, count: int, bounds: np.ndarray, solver: PairSolver
) -> Fitted:
    """As `fit_pairs`, for a model that has its own way with a pair's hinge dual."""
    pairs, fits = blank_pairs(codes, count, bounds)
    problem, every = OneVsOne(space, space.matrix(count), pairs, 1.0), range(len(pairs.firsts))
    return Fitted(fits, solve_each(problem, list(every), fits, space.cache_size, solver))


def blank_pairs(codes: np.ndarray, count: int, bounds: np.ndarray) -> tuple[Pairs, PairFits]:
    # scikit-learn's signs favour the second of two classes, but the first of a pair.
    pairs = Pairs.of(codes, count, bounds, 1.0 if count > 2 else -1.0)
    return pairs, PairFits.blank(pairs)


def by_pair(coefficients: np.ndarray, n_support: np.ndarray) -> Matrix:
    """Coefficients in LIBSVM's layout, rearranged to a sparse row for each pair of classes."""
    count = len(n_support)
    if count == 2:
        return coefficients
    own = np.repeat(np.arange(count), n_support)
    vectors, slots = np.nonzero(coefficients.T)
    pairs = pair_number(own[vectors], slots, count)
    columns = coefficients[slots, vectors], pairs, vectors.searchsorted(np.arange(len(own) + 1))
    return sparse.csc_matrix(columns, (count * (count - 1) // 2, len(own)))
