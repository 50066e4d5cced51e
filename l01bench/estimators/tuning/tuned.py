"""What SVCCV and SVRCV share: choose C and γ by cross-validation, then fit all the rows."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from os import PathLike
from statistics import median
from time import perf_counter
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from sklearn.base import is_classifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import check_scoring
from sklearn.model_selection import check_cv
from sklearn.utils.metadata_routing import get_routing_for_object
from sklearn.utils.validation import check_is_fitted

from l01bench.errors import InputError
from l01bench.estimators._progress import watched
from l01bench.estimators.base import Estimator
from l01bench.estimators.kernel_machine import KernelMachine
from l01bench.estimators.parameters import NONE, Rule, instance_of, one_of
from l01bench.estimators.tuning import axes
from l01bench.estimators.tuning.axes import Axis
from l01bench.estimators.tuning.folds import SHARE_TO_STORE, Folds, Split
from l01bench.estimators.tuning.racing import race, score_all
from l01bench.estimators.tuning.results import best_so_far, cv_results, mean_scores
from l01bench.estimators.tuning.routing import names_wanted, routed_to
from l01bench.estimators.tuning.scoring import FoldScore, Given
from l01bench.estimators.tuning.search import GridIndex, Params, Search
from l01bench.numerics.rows import Matrix
from l01bench.numerics.threads import own_threads
from l01bench.system.machine import available_bytes

_LOOSE = 1e-3
"""The tolerance on the folds under search="auto"."""
_SHARE_FOR_SEARCH = 0.75
"""Of `time_limit`. The rest is for the fit to all the rows."""
_FEWEST_FOR_THREADS = 600
"""Rows. With fewer, threads mostly wait for Python's lock."""
_FROM_THE_MODEL = (
    "classes_", "class_weight_", "coef_", "converged_", "dual_coef_", "feature_names_in_",
    "intercept_", "n_features_in_", "n_iter_", "n_support_", "objective_", "residual_", "solver_",
    "status_", "support_", "support_vectors_",
)  # fmt: skip


class SearchResult(NamedTuple):
    search: Search[float]
    Cs: Axis
    gammas: Axis
    places: list[GridIndex]
    """The grid, in `GridSearchCV`'s order."""
    best: int

    @property
    def score(self) -> float:
        return float(mean_scores(self.search, self.places)[1][self.best])


