from itertools import combinations

import numpy as np
import pytest
from oracles import blobs, iris_pair
from sklearn.datasets import load_iris
from sklearn.exceptions import ConvergenceWarning

from l01bench import QuadraticSurfaceSVC, ZeroOneSVC
from l01bench.estimators.base import ConstantClassifierWarning
from l01bench.solvers.solution import Solution, Status
from l01bench.solvers.zero_one import branch_and_bound as module
from l01bench.solvers.zero_one.hard_margin import DistinctRows

pytestmark = pytest.mark.filterwarnings("ignore:.*the same class")
NO_POINT = Solution(np.zeros(0), np.inf, 0, 0, Status.STALLED)


def brute_force(X, y, C):
    """The optimum is the least θ that puts some set of at most d + 1 rows on their margins."""
    best = C * min((y > 0).sum(), (y < 0).sum())
    for size in range(2, X.shape[1] + 2):
        sets = np.array(list(combinations(range(len(y)), size)))
        first, rest = sets[:, :1], sets[:, 1:]
        thetas = np.linalg.pinv(X[rest] - X[first], rcond=1e-10) @ (y[rest] - y[first])[..., None]
        values = ((X - X[first]) @ thetas)[..., 0] + y[first]
        losses = np.count_nonzero(y * values < 1 - 1e-7, axis=1)
        best = min(best, (np.square(thetas).sum(axis=(1, 2)) / 2 + C * losses).min())
    return best


def small_problem(seed):
    random = np.random.default_rng(seed)
    X, y = blobs(int(random.integers(4, 12)), 1 + seed % 3, seed, gap=random.uniform(0, 1.5))
    if seed % 2:
        X = X.round()  # ties of every kind, and equal rows with opposite labels
    if seed % 5 == 0:
        X[-3:] = X[:3]
    if seed % 7 == 0:
        X[:, 0] = 2.5
    return X * 10.0 ** random.integers(-1, 2, X.shape[1]), y, 10.0 ** random.integers(-1, 5)


@pytest.mark.parametrize("first_seed", range(0, 400, 100))
def test_it_equals_brute_force(first_seed):
    for seed in range(first_seed, first_seed + 100):
        X, y, C = small_problem(seed)
        optimum = pytest.approx(brute_force(X, y, C), rel=1e-6)
        unaided = module.branch_and_bound(DistinctRows.of(X, y, C), NO_POINT, np.inf)
        assert unaided.converged and unaided.objective == optimum, seed
        model = ZeroOneSVC(C, kernel="linear", solver="exact").fit(X, y)
        losses = np.count_nonzero(y * model.decision_function(X) < 1 - 1e-6)
        assert np.square(model.coef_).sum() / 2 + C * losses == optimum, seed
        assert model.converged_ and model.gap_ == 0 and model.lower_bound_ == optimum, seed


@pytest.mark.parametrize("passes", [0, 1, 2, 3])
def test_stopped_early_its_bounds_hold_the_optimum(passes, monkeypatch):
    explore, stopped = module._explore, 0

    def stopping(problem, *rest):
        nonlocal done
        problem.stop[0], done = done >= passes, done + 1
        return explore(problem, *rest)

    monkeypatch.setattr(module, "_explore", stopping)
    for seed in range(15):
        (X, y), done = blobs(22, 2, seed, gap=0.3), 0
        found = module.branch_and_bound(DistinctRows.of(X, y, 30.0), NO_POINT, np.inf)
        optimum = brute_force(X, y, 30.0)
        assert found.lower_bound <= optimum * (1 + 1e-9) <= found.objective * (1 + 2e-9)
        assert (found.lower_bound > 0) == (passes > 0)
        stopped += found.status is Status.TIME_LIMIT
    assert stopped >= 5


@pytest.mark.parametrize(("C", "optimum"), [(100, 18.642), (1000, 6.498), (10_000, 2.134)])
def test_the_optima_of_iris(C, optimum):
    model = QuadraticSurfaceSVC(C, solver="exact").fit(*iris_pair())
    assert model.objective_ / C == pytest.approx(optimum, abs=5e-4)
    assert model.gap_ == 0 and model.certificate_.holds


def test_at_its_time_limit_it_says_so():
    with pytest.warns(ConvergenceWarning, match="time limit"):
        model = QuadraticSurfaceSVC(1e4, solver="exact", time_limit=0.5).fit(*blobs(400, 4))
    assert not model.converged_ and 0 <= model.lower_bound_ < model.objective_ and model.gap_ > 0


def test_a_constant_optimum_is_returned_with_a_warning_and_the_search_avoids_it():
    X, y = blobs(30, 2, gap=2.0)
    y[:2], C = 1, 1e-3
    with pytest.warns(ConstantClassifierWarning):
        model = ZeroOneSVC(C, kernel="linear", solver="exact").fit(X, y)
    assert model.objective_ == pytest.approx(14 * C) and (model.predict(X) == 1).all()
    X, y = blobs(120, 2, gap=0.2)
    plain, searched = (ZeroOneSVC(1.0, kernel="linear", restarts=n).fit(X, y) for n in (0, 30))
    assert len(set(searched.predict(X))) == 2 or len(set(plain.predict(X))) == 1


def test_the_bounds_of_several_classes_add_up():
    X, y = load_iris(return_X_y=True)
    model = ZeroOneSVC(10, kernel="linear", solver="exact").fit(X, y)
    assert model.gap_ == 0 and model.lower_bound_ == sum(m.objective_ for m in model.estimators_)


@pytest.mark.parametrize("start", ["continuation", "hinge"])
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.filterwarnings("ignore:.*did not converge")
def test_the_search_is_certified_repeatable_and_never_worse_than_its_start(start, seed):
    X, y = blobs(90, 3, seed)
    X[80:] = X[:10]
    plain = QuadraticSurfaceSVC(1000, start=start).fit(X, y)
    one, other = (QuadraticSurfaceSVC(1000, start=start, restarts=9).fit(X, y) for _ in range(2))
    assert one.converged_ and one.certificate_.holds and one.objective_ == other.objective_
    assert one.objective_ <= plain.objective_ * (1 + 1e-9)


def test_the_search_finds_what_the_continuation_misses_and_obeys_its_limit():
    X, y = iris_pair()
    assert QuadraticSurfaceSVC(1000).fit(X, y).objective_ > 6520
    assert QuadraticSurfaceSVC(1000, restarts=50).fit(X, y).objective_ < 6499
    with pytest.warns(ConvergenceWarning, match="time limit"):
        model = QuadraticSurfaceSVC(1000, restarts=10**9, time_limit=0.5).fit(X, y)
    assert model.objective_ < 6530


@pytest.mark.parametrize(
    "model",
    [
        ZeroOneSVC(solver="exact"),
        ZeroOneSVC(restarts=1),
        QuadraticSurfaceSVC(loss="hinge", restarts=1),
    ],
)
def test_options_that_do_not_apply_are_refused(model):
    with pytest.raises(ValueError, match=r"needs kernel='linear'|convex"):
        model.fit(*blobs())
