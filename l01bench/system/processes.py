"""A child process that ends with all that it starts, and the scratch folders that it uses."""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from l01bench.system import windows_jobs

SCRATCH_VARIABLE = "L01BENCH_SCRATCH"
"""In a worker, it names the folder that the parent made and will remove."""
_PATIENCE_SECONDS = 5
_SIGNALLED = 128
"""The keeper adds this to the number of a signal that ended the child, as a shell does."""
_SET_PARENT_DEATH_SIGNAL, _SET_CHILD_SUBREAPER = 1, 36  # from linux/prctl.h


class ScratchFolder:
    """A folder that lasts as long as this object, inside the worker's own if this is one."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="l01bench-", dir=os.environ.get(SCRATCH_VARIABLE)))
        self.remove = weakref.finalize(self, _remove, self.path, os.getpid())


def _remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:  # and not a fork, whose parent still needs it
        shutil.rmtree(path, ignore_errors=True)


class ProcessTree:
    """The child gets one more argument, which it must pass to `join`. Ctrl-C does not reach it."""

    def __init__(self, command: list[str], **options: Any) -> None:
        self.process: subprocess.Popen[bytes]
        self._ending = threading.Lock()
        if sys.platform == "win32":
            self._job = windows_jobs.Job(name := f"l01bench-{uuid.uuid4().hex}")
            options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
            self.process = subprocess.Popen([*command, name], **options)
        else:
            theirs, ours = os.pipe()
            self._lifeline = os.fdopen(ours, "wb", buffering=0)
            with os.fdopen(theirs, "rb"):
                options |= {"start_new_session": True, "pass_fds": [theirs]}
                self.process = subprocess.Popen([*command, str(theirs)], **options)

    def kill(self) -> int:
        """From any thread, and as often as need be. Returns the child's exit status."""
        if sys.platform == "win32":
            self._job.close()
            self.process.kill()
            return self.process.wait()
        with self._ending:
            if not self._lifeline.closed:
                with suppress(OSError, subprocess.TimeoutExpired), self._lifeline:
                    self._lifeline.write(b".")  # closing is not enough if a fork of ours holds it
                    self.process.wait(_PATIENCE_SECONDS)
                with suppress(ProcessLookupError, PermissionError):  # if the keeper failed
                    os.killpg(self.process.pid, signal.SIGKILL)
        status = self.process.wait()
        return _SIGNALLED - status if 0 < status - _SIGNALLED < signal.NSIG else status


def join(token: str, scratch: str) -> None:
    """In the child, before it has any thread. It returns in a fork, and stays behind as its keeper.

    The keeper is a process, since C code may never let a thread of the child run. On Linux it
    inherits every orphan, so that none escapes through a group or a session of its own.
    """
    if sys.platform == "win32":
        windows_jobs.join(token)
        return
    _ask_linux(_SET_CHILD_SUBREAPER, 1)
    if child := os.fork():
        _keep(child, int(token), scratch)
    _ask_linux(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    os.close(int(token))


def _keep(child: int, lifeline: int, scratch: str) -> NoReturn:
    assert sys.platform != "win32"

    def stop(*_: object) -> None:
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL)

    def watch() -> None:
        os.read(lifeline, 1)
        stop()

    status = 1
    try:
        os.closerange(0, 3)
        for number in signal.SIGTERM, signal.SIGHUP, signal.SIGINT:
            signal.signal(number, stop)
        threading.Thread(target=watch, daemon=True).start()
        while (ended := os.wait())[0] != child:
            pass
        status = os.waitstatus_to_exitcode(ended[1])
        if sys.platform != "linux":
            kill_users_of(scratch)
        else:
            with suppress(ChildProcessError):  # most often there is no orphan
                os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
                _kill_all(lambda process: os.getpid() in [each.pid for each in process.parents()])
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(status if status >= 0 else _SIGNALLED - status)


def kill_users_of(scratch: str) -> None:
    """Every other process whose environment names this scratch folder, or one inside it."""
    _kill_all(lambda process: process.environ().get(SCRATCH_VARIABLE, "").startswith(scratch))


def _kill_all(is_meant: Callable[[Any], bool]) -> None:
    """One may fork while another is killed, so this goes on until a pass finds none."""
    import psutil

    seen, count = {os.getpid()}, 0
    while count < len(seen):
        count = len(seen)
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if process.pid not in seen and is_meant(process):
                    seen.add(process.pid)
                    process.kill()


def _ask_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def how_it_ended(status: int) -> str:
    if status < 0:
        return signal.strsignal(-status) or f"signal {-status}"
    return f"exit status {status:#X}" if status > 2**16 else f"exit status {status}"
