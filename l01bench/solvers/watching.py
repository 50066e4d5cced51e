"""How far a fit has come, for whoever watches it. Watching never changes what a solver does."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float], None]
"""Is told roughly what share of the work is done."""
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher | None) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def stage(first: float, last: float) -> Iterator[None]:
    """The work within is the part of the whole between these two shares."""
    outer = _watcher.get()
    with watched_by(outer and (lambda share: outer(first + share * (last - first)))):
        yield
    reached(last)


def reached(share: float) -> None:
    if watcher := _watcher.get():
        watcher(share)


def is_watched() -> bool:
    return _watcher.get() is not None
