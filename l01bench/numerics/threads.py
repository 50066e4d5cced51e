"""How many threads a solver may use, and how work is split between them.

The allowance is the BLAS thread limit, so OMP_NUM_THREADS, threadpoolctl and joblib all control
it. numpy and scipy each bring a BLAS whose idle threads spin and would compete with ours, so both
are held to one thread while we work.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from itertools import pairwise
from math import ceil
from typing import Any

from threadpoolctl import ThreadpoolController

_allowed: ContextVar[int | None] = ContextVar("allowed", default=None)
_LEAST_WORK_PER_THREAD = 2e5
_MOST_WORK_PER_CALL = 5e7
"""Python sees Ctrl-C only between compiled calls, so none may be long."""


@cache
def _blas() -> Any:
    import scipy.linalg  # noqa: F401  (loads scipy's BLAS, so that the controller finds it)

    return ThreadpoolController().select(user_api="blas")


@contextmanager
def own_threads() -> Iterator[int]:
    """Hold BLAS to one thread, and yield the number that it was allowed."""
    allowed = _allowed.get()
    if allowed is not None:
        yield allowed
        return
    allowed = min((library.num_threads for library in _blas().lib_controllers), default=1)
    token = _allowed.set(allowed)
    try:
        with _blas_limit(1 if allowed > 1 else None):
            yield allowed
    finally:
        _allowed.reset(token)


@contextmanager
def blas_threads(wanted: bool) -> Iterator[None]:
    """Hand the threads back to BLAS, for a step large enough to use them."""
    allowed = _allowed.get() or 1
    with _blas_limit(allowed if wanted and allowed > 1 else None):
        yield


@contextmanager
def _blas_limit(threads: int | None) -> Iterator[None]:
    if threads is None:
        yield
    else:
        with _blas().limit(limits=threads):
            yield


def split_range(task: Callable[[int, int], None], count: int, work: float) -> None:
    """Run task(first, last) over parts of range(count). `work` is about its nanoseconds."""
    with own_threads() as allowed:
        threads = int(max(1, min(allowed, count, work / _LEAST_WORK_PER_THREAD)))
        parts = min(count, threads * ceil(work / threads / _MOST_WORK_PER_CALL)) or 1
        waiting = deque(pairwise(count * part // parts for part in range(parts + 1)))

        def drain() -> None:
            try:
                while part := _next_part(waiting):
                    task(*part)
            finally:  # after an interrupt or an error, the other threads stop too
                waiting.clear()

        if threads == 1:
            drain()
            return
        with ThreadPoolExecutor(threads - 1) as pool:
            others = [pool.submit(drain) for _ in range(threads - 1)]
            drain()
            for other in others:
                other.result()


def _next_part(waiting: deque[tuple[int, int]]) -> tuple[int, int] | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None
