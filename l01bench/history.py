"""What a solver records at each step, on a clock that stands still while it does so."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from l01bench.system.clocks import fine_clock as process_time


class _Recording:
    """The time that this process has spent on it, and when it last began."""

    depth, cpu, wall, began = 0, 0.0, 0.0, 0.0


def recording_seconds() -> tuple[float, float]:
    return _Recording.cpu, _Recording.wall


def solving_seconds() -> float:
    return (_Recording.began if _Recording.depth else process_time()) - _Recording.cpu


@contextmanager
def recording() -> Iterator[None]:
    """Stop the clock."""
    cpu, wall = process_time(), perf_counter()
    if is_outermost := not _Recording.depth:
        _Recording.began = cpu
    _Recording.depth += 1
    try:
        yield
    finally:
        _Recording.depth -= 1
        if is_outermost:
            _Recording.cpu += process_time() - cpu
            _Recording.wall += perf_counter() - wall


@contextmanager
def forgiven() -> Iterator[None]:
    """If this raises an error, its time is not counted."""
    cpu, wall = process_time() - _Recording.cpu, perf_counter() - _Recording.wall
    try:
        yield
    except Exception:
        _Recording.cpu, _Recording.wall = process_time() - cpu, perf_counter() - wall
        raise


class History(dict[str, list[float]]):
    """Named curves with a value for each step, and under "time" the CPU seconds to that step.

    The clock starts when the history is made, or `since` an earlier `solving_seconds()`.
    """

    def __init__(self, *curves: Any, since: float | None = None, **more: list[float]) -> None:
        super().__init__(*curves, **more)
        self.since = solving_seconds() if since is None else since

    def add(self, **values: float | Callable[[], float]) -> None:
        """A value that is given as a function is worked out with the clock stopped."""
        now = solving_seconds() - self.since
        with recording():
            for name, value in ({"time": now} | values).items():
                self.setdefault(name, []).append(float(value() if callable(value) else value))
