"""A child process that runs trials, so that a crash or a time limit costs only one of them.

The parent writes pickled requests to the child's standard input, and `serving.py` replies on its
standard output. The parent keeps the time limit, so that it holds in C code and on any system.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from time import monotonic
from typing import Any

from l01bench.system.processes import SCRATCH_VARIABLE, ProcessTree, ScratchFolder, how_it_ended

IDLE_SECONDS = 120
"""For so long a worker waits for another run, which then need not import the libraries again."""
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_READ_AT_START = "NUMBA", "PYTHON", "OMP_", "OPENBLAS", "MKL_", "LD_", "XDG_", "HOME", "TMP"
_DATA_SETS_HELD = 4


def _environment() -> dict[str, str]:
    return (
        os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    )


def _start_up() -> dict[str, str]:
    return {
        name: value for name, value in _environment().items() if name.startswith(_READ_AT_START)
    }


class _Child:
    def __init__(self) -> None:
        self.start_up, self.idle_since, self.owner = _start_up(), monotonic(), os.getpid()
        self.held: deque[str] = deque(maxlen=_DATA_SETS_HELD)
        self.scratch, self.ran_users_code = ScratchFolder(), False
        self.tree = ProcessTree(
            [sys.executable, "-P", "-m", "l01bench.runner.worker_process"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            env=_environment() | {SCRATCH_VARIABLE: str(self.scratch.path)},
        )  # fmt: skip

    def send(self, *request: Any) -> None:
        pipe: Any = self.tree.process.stdin
        pickle.dump(request, pipe, pickle.HIGHEST_PROTOCOL)
        pipe.flush()

    def receive(self) -> Any:
        pipe: Any = self.tree.process.stdout
        return pickle.load(pipe)

    def is_fit(self) -> bool:
        is_alive = monotonic() - self.idle_since < IDLE_SECONDS / 2
        return is_alive and self.tree.process.poll() is None and self.start_up == _start_up()

    def kill(self) -> int:
        status = self.tree.kill()
        self.scratch.remove()
        return status

    def end(self) -> int:
        status, process = self.kill(), self.tree.process
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()
        return status


_idle: deque[_Child] = deque()


def start_early() -> None:
    """One worker imports its libraries while this process does."""
    if not _idle:
        _idle.append(_Child())


def _idle_or_new() -> _Child:
    with suppress(IndexError):
        while child := _idle.pop():
            if child.owner == os.getpid():
                if child.is_fit():
                    return child
                child.end()
    return _Child()


@atexit.register
def _end_the_idle() -> None:
    while _idle:
        if (child := _idle.pop()).owner == os.getpid():
            child.end()


class Worker:
    """The parent's end. The child starts on first use and again after it dies."""

    def __init__(self, may_idle: bool = False) -> None:
        self._child: _Child | None = None
        self._may_idle, self._closed, self._busy = may_idle, False, threading.Lock()
        self._is_overdue = False

    def run(self, trial: Any, source: Any) -> dict[str, Any]:
        """The row for a `plan.Trial`. Its status is ok, error, crashed or timeout."""
        with self._busy:
            if self._closed:
                raise RuntimeError("the worker is closed")
            is_new, self._is_overdue = self._child is None, False
            child = self._child = self._child or _idle_or_new()
            row = None
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                if is_new:
                    child.send("settle", os.getcwd(), _environment())
                row = None if self._closed else self._row(child, trial, source)
            if row is None or self._is_overdue:
                with suppress(subprocess.TimeoutExpired):
                    child.tree.process.wait(2)
                self._child, cause = None, f"the process died ({how_it_ended(child.end())})"
                row = row or {"status": "crashed", "error": cause}
            if self._is_overdue and row["status"] == "crashed":
                cause = f"over the time limit of {trial.cell.time_limit:g} s"
                row = {"status": "timeout", "error": cause}
            return trial.labels() | row

    def _row(self, child: _Child, trial: Any, source: Any) -> dict[str, Any]:
        """Until it replies, the child says how many seconds it has left, or None for no limit."""

        def stop() -> None:
            self._is_overdue = True
            child.tree.kill()

        name = trial.cell.data_fingerprint
        sent = None if name in child.held else source
        if sent is not None:
            child.held.append(name)
        child.ran_users_code |= trial.cell.runs_users_code
        child.send("run", trial, sent, list(child.held))
        reply = child.receive()
        while not isinstance(reply, dict):
            alarm = (
                None if reply is None else threading.Timer(min(reply, threading.TIMEOUT_MAX), stop)
            )
            try:
                if alarm:
                    alarm.start()
                reply = child.receive()
            finally:
                if alarm:
                    alarm.cancel()
                    alarm.join()
        return reply

    def close(self) -> None:
        """May be called from another thread, to interrupt a trial."""
        self._closed = True
        if not self._busy.acquire(blocking=False):
            if child := self._child:
                child.kill()
            return
        child, self._child = self._child, None
        self._busy.release()
        if child and self._may_idle and not child.ran_users_code:
            with suppress(OSError):
                child.send("idle")
                child.held.clear()
                child.idle_since = monotonic()
                _idle.append(child)
                return
        if child:
            child.end()
