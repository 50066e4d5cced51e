"""A grid with its exact shortcuts scores what cold fits score."""

from typing import ClassVar

import numpy as np
import pytest
from oracles import blobs
from scipy import sparse
from sklearn.base import clone
from sklearn.model_selection import ParameterGrid, StratifiedKFold

import l01bench
from l01bench.estimators import reuse
from l01bench.estimators.base import PairwiseClassifier, SharingClassifier
from l01bench.estimators.parameters import POSITIVE, ParameterError
from l01bench.estimators.tuning.folds import Folds
from l01bench.estimators.tuning.search import Search
from l01bench.problems.kernels import Kernel
from l01bench.solvers.solution import Solution, Status
from l01bench.trial.grid_search import Effort, grid_search

pytestmark = pytest.mark.filterwarnings("ignore")
CS = [1e-3, 0.1, 1, 10, 100, 1e3, 1e4]
RBF, POLY = {"gamma": [0.1, 3]}, {"kernel": ["poly"], "degree": [2], "gamma": [1], "coef0": [0.5]}
ADMM = {"solver": ["admm"], "start": ["zero"], "sigma": [0.25, 4]}
GRIDS = [
    (l01bench.SVC(), RBF),
    (l01bench.SVC(), POLY),
    (l01bench.PinballSVC(), RBF | {"tau": [0.1, 0.9]}),
    (l01bench.PinballSVC(), POLY),
    (l01bench.PinballSVC(), {"kernel": ["linear"]}),
    (l01bench.LeastSquaresSVC(), RBF),
    (l01bench.KernelRampSVC(), RBF | {"mu": [0.5, 0.9]}),
    (l01bench.RobustSquaredHingeSVC(), RBF | {"kappa": [0.1, 0.9]}),
    (l01bench.ZeroOneSVC(), RBF | ADMM),
    (l01bench.ZeroOneSVC(kernel="linear"), ADMM),
    (l01bench.QuadraticSurfaceSVC(), ADMM),
    (l01bench.QuadraticSurfaceSVC(loss="hinge"), {}),
    (l01bench.LibSVC(), RBF),
]


def rows(classes):
    X, y = blobs(90, gap=1.2)
    return X / 2, (y > 0) * (1 + (X[:, 0] > 0.7) * (classes > 2))


def searched(model, grid, X, y, score):
    points, split = list(ParameterGrid(grid)), next(StratifiedKFold(3).split(X, y))
    places = [(k, C) for k in range(len(points)) for C in CS]
    search = Search(
        Folds(X, y, [split]),
        lambda place: points[place[0]] | {"C": place[1]},
        lambda params: clone(model).set_params(**params),
        score,
    )
    search.run([(0, places)])
    return search, split


@pytest.mark.parametrize("classes", [2, 3])
@pytest.mark.parametrize(("model", "grid"), GRIDS, ids=lambda each: str(each)[:30])
def test_each_point_has_the_decision_values_of_a_cold_fit(model, grid, classes):
    X, y = rows(classes)
    search, (train, held) = searched(
        model, grid, X, y, lambda fit, fold: fit.model().decision_function(fold.X_held)
    )
    for place, found in search.scores.items():
        cold = search.build(search.params_at(place)).fit(X[train], y[train])
        assert found[0] == pytest.approx(cold.decision_function(X[held]), abs=2e-3, rel=2e-3), place


class Cold:
    """Hides a model from the search."""

    def __init__(self, model):
        self.fit, self.predict, self._model = model.fit, model.predict, model

    @property
    def converged_(self):
        return self._model.converged_


@pytest.mark.parametrize(("model", "grid"), GRIDS, ids=lambda each: str(each)[:30])
def test_the_runner_picks_what_cold_fits_pick(model, grid):
    def pick(wrap):
        def build(params):
            return wrap(clone(model).set_params(**params))

        return grid_search(build, grid | {"C": CS[::-1]}, rows(2), Effort(), 0)

    assert pick(lambda model: model) == pick(Cold)


@pytest.mark.parametrize("model", [GRIDS[k][0] for k in (0, 6, 8, 9, 10)], ids=str)
def test_a_solution_that_holds_for_a_larger_c_is_not_fitted_again(model):
    X, y = blobs(60, gap=4)
    grid, fits = ADMM | {"sigma": [1]} if "sigma" in model.get_params() else {}, []
    searched(model, grid, X, y, lambda fit, _: fits.append(fit))
    assert len(fits) <= len(CS) - 2


