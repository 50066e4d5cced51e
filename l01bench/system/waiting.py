"""Waiting in a way that Ctrl-C can end, which on Windows a plain wait is not."""

from collections.abc import Callable
from contextlib import suppress
from math import inf
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
POLL_SECONDS = 0.05


def in_short_waits(wait: Callable[[float], T], expired: type[Exception], most: float = inf) -> T:
    """`wait` raises `expired` when its seconds are up. After `most` seconds, so does this."""
    deadline = monotonic() + most
    while monotonic() < deadline:
        with suppress(expired):
            return wait(POLL_SECONDS)
    return wait(0)
