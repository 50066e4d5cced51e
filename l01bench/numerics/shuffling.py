"""Seeded shuffles for compiled code. numba's own generator is shared by all of a thread's work."""

import numpy as np

from l01bench.numerics.compiling import leaf


@leaf
def shuffle_front(items: np.ndarray, count: int, seed: int) -> None:
    """Bring a random sample of `count` items to the front, in random order."""
    state = np.uint64(seed) * np.uint64(0x9E3779B97F4A7C15)
    for k in range(count):
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        other = k + (np.int64(state >> np.uint64(33)) * (len(items) - k) >> 31)
        items[k], items[other] = items[other], items[k]
