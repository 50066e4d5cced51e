"""Ctrl-C reaches a fit that would run for minutes. The limit is loose, since machines are busy."""

import signal
import threading
from contextlib import ExitStack
from time import perf_counter

import numpy as np
import pytest
from oracles import blobs
from threadpoolctl import threadpool_limits

from l01bench import SVC, SVCCV, OneClassSVM, QuadraticSurfaceSVC
from l01bench.numerics.rows import in_layout, take


def interrupt_after(seconds, work):
    """By an alarm signal, which can come at any moment, or on Windows from a thread."""
    with ExitStack() as after, pytest.raises(KeyboardInterrupt):
        if hasattr(signal, "SIGALRM"):
            previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
            after.callback(signal.signal, signal.SIGALRM, previous)
            after.callback(signal.setitimer, signal.ITIMER_REAL, 0)
            signal.setitimer(signal.ITIMER_REAL, seconds)
        else:
            timer = threading.Timer(max(seconds, 0.1), signal.raise_signal, [signal.SIGINT])
            after.callback(timer.join)
            after.callback(timer.cancel)
            timer.start()
        work()


def test_compiled_code_that_returns_several_arrays_neither_crashes_nor_hides_it():
    rows, index = in_layout(blobs(50_000, 20)[0], True), np.arange(50_000)
    take(rows, index)

    def forever():
        while True:
            take(rows, index)

    for _ in range(10):
        interrupt_after(0.001, forever)


@pytest.mark.parametrize(
    ("model", "classes"),
    [
        (OneClassSVM(), 2),
        (SVCCV([1e4, 1e5], [0.03]), 2),
        (SVC(C=1e4), 2),
        (SVC(C=1e4), 4),
        (SVC(C=1e4, gamma=0.003), 60),
    ],
)
def test_a_long_fit_stops_with_all_its_threads(model, classes):
    X, y = blobs(150_000, 30)[0], np.arange(150_000) % classes
    with threadpool_limits(2):
        model.fit(X[:1500], y[:1500])  # compiles most of it
        before, began = threading.active_count(), perf_counter()
        interrupt_after(1.0, lambda: model.fit(X, y))
    assert perf_counter() - began < 30 and threading.active_count() == before


@pytest.mark.parametrize("options", [{"solver": "exact"}, {"restarts": 10**9}])
def test_the_search_and_the_exact_solver_stop_and_leave_nothing_running(options):
    QuadraticSurfaceSVC(1e4, solver="exact").fit(*blobs(12, 2))
    before = set(threading.enumerate())
    interrupt_after(1.0, lambda: QuadraticSurfaceSVC(1e4, **options).fit(*blobs(300, 4)))
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()
