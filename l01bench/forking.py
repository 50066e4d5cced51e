"""Keeping a fork out of the moments when another thread holds a lock that the child will need.

A child has only the thread that forked, so a lock that any other held is never released. A first
fit holds several for a long time: those of the modules that it imports, the loader's, and numba's.
"""

# Handlers run last to first. These two lock at a fork too, and must not do so while ours waits.
import concurrent.futures.thread  # noqa: F401
import logging  # noqa: F401
import os
from collections.abc import Callable
from threading import RLock
from typing import Any, Generic, TypeVar

T = TypeVar("T")


def _guard() -> RLock:
    lock = RLock()
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(
            before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
        )
    return lock


no_fork_briefly = _guard()
"""For a step that must not wait while another thread compiles. It takes no other lock of ours."""
no_fork = _guard()
"""A fork in another thread waits until this is released."""


class kept_property(Generic[T]):
    """A `cached_property` without the lock that Python 3.11 shares between all the instances."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        vars(instance)[self._compute.__name__] = value = self._compute(instance)
        return value
