"""Phrases that many messages share."""

from collections.abc import Iterable
from math import floor, log10


def listed(items: Iterable[str], most: int = 5, separator: str = ", ") -> str:
    """The first few, and how many more there are."""
    every = list(items)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return separator.join(every[:most]) + more


def amount(value: float, like: float | None = None) -> str:
    """To four digits of `like`, or of itself, with no exponent unless it is extreme."""
    size = abs(value if like is None else like)
    if not 1e-6 <= size < 1e12:
        return f"{value:.4g}"
    return f"{value:,.{max(0, 3 - floor(log10(size)))}f}"
