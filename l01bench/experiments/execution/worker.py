"""A child process that runs trials, so that a crash or a time limit costs only one of them.

The parent writes pickled requests to the child's standard input and reads replies from its
standard output. Run as a module, this is the child.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from contextlib import suppress
from typing import Any

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_DATA_SETS_HELD = 4
_PR_SET_PDEATHSIG = 1


class Worker:
    """The parent's end. The child starts on first use and again after it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._held: deque[str] = deque(maxlen=_DATA_SETS_HELD)
        self._closed = False

    def run(self, trial: Any, source: Any) -> dict[str, Any]:
        """The row for a `plan.Trial`. Its status is ok, error, crashed or timeout."""
        if self._closed:
            raise RuntimeError("the worker is closed")
        process = self._process or self._start()
        assert process.stdin is not None and process.stdout is not None
        name = trial.cell.data_fingerprint
        sent = None if name in self._held else source
        if sent is not None:
            self._held.append(name)
        try:
            pickle.dump((trial, sent, list(self._held)), process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.flush()
            return trial.labels() | pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            code = self._stop()
        if code == -signal.SIGALRM:
            cause = f"over the time limit of {trial.cell.time_limit:g} s"
            return trial.labels() | {"status": "timeout", "error": cause}
        cause = signal.strsignal(-code) or "" if code < 0 else f"exit status {code}"
        return trial.labels() | {"status": "crashed", "error": f"the process died ({cause})"}

    def close(self) -> None:
        """May be called from another thread, to interrupt a trial."""
        self._closed = True
        if process := self._process:
            _kill_group(process)
            process.wait()
            self._scratch.remove()

    def _start(self) -> subprocess.Popen[bytes]:
        from l01bench.experiments.user_code.code import SCRATCH_VARIABLE, Scratch

        self._held.clear()
        self._scratch = Scratch()
        places = {
            "PYTHONPATH": os.pathsep.join(sys.path),
            SCRATCH_VARIABLE: str(self._scratch.path),
        }
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | places,
            start_new_session=True,  # Ctrl-C is for the parent, and the group can be killed whole
        )
        return self._process

    def _stop(self) -> int:
        process, self._process = self._process, None
        assert process is not None
        with suppress(subprocess.TimeoutExpired):
            process.wait(2)
        _kill_group(process)
        for pipe in (process.stdin, process.stdout):
            with suppress(OSError):
                assert pipe is not None
                pipe.close()
        self._scratch.remove()
        return process.wait()


def _kill_group(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)


def _die_with(parent: int) -> None:
    """End this process, and any that an estimator started, when the parent is gone."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os.killpg(0, signal.SIGKILL)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform == "linux":  # this works even when C code holds the interpreter's lock
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _serve(parent: int) -> None:
    _die_with(parent)
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What an estimator prints or reads must not touch the pipes.
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    from l01bench.numerics.compiling import notice

    notice.repeats = False
    sources: dict[str, Any] = {}
    while requests.peek(1):
        trial, source, held = pickle.load(requests)
        sources = {name: sources.get(name, source) for name in held}
        pickle.dump(attempt(trial, sources[trial.cell.data_fingerprint]), replies)
        replies.flush()


def attempt(trial: Any, source: Any) -> dict[str, Any]:
    """Run the trial in this process."""
    from l01bench.experiments.trials.trial import run_trial
    from l01bench.experiments.user_code.failures import described

    try:
        return {"status": "ok"} | run_trial(trial.cell, trial.repeat, trial.fold, source)
    except (Exception, SystemExit) as error:  # whatever an estimator raises is that trial's result
        return {"status": "error"} | described(error)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
