"""Scorers, splitters and routed metadata get from SVCCV what they get from GridSearchCV."""

import numpy as np
import pandas as pd
import pytest
from sklearn import config_context
from sklearn.datasets import make_classification
from sklearn.metrics import accuracy_score, make_scorer
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import GridSearchCV, GroupKFold, KFold, cross_validate
from threadpoolctl import threadpool_limits

from l01bench import SVC, SVCCV, SVR, SVRCV
from l01bench.errors import InputError

GRID = {"C": [1, 30, 1000, 10_000], "gamma": [0.1, 1]}
X, Y = make_classification(120, 5, n_informative=4, n_redundant=0, n_classes=3, random_state=0)
FRAME = pd.DataFrame(X, columns=list("abcde"), index=range(500, 380, -1))
LABELS, GROUPS = pd.Series(Y, FRAME.index), np.arange(120) % 9
COSTS = pd.Series(np.random.default_rng(0).uniform(1, 9, 120), FRAME.index)


def pair(model=None, **options):
    model = model or {}
    theirs = GridSearchCV(SVC(**model), GRID, **options)
    return SVCCV(*GRID.values(), search="full", **options, **model), theirs


def assert_alike(ours, theirs, within=1e-9):
    found, expected = (each.cv_results_["mean_test_score"] for each in (ours, theirs))
    assert found == pytest.approx(expected, abs=within, nan_ok=True)


def by_index(model, rows, labels):
    assert list(model.feature_names_in_) == list(rows)
    return np.average(model.predict(rows) == labels, weights=COSTS[labels.index] + rows.a.abs())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "scoring",
    [
        by_index,
        make_scorer(lambda labels, answers: COSTS[labels.index] @ (labels == answers)),
        lambda model, *_: model.support_[:5].sum(),
    ],
)
def test_a_scorer_gets_frames_and_the_model_of_a_plain_fit(scoring):
    assert_alike(*(each.fit(FRAME, LABELS) for each in pair(scoring=scoring)))


def test_a_scorer_of_regression_gets_frames():
    def scoring(model, rows, targets):
        return -(COSTS[rows.index] * (targets - model.predict(rows)).abs()).mean()

    ours = SVRCV([1, 10], [0.1], scoring=scoring, search="full", epsilon=0.1)
    theirs = GridSearchCV(SVR(gamma=0.1), {"C": [1, 10]}, scoring=scoring)
    assert_alike(ours.fit(FRAME, FRAME.a), theirs.fit(FRAME, FRAME.a), 1e-4)


def test_a_scorer_gets_the_rows_of_a_kernel_function():
    def scoring(model, rows, labels):
        return np.average(model.predict(rows) == labels, weights=np.abs(rows).max(axis=1))

    assert_alike(
        SVCCV([1, 10], kernel=rbf_kernel, scoring=scoring, search="full").fit(X, Y),
        GridSearchCV(SVC(kernel=rbf_kernel), {"C": [1, 10]}, scoring=scoring).fit(X, Y),
    )


@pytest.mark.filterwarnings("error")
def test_a_scorer_written_for_arrays_still_works_on_frames():
    ours, theirs = pair(scoring=lambda model, rows, labels: model.score(rows[:, :], labels))
    assert_alike(ours.fit(FRAME, LABELS), theirs.fit(X, Y))


def test_a_splitter_may_read_a_frames_index():
    class ByIndex(KFold):
        def split(self, X, y=None, groups=None):
            return GroupKFold(5).split(X, y, X.index % 7)

    assert_alike(*(each.fit(FRAME, LABELS) for each in pair(cv=ByIndex())))


@pytest.mark.filterwarnings("ignore")
def test_a_point_on_which_the_scorer_fails_has_no_score():
    ours, theirs = pair(scoring=lambda model, X, y: model.score(X, y) + 1 // (model.C - 30 != 0))
    with pytest.warns(UserWarning, match="scoring failed.*ZeroDivisionError"):
        assert_alike(ours.fit(X, Y), theirs.fit(X, Y))
    assert ours.best_params_ == theirs.best_params_


@pytest.mark.parametrize("random_state", [None, np.random.RandomState(3)])
@pytest.mark.parametrize("scoring", ["neg_log_loss", "roc_auc_ovr"])
def test_scores_of_probabilities(scoring, random_state):
    ours, theirs = pair({"probability": True, "random_state": random_state}, scoring=scoring)
    assert_alike(theirs.fit(X, Y), ours.fit(X, Y), 1e-3)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("count", [1, 3])
def test_a_rare_class_is_scored_or_named(count):
    y = np.array(["ash", "elm", "yew"])[np.where(np.arange(120) < count, 2, Y % 2)]
    for scoring in ("balanced_accuracy", "f1_macro"):
        assert_alike(*(each.fit(X, y) for each in pair(scoring=scoring)))
    for scoring in ("neg_log_loss", "roc_auc_ovr", "top_k_accuracy"):
        with pytest.raises(InputError, match=f"lack class 'yew', which has {count} of the rows"):
            SVCCV(Cs=2, gammas=2, scoring=scoring, probability=True).fit(X, y)


def costly(labels, answers, cost):
    return accuracy_score(labels, answers, sample_weight=cost)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("options", "more"),
    [
        (lambda: {"cv": GroupKFold(3)}, {}),
        (lambda: {"cv": KFold(3)}, {}),
        (lambda: {"cv": GroupKFold(3).set_split_request(groups="site")},
         {"site": np.arange(120) % 7}),
        (lambda: {"cv": KFold(3), "scoring": make_scorer(costly).set_score_request(cost=True)},
         {"cost": COSTS.to_numpy()}),
    ],
)  # fmt: skip
def test_metadata_is_routed_in_nested_cross_validation(options, more):
    with config_context(enable_metadata_routing=True):
        nested = {"cv": GroupKFold(2), "params": {"groups": GROUPS} | more, "error_score": "raise"}
        ours, theirs = (
            cross_validate(each, X, Y, return_estimator=True, **nested)
            for each in pair(**options())
        )
    assert ours["test_score"] == pytest.approx(theirs["test_score"])
    assert_alike(ours["estimator"][0], theirs["estimator"][0])


def test_routed_metadata_reaches_a_scorer_in_any_thread():
    rows, labels, cost = np.tile(X, (5, 1)), np.tile(Y, 5), np.arange(600.0)
    with config_context(enable_metadata_routing=True), threadpool_limits(2):
        both = pair(scoring=make_scorer(costly).set_score_request(cost=True), cv=2)
        assert_alike(*(each.fit(rows, labels, cost=cost) for each in both))


def test_a_number_of_folds_asks_for_groups_unless_told_not_to():
    with config_context(enable_metadata_routing=True):
        assert SVCCV().get_metadata_routing().consumes("fit", ["groups"])
        declining = SVCCV(cv=GroupKFold()).set_fit_request(groups=False)
        assert not declining.get_metadata_routing().consumes("fit", ["groups"])


def test_a_scorer_may_decline_the_weights():
    with config_context(enable_metadata_routing=True):
        scoring = make_scorer(accuracy_score).set_score_request(sample_weight=False)
        ours, theirs = pair(scoring=scoring)
        theirs.estimator.set_fit_request(sample_weight=True)
        assert_alike(*(each.fit(X, Y, sample_weight=COSTS) for each in (ours, theirs)))


def test_metadata_that_nothing_requests_is_refused():
    with pytest.raises(TypeError, match="got 'group'"):
        SVCCV().fit(X, Y, group=GROUPS)
