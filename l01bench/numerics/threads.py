"""How many threads a solver may use, and how work is split between them.

The allowance is the BLAS thread limit, so OMP_NUM_THREADS, threadpoolctl and joblib all control
it. numpy and scipy each bring a BLAS whose idle threads spin and would compete with ours, so both
are held to one thread while we work.
"""

import atexit
import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from math import ceil
from queue import SimpleQueue
from threading import Event, Thread
from time import perf_counter
from typing import Any, TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

from l01bench.forking import no_fork, no_fork_briefly
from l01bench.system.machine import usable_cores
from l01bench.system.waiting import POLL_SECONDS, in_short_waits

T = TypeVar("T")
_LEAST_WORK_PER_THREAD = 1.5e5
_WORK_PER_PART = 2e6
"""Threads take parts as they finish, so that uneven parts or a busy core hold none of them up."""
_MOST_PARTS_PER_THREAD = 8
_THREAD_VARIABLES = "VECLIB_MAXIMUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"
_MOST_WORK_PER_CALL = 5e7
"""Python sees Ctrl-C only between compiled calls, so none may be long."""


def _started(call: Callable[[], None]) -> Thread | None:
    """None if no thread can be had, as at a process limit or while Python shuts down."""
    thread = Thread(target=call, daemon=True)
    try:
        thread.start()
    except RuntimeError:
        return None
    return thread


def _settle(outcome: Future[T], call: Callable[[], T]) -> None:
    if outcome.set_running_or_notify_cancel():
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)


class _Helpers:
    """A pool of threads. The standard one refuses all work once the main thread has ended."""

    def __init__(self, count: int) -> None:
        self._jobs: SimpleQueue[tuple[Future[None], Callable[[], None]] | None] = SimpleQueue()
        self._threads = [thread for _ in range(count) if (thread := _started(self._serve))]

    def _serve(self) -> None:
        while job := self._jobs.get():
            _settle(*job)
            del job  # it holds a task's matrices

    def offer(self, call: Callable[[], None]) -> Future[None]:
        """The caller must cancel a job that no helper has taken."""
        outcome: Future[None] = Future()
        if self._threads:
            self._jobs.put((outcome, call))
        return outcome

    def dismiss(self) -> None:
        for _ in self._threads:
            self._jobs.put(None)
        for thread in self._threads:
            thread.join()


@dataclass
class _Team:
    """The threads of one fit. They start at the first need and end with it, so forking is safe."""

    size: int
    siblings: int = 1
    """How many such teams work side by side."""
    cancelled: Event = field(default_factory=Event)
    helpers: _Helpers | None = None

    def offer(self, call: Callable[[], None]) -> Future[None]:
        self.helpers = self.helpers or _Helpers(self.size - 1)
        return self.helpers.offer(call)


_team: ContextVar[_Team | None] = ContextVar("team", default=None)


@cache
def _blas() -> Any:
    with no_fork:
        import scipy.linalg  # noqa: F401  (loads scipy's BLAS, so that the controller finds it)

        usable_cores()  # it imports joblib
        return ThreadpoolController().select(user_api="blas")


def _allowance() -> int:
    if libraries := _blas().lib_controllers:
        return min(library.num_threads for library in libraries)
    # threadpoolctl does not see Apple's Accelerate, whose limit can be set only by a variable.
    return _asked_for() or usable_cores()


def _asked_for() -> int:
    values = (os.environ.get(name, "") for name in _THREAD_VARIABLES)
    return next((int(value) for value in values if value.isdecimal() and int(value)), 0)


def within_quota(threads: int) -> int:
    """BLAS and OpenMP count the machine's cores, of which a container may have a small share."""
    return threads if threads == 1 or _asked_for() else min(threads, usable_cores())


def threads_at_work() -> int:
    """Within a task of `split_range`, how many run at once and so must share the memory."""
    team = _team.get()
    return team.siblings if team else 1


@contextmanager
def own_threads() -> Iterator[int]:
    """Hold BLAS to one thread, and yield the number that it was allowed."""
    if team := _team.get():
        yield team.size
        return
    team = _Team(within_quota(allowed := _allowance()))
    with _joined(team), _blas_limit(1 if allowed > 1 else None):
        try:
            yield team.size
        finally:
            if team.helpers:
                team.helpers.dismiss()


@contextmanager
def _joined(team: _Team) -> Iterator[None]:
    token = _team.set(team)
    try:
        yield
    finally:
        _team.reset(token)


