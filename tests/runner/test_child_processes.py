"""Nothing that a method starts outlives its trial, or keeps the run waiting."""

import os
import signal
import sys

import psutil
import pytest
from commands import all_gone, finish, start, trials, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs fork, setsid and timeout")
CRASHES = """
import faulthandler, os, time
class Mine:
    def fit(self, X, y):
        if not (child := os.fork()):
            os.setsid()
            time.sleep(600)
        open("pids", "w").write(str(child))
        faulthandler._sigsegv()
    def predict(self, X): ...
"""
STRAYS = """
stray='echo $$ >> pids; exec sleep 600'
(setsid sh -c "$stray" &)
(setsid $1 sh -c "$stray" &)
timeout 600 sh -c "$stray"
"""
CONFIG = (
    "data: {generate: circle, rows: 60}\nprotocol: {repeats: 1}\nmethods: [majority, {name: m, %s}]"
)


def pids(folder):
    file = folder / "pids"
    return list(map(int, file.read_text().split())) if file.exists() else []


def start_strays(folder, *options, prefix="env -i", limit=600):
    (folder / "fit.sh").write_text(STRAYS)
    command = f"""{{fit: 'sh fit.sh "{prefix}"', predict: 'true'}}"""
    (folder / "a.yaml").write_text(CONFIG % f"time_limit: {limit}, command: {command}")
    process = start("run", "a.yaml", *options, folder=folder, start_new_session=True)
    wait_until(lambda: len(pids(folder)) == 3)
    return process, [psutil.Process(pid) for pid in pids(folder)]


@pytest.mark.parametrize("limit", ["", ", time_limit: 100, may_time_out: [circle]"])
def test_a_crash_with_a_living_fork_is_a_crash(tmp_path, limit):
    (tmp_path / "mine.py").write_text(CRASHES)
    (tmp_path / "a.yaml").write_text(CONFIG % f"estimator: 'mine.py:Mine'{limit}")
    assert "Segmentation fault" in finish(start("run", "a.yaml", "-j", 1, folder=tmp_path), 1)
    assert [row["status"] for row in trials(tmp_path / "runs/a")] == ["ok", "crashed"]
    (fork,) = pids(tmp_path)
    assert not psutil.pid_exists(fork) or all_gone([psutil.Process(fork)])


def test_a_time_limit_ends_children_in_any_group_or_session(tmp_path):
    process, strays = start_strays(tmp_path, "-j", 1, limit=3)
    assert "over the time limit" in finish(process, 1)
    wait_until(lambda: all_gone(strays), seconds=5)


@pytest.mark.parametrize(
    "options, prefix, how, status",
    [
        ("--jobs=1", "env -i", "SIGINT", 130),
        ("--jobs=1", "env -i", "SIGKILL", -9),
        ("--debug", "env", "SIGINT", 130),
    ],
)
def test_the_end_of_the_run_ends_them_too(tmp_path, options, prefix, how, status):
    process, strays = start_strays(tmp_path, options, prefix=prefix)
    os.killpg(process.pid, getattr(signal, how))
    finish(process, status)
    wait_until(lambda: all_gone(strays), seconds=5)
