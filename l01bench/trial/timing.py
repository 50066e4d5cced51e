"""Timing a fit, and limiting a trial's time, both with compilation left out."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter, process_time
from typing import Any

from numba.core import event

from l01bench.history import recording_seconds
from l01bench.system.clocks import children_seconds, refined
from l01bench.trial.outside_model import unguarded

_REFIT_BELOW_SECONDS = 2.0
_MOST_TIMED_FITS = 25


class _Limit:
    """The seconds that a trial has left. A worker tells its parent, which stops it when overdue."""

    def __init__(self) -> None:
        self.deadline: float | None = None
        self.tell: Callable[[float | None], None] = lambda _: None

    def left(self) -> float | None:
        return None if self.deadline is None else self.deadline - perf_counter()

    def set(self, seconds: float | None) -> None:
        if seconds is not None or self.deadline is not None:
            self.deadline = None if seconds is None else perf_counter() + seconds
            self.tell(seconds)


limit = _Limit()


class _Compilation(event.Listener):
    """Adds up the time that numba spends compiling or loading code, and lifts the limit for it."""

    def __init__(self) -> None:
        self.depth, self.cpu, self.wall = 0, 0.0, 0.0
        self.left: float | None = None

    def on_start(self, _: Any) -> None:
        self.depth += 1
        if self.depth == 1:
            self.cpu, self.wall = self.cpu - process_time(), self.wall - perf_counter()
            self.left = limit.left()
            limit.set(None)

    def on_end(self, _: Any) -> None:
        self.depth -= 1
        if self.depth == 0:
            limit.set(self.left)
            self.cpu, self.wall = self.cpu + process_time(), self.wall + perf_counter()


_compilation = _Compilation()
event.register("numba:compiler_lock", _compilation)
_fitted_before: set[type] = set()


@contextmanager
def killed_after(seconds: float | None) -> Iterator[None]:
    limit.set(seconds)
    try:
        yield
    finally:
        limit.set(None)


def timed_fit(
    build: Callable[[], Any], X: Any, y: Any, at_least: float = 0.0
) -> tuple[Any, float, float]:
    """A fitted model, with the CPU and wall-clock seconds of its whole `fit`.

    Its child processes count. The search for LIBSVM's tolerance does not, nor writing a command's
    files, nor recording a `History`.

    A short fit that was its kind's first, or that loaded compiled code, is done again, since
    imports and cold caches would outweigh it. Fits are then repeated until they have taken
    `at_least` seconds together, and the fastest counts. Repeats do not use up the time limit.
    """
    remaining, loaded = limit.left(), _compilation.wall

    def again() -> tuple[Any, float, float]:
        limit.set(remaining)
        return _fit_once(build(), X, y)

    began = _own_seconds()[1]
    model, cpu, wall = _fit_once(build(), X, y)
    cold = type(unguarded(model)) not in _fitted_before or _compilation.wall != loaded
    _fitted_before.add(type(unguarded(model)))
    if cold and wall < _REFIT_BELOW_SECONDS:
        began = _own_seconds()[1]
        model, cpu, wall = again()
    for _ in range(_MOST_TIMED_FITS - 1):
        if _own_seconds()[1] - began >= at_least:
            break
        cpu, wall = min((cpu, wall), again()[1:])
    return model, cpu, wall


def _fit_once(model: Any, X: Any, y: Any) -> tuple[Any, float, float]:
    with _no_full_collection():
        children = children_seconds()
        cpu, wall = _own_seconds()
        model.fit(X, y)
        cpu_after, wall_after = _own_seconds()
        cpu_after += children_seconds() - children
    for name in ("search_seconds_", "untimed_seconds_"):
        cpu_apart, wall_apart = getattr(model, name, (0.0, 0.0))
        cpu, wall = cpu + cpu_apart, wall + wall_apart
    wall = max(wall_after - wall, 0.0)
    return model, refined(max(cpu_after - cpu, 0.0), wall), wall


@contextmanager
def _no_full_collection() -> Iterator[None]:
    """A pass over the worker's whole heap takes as long as hundreds of small fits."""
    thresholds = gc.get_threshold()
    gc.set_threshold(*thresholds[:2], 2**30)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def working_seconds() -> tuple[float, float]:
    """CPU and wall clocks that stand still to compile and record. Child processes count."""
    cpu, wall = _own_seconds()
    return cpu + children_seconds(), wall


def _own_seconds() -> tuple[float, float]:
    cpu, wall = recording_seconds()
    return process_time() - _compilation.cpu - cpu, perf_counter() - _compilation.wall - wall
