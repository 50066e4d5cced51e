"""The quick search beside the full one, on folds that are unlike each other."""

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.model_selection import GroupKFold, KFold, LeaveOneOut, TimeSeriesSplit

from l01bench import SVCCV, SVRCV

CS, GAMMAS = 2.0 ** np.arange(-5, 10, 2), 2.0 ** np.arange(-9, 4, 2)
COUNT, FIFTH = 300, 60


def sorted_by_target(X, y, random):
    order = np.argsort(y + y.std() * random.normal(size=COUNT))
    return X[order], y[order], KFold(5), None


def sorted_by_feature(X, y, random):
    order = np.argsort(X[:, 0])
    return X[order], y[order], KFold(5), None


def first_fold_has_one_target(X, y, random):
    X[:FIFTH][y[:FIFTH] > np.median(y)] += 3
    y[:FIFTH] = 0
    return X, y, KFold(5), None


def first_fold_is_noise(X, y, random):
    y[:FIFTH] = random.permutation(y[:FIFTH])
    return X, y, KFold(5), None


def grouped(X, y, random):
    groups = np.argsort(np.argsort(X[:, 1] + random.normal(0, 0.5, COUNT))) // 30
    return X + random.normal(0, 0.3, (10, 2))[groups], y, GroupKFold(5), groups


def drifting(X, y, random):
    return X + np.linspace(0, 1, COUNT)[:, None], y, TimeSeriesSplit(4), None


def falling_silent(X, y, random):
    y[-FIFTH:] = 0
    return drifting(X, y, random)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model", [SVCCV(CS, GAMMAS), SVRCV(CS[:6], GAMMAS[2:], epsilon=0.1)])
@pytest.mark.parametrize(
    "arrange",
    [
        sorted_by_target, sorted_by_feature, first_fold_has_one_target, first_fold_is_noise,
        grouped, drifting, falling_silent,
    ],
)  # fmt: skip
def test_the_quick_search_loses_little_on_unlike_folds(arrange, model, seed):
    random = np.random.default_rng(seed)
    X = random.normal(size=(COUNT, 2))
    y = np.exp(-np.square(X).sum(axis=1))
    y = 1 * (y > 0.64) if isinstance(model, SVCCV) else 3 * y + random.normal(0, 0.2, COUNT)
    X, y, cv, groups = arrange(X, y, random)
    quick, full = (
        clone(model).set_params(cv=cv, search=search, tol=1e-3).fit(X, y, groups=groups)
        for search in ("auto", "full")
    )
    assert full.cv_results_["mean_test_score"][quick.best_index_] > full.best_score_ - 0.02


def test_folds_on_which_all_points_tie_drop_none():
    X = np.random.default_rng(0).normal(size=(COUNT, 2))
    model = SVCCV(CS, GAMMAS, scoring=lambda *_: 0.5).fit(X, X[:, 0] > 0)
    assert not model.cv_results_["dropped"].any()


def test_rows_that_every_point_gets_right_need_no_second_race():
    X = np.random.default_rng(0).normal(size=(COUNT, 2)) + 20 * (np.arange(COUNT)[:, None] % 2)
    model = SVCCV(CS, GAMMAS).fit(X, np.arange(COUNT) % 2)
    assert model.best_score_ == 1 and model.cv_results_["dropped"].any()


def test_leaving_out_sorted_rows_drops_nothing_on_the_word_of_one_class():
    X = np.random.default_rng(0).normal(size=(80, 2))
    X = X[np.argsort(-np.square(X).sum(axis=1))]
    model = SVCCV([0.01, 0.03, 0.1, 100], [0.1, 1], cv=LeaveOneOut()).fit(X, np.arange(80) >= 60)
    assert model.cv_results_["n_splits_scored"].min() > 60 and model.best_score_ > 0.9
