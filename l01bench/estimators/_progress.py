"""What a long fit tells its user: a bar if `verbose`, and once that `landmarks` would be faster."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from time import perf_counter
from typing import Any

from l01bench.problems.kernels import KERNELS
from l01bench.solvers.watching import is_watched, watched_by

_QUIET_SECONDS = 0.5
_SECONDS_TO_JUDGE, _SLOW_SECONDS = 10.0, 120.0
_STEPS = 100


class SlowFitWarning(UserWarning):
    """An exact kernel fit is on course to take minutes."""


@contextmanager
def watched(model: Any, has_bar: bool = True) -> Iterator[None]:
    """A fit within another, as the last of a search is, leaves the telling to that one."""
    if is_watched():
        yield
        return
    name, began, furthest = type(model).__name__, perf_counter(), 1 / _STEPS
    could_be_faster = getattr(model, "landmarks", 0) is None and model.kernel in KERNELS[1:]

    def watch(share: float) -> None:
        nonlocal furthest, could_be_faster
        furthest, seconds = max(furthest, share), perf_counter() - began
        if advance and seconds > _QUIET_SECONDS:
            advance(int(_STEPS * furthest), _STEPS)
        if could_be_faster and seconds > _SECONDS_TO_JUDGE:
            limit = getattr(model, "time_limit", None) or float("inf")
            if seconds > _SLOW_SECONDS * furthest and limit > _SLOW_SECONDS:
                could_be_faster = False
                message = (
                    f"this exact {name} fit will take minutes. With landmarks=1000 its time would "
                    "grow only in step with the rows, at some cost in accuracy."
                )
                warnings.warn(message, SlowFitWarning, stacklevel=1)

    with ExitStack() as stack:
        advance = None
        if has_bar and getattr(model, "verbose", False):
            from l01bench.progress import progress_of  # rich is slow to import

            advance = stack.enter_context(progress_of(name, "parts", estimates=False))
        with watched_by(watch if advance or could_be_faster else None):
            yield