@contextmanager
def blas_threads(wanted: bool) -> Iterator[None]:
    """Hand the threads back to BLAS, for a step large enough to use them."""
    stop_if_cancelled()
    team = _team.get()
    with _blas_limit(team.size if wanted and team and team.size > 1 else None):
        yield


@contextmanager
def _blas_limit(threads: int | None) -> Iterator[None]:
    """OpenBLAS holds a lock while it takes a new limit, which may restart its threads."""
    if threads is None:
        yield
        return
    libraries = _blas()
    with no_fork_briefly:
        limit = libraries.limit(limits=threads)
    try:
        yield
    finally:
        team = _team.get()
        # After Ctrl-C, a step that ends late must not undo the limit that its fit has restored.
        if threads == 1 or not (team and team.cancelled.is_set()):
            with no_fork_briefly:
                limit.restore_original_limits()


def stop_if_cancelled() -> None:
    """Ctrl-C reaches only the main thread, so a long task in another must ask."""
    team = _team.get()
    if team and team.cancelled.is_set():
        raise CancelledError


def interruptibly(call: Callable[[], T], calls_blas: bool = True) -> T:
    """For work with long steps that cannot be stopped, such as a large factoring.

    On Ctrl-C the caller returns at once, and the work runs on until its step ends.
    """
    outcome: Future[T] = Future()
    context = copy_context()
    if (worker := _started(lambda: context.run(_settle, outcome, call))) is None:
        return call()
    try:
        return awaited(outcome)
    except BaseException:
        if team := _team.get():
            team.cancelled.set()
        if calls_blas and not outcome.done():
            atexit.register(_wait_at_exit, worker)
        raise


def awaited(outcome: Future[T]) -> T:
    in_short_waits(outcome.exception, TimeoutError)
    return outcome.result()


def _wait_at_exit(worker: Thread) -> None:
    """OpenBLAS hangs if it is unloaded during a call. A process killed by Ctrl-C never is."""
    if hasattr(sys, "ps1") or getattr(sys, "last_type", None) is not KeyboardInterrupt:
        worker.join()


@contextmanager
def stop_flag(deadline: float) -> Iterator[np.ndarray]:
    """A flag for compiled code to poll. It rises at the deadline, on cancelling, and on leaving.

    Call that code through `interruptibly`, so that Ctrl-C leaves the block.
    """
    flag, team, left = np.zeros(1, np.int64), _team.get() or _Team(1), Event()

    def watch() -> None:
        while perf_counter() < deadline and not team.cancelled.is_set():
            if left.wait(min(POLL_SECONDS, deadline - perf_counter())):
                break
        flag[0] = 1

    flag[0] = perf_counter() >= deadline
    Thread(target=watch, daemon=True).start()
    try:
        yield flag
    finally:
        left.set()


def split_range(task: Callable[[int, int], None], count: int, work: float, unit: int = 1) -> None:
    """Run task(first, last) over parts of range(count), each with one thread to itself.

    `work` is about the nanoseconds of all, and parts begin at multiples of `unit`.
    """
    if work < 2 * _LEAST_WORK_PER_THREAD or count <= unit:
        task(0, count)
        return
    with own_threads() as allowed:
        units = ceil(count / unit)
        threads = int(min(allowed, units, work / _LEAST_WORK_PER_THREAD))
        for_balance = min(work / threads / _WORK_PER_PART, _MOST_PARTS_PER_THREAD) * (threads > 1)
        parts = min(units, threads * ceil(max(work / threads / _MOST_WORK_PER_CALL, for_balance)))
        edges = [min(count, units * part // parts * unit) for part in range(parts + 1)]
        _share(task, deque(pairwise(edges)), threads)


def _share(task: Callable[[int, int], None], waiting: deque[tuple[int, int]], threads: int) -> None:
    team = _team.get()
    assert team
    alone = team if threads == 1 else _Team(1, threads, team.cancelled)

    def drain() -> None:
        with _joined(alone):
            while part := next_waiting(waiting):
                stop_if_cancelled()
                task(*part)

    def help_out() -> None:
        try:
            drain()
        finally:
            waiting.clear()

    others = [team.offer(help_out) for _ in range(threads - 1)]
    try:
        drain()
        for other in others:
            if not other.cancel():
                awaited(other)
    except BaseException:
        if others:
            alone.cancelled.set()
        raise


def next_waiting(waiting: deque[T]) -> T | None:
    """From the end, where a triangle's parts are longest."""
    try:
        return waiting.pop()
    except IndexError:
        return None
