"""A pick must not rest on an accident of the rows that it was tuned on."""

import numpy as np
import pytest
import sklearn.svm

from l01bench import SVC, LeastSquaresSVC
from l01bench.trial.grid_search import Effort, grid_search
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