class Tuned(Estimator):
    _model_class: ClassVar[type[KernelMachine]]
    _rules: ClassVar[dict[str, Rule]] = {
        "Cs": axes.VALUES,
        "gammas": axes.VALUES,
        "search": one_of("auto", "full"),
        "scoring": NONE | instance_of(str, "a scorer's name") | Rule(callable, "a scorer"),
    }
    Cs: Any
    gammas: Any
    kernel: Any
    cv: Any
    scoring: Any
    search: str
    coef0: float
    tol: float
    cache_size: float
    verbose: bool
    time_limit: float | None

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.kernel == "precomputed"
        tags.input_tags.sparse = self.kernel != "precomputed"
        return tags

    def _model(self, **changes: Any) -> Any:
        own = ("Cs", "gammas", "cv", "scoring", "search", "verbose", "time_limit")
        params = {name: value for name, value in self.get_params(False).items() if name not in own}
        return self._model_class(**params | changes)

    def _checked(self, model: Any, X: Any, y: Any, weights: Any) -> tuple[Matrix, np.ndarray]:
        """The rows and targets, as the model checks them. Raises what its `fit` would."""
        raise NotImplementedError

    @property
    def _counts_folds(self) -> bool:
        return self.cv is None or isinstance(self.cv, int | np.integer)

    def get_metadata_routing(self) -> Any:
        """Unless told otherwise, it asks for whatever its splitter and its scorer ask for."""
        request = get_routing_for_object(super().get_metadata_routing())
        for method, names in (("fit", self._wanted("fit")), ("score", self._wanted("score"))):
            own = getattr(request, method)
            for name in names - {"sample_weight"}:
                if own.requests.get(name) is None:
                    own.add_request(param=name, alias=True)
        if request.fit.requests.get("groups") is None:
            request.fit.add_request(param="groups", alias=self._counts_folds)
        return request

    def _wanted(self, method: str) -> set[str]:
        by_splitter = names_wanted(self.cv, "split") if method == "fit" else {}
        return {*by_splitter.values(), *names_wanted(self.scoring, "score").values()}

    def _refuse_unwanted(self, method: str, metadata: dict[str, Any]) -> None:
        if unwanted := sorted(set(metadata) - self._wanted(method)):
            raise TypeError(
                f"{type(self).__name__}.{method} got {unwanted[0]!r}, which neither cv nor "
                "scoring requests through metadata routing"
            )

    def _splits(self, X: Matrix, y: np.ndarray, given: Given, score: FoldScore) -> list[Split]:
        cv = check_cv(self.cv, y, classifier=is_classifier(self))
        more = routed_to(cv, "split", given.metadata)
        groups = more.pop("groups", given.metadata["groups"])
        if groups is not None and self._counts_folds:
            cv = self._grouped(cv.get_n_splits())
        try:
            found = list(cv.split(X, y, groups, **more))
        except (AttributeError, LookupError, TypeError):  # it may read a data frame's labels
            found = list(cv.split(given.X, given.y, groups, **more))
        every = np.arange(len(y))
        splits = [(every[train], every[held]) for train, held in found]
        if not splits or not all(len(train) and len(held) for train, held in splits):
            raise InputError("cv must give at least one split, with rows on both sides of each")
        return splits

    def _grouped(self, folds: int) -> Any:
        """The splitter for a number of folds, when there are groups."""
        raise NotImplementedError

    def _unit_of_C(self, y: np.ndarray, weights: np.ndarray) -> float:
        return 1.0

    def fit(
        self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None, **metadata: Any
    ) -> Self:
        """No fold divides one of the `groups`, unless `cv` is a splitter that ignores them.

        Other `metadata` goes to the splitter or the scorer that requests it.
        """
        self.check_params()
        self._refuse_unwanted("fit", metadata)
        began, seconds = perf_counter(), self.time_limit or np.inf
        probe = self._model()
        rows, targets = self._checked(probe, X, y, sample_weight)
        weights = probe._begin_fit(rows, sample_weight)
        given = Given(X, y, metadata | {"sample_weight": sample_weight, "groups": groups})
        score = FoldScore(probe, self.scoring, given)
        data = rows, targets, self._splits(rows, targets, given, score)

        def tune(**fixed: float) -> SearchResult:
            Cs, gammas, likeliest = self._axes(probe, rows, targets, weights)
            search = self._search(probe, folds, score, fixed, began + _SHARE_FOR_SEARCH * seconds)
            with self._watched(search, Cs, gammas):
                return self._best(search, score, Cs, gammas, likeliest)

        with watched(self, has_bar=False):
            with own_threads() as threads:
                folds = Folds(
                    *data, None if sample_weight is None else weights, probe._is_given,
                    min(self.cache_size, available_bytes() / 2**21),
                    threads if len(targets) >= _FEWEST_FOR_THREADS else 1,
                )  # fmt: skip
                search, Cs, gammas, places, best = self._tuned(tune, targets, weights)
            params = search.params_at(places[best])
            results, unconverged = cv_results(search, places), len(search.unconverged)
            folds.release()
            model = self._model(**params)
            model._deadline = began + seconds
            model.fit(X, y, sample_weight)
            del model._deadline

        self.best_estimator_, self.cv_results_ = model, results
        self.n_splits_ = len(search.folds.splits)
        self.best_index_, self.best_params_ = best, results["params"][best]
        self.best_score_ = float(results["mean_test_score"][best])
        if search.missed:
            self.best_score_ = float(np.mean([*search.scores[places[best]].values()] or np.nan))
            scored = np.count_nonzero(results["n_splits_scored"])
            message = f"time_limit ended the search with {scored} of {len(places)} points tried"
            warnings.warn(f"{type(self).__name__}: {message}", ConvergenceWarning, stacklevel=2)
        self.Cs_, self.C_ = np.array(Cs.values), params["C"]
        self.gamma_ = params.get("gamma")
        self.gammas_ = np.array(gammas.values if "gamma" in params else [])
        if unconverged:
            message = f"{type(self).__name__}: at {unconverged} points a fold did not converge"
            warnings.warn(f"{message}. Scale the features.", ConvergenceWarning, stacklevel=2)
        if score.failure:
            message = f"scoring failed on some fits, which score NaN: {score.failure!r}"
            warnings.warn(message, UserWarning, stacklevel=2)
        return self

    def _tuned(
        self, tune: Callable[..., SearchResult], y: np.ndarray, weights: np.ndarray
    ) -> SearchResult:
        """`tune` searches C and γ, with the other parameters that it is given."""
        return tune()

    def _axes(
        self, probe: Any, X: Matrix, y: np.ndarray, weights: np.ndarray
    ) -> tuple[Axis, Axis, float]:
        """C's and γ's, and the γ that is likeliest to be good. Some kernels have no γ to choose."""
        unit, powers, gamma, gammas = self._unit_of_C(y, weights), axes.C_POWERS, 1.0, [1.0]
        if probe._is_given:
            shares = weights / weights.sum()
            unit *= axes.reciprocal(shares @ X.diagonal() - shares @ X @ shares)
        elif self.kernel == "linear":
            unit, powers = unit * axes.suitable_gamma("rbf", X, weights), axes.LINEAR_C_POWERS
        else:
            gamma, gammas = axes.suitable_gamma(self.kernel, X, weights), self.gammas
            if gammas is None and self.kernel == "poly" and self.coef0 == 0:
                gammas = [gamma]  # it then only rescales C
        return Axis(self.Cs, unit, powers), Axis(gammas, gamma, axes.GAMMA_POWERS), gamma

    def _search(
        self, probe: Any, folds: Folds, score: FoldScore, fixed: Params, deadline: float
    ) -> Search[float]:
        blank = self._model(
            kernel="precomputed" if probe._is_given else self.kernel,
            tol=self.tol if self.search == "full" else max(self.tol, _LOOSE),
            cache_size=folds.cache_size * (1 - SHARE_TO_STORE if folds.stores else 1),
        )
        self._adapt(blank, probe, score)
        has_gamma = not probe._is_given and self.kernel != "linear"

        def params_at(place: GridIndex) -> Params:
            return fixed | ({"gamma": place[0]} if has_gamma else {}) | {"C": place[1]}

        search = Search(
            folds, params_at, lambda params: blank._twin(**params), score, score.needs_models
        )
        search.deadline = blank._deadline = deadline
        return search

    def _adapt(self, blank: Any, probe: Any, score: FoldScore) -> None:
        """Make the folds' model suit the folds and the score. `probe` has seen all the rows."""

    def _best(
        self, search: Search[float], score: FoldScore, Cs: Axis, gammas: Axis, likeliest: float
    ) -> SearchResult:
        """Of ties the first wins."""
        while True:
            places = [(gamma, C) for C in Cs.values for gamma in gammas.values]
            if self.search == "full":
                score_all(search, places, range(len(search.folds.splits)))
            else:
                race(search, gammas.ascending(), Cs.ascending(), likeliest, score.of_a_constant)
            if search.missed:
                best = best_so_far(search, places, (likeliest, median(Cs.values)))
                return SearchResult(search, Cs, gammas, places, best)
            means = mean_scores(search, places)[1]
            if np.isnan(means).all():
                score.refuse_a_missing_class(search.folds, search.folds.splits)
                raise score.failure or InputError(
                    "every point's score is NaN on some fold; choose another cv"
                )
            tied = np.flatnonzero(means == np.nanmax(means)).tolist()
            best = min(
                tied, key=lambda k: gammas.remoteness(places[k][0]) + Cs.remoteness(places[k][1])
            )
            if not gammas.widen_round(places[best][0]) | Cs.widen_round(places[best][1]):
                return SearchResult(search, Cs, gammas, places, best)

    @contextmanager
    def _watched(self, search: Search[float], Cs: Axis, gammas: Axis) -> Iterator[None]:
        """Under `verbose`. With points dropped, the bar ends before it is full."""
        if not self.verbose:
            yield
            return
        from l01bench.progress import progress_of  # rich is slow to import

        name, done = type(self).__name__, count(1)

        def total() -> int:
            return len(Cs.values) * len(gammas.values) * len(search.folds.splits)

        with progress_of(name, "fits", estimates=self.search == "full") as advance:
            search.on_score = lambda: advance(next(done), total())
            yield
        print(f"{name}: scored {next(done) - 1:,} of {total():,} fits", file=sys.stderr)

    def __getattr__(self, name: str) -> Any:
        if name in _FROM_THE_MODEL and "best_estimator_" in vars(self):
            return getattr(self.best_estimator_, name)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def _fitted(self) -> Any:
        check_is_fitted(self)
        return self.best_estimator_

    def predict(self, X: Any) -> np.ndarray:
        return self._fitted().predict(X)

    def save_libsvm(self, path: str | PathLike[str]) -> None:
        """Write `best_estimator_` as a model file for LIBSVM."""
        self._fitted().save_libsvm(path)

    def score(self, X: Any, y: Any, sample_weight: Any = None, **metadata: Any) -> float:
        """By `scoring`, as in scikit-learn's other `...CV` estimators."""
        self._refuse_unwanted("score", metadata)
        model = self._fitted()
        more = {} if sample_weight is None else {"sample_weight": sample_weight}
        more |= routed_to(self.scoring, "score", metadata)
        return float(check_scoring(model, self.scoring)(model, X, y, **more))
