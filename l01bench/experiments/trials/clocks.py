"""The CPU time of the processes that this one has started."""

import os
from contextlib import suppress

import psutil


def children_seconds() -> float:
    """Of those that have ended, and of those that live on, such as a pool's workers."""
    import resource

    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    total = ended.ru_utime + ended.ru_stime
    for child in psutil.Process().children(recursive=True) if _has_children() else ():
        with suppress(psutil.Error):
            total += sum(child.cpu_times()[:4])
    return total


def _has_children() -> bool:
    """Listing them takes longer than a small fit."""
    if hasattr(os, "waitid"):
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return False
    return True
