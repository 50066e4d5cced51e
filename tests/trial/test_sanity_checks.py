"""A pick must not rest on an accident of the rows that it was tuned on."""

import numpy as np
import pytest
import sklearn.svm

from l01bench import SVC, LeastSquaresSVC
from l01bench.estimators.tuning._fold_fitter import FoldFitter
from l01bench.estimators.tuning.fit import Fit
from l01bench.trial.grid_search import Effort, grid_search, tuning_folds
from l01bench.trial.grid_walk import walk
from l01bench.trial.sanity_checks import tilted

pytestmark = pytest.mark.filterwarnings("ignore")
GRID = {"C": [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 10, 1000]}


def gaussians(counts, seed=0):
    """The classes' means are the best rule, so a tiny C wins where the classes are equal."""
    y = np.repeat(np.arange(len(counts)), counts)
    centres = 3 * np.eye(len(counts), 20)
    return (np.random.default_rng(seed).normal(size=(len(y), 20)) + centres[y]) / 4, y


@pytest.mark.parametrize("estimator", [SVC, LeastSquaresSVC, sklearn.svm.SVC])
@pytest.mark.parametrize(
    ("counts", "effort"),
    [
        ((201, 200), Effort(max_rows=120)),
        ((201, 200), Effort(max_rows=120, budget=5)),
        ((201, 200), Effort(max_rows=120, metric="auc")),
        ((60, 60), Effort()),
        ((60, 60), Effort(metric="balanced_pct")),
        ((30, 30, 30, 30), Effort()),
    ],
)
def test_a_pick_from_balanced_folds_works_on_other_rows(estimator, counts, effort):
    def build(params):
        return estimator(kernel="linear", **params)

    pick = grid_search(build, GRID, gaussians(counts), effort, 0)
    model = build(pick.params).fit(*gaussians(np.add(counts, range(len(counts))) + 1, seed=1))
    assert model.score(*gaussians([200] * len(counts), seed=2)) > 0.85


class Stump:
    """Right on as many rows as it has room for, and else constant."""

    def __init__(self, room):
        self.room = room

    def fit(self, X, y):
        self.works = len(y) <= self.room
        return self

    def predict(self, X):
        return (X[:, 0] > 0) * self.works * 1


@pytest.mark.parametrize(
    ("rooms", "fitted"), [([500, 600, 700], [600]), ([500, 70, 80], [70, 80, 500])]
)
def test_a_refit_that_falls_far_below_its_score_gives_way_to_the_next_best(rooms, fitted):
    y, calls = np.arange(90) % 2, []
    X = (y - 0.5)[:, None]

    def refit(params):
        calls.append(params["room"])
        return Stump(**params).fit(X, y)

    pick = grid_search(lambda p: Stump(**p), {"room": rooms}, (X, y), Effort(), 0, refit=refit)
    assert calls == fitted and pick.model.room == fitted[-1] and pick.score.value == 1


def test_confirming_a_sound_pick_takes_one_fit():
    built = []
    grid = {"gamma": [0.1, 0.2, 0.4]}
    grid_search(lambda p: built.append(p) or SVC(**p), grid, gaussians((50, 70)), Effort(), 0)
    assert len(built) == 3 * 3 + 1


def test_a_walk_does_not_go_round_a_false_optimum():
    def true(place):
        return 0 if place[0] < 10 else 1 - abs(place[0] - 29) / 100

    def score(places):
        return [2 if place[0] < 10 else true(place) for place in places]

    assert walk((41,), 14, score, [true]) == ((29,), 1)


def test_a_tilt_parts_equal_classes_and_loses_none():
    y = np.repeat([0, 1, 2, 3], [100, 100, 100, 1])
    assert np.bincount(y[tilted(y, 0)]).tolist() == [100, 98, 96, 1]


@pytest.mark.parametrize(("converged", "expected"), [(False, 1), (True, 2)])
def test_a_pooled_pick_that_did_not_converge_must_hold_on_other_folds(converged, expected):
    """C = 2 is right by luck on the first draw of the folds, and C = 1 is steadily near it."""
    y = np.resize([0, 1], 60)
    X, effort = np.column_stack([y, np.arange(60)]).astype(float), Effort(folds=3)
    lucky = [set(train) for train, _ in tuning_folds(y, None, effort, 0)[1]]

    class Erratic(FoldFitter):
        def __init__(self, C):
            self.C = C

        def _fit_fold(self, fold):
            answers = fold.y_held.copy()
            is_lucky = any(set(fold.X[:, 1]) <= rows for rows in lucky)
            answers[: 1 if self.C == 1 else 0 if is_lucky else 9] ^= 1
            return Fit(lambda: self, lambda: answers, converged=converged)

    pick = grid_search(lambda params: Erratic(**params), {"C": [1, 2]}, (X, y), effort, 0)
    assert pick.params == {"C": expected}
