"""Runs that are killed, crash, run out of time or room, collide, or go through Dask."""

import json
import signal
import subprocess
import sys
from unittest.mock import Mock

import psutil
import pytest
from commands import all_gone, finish, start, stored_trials, table, trials, wait_until

from l01bench.runner.dask import ClusterExecutor

METHODS = """
import faulthandler, os, subprocess, sys, time
from sklearn.linear_model import RidgeClassifier

class Unhurried(RidgeClassifier):
    def fit(self, X, y):
        time.sleep(0.06)
        print("noise on standard output")
        return super().fit(X, y)

class Trouble:
    def __init__(self, kind):
        self.kind = kind
    def fit(self, X, y):
        if self.kind == "raise" and not os.path.exists("mended"):
            raise RuntimeError("no luck")
        if self.kind == "crash":
            faulthandler._sigsegv()
        if self.kind == "hang":
            subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
            open("hanging", "w").close()
            sum(range(10**14))  # in C, and holding the interpreter's lock
        self.label = y[0]
    def predict(self, X):
        return [self.label] * len(X)
"""
CONFIG = """
name: mine
data: [{name: iris}, {generate: squares}]
protocol: {kind: holdout, train_rates: [0.3], repeats: 15, seed: 3}
methods:
  - {name: slow, estimator: "methods.py:Unhurried"}
  - {name: tree, estimator: "sklearn.tree:ExtraTreeClassifier", tune: {max_depth: [2, 5]}}
  - {name: newton}
"""


IS_WINDOWS = sys.platform == "win32"
KILLED = 1 if IS_WINDOWS else -signal.SIGKILL
CTRL_C_ON_REQUEST = """
import signal, threading
def watch():
    while not os.path.exists("interrupt"):
        time.sleep(0.02)
    os.remove("interrupt")
    signal.raise_signal(signal.SIGINT)
if "run" in sys.argv:
    threading.Thread(target=watch, daemon=True).start()
"""
"""Windows sends Ctrl-C only to a whole console, which would stop the tests too."""


def prepare(folder, config=CONFIG):
    (folder / "methods.py").write_text(METHODS + CTRL_C_ON_REQUEST * IS_WINDOWS)
    (folder / "mine.yaml").write_text(config)
    return folder


def run(folder, *options, **more):
    return start("run", "mine.yaml", *options, folder=folder, **more)


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    folder = prepare(tmp_path_factory.mktemp("serial"))
    finish(run(folder, "--jobs", 1))
    return table(folder / "runs/mine")


@pytest.mark.slow
def test_a_run_resumes_after_everything_and_gives_the_same_table(tmp_path, serial):
    def interrupt(process):
        (tmp_path / "interrupt").touch() if IS_WINDOWS else process.send_signal(signal.SIGINT)

    out = prepare(tmp_path) / "runs/mine"
    for stop, status in ((interrupt, 130), (subprocess.Popen.kill, KILLED)):
        process, before = run(tmp_path, "--jobs", 2), stored_trials(out)
        wait_until(lambda before=before: stored_trials(out) > before + 10)
        workers = psutil.Process(process.pid).children(recursive=True)
        stop(process)
        finish(process, status)
        assert len(workers) >= 2
        wait_until(lambda workers=workers: all_gone(workers), seconds=5)

    if not IS_WINDOWS:  # a limit on file size stands in for a full disk, and tears the last line
        import resource

        room = [(out / "trials.jsonl").stat().st_size + 1000] * 2
        full = run(tmp_path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, room))
        assert "trials.jsonl: File too large" in finish(full, 2)
        assert not (out / "trials.jsonl").read_bytes().endswith(b"\n")
    assert 20 < (kept := stored_trials(out)) < 90
    assert f"90 trials, {kept} reused" in finish(run(tmp_path, "--jobs", 2))
    assert table(out) == serial and len(trials(out)) == 90


@pytest.mark.slow
def test_a_second_run_is_refused_and_a_hung_worker_dies_with_the_first(tmp_path):
    hang = '  - {name: hang, estimator: "methods.py:Trouble", params: {kind: hang}}\n'
    first = run(prepare(tmp_path, CONFIG + hang), "--jobs", 1)
    wait_until(lambda: stored_trials(tmp_path / "runs/mine") == 3)
    assert "in use by another run" in finish(run(tmp_path, "--fresh"), 2)
    wait_until((tmp_path / "hanging").exists)
    workers = psutil.Process(first.pid).children(recursive=True)
    first.kill()
    finish(first, KILLED)
    wait_until(lambda: all_gone(workers), seconds=5)
    assert len(workers) >= 2 and len(trials(tmp_path / "runs/mine")) == 3


@pytest.mark.slow
def test_failures_are_recorded_and_tried_again_while_the_rest_go_on(tmp_path):
    config = """
    name: mine
    data: {generate: random-labels, rows: 3000}
    protocol: {repeats: 1}
    methods:
      - {name: raises, estimator: "methods.py:Trouble", params: {kind: raise}}
      - {name: crashes, estimator: "methods.py:Trouble", params: {kind: crash}}
      - {name: libsvm, params: {kernel: poly, C: 1e9}, time_limit: 1}
      - {name: svm-linear}
      - {name: hangs, estimator: "methods.py:Trouble", params: {kind: hang}, time_limit: 0.5}
    """
    output = finish(run(prepare(tmp_path, config), "--jobs", 2), 1)
    rows = trials(tmp_path / "runs/mine")
    assert [row["status"] for row in rows] == ["error", "crashed", "timeout", "ok", "timeout"]
    assert all(text in output for text in ("no luck", "the process died", "over limit"))
    assert {row["method"] for row in table(tmp_path / "runs/mine")} == {"svm-linear"}

    (tmp_path / "mended").touch()
    lines = config.splitlines(True)
    without_crash = "".join(line for line in lines if "crash" not in line and "hang" not in line)
    prepare(tmp_path, without_crash.replace("limit: 1", "limit: 1, may_time_out: [random-labels]"))
    assert "1 reused" in finish(run(tmp_path))
    assert [row["status"] for row in trials(tmp_path / "runs/mine")] == ["ok", "timeout", "ok"]


@pytest.mark.slow
def test_dask_gives_the_same_table_when_a_worker_is_killed(tmp_path, serial, cluster):
    assert "no Dask scheduler answers" in finish(
        run(prepare(tmp_path), "--scheduler", "nonsense://"), 2
    )
    doomed, survivor = cluster.add_worker(), cluster.add_worker()
    process = run(tmp_path, "--scheduler", cluster.address)
    wait_until(lambda: stored_trials(tmp_path / "runs/mine") > 15 and doomed.children())
    orphans = doomed.children(recursive=True)
    doomed.kill()
    assert stored_trials(tmp_path / "runs/mine") < 90
    finish(process)
    assert all_gone([*orphans, *survivor.children()])
    assert table(tmp_path / "runs/mine") == serial
    assert list(json.loads((tmp_path / "runs/mine/run.json").read_text())["cpus"].values()) == [90]


def test_data_is_sent_again_if_its_dask_worker_dies_on_the_way(monkeypatch):
    distributed = pytest.importorskip("distributed")
    client, died = Mock(status="running"), distributed.comm.CommClosedError()
    monkeypatch.setattr(distributed, "Client", lambda *_, **__: client)
    executor = ClusterExecutor("tcp://127.0.0.1:1")
    client.scatter.side_effect = [died, ["held"]]
    assert executor._on_cluster("one", "rows") == "held"
    client.scatter.side_effect = died
    with pytest.raises(OSError):
        executor._on_cluster("other", "rows")
