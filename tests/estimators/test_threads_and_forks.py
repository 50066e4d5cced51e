"""A fit works wherever scikit-learn's does: after the main thread, and in a forked child."""

import os
import subprocess
import sys
import threading

import pytest
from commands import ROOT
from oracles import blobs
from threadpoolctl import threadpool_limits

from l01bench import SVC, LibSVC

PRELUDE = """
import multiprocessing, threading, time
import numpy as np
import l01bench

X = np.random.default_rng(0).standard_normal((2500, 10))
def work(name):
    print(getattr(l01bench, name)().fit(X, X[:, 0] > 0).score(X, X[:, 0] > 0) > 0.9, flush=True)
"""


def printed_by(program):
    threads = {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2", "PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, "-c", PRELUDE + program], env=os.environ | threads, capture_output=True,
        text=True, timeout=300,
    )  # fmt: skip
    assert "Traceback" not in done.stderr, done.stderr
    return done.stdout.split()


def test_a_thread_that_outlives_the_main_thread_fits_and_predicts():
    program = """
names = [kind.__name__ for kind in (l01bench.SVC, l01bench.LibSVC, l01bench.LeastSquaresSVC)]
def later():
    threading.main_thread().join()
    for name in names:
        work(name)
threading.Thread(target=later).start()
"""
    assert printed_by(program) == ["True"] * 3


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.slow
def test_children_forked_at_each_stage_of_a_first_fit_can_fit():
    program = """
first, children = threading.Thread(target=work, args=["SVC"]), []
first.start()
for _ in range(4):
    time.sleep(0.03)
    children.append(multiprocessing.get_context("fork").Process(target=work, args=["SVC"]))
    children[-1].start()
for child in children:
    child.join(60)
    child.kill()
"""
    assert "".join(printed_by(program)) == "True" * 5


@pytest.mark.parametrize("model", [SVC(), LibSVC()])
def test_where_no_thread_can_start_the_caller_does_the_work(model, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    X, y = blobs(1500, 10)
    expected = model.fit(X, y).decision_function(X)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    with threadpool_limits(2):
        assert model.fit(X, y).decision_function(X) == pytest.approx(expected)
