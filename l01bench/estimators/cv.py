"""SVC and SVR that choose their own C and γ."""

from collections.abc import Callable
from typing import Any

import numpy as np
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.model_selection import GroupKFold, StratifiedGroupKFold
from sklearn.utils.metaestimators import available_if

from l01bench.errors import InputError
from l01bench.estimators._classifier import has_chances
from l01bench.estimators.kernel_machine import MAX_ITER
from l01bench.estimators.onnx_export import exported_as
from l01bench.estimators.parameters import ParameterError
from l01bench.estimators.svc import SVC
from l01bench.estimators.svr import SVR
from l01bench.estimators.tuning.axes import reciprocal, variances
from l01bench.estimators.tuning.folds import Split
from l01bench.estimators.tuning.racing import score_all
from l01bench.estimators.tuning.results import mean_scores
from l01bench.estimators.tuning.scoring import FoldScore, Given
from l01bench.estimators.tuning.tuned import SearchResult, Tuned
from l01bench.numerics.rows import Matrix

_TUBES = 0.1, 0.4, 0.025, 0.005, 0.001
"""The values of ε to try, as shares of the targets' spread. The first is the usual one."""


@exported_as("SklearnSVC")
class SVCCV(ClassifierMixin, Tuned):
    """`SVC`, with C and γ chosen by cross-validation.

    Parameters
    ----------
    Cs, gammas : the values to try, or how many. None takes a range that suits the data, and widens
        it while the best point is on its edge. `gammas` is ignored by kernels that have no γ.
    cv, scoring : as in `GridSearchCV`, with one score. A number of folds respects `fit`'s `groups`.
    search : "full" scores every point on every fold, as `GridSearchCV` does. "auto" drops points
        that are clearly behind, and solves the folds to a tolerance of 1e-3.
    cache_size : the MB of kernel values held at once, by all the threads together.
    verbose : show a progress bar.
    time_limit : seconds for the whole fit. The search ends after three quarters of them, and the
        best point so far is fitted.

    The other parameters are `SVC`'s.

    Attributes
    ----------
    C_, gamma_, best_params_, best_index_, best_score_ : the best point, and its mean score.
    best_estimator_ : the `SVC` at that point, fitted to all the rows. Its main fitted attributes,
        such as `classes_` and `support_`, are this estimator's too.
    Cs_, gammas_ : the grid, after any widening.
    cv_results_ : as in `GridSearchCV`, with `n_splits_scored` and `dropped`. A dropped point has
        NaN for its mean and for the folds that it missed.
    """

    _model_class = SVC

    def __init__(
        self, Cs: Any = None, gammas: Any = None, kernel: Any = "rbf", cv: Any = 5,
        scoring: Any = None, search: str = "auto", *, degree: int = 3, coef0: float = 0.0,
        class_weight: Any = None, probability: bool = False, tol: float = 1e-6,
        cache_size: float = 1024, max_iter: int = MAX_ITER, decision_function_shape: str = "ovr",
        break_ties: bool = False, random_state: Any = None, verbose: bool = False,
        landmarks: Any = None, time_limit: float | None = None,
    ) -> None:  # fmt: skip
        self.Cs = Cs
        self.gammas = gammas
        self.kernel = kernel
        self.cv = cv
        self.scoring = scoring
        self.search = search
        self.degree = degree
        self.coef0 = coef0
        self.class_weight = class_weight
        self.probability = probability
        self.tol = tol
        self.cache_size = cache_size
        self.max_iter = max_iter
        self.decision_function_shape = decision_function_shape
        self.break_ties = break_ties
        self.random_state = random_state
        self.verbose = verbose
        self.landmarks = landmarks
        self.time_limit = time_limit

    score = Tuned.score

    def _checked(self, model: SVC, X: Any, y: Any, weights: Any) -> tuple[Matrix, np.ndarray]:
        X, codes, _ = model._begin_classes(X, y, weights)
        return X, model.classes_[codes]

    def _grouped(self, folds: int) -> Any:
        return StratifiedGroupKFold(folds)

    def _splits(self, X: Matrix, y: np.ndarray, given: Given, score: FoldScore) -> list[Split]:
        """Training rows go class by class, so that a pair's kernel values lie together."""
        splits, codes = super()._splits(X, y, given, score), np.unique(y, return_inverse=True)[1]
        for k, (train, _) in enumerate(splits):
            if np.ptp(codes[train]) == 0:
                label = y[train].tolist()[0]
                raise InputError(f"split {k} of cv trains on only one class ({label!r})")
        if score.needs_models:  # whose `support_` and sigmoids depend on the order
            return splits
        return [(train[codes[train].argsort(kind="stable")], held) for train, held in splits]

    def _adapt(self, blank: SVC, probe: SVC, score: FoldScore) -> None:
        if isinstance(self.class_weight, dict):  # complete, since a fold may lack a class
            weights = zip(probe.classes_.tolist(), probe.class_weight_, strict=True)
            blank.class_weight = dict(weights)
        if score.needs_chances and not hasattr(blank, "predict_proba"):
            raise ParameterError("scoring", f"scoring={self.scoring!r} needs probability=True")
        if not score.needs_models:
            blank.probability = False

    def decision_function(self, X: Any) -> np.ndarray:
        return self._fitted().decision_function(X)

    @available_if(has_chances)
    def predict_proba(self, X: Any) -> np.ndarray:
        return self._fitted().predict_proba(X)

    @available_if(has_chances)
    def predict_log_proba(self, X: Any) -> np.ndarray:
        return self._fitted().predict_log_proba(X)


