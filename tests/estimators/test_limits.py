"""A fit keeps within the free memory, and does little once its time is up."""

import tracemalloc
from itertools import count

import numpy as np
import pytest
from scipy import sparse
from sklearn.base import clone

import l01bench
from l01bench import QuadraticMPM, QuadraticSurfaceSVC, RampSVC, ZeroOneSVC
from l01bench.errors import InputError
from l01bench.solvers.qp.sssnal import semismooth
from l01bench.solvers.ramp import spadmm

pytestmark = pytest.mark.filterwarnings("ignore")


def rows(count, width):
    X = np.random.default_rng(0).uniform(-1, 1, (count, width))
    return X, X[:, 0] * X[:, 1] + X[:, 2] > 0


@pytest.mark.parametrize(
    ("model", "shape"),
    [
        (QuadraticSurfaceSVC(time_limit=0.1), (6000, 16)),
        (QuadraticSurfaceSVC(start="zero", max_iter=2), (6000, 16)),
        (QuadraticSurfaceSVC(start="zero", max_iter=2), (600, 32)),
        (QuadraticSurfaceSVC(start="zero", solver="admm", max_iter=2), (6000, 16)),
        (QuadraticSurfaceSVC(loss="hinge", max_iter=2), (6000, 16)),
        (QuadraticMPM(), (6000, 16)),
        (QuadraticMPM(), (100, 30)),
        (ZeroOneSVC(kernel="linear", start="zero", max_iter=2), (6000, 100)),
        (ZeroOneSVC(start="zero", max_iter=2), (600, 20)),
        (RampSVC(max_iter=2), (6000, 100)),
    ],
    ids=str,
)
def test_a_fit_is_refused_if_its_measured_peak_is_not_free(monkeypatch, model, shape):
    X, y = rows(*shape)
    clone(model).fit(X, y)  # compiles
    tracemalloc.start()
    model.fit(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    monkeypatch.setattr("l01bench.estimators.base.available_bytes", lambda: peak)
    with pytest.raises(InputError, match=r"needs .* GiB are free"):
        model.fit(X, y)


def test_sparse_rows_too_wide_to_make_dense_are_refused():
    with pytest.raises(InputError, match="100,000 × 100,000,000 dense copy of X"):
        RampSVC().fit(sparse.eye(10**5, 10**8, format="csr"), np.arange(10**5) % 2)


@pytest.mark.parametrize("start", ["continuation", "hinge"])
def test_no_further_problem_or_newton_step_is_begun_when_time_is_up(monkeypatch, start):
    calls, run = [], semismooth._run
    monkeypatch.setattr(semismooth, "_SECONDS_PER_CALL", 0)
    monkeypatch.setattr(semismooth, "_run", lambda *given: calls.append(1) or run(*given))
    model = QuadraticSurfaceSVC(start=start, time_limit=1e-9).fit(*rows(500, 5))
    assert model.status_ == "time limit" and len(calls) <= 1
    assert (model.n_start_iter_, model.n_solver_iter_) == (1, 0)


def test_dear_steps_read_the_clock_sooner_and_reach_the_same_point(monkeypatch):
    X, y = rows(500, 5)
    plain = RampSVC(max_iter=300).fit(X, y)
    monkeypatch.setattr(spadmm, "_MOST_WORK", X.size)
    assert RampSVC(time_limit=1e-9).fit(X, y).n_iter_ == 1
    assert np.array_equal(RampSVC(max_iter=300).fit(X, y).coef_, plain.coef_)


ITERATIVE = [
    name
    for name in l01bench.__all__
    if hasattr(kind := getattr(l01bench, name), "fit") and "max_iter" in kind().get_params()
]


@pytest.mark.parametrize("name", ITERATIVE)
def test_every_iterative_estimator_stops_when_its_time_is_up(name):
    X, y = rows(1500, 5)
    model = getattr(l01bench, name)(time_limit=1e-9).fit(X, y * 1)
    assert model.status_ == "time limit" and np.isfinite(model.predict(X[:5])).all()


@pytest.mark.parametrize("kind", [l01bench.SVCCV, l01bench.SVRCV])
@pytest.mark.parametrize("fits", [0, 3, 12])
def test_a_search_that_runs_out_of_time_fits_its_best_point_so_far(monkeypatch, kind, fits):
    ticks = count()
    clock = lambda: np.inf if next(ticks) >= 5 * fits else 0.0  # noqa: E731
    monkeypatch.setattr("l01bench.estimators.tuning.search.perf_counter", clock)
    X, y = rows(200, 5)
    with pytest.warns(UserWarning, match="time_limit ended the search"):
        model = kind(time_limit=1e6).fit(X, y * 1)
    scored = model.cv_results_["n_splits_scored"]
    assert model.converged_ and fits <= scored.sum() <= 2 * fits
    if fits:
        first = max((model.cv_results_[f"split{k}_test_score"] for k in range(5)), key=known)
        assert first[model.best_index_] == np.nanmax(first)


def known(scores):
    return np.count_nonzero(~np.isnan(scores))


def test_rounds_that_pause_for_the_exact_gradient_reach_the_same_model(monkeypatch):
    X, y = rows(4000, 5)
    plain, ticks = l01bench.SVC().fit(X, y), count()
    clock = "l01bench.solvers.qp.decomposition.rounds.perf_counter"
    monkeypatch.setattr(clock, lambda: 1e15 * next(ticks))
    paused = l01bench.SVC(time_limit=1e6, record_history=True).fit(X, y)
    assert paused.converged_ and len(paused.history_["residual"]) > 5
    assert paused.objective_ == pytest.approx(plain.objective_)
