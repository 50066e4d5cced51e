"""SVCCV and SVRCV, beside GridSearchCV with scikit-learn's own SVMs."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn import svm
from sklearn.datasets import load_digits, make_classification, make_friedman1
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    LeaveOneOut,
    ShuffleSplit,
    StratifiedKFold,
    TimeSeriesSplit,
)
from threadpoolctl import threadpool_limits

from l01bench import SVC, SVCCV, SVR, SVRCV

CS, GAMMAS = [30, 0.1, 1, 1000], [0.01, 0.3]
LIBSVMS = 2.0 ** np.arange(-5, 16, 2), 2.0 ** np.arange(-15, 4, 2)


def rows(count=150, classes=2, features=8, seed=0):
    options = {"n_informative": 5, "n_classes": classes, "flip_y": 0.05, "random_state": seed}
    return make_classification(count, features, **options)


def split_scores(search):
    return np.array([search.cv_results_[f"split{k}_test_score"] for k in range(search.n_splits_)])


def assert_alike(ours, theirs, within=1e-12):
    assert ours.cv_results_["params"] == theirs.cv_results_["params"]
    assert split_scores(ours) == pytest.approx(split_scores(theirs), abs=within)
    assert ours.best_params_ == theirs.best_params_ and ours.best_index_ == theirs.best_index_
    assert ours.best_score_ == pytest.approx(theirs.best_score_, abs=within)


@pytest.mark.parametrize("classes", [2, 4])
@pytest.mark.parametrize(
    ("features", "layout", "cache_size"),
    [(8, np.array, 200), (40, np.array, 200), (40, sparse.csr_array, 200), (40, np.array, 0.1)],
)
def test_the_full_search_agrees_with_scikit_learns(classes, features, layout, cache_size):
    X, y = rows(150, classes, features)
    X = X * (np.abs(X) > 1.3) if layout is sparse.csr_array else X
    ours = SVCCV(CS, GAMMAS, search="full", cache_size=cache_size).fit(layout(X), y)
    theirs = GridSearchCV(svm.SVC(tol=1e-8), {"C": CS, "gamma": GAMMAS}).fit(X, y)
    assert_alike(ours, theirs)
    assert np.array_equal(*(each.cv_results_["rank_test_score"] for each in (ours, theirs)))
    assert ours.decision_function(X) == pytest.approx(theirs.decision_function(X), abs=1e-3)


@pytest.mark.parametrize(
    ("options", "model"),
    [
        ({"scoring": "roc_auc"}, {}),
        ({"scoring": "f1"}, {"class_weight": "balanced"}),
        ({"scoring": lambda model, X, y: model.score(X, y) - model.C / 1e4}, {}),
        ({"cv": ShuffleSplit(1, random_state=0)}, {"class_weight": {1: 3}}),
        ({"cv": TimeSeriesSplit(3)}, {"kernel": "poly", "degree": 2, "coef0": 1}),
    ],
)
def test_any_scoring_and_any_cv(options, model):
    X, y = rows()
    ours = SVCCV(CS, GAMMAS, search="full", **options, **model).fit(X, y)
    # With balanced weights and a small C, rounding sends LIBSVM's intercept to an end of its range.
    kind = SVC if model.get("class_weight") == "balanced" else svm.SVC
    theirs = GridSearchCV(kind(tol=1e-8, **model), {"C": CS, "gamma": GAMMAS}, **options)
    assert_alike(ours, theirs.fit(X, y))
    assert ours.score(X, y) == pytest.approx(theirs.score(X, y))


@pytest.mark.parametrize("kernel", ["linear", "precomputed", rbf_kernel])
def test_kernels_with_no_gamma_to_choose(kernel):
    X, y = rows(classes=3)
    X = rbf_kernel(X) if kernel == "precomputed" else X
    ours = SVCCV(CS[:3], kernel=kernel, search="full").fit(X, y)
    assert_alike(ours, GridSearchCV(svm.SVC(kernel=kernel, tol=1e-8), {"C": CS[:3]}).fit(X, y))
    assert ours.gamma_ is None and SVCCV(kernel=kernel).fit(X, y).score(X, y) > 0.6


def test_weights_count_in_the_fits_and_in_the_scores():
    (X, y), weights = rows(), np.random.default_rng(0).integers(1, 5, 150)

    def score(train, held, **params):
        model = svm.SVC(tol=1e-8, **params).fit(X[train], y[train], weights[train])
        return model.score(X[held], y[held], weights[held])

    splits = list(StratifiedKFold(5).split(X, y))
    by_hand = [np.mean([score(*s, C=C, gamma=g) for s in splits]) for C in CS for g in GAMMAS]
    ours = SVCCV(CS, GAMMAS, search="full").fit(X, y, weights)
    assert ours.cv_results_["mean_test_score"] == pytest.approx(by_hand)


@pytest.mark.parametrize("cv", [5, GroupKFold(4)])
def test_no_fold_divides_a_group(cv):
    random, groups = np.random.default_rng(0), np.repeat(np.arange(60), 5)
    X, y = random.normal(size=(60, 4))[groups], random.integers(2, size=60)[groups]
    assert SVCCV(cv=cv).fit(X, y, groups=groups).best_score_ < 0.75
    order = random.permutation(300)
    assert SVCCV().fit(X[order], y[order]).best_score_ > 0.95


@pytest.mark.parametrize(("scoring", "cache_size"), [(None, 200), ("neg_max_error", 0.1)])
def test_regression_agrees_with_scikit_learns(scoring, cache_size):
    X, y = make_friedman1(120, 6, noise=1, random_state=0)
    ours = SVRCV(CS, GAMMAS, scoring=scoring, search="full", tol=1e-9, cache_size=cache_size)
    ours.set_params(epsilon=0.1)
    theirs = GridSearchCV(svm.SVR(tol=1e-8), {"C": CS, "gamma": GAMMAS}, scoring=scoring)
    assert_alike(ours.fit(X, y), theirs.fit(X, y), within=5e-3)


@pytest.mark.parametrize("noise", [0, 2])
def test_the_chosen_tube_is_near_the_best_of_a_grid_over_all_three(noise):
    X, y = make_friedman1(120, 5, noise=noise, random_state=0)
    grid = {"C": [30, 1000], "gamma": [0.1, 0.5]}
    ours = SVRCV(*grid.values(), search="full", tol=1e-9).fit(X, y)
    at_its_tube = GridSearchCV(svm.SVR(tol=1e-8), grid | {"epsilon": [ours.epsilon_]})
    assert_alike(ours, at_its_tube.fit(X, y), within=1e-3)
    whole = GridSearchCV(svm.SVR(), grid | {"epsilon": np.geomspace(0.01, 3, 6)}).fit(X, y)
    assert ours.best_score_ > whole.best_score_ - 0.01


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scoring", [None, "neg_mean_squared_error"])
def test_regression_follows_the_units_of_the_targets(scoring):
    X, y = make_friedman1(240, 5, noise=0.5, random_state=0)
    found = []
    for unit in (1, 1e-9, 1e-3, 1e3):
        model = SVRCV(scoring=scoring).fit(X[:160], unit * (y[:160] + 100))
        found.append(model.best_estimator_.score(X[160:], unit * (y[160:] + 100)))
    assert min(found) > 0.95 and np.ptp(found) < 1e-3


def test_an_outlier_does_not_widen_the_tube():
    X, y = make_friedman1(240, 5, noise=0.5, random_state=0)
    model = SVRCV(scoring="neg_median_absolute_error").fit(X[:160], np.r_[1e5, y[1:160]])
    assert model.best_estimator_.score(X[160:], y[160:]) > 0.9


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", [SVR(), SVRCV(2, 2, epsilon=0.1)], ids=str)
def test_a_tube_that_holds_every_row_warns_unless_the_targets_are_constant(model):
    X = np.linspace(0, 1, 40)[:, None]
    with pytest.warns(UserWarning, match="span 0.19, so the tube of epsilon=0.1 holds every row"):
        assert not len(model.fit(X, 5 + 0.19 * X[:, 0]).support_)
    assert len(model.fit(X, 5 + 0.21 * X[:, 0]).support_)
    assert model.fit(X, np.full(40, 5)).predict(X) == pytest.approx(5)


@pytest.mark.parametrize("seed", range(4))
def test_the_quick_search_drops_most_points_and_loses_little(seed):
    X, y = rows(400, 2 + seed % 2, seed=seed)
    quick, full = (SVCCV(*LIBSVMS, search=search).fit(X, y) for search in ("auto", "full"))
    results = pd.DataFrame(quick.cv_results_)
    assert results.n_splits_scored.sum() < 550 / 3 and not full.cv_results_["dropped"].any()
    assert results.dropped.equals(results.mean_test_score.isna())
    assert results.rank_test_score[quick.best_index_] == 1
    assert full.cv_results_["mean_test_score"][quick.best_index_] > full.best_score_ - 0.015
    assert quick.best_estimator_.residual_ < 1e-6


def test_the_quick_search_finds_a_narrow_kernel_beyond_a_plain_of_chance():
    X = np.random.default_rng(0).uniform(0, 6, (900, 2))
    assert SVCCV().fit(X, X.astype(int).sum(axis=1) % 2).best_score_ > 0.85


def test_leaving_one_out_drops_nothing_on_the_word_of_one_row():
    X, y = rows(70)
    assert SVCCV(CS, GAMMAS, cv=LeaveOneOut()).fit(X, y).cv_results_["n_splits_scored"].min() >= 50


@pytest.mark.parametrize("kernel", ["rbf", "laplacian", "linear", "poly"])
def test_the_grid_follows_the_units_of_the_features(kernel):
    X, y = rows()
    plain, scaled = (SVCCV(kernel=kernel).fit(X * unit, y) for unit in (1, 1e4))
    assert scaled.best_score_ == pytest.approx(plain.best_score_, abs=0.01)


def test_the_grid_widens_until_the_best_point_is_inside():
    X = np.random.default_rng(0).uniform(0, 40, (400, 1))
    model = SVRCV(epsilon=10).fit(X, 1000 * np.sin(2 * X[:, 0]))
    assert model.best_score_ > 0.99 and len(model.gammas_) > 6
    assert model.gammas_[0] < model.gamma_ < model.gammas_[-1]
    assert model.Cs_[0] < model.C_ < model.Cs_[-1]


@pytest.mark.filterwarnings("ignore:The least populated class")
def test_a_weighted_class_may_be_missing_from_a_fold():
    X, y = rows()
    model = SVCCV(pd.Series(CS), class_weight={7: 3}).fit(X, np.r_[7, y[1:]])
    assert model.class_weight_.tolist() == [1, 1, 3] and model.best_score_ > 0.7


def test_threads_change_no_score():
    X, y = load_digits(return_X_y=True)
    found = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            found.append(split_scores(SVCCV().fit(X[:800], y[:800])))
    assert np.array_equal(*found, equal_nan=True)


def test_memory_keeps_to_the_cache():
    X, y = rows(4000, features=40)
    SVCCV([1, 10], [0.02], cv=3, cache_size=10).fit(X, y)  # compiles
    tracemalloc.start()
    SVCCV([1, 10], [0.02], cv=3, cache_size=10).fit(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30 * 2**20  # the kernel's values on one fold are 81 MB


def test_a_fitted_search_is_its_best_model_and_pickles_small(capsys):
    X, y = rows(classes=3)
    table, labels = pd.DataFrame(X, columns=list("abcdefgh")), np.array(["x", "y", "z"])[y]
    model = SVCCV(probability=True, scoring="neg_log_loss", Cs=3, gammas=2, verbose=True)
    model = pickle.loads(stored := pickle.dumps(model.fit(table, labels)))
    alone = SVC(C=model.C_, gamma=model.gamma_, probability=True).fit(table, labels)
    assert np.array_equal(model.predict_proba(table), alone.predict_proba(table))
    assert list(model.feature_names_in_) == list(table) and list(model.classes_) == ["x", "y", "z"]
    assert len(stored) < 50_000 and "of 30 fits" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"Cs": [1, -1]}, "Cs must be .* a list of numbers above 0"),
        ({"gammas": []}, "gammas must be"),
        ({"search": "ful"}, "did you mean 'full'"),
        ({"kernel": "cosine"}, "kernel must be"),
        ({"scoring": ["f1"]}, "scoring must be"),
        ({"scoring": lambda *_: np.nan}, "NaN on some fold"),
        ({"scoring": lambda *_: {"a": 1}}, "must return one number"),
        ({"scoring": lambda *_: int("mine")}, "invalid literal.*mine"),
        ({"scoring": "neg_log_loss"}, "needs probability=True"),
        ({"cv": []}, "at least one split"),
        ({"cv": [([0], [1, 2])]}, "split 0 of cv trains on only one class"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        SVCCV(**options).fit(*rows())
