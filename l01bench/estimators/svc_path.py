"""SVC on one fold as C grows: each fit starts from the last, and a settled pair is left alone."""

from copy import deepcopy
from typing import TYPE_CHECKING

import numpy as np

from l01bench.estimators.one_vs_one import Fitted, blank_pairs, solve_pairs
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold
from l01bench.estimators.voting import class_scores
from l01bench.numerics.rows import transposed_times
from l01bench.problems.class_pairs import pair_number
from l01bench.problems.qmatrix import Gram
from l01bench.solvers.qp.path import Path, growth
from l01bench.solvers.solution import Solution

if TYPE_CHECKING:
    from l01bench.estimators.svc import SVC


class SVCPath:
    def __init__(self, model: "SVC", fold: Fold) -> None:
        self.model, self.converged = model, True
        self.X, self.codes, self.weights = model._begin_classes(fold.X, fold.y, fold.weights)
        self.pairs, self.fits = blank_pairs(model, self.codes, model._bounds(self.weights))
        count = len(model.classes_)
        self.pair_at = pair_number(self.codes, np.arange(count - 1)[:, None], count)
        self.path = Path() if count == 2 else None
        stored = fold.stored(model._kernel)
        self.matrix = Gram(stored[0]) if stored else model._matrix(self.X)
        self.across = stored[1] if stored else None

    def fit(self, C: float) -> Fit:
        model, fits, ratio = self.model._twin(C=C), self.fits, C / self.model.C
        # With no variable at its upper bound, a wider box changes nothing.
        is_open = (fits.bound > 0) | (fits.iterations == 0) | (not self.converged)
        fits.iterations[is_open] = 0
        if not self.path:
            fits.coefficients[:] *= growth(ratio, fits.free, fits.bound)[self.pair_at]
        pairs = self.pairs._replace(bounds=model._bounds(self.weights))
        solutions = solve_pairs(model, self.X, self.matrix, pairs, fits, self.path)
        self.model, self.converged = model, all(solution.converged for solution in solutions)
        holds_to = np.inf if self.converged and not fits.bound.any() else 0.0
        answers = None if self.across is None else self._answers
        return Fit(lambda: self._built(solutions), answers, holds_to, self.converged)

    def _built(self, solutions: list[Solution]) -> "SVC":
        # Each point draws the same folds for its probabilities, as a clone would.
        model = self.model._twin(random_state=deepcopy(self.model.random_state))
        fits = type(self.fits)(*(array.copy() for array in self.fits))
        model._finish(self.X, self.codes, self.weights, Fitted(fits, solutions))
        return model

    def _answers(self) -> np.ndarray:
        model, values = self.model, self._held_values()
        if len(model.classes_) == 2:
            return model.classes_[(values[:, 0] >= 0).astype(int)]
        return model.classes_[class_scores(values, len(model.classes_), model.break_ties).argmax(1)]

    def _held_values(self) -> np.ndarray:
        """A column for each pair of classes."""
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
