"""C-support vector classification."""

from copy import deepcopy
from typing import Any

import numpy as np

from l01bench.estimators._classifier import ClassRows, SupportVectorClassifier
from l01bench.estimators._classifier import has_chances as has_chances  # a released path
from l01bench.estimators._sigmoid import pairs_by_libsvm
from l01bench.estimators.kernel_machine import MAX_ITER
from l01bench.estimators.one_vs_one import Fitted, fit_each_pair, fit_pairs
from l01bench.estimators.onnx_export import exported_as
from l01bench.estimators.svc_path import SVCPath
from l01bench.estimators.tuning._fold_fitter import FoldFitter
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold
from l01bench.estimators.voting import class_scores
from l01bench.problems.class_pairs import PairFits
from l01bench.problems.kernel_space import KernelSpace


@exported_as("SklearnSVC")
class SVC(FoldFitter, SupportVectorClassifier):
    """A replacement for `sklearn.svm.SVC`, with its arguments and fitted attributes.

    It differs in these ways:

    - `tol` bounds the relative KKT residual R_KKT, and defaults to 1e-6.
    - `max_iter` is finite (-1 means the default). It counts outer steps, not SMO steps.
    - `kernel` may also be "laplacian". "sigmoid" is not convex, and goes to LIBSVM.
    - `shrinking` is accepted and changes nothing.
    - `landmarks` fits the model in the span of a few kernel centres: so many training rows, drawn
      at random, or the rows given. They are then `support_vectors_`, and `dual_coef_` has a row
      for each pair of classes. `support_` is empty if they were given.
    - `random_state` draws those and the folds for `probability`, and None is the seed 0.
    - `solver` is "auto" (or "sssnal", its older name), which picks the fastest of our methods;
      "sssnal-paper", the method as Niu et al. print it; or one of their rivals, "fapg" and "p2gp".
    - `time_limit` is in seconds for each pair of classes, and `record_history` keeps `history_`.

    After `fit` it also has `objective_` (of the dual, as LIBSVM prints it), `residual_`,
    `converged_`, `status_`, and `n_free_`, the support vectors strictly inside the box.
    `solver_` is the method that finished: under "auto", "smo", "coordinate-descent",
    "working-sets", "sssnal", "smoothed-newton" or "libsvm". If pairs differ it names each, as in
    "smo+sssnal".
    """

    _libsvm_type = "c_svc"

    def __init__(
        self, *, C: float = 1.0, kernel: Any = "rbf", degree: int = 3, gamma: float | str = "scale",
        coef0: float = 0.0, shrinking: bool = True, probability: bool = False, tol: float = 1e-6,
        cache_size: float = 200, class_weight: Any = None, verbose: bool = False,
        max_iter: int = MAX_ITER, decision_function_shape: str = "ovr", break_ties: bool = False,
        random_state: Any = None, solver: str = "auto", time_limit: float | None = None,
        record_history: bool = False, landmarks: Any = None,
    ) -> None:  # fmt: skip
        self.C = C
        self.kernel = kernel
        self.degree = degree
        self.gamma = gamma
        self.coef0 = coef0
        self.shrinking = shrinking
        self.probability = probability
        self.tol = tol
        self.cache_size = cache_size
        self.class_weight = class_weight
        self.verbose = verbose
        self.max_iter = max_iter
        self.decision_function_shape = decision_function_shape
        self.break_ties = break_ties
        self.random_state = random_state
        self.solver = solver
        self.time_limit = time_limit
        self.record_history = record_history
        self.landmarks = landmarks

    def _fit_pairs(self, space: KernelSpace, codes: np.ndarray, weights: np.ndarray) -> Fitted:
        count, bounds = len(self.classes_), self._bounds(weights)
        if self._goes_to_libsvm:
            solver = pairs_by_libsvm(self, space.X, codes, weights)
            return fit_each_pair(space, codes, count, bounds, solver)
        return fit_pairs(space, codes, count, self.C, bounds, self._options())

    def _fit_fold(self, fold: Fold) -> Fit:
        """Only the first fit of a run checks the rows. A model is built only if it is asked for."""
        self._rules["C"].check("SVC", "C", self.C)
        first, (_, codes, weights), path = fold.carried(SVC._begin_path, self, fold)
        model = first._twin(C=self.C)
        fits, solutions = path.fit(self.C, model._bounds(weights), model._options())

        def built() -> SVC:
            # Each point draws the same folds for its probabilities, as a clone would.
            twin = model._twin(random_state=deepcopy(model.random_state))
            found = Fitted(PairFits(*map(np.copy, fits)), solutions)
            twin._finish(path.space, codes, weights, found)
            return twin

        def answers() -> np.ndarray:
            values, count = path.held_values(), len(model.classes_)
            if count == 2:
                return model.classes_[(values[:, 0] >= 0).astype(int)]
            return model.classes_[class_scores(values, count, model.break_ties).argmax(axis=1)]

        return Fit(built, None if path.across is None else answers, path.holds_to, path.converged)

    def _begin_path(self, fold: Fold) -> tuple["SVC", ClassRows, SVCPath]:
        X, codes, weights = rows = self._begin_classes(fold.X, fold.y, fold.weights)
        return self, rows, SVCPath(fold, self._space(X, weights), codes, len(self.classes_))
