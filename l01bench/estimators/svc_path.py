"""SVC's pairs on one fold as C grows. Each starts from its last solution, or is left as it is."""

import numpy as np

from l01bench.estimators.one_vs_one import Fitted, blank_pairs
from l01bench.estimators.tuning.folds import Fold
from l01bench.numerics.rows import transposed_times
from l01bench.problems.class_pairs import UNFINISHED, OneVsOne, pair_number
from l01bench.problems.kernel_space import KernelSpace
from l01bench.problems.qmatrix import Gram
from l01bench.solvers.qp.options import QPOptions
from l01bench.solvers.qp.pairs import solve_pairs
from l01bench.solvers.qp.path import Path, growth


class SVCPath:
    """`space` holds the fold's training rows, whose classes are `codes`, out of `count`."""

    def __init__(self, fold: Fold, space: KernelSpace, codes: np.ndarray, count: int) -> None:
        self.space, self.converged = space, True
        self.C: float | None = None
        self.pairs, self.fits = blank_pairs(codes, count, np.zeros(len(codes)))
        self.pair_at = pair_number(codes, np.arange(count - 1)[:, None], count)
        self.path = Path() if count == 2 else None
        stored = None if space.landmarks else fold.stored(space.kernel)
        self.matrix = Gram(stored[0]) if stored else space.matrix(count)
        self.across = stored[1] if stored else None

    def fit(self, C: float, bounds: np.ndarray, options: QPOptions) -> Fitted:
        """The next call overwrites the result."""
        fits = self.fits
        # With no variable at its upper bound, a wider box changes nothing.
        fits.methods[(fits.bound > 0) | (not self.converged)] = UNFINISHED
        if self.C and not self.path and not self.matrix.on_landmarks:
            fits.coefficients[:] *= growth(C / self.C, fits.free, fits.bound)[self.pair_at]
        problem = OneVsOne(self.space, self.matrix, self.pairs._replace(bounds=bounds), C)
        solutions = solve_pairs(problem, fits, options, self.path)
        self.C, self.converged = C, all(solution.converged for solution in solutions)
        return Fitted(fits, solutions)

    @property
    def holds_to(self) -> float:
        return np.inf if self.converged and not self.fits.bound.any() else 0.0

    def held_values(self) -> np.ndarray:
        """The decision values of the held rows, with a column for each pair. It needs `across`."""
        assert self.across is not None
        coefficients, starts = self.fits.coefficients, self.pairs.starts
        if len(coefficients) == 1:
            return (transposed_times(self.across, coefficients[0]) + self.fits.intercepts)[:, None]
        values = np.repeat(self.fits.intercepts[:, None], self.across.shape[1], axis=1)
        is_support = np.count_nonzero(coefficients, axis=0) > 0
        for members in np.split(self.pairs.order, starts[1:-1]):
            support = members[is_support[members]]
            values[self.pair_at[:, members[0]]] += coefficients[:, support] @ self.across[support]
        return values.T
