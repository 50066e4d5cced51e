"""CPU time: that of child processes, and that of work too short for the system to count."""

import os
import sys
import time
from contextlib import suppress

import psutil

from l01bench.system import windows_jobs

_TICK = 1 / 64 if sys.platform == "win32" else 0.0
"""The step in which CPU time is counted."""
fine_clock = time.perf_counter if _TICK else time.process_time


def refined(cpu: float, wall: float) -> float:
    """The CPU seconds of work on one thread. The finer clock stands in where they agree."""
    is_partial = sys.platform == "win32" and windows_jobs.children_seconds() is None
    return wall if is_partial or abs(cpu - wall) < 1.5 * _TICK else cpu


def children_seconds() -> float:
    """Of those that have ended, and of those that live on, such as a pool's workers."""
    if sys.platform == "win32":
        return windows_jobs.children_seconds() or 0.0
    else:  # noqa: RET505  (for the type checker)
        import resource

        ended = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds = ended.ru_utime + ended.ru_stime
        for child in psutil.Process().children(recursive=True) if _has_children() else ():
            with suppress(psutil.Error):
                seconds += sum(child.cpu_times()[:4])
        return seconds


def _has_children() -> bool:
    """Listing them takes longer than a small fit."""
    if sys.platform == "linux":
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return False
    return True
