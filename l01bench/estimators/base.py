"""What all estimators share: checked parameters, the fit report, and one-vs-one voting."""

import inspect
import warnings
from abc import abstractmethod
from collections.abc import Callable, Sequence
from itertools import combinations
from operator import itemgetter
from time import perf_counter
from typing import Any, ClassVar, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from l01bench.errors import InputError
from l01bench.estimators._landmarks import LANDMARKS, check_kernel
from l01bench.estimators._progress import SlowFitWarning as SlowFitWarning
from l01bench.estimators._progress import watched
from l01bench.estimators.parameters import COMMON, Rule
from l01bench.estimators.sharing import Shared
from l01bench.estimators.tuning._fold_fitter import FoldFitter
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold
from l01bench.estimators.voting import class_scores
from l01bench.history import solving_seconds
from l01bench.numerics.compiling import notice
from l01bench.numerics.rows import Matrix, dense
from l01bench.numerics.threads import interruptibly, own_threads
from l01bench.solvers.solution import Solution, Status, Stopping, named_together
from l01bench.solvers.watching import stage
from l01bench.system.machine import available_bytes

PICKLE_FORMAT = 3
"""The version of a pickled estimator. Format 1 carries no number, and 2 has no landmarks."""
_SHORT_STEPS = 2000**2
"""The entries of a matrix that is factored in well under a second."""
_FEW_VALUES = 2**20
"""Asking the system for its free memory would slow a fit that holds no more."""


class ConstantClassifierWarning(UserWarning):
    """The fitted model gives every training row the same class."""


class Estimator(BaseEstimator):
    """After `fit`: `objective_`, `residual_`, `n_iter_`, `converged_` and `status_`."""

    _rules: ClassVar[dict[str, Rule]] = {}
    _takes_sparse: ClassVar[bool] = True
    _names_its_solver: ClassVar[bool] = False
    """Whether it has a `solver`, and sets `solver_` to the method that finished."""
    _began: float | None = None
    """When a fit that records its history did."""

    def check_params(self) -> None:
        """Raise ParameterError for the first parameter that is impossible or not supported."""
        rules = COMMON | {"landmarks": LANDMARKS} | self._rules
        for name, value in vars(self).items():
            if name in rules:
                rules[name].check(type(self).__name__, name, value)
        check_kernel(self)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_pickle_format": PICKLE_FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A parameter that is newer than the pickle takes its default."""
        state = dict(state)
        if (version := state.pop("_pickle_format", 1)) > PICKLE_FORMAT:
            raise InputError(
                f"this {type(self).__name__} was pickled in format {version}, and this l01bench "
                f"reads up to {PICKLE_FORMAT}; upgrade it"
            )
        parameters = inspect.signature(type(self)).parameters.values()
        defaults = {
            each.name: each.default for each in parameters if each.default is not each.empty
        }
        state = defaults | state
        if self._names_its_solver and "status_" in state and "solver_" not in state:
            was_chosen = state["solver"] in ("auto", "sssnal")  # and older releases kept no record
            state["solver_"] = "unknown" if was_chosen else state["solver"]
        super().__setstate__(state)

    def _twin(self, **changes: Any) -> Self:
        """A shallow copy, fitted attributes and all. `copy` would go the slow way of a pickle."""
        twin = object.__new__(type(self))
        twin.__dict__.update(vars(self), **changes)
        return twin

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _validated(self, X: Any, *y: Any, reset: bool = True, **options: Any) -> Any:
        """scikit-learn's checks cost more than a small fit, so clean arrays skip them."""
        if reset:
            notice.new_fit()
            if getattr(self, "record_history", False):
                self._began = solving_seconds()
        if _is_clean(X, *y) and not options and not hasattr(self, "feature_names_in_"):
            if reset:
                self.n_features_in_ = X.shape[1]
            if self.n_features_in_ == X.shape[1]:
                return (X, *y) if y else X
        return validate_data(
            self, X, *y, reset=reset, accept_sparse="csr", dtype=np.float64, order="C", **options
        )

    def _rows_to_predict(self, X: Any) -> Matrix:
        if not hasattr(self, "status_"):  # the full check costs more than a small prediction
            check_is_fitted(self)
        return self._in_layout(self._validated(X, reset=False))

    def _in_layout(self, X: Matrix) -> Matrix:
        return X if self._takes_sparse else self._dense(X)

    def _dense(self, X: Matrix) -> np.ndarray:
        if not isinstance(X, np.ndarray):
            self._need_memory("dense copy of X", X.shape, 1)
        return dense(X)

    def _need_memory(
        self, what: str, shape: tuple[int, ...], copies: float, more: float = 0
    ) -> None:
        """Refuse unless this many copies of a matrix fit in memory, and `more` floats besides."""
        values = copies * shape[0] * shape[1] + more
        if values > _FEW_VALUES and 8 * values > (available := available_bytes()):
            raise InputError(
                f"{type(self).__name__} holds the {shape[0]:,} × {shape[1]:,} {what} and needs "
                f"{values / 2**27:,.1f} GiB, but {available / 2**30:.1f} GiB are free. Use fewer "
                "rows, or SVC, which never stores it."
            )

    def _stopping(self, tol: float, max_iter: int) -> Stopping:
        limit = getattr(self, "time_limit", None)
        deadline = np.inf if limit is None else perf_counter() + limit
        record = getattr(self, "record_history", False)
        return Stopping(float(tol), int(max_iter), deadline, record, self._began)

    def _report(self, solutions: Sequence[Solution]) -> None:
        """Set the report from the solutions, one for each pair of classes, and warn if short."""
        short = [solution.status for solution in solutions if not solution.converged]
        self.objective_ = float(sum(solution.objective for solution in solutions))
        self.residual_ = float(np.array([solution.residual for solution in solutions]).max())
        self.n_iter_: Any = max(solution.iterations for solution in solutions)
        self.converged_ = not short
        self.status_ = str(short[0] if short else Status.CONVERGED)
        if self._names_its_solver:
            self.solver_ = named_together(solution.method or self.solver for solution in solutions)
        if getattr(self, "record_history", False):
            self.history_ = dict(solutions[0].history)
        if short:
            warnings.warn(
                f"{type(self).__name__} did not converge ({self.status_}); the residual is "
                f"{self.residual_:.1e}. {self._advice()}",
                ConvergenceWarning,
                stacklevel=3,
            )

    def _advice(self) -> str:
        """For a fit that did not converge."""
        return "Scale the features, or raise max_iter or tol."


