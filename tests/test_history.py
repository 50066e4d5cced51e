"""Curves against time, and a clock that recording does not move."""

import numpy as np
import pytest
from oracles import blobs

from l01bench import SVC, History, QuadraticSurfaceSVC, RampSVC, SplittingSVC, history
from l01bench.trial import timing
from l01bench.trial.convergence import curves_of

MODELS = [
    *(SVC(kernel="linear", solver=name) for name in ("sssnal", "sssnal-paper", "fapg", "p2gp")),
    SVC(),
    *(RampSVC(solver=name, max_iter=50) for name in ("spadmm", "dca", "hybrid", "subgradient")),
    *(QuadraticSurfaceSVC(solver=name, start="zero", max_iter=20) for name in ("newton", "admm")),
    SplittingSVC(max_iter=20),
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_each_solver_has_a_time_for_each_objective_and_ends_on_its_own(model):
    model.set_params(record_history=True).fit(*blobs())
    times, values = model.history_["time"], model.history_["objective"]
    assert len(times) == len(values) > 0 and times[0] > 0 and (np.diff(times) >= 0).all()
    assert values[-1] == pytest.approx(model.objective_, rel=1e-3)


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    for module in (timing, history):
        for name in ("process_time", "perf_counter"):
            monkeypatch.setattr(module, name, lambda: now[0])
    return now


def test_recording_is_charged_neither_to_the_curve_nor_to_the_fit(clock):
    def dear_objective():
        clock[0] += 100
        return 7

    class Records:
        def fit(self, X, y):
            self.history_ = History()
            for _ in range(3):
                clock[0] += 1
                self.history_.add(objective=dear_objective)

    model, cpu, wall = timing.timed_fit(Records, None, None)
    assert (cpu, wall) == pytest.approx((3, 3)) and model.history_["objective"] == [7] * 3
    assert model.history_["time"] == pytest.approx([1, 2, 3])


def test_steps_that_recording_slows_are_shortened_and_the_set_up_is_not(clock):
    class Steps:
        record_history, n_iter_ = False, 2

        def fit(self, X, y):
            self.history_ = History()
            for _ in range(3):
                clock[0] += 5
                self.history_.add(objective=1)

    found = curves_of(Steps(), Steps, (np.zeros((2, 1)), np.arange(2)), {"cpu_s": 7.0})
    assert found["curves"]["time"] == pytest.approx([5, 6, 7])
