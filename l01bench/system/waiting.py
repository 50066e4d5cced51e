"""Waiting in a way that Ctrl-C can end, which on Windows a plain wait is not."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")
POLL_SECONDS = 0.05


def in_short_waits(wait: Callable[[float], T], expired: type[Exception]) -> T:
    """`wait` is given its seconds, and raises `expired` when they are up."""
    while True:
        with suppress(expired):
            return wait(POLL_SECONDS)
