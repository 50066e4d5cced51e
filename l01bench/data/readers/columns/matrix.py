"""Encoded columns, side by side as one matrix."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from l01bench.data.readers.column import THREADS, check_size
from l01bench.data.readers.columns.codings import GAP, Coding, Levels

_CELLS_AT_ONCE = 2**19
_LEAST_ROWS_AT_ONCE = 700


def as_matrix(
    codings: Mapping[str, Coding], encoded: Mapping[str, np.ndarray], source: str, notes: list[str]
) -> np.ndarray:
    """Filled a few rows at a time, which stay in the cache."""
    widths = [len(coding.names(name)) for name, coding in codings.items()]
    count, width = len(next(iter(encoded.values()))), sum(widths)
    check_size(source, count, width)
    X, step = np.empty((count, width)), max(_LEAST_ROWS_AT_ONCE, _CELLS_AT_ONCE // width)

    def fill(top: int) -> int:
        """Returns how many of these rows have a gap."""
        tile, left = np.empty((min(step, count - top), width), order="F"), 0
        for (name, coding), size in zip(codings.items(), widths, strict=True):
            part, out = encoded[name][top : top + step, None], tile[:, left : left + size]
            if isinstance(coding, Levels):
                out[:] = part == np.arange(size)
                out[part[:, 0] == GAP] = np.nan
            else:
                out[:] = part
            left += size
        X[top : top + step] = tile
        return int(np.isnan(tile).any(axis=1).sum())

    with ThreadPoolExecutor(THREADS) as threads:
        gaps = sum(threads.map(fill, range(0, count, step)))
    if gaps:
        notes.append(f"Rows with a missing cell: {gaps:,}.")
    return X
