"""What a fit's time leaves out."""

import gc
import time

import numba
import pytest

from l01bench.trial import timing
from l01bench.trial.timing import timed_fit


def test_the_workers_heap_is_not_collected_during_a_fit():
    collected = []

    def watch(_, info):
        collected.append(info["generation"])

    class Allocates:
        def fit(self, X, y):
            enough = max(len(gc.get_objects()), 200_000)  # to set off a full collection
            gc.callbacks.append(watch)
            self.lists = [[] for _ in range(enough)]
            gc.callbacks.remove(watch)

    thresholds = gc.get_threshold()
    timed_fit(Allocates, None, None)
    assert collected and 2 not in collected
    assert gc.get_threshold() == thresholds


def test_compilation_is_left_out():
    class Compiles:
        def fit(self, X, y):
            began = time.process_time()
            numba.njit(lambda x: x + 1)(1)
            self.spent = time.process_time() - began

    model, cpu, _ = timed_fit(Compiles, None, None)
    assert cpu < model.spent / 2


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    for name in ("process_time", "perf_counter"):
        monkeypatch.setattr(timing, name, lambda: now[0])
    return now


def test_a_short_fit_is_repeated_and_the_fastest_counts(clock):
    seconds = iter([0.9, 0.5, 0.2, 0.7, *[0.8] * 30])

    class Takes:
        def fit(self, X, y):
            clock[0] += next(seconds)

    assert timed_fit(Takes, None, None, at_least=60)[1] == pytest.approx(0.2)
    assert len(list(seconds)) == 34 - 1 - 25


def test_the_whole_fit_is_timed_but_for_the_search_for_a_tolerance(clock):
    class Reports:
        def fit(self, X, y):
            clock[0] += 9
            self.training_seconds_ = 1, 1

    class Searches(Reports):
        search_seconds_ = 4, 4

    assert timed_fit(Reports, None, None)[1:] == pytest.approx((9, 9))
    assert timed_fit(Searches, None, None)[1:] == pytest.approx((5, 5))
