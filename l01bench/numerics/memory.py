"""How much memory a solver may count on."""

from pathlib import Path

import psutil

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def values_in(megabytes: float) -> float:
    """How many kernel values a cache of this size holds."""
    return megabytes * 2**20 / 8


def available_bytes() -> int:
    """The machine's free memory, or the container's limit if that is lower."""
    limits = [psutil.virtual_memory().available]
    for name in _CONTAINER_LIMITS:
        try:
            limits.append(int(Path(name).read_text()))
        except (OSError, ValueError):  # no container, or one whose limit is "max"
            continue
    return min(limits)