@pytest.mark.parametrize("layout", [np.array, sparse.csr_matrix])
@pytest.mark.parametrize("model", [l01bench.SVC(), l01bench.LeastSquaresSVC()], ids=str)
def test_kernel_values_are_worked_out_once_for_all_values_of_c(monkeypatch, model, layout):
    (X, y), blocks, block = rows(2), [], Kernel.block
    monkeypatch.setattr(Kernel, "block", lambda *args: blocks.append(args[0]) or block(*args))
    searched(model, RBF, layout(X), y, lambda *_: 0)
    assert 0 < len(blocks) <= 4


def test_one_matrix_of_products_serves_every_gamma_and_fold(monkeypatch):
    (X, y), blocks, block = blobs(90, 50, gap=4), [], Kernel.block
    monkeypatch.setattr(Kernel, "block", lambda *args: blocks.append(args[0]) or block(*args))
    grid = {"gamma": [0.01, 1], "C": CS}
    search = grid_search(lambda p: l01bench.SVC(**p), grid, (X, y), Effort(), 0)
    assert blocks == [Kernel("linear")] and search.score.value > 0.95


def test_each_of_our_estimators_that_can_fit_a_fold_is_given_it():
    kinds = [getattr(l01bench, name) for name in l01bench.__all__]
    assert {kind._fits_folds for kind in kinds if hasattr(kind, "_fit_fold")} == {True}


def test_a_subclass_that_fits_other_rows_shares_nothing():
    class Mirrored(l01bench.LeastSquaresSVC):
        def _fit_pair(self, X, labels):
            return super()._fit_pair(-X, labels)

    search, _ = searched(
        Mirrored(), RBF, *rows(2), lambda fit, fold: fit.model().score(-fold.X_held, fold.y_held)
    )
    assert search.scores[0, 10][0] > 0.7


class FitsMirrored:
    def fit(self, X, y):
        return super().fit(-X, y)


class PredictsMirrored:
    def predict(self, X):
        return super().predict(-X)


@pytest.mark.parametrize("change", [FitsMirrored, PredictsMirrored])
@pytest.mark.parametrize("base", [l01bench.SVC, l01bench.SVR, l01bench.LeastSquaresSVC])
def test_a_subclass_that_replaces_fit_or_predict_is_scored_through_them(base, change):
    def answers(fit, fold):
        return fit.answers() if fit.answers else fit.model().predict(fold.X_held)

    (X, y), model = rows(2), type("Mine", (change, base), {})()
    search, (train, held) = searched(model, {}, X, y, answers)
    expected = clone(model).set_params(C=10).fit(X[train], y[train]).predict(X[held])
    assert search.scores[0, 10][0].tolist() == expected.tolist()


class NearestMean(PairwiseClassifier):
    _rules: ClassVar = {"shrink": POSITIVE}

    def __init__(self, C=1.0, shrink=1.0):
        self.C, self.shrink = C, shrink

    def _fit_pair(self, X, labels):
        return self._between(class_means(X, tuple(labels)))

    def _between(self, means):
        self.normal_, self.middle_ = means[1] - means[0], (means[1] + means[0]) / 2
        return Solution(self.normal_, 0.0, 0.0, 1, Status.CONVERGED)

    def _decide(self, X):
        return (X - self.middle_) @ self.normal_


class SharedNearestMean(SharingClassifier):
    _rules, __init__ = NearestMean._rules, NearestMean.__init__
    _between, _decide = NearestMean._between, NearestMean._decide

    def _fit_shared(self, shared, labels):
        self.fits_ = shared.last = (shared.last or 0) + 1
        return self._between(shared.of(class_means, tuple(labels)))


def class_means(X, labels):
    return [X[np.equal(labels, side)].mean(axis=0) for side in (-1, 1)]


@pytest.mark.parametrize("classes", [2, 3])
@pytest.mark.parametrize("kind", [NearestMean, SharedNearestMean])
def test_the_released_hooks_make_a_classifier_that_a_search_can_use(kind, classes):
    X, y = rows(classes)
    search, (train, held) = searched(kind(), {"shrink": [1, 2]}, X, y, lambda fit, _: fit.model())
    plain, last = kind().fit(X[train], y[train]), search.scores[1, CS[-1]][0]
    assert plain.converged_ and plain.score(X, y) > 0.7
    assert last.predict(X[held]).tolist() == plain.predict(X[held]).tolist()
    if kind is SharedNearestMean:
        assert {pair.fits_ for pair in getattr(last, "estimators_", [last])} == {len(CS)}
    with pytest.raises(ParameterError, match="shrink must be a number above 0"):
        kind(shrink=0).fit(X, y)


def test_the_released_cache_still_serves_a_users_own_code():
    X, calls = np.zeros(1), []
    with reuse.reusing():
        for _ in range(2):
            assert reuse.reused("slot", X, 1, lambda: calls.append(1) or "value") == "value"
    assert calls == [1] and not reuse.is_reusing()