@exported_as("SklearnSVR")
class SVRCV(RegressorMixin, Tuned):
    """`SVR`, with C, γ and ε chosen by cross-validation. See `SVCCV`.

    `epsilon` is in the targets' units, and None chooses it among shares of their spread.
    `epsilon_` is the value used, and `cv_results_` is the grid at that value.
    """

    _model_class = SVR

    def __init__(
        self, Cs: Any = None, gammas: Any = None, kernel: Any = "rbf", cv: Any = 5,
        scoring: Any = None, search: str = "auto", *, degree: int = 3, coef0: float = 0.0,
        epsilon: float | None = None, tol: float = 1e-6, cache_size: float = 1024,
        max_iter: int = MAX_ITER, verbose: bool = False, landmarks: Any = None,
        random_state: Any = None, time_limit: float | None = None,
    ) -> None:  # fmt: skip
        self.Cs = Cs
        self.gammas = gammas
        self.kernel = kernel
        self.cv = cv
        self.scoring = scoring
        self.search = search
        self.degree = degree
        self.coef0 = coef0
        self.epsilon = epsilon
        self.tol = tol
        self.cache_size = cache_size
        self.max_iter = max_iter
        self.verbose = verbose
        self.landmarks = landmarks
        self.random_state = random_state
        self.time_limit = time_limit

    score = Tuned.score

    @property
    def epsilon_(self) -> float:
        return self._fitted().epsilon

    def _model(self, **changes: Any) -> SVR:
        return super()._model(**{"epsilon": 0 if self.epsilon is None else self.epsilon} | changes)

    def _checked(self, model: SVR, X: Any, y: Any, weights: Any) -> tuple[Matrix, np.ndarray]:
        model.check_params()
        X, y = model._training_rows(X, y, y_numeric=True)
        return X, y.astype(float)

    def _grouped(self, folds: int) -> Any:
        return GroupKFold(folds)

    def _unit_of_C(self, y: np.ndarray, weights: np.ndarray) -> float:
        """The coefficients are in the targets' units."""
        return reciprocal(reciprocal(np.sqrt(variances(y[:, None], weights)[0])))

    def _tuned(
        self, tune: Callable[..., SearchResult], y: np.ndarray, weights: np.ndarray
    ) -> SearchResult:
        """C and γ at a usual ε, then ε at their best point, and then C and γ again if it moved."""
        if self.epsilon is not None:
            return tune()
        # An outlier inflates the deviation, and a tube that is too wide does the more harm.
        middle_half = np.ptp(np.quantile(y[weights > 0], [0.25, 0.75]))
        spread = min(self._unit_of_C(y, weights), middle_half or np.inf)
        widths = [float(f"{share * spread:.3g}") for share in _TUBES]
        first = tune(epsilon=widths[0])
        if first.search.missed:
            return first
        best = first.places[first.best]
        point, places = first.search.params_at(best), [(each, best[1]) for each in widths]
        tubes = first.search.over(lambda place: point | {"epsilon": place[0]})
        tubes.scores[places[0]] = first.search.scores[best]
        score_all(tubes, places[1:], range(len(tubes.folds.splits)))
        if not (chosen := np.nanargmax(mean_scores(tubes, places)[1])):
            return first
        second = tune(epsilon=widths[chosen])
        return second if second.score > first.score else first
