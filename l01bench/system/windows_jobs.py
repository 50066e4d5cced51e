"""Windows' job objects, which hold a process together with all that it starts."""

import ctypes
from ctypes import c_int64, c_size_t, c_uint32, c_void_p
from functools import cache
from time import process_time
from typing import Any

_ACCOUNTING, _EXTENDED_LIMITS = 1, 9
_KILL_ON_CLOSE, _MAY_ASSIGN, _THIS_PROCESS = 0x2000, 1, c_void_p(-1)


class _Limits(ctypes.Structure):
    _fields_ = (
        ("times", c_int64 * 2), ("flags", c_uint32), ("sizes", c_size_t * 2), ("count", c_uint32),
        ("affinity", c_size_t), ("classes", c_uint32 * 2), ("io", c_int64 * 6),
        ("memory", c_size_t * 4),
    )  # fmt: skip


class _Accounts(ctypes.Structure):
    _fields_ = (("times", c_int64 * 4), ("faults", c_uint32), ("processes", c_uint32 * 3))


@cache
def _kernel() -> Any:
    kernel = ctypes.WinDLL("kernel32")  # type: ignore[attr-defined]
    kernel.CreateJobObjectW.restype = kernel.OpenJobObjectW.restype = c_void_p
    return kernel


class Job:
    """Its processes are killed when it is closed, as it is when this process ends in any way."""

    def __init__(self, name: str) -> None:
        self._handle = c_void_p(_kernel().CreateJobObjectW(None, name))
        limits = _Limits(flags=_KILL_ON_CLOSE)
        _kernel().SetInformationJobObject(
            self._handle, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits)
        )

    def close(self) -> None:
        handle, self._handle = self._handle, c_void_p()
        if handle:
            _kernel().TerminateJobObject(handle, 1)
            _kernel().CloseHandle(handle)


def join(name: str) -> None:
    if handle := c_void_p(_kernel().OpenJobObjectW(_MAY_ASSIGN, False, name)):
        _kernel().AssignProcessToJobObject(handle, _THIS_PROCESS)
        _kernel().CloseHandle(handle)


@cache
def _own_job() -> tuple[c_void_p, float]:
    """With the CPU time of this process that the job does not count."""
    handle = c_void_p(_kernel().CreateJobObjectW(None, None))
    _kernel().AssignProcessToJobObject(handle, _THIS_PROCESS)
    return handle, process_time() - _accounts(handle)[0]


def _accounts(job: c_void_p) -> tuple[float, int]:
    found = _Accounts()
    _kernel().QueryInformationJobObject(
        job, _ACCOUNTING, ctypes.byref(found), ctypes.sizeof(found), None
    )
    return (found.times[0] + found.times[1]) / 1e7, found.processes[0]


def children_seconds() -> float | None:
    """Of the processes started since the first call. None where jobs keep no times, as in Wine."""
    job, before = _own_job()
    seconds, processes = _accounts(job)
    if processes < 2:
        return 0.0
    return seconds + before - process_time() if seconds else None
