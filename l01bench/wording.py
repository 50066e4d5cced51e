"""Phrases that many messages share."""

from collections.abc import Iterable


def listed(items: Iterable[str], most: int = 5, separator: str = ", ") -> str:
    """The first few, and how many more there are."""
    every = list(items)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return separator.join(every[:most]) + more
