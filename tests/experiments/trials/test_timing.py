"""What a fit's time leaves out."""

import gc
import time

import numba

from l01bench.experiments.trials.timing import timed_fit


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


def test_a_short_fit_is_repeated_and_the_fastest_counts():
    seconds = iter([9, 5, 2, 7, *[8] * 30])

    class Reports:
        def fit(self, X, y):
            self.training_seconds_ = (next(seconds),) * 2

    assert timed_fit(Reports, None, None)[1] == 9
    assert timed_fit(Reports, None, None, at_least=60)[1] == 2
    assert len(list(seconds)) == 34 - 1 - 25