def _is_clean(X: Any, *y: Any) -> bool:
    if not (type(X) is np.ndarray and X.ndim == 2 and X.size and X.dtype == np.float64):
        return False
    for labels in y:
        if not (type(labels) is np.ndarray and labels.shape == (len(X),)):
            return False
        if labels.dtype.kind not in "biuU" and not (
            labels.dtype == float and np.isfinite(labels).all()
        ):
            return False
    return bool(X.flags.c_contiguous and np.isfinite(X).all())


def encode_classes(y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    # scikit-learn's check is slow, and only objects and fractions can fail it.
    if y.dtype.kind not in "biuU" and (y.dtype.kind != "f" or (y != np.rint(y)).any()):
        check_classification_targets(y)
    classes = np.unique(y)
    codes = classes.searchsorted(y)
    if len(classes) < 2:
        raise InputError(
            f"the training rows hold only one class ({classes.tolist()[0]!r}); "
            "a classifier needs at least two"
        )
    return classes, codes


_PairFit = Callable[[Any, Shared, np.ndarray], Solution]
"""Fits a model to rows with labels of ±1."""


def _fit_alone(model: "PairwiseClassifier", shared: Shared, labels: np.ndarray) -> Solution:
    return model._fit_pair(shared.X, labels)


class PairwiseClassifier(ClassifierMixin, Estimator):
    """A two-class method, which takes more classes by one-vs-one voting.

    Positive decision values mean `classes_[1]`. With more than two classes, `estimators_` holds a
    fitted model for each pair, in the order (0, 1), (0, 2), ..., (1, 2), ..., and `certificate_`
    is the worst of theirs.
    """

    _has_long_steps: ClassVar[bool] = True
    """On large data, so that the fit needs a thread of its own to be stopped by Ctrl-C."""

    @abstractmethod
    def _fit_pair(self, X: Any, labels: np.ndarray) -> Solution:
        """Fit to labels of ±1 and set the model's attributes."""
        raise NotImplementedError

    @abstractmethod
    def _decide(self, X: Any) -> np.ndarray:
        """The decision values of a model of two classes."""
        raise NotImplementedError

    def fit(self, X: Any, y: Any) -> Self:
        self.check_params()
        for name in [name for name in vars(self) if name.endswith("_")]:
            del self.__dict__[name]
        X, y = self._validated(X, y)
        with watched(self):
            solutions = self._fit_rows(Shared(self._in_layout(X)), y, _fit_alone)
        self._report(solutions)
        return self

    def _fit_rows(self, shared: Shared, y: np.ndarray, fit_pair: _PairFit) -> list[Solution]:
        self.classes_, codes = encode_classes(y)
        shape = shared.X.shape
        with own_threads():
            if shape[0] * max(shape) < _SHORT_STEPS or not self._has_long_steps:
                return self._fit_classes(shared, codes, fit_pair)
            twin = self._twin()  # which an interrupted fit may go on changing for a while
            solutions = interruptibly(lambda: twin._fit_classes(shared, codes, fit_pair))
            self.__dict__.update(vars(twin))
        return solutions

    def _fit_classes(self, shared: Shared, codes: np.ndarray, fit_pair: _PairFit) -> list[Solution]:
        if len(self.classes_) == 2:
            return [fit_pair(self, shared, 2.0 * codes - 1)]
        return self._fit_every_pair(shared, codes, fit_pair)

    def _fit_every_pair(
        self, shared: Shared, codes: np.ndarray, fit_pair: _PairFit
    ) -> list[Solution]:
        self.estimators_, solutions = [], []
        pairs = list(combinations(range(len(self.classes_)), 2))
        for k, (first, second) in enumerate(pairs):
            chosen = np.flatnonzero((codes == first) | (codes == second))
            model = clone(self)
            model.classes_, model.n_features_in_ = self.classes_[[first, second]], shared.X.shape[1]
            part = shared.part((first, second), itemgetter(chosen))
            with stage(k / len(pairs), (k + 1) / len(pairs)):
                solutions.append(fit_pair(model, part, np.where(codes[chosen] == first, -1.0, 1)))
            with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
                model._report(solutions[-1:])
            if hasattr(model, "support_"):
                model.support_ = chosen[model.support_]
            self.estimators_.append(model)
        if hasattr(model, "support_"):
            self.support_ = np.unique(np.concatenate([m.support_ for m in self.estimators_]))
        if hasattr(model, "certificate_"):
            certificates = [each.certificate_ for each in self.estimators_]
            self.certificate_ = min(certificates, key=lambda c: (c.applies, c.holds, -c.residual))
        return solutions

    def decision_function(self, X: Any) -> np.ndarray:
        X = self._rows_to_predict(X)
        if len(self.classes_) == 2:
            return self._decide(X)
        pairwise = np.column_stack([-model._decide(X) for model in self.estimators_])
        return class_scores(pairwise, len(self.classes_))

    def predict(self, X: Any) -> np.ndarray:
        scores = self.decision_function(X)
        return self.classes_[
            (scores > 0).astype(int) if scores.ndim == 1 else scores.argmax(axis=1)
        ]

    def _warn_if_constant(self, values: np.ndarray) -> None:
        if np.count_nonzero(values > 0) in (0, len(values)):
            warnings.warn(
                f"{type(self).__name__} gives every training row the same class. Try a larger C.",
                ConstantClassifierWarning,
                stacklevel=4,
            )


class SharingClassifier(FoldFitter, PairwiseClassifier):
    """One whose fits on a search's fold share work. It writes `_fit_shared` for `_fit_pair`."""

    @abstractmethod
    def _fit_shared(self, shared: Shared, labels: np.ndarray) -> Solution:
        """As `_fit_pair`, on `shared.X`."""
        raise NotImplementedError

    def _fit_pair(self, X: Any, labels: np.ndarray) -> Solution:
        return self._fit_shared(Shared(X), labels)

    def _fit_fold(self, fold: Fold) -> Fit:
        self.check_params()
        X, y = self._validated(fold.X, fold.y)
        shared: Shared = fold
        if X is not fold.X or not (self._takes_sparse or isinstance(X, np.ndarray)):
            shared = fold.part(self._takes_sparse, lambda _: self._in_layout(X))
        solutions = self._fit_rows(shared, y, type(self)._fit_shared)
        self._report(solutions)
        holds_to = min(solution.holds_to for solution in solutions)
        return Fit(lambda: self, None, holds_to, self.converged_)
