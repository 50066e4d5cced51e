"""A Gram matrix of which only some columns are kept, as in section 4.3 of Niu et al."""

from collections.abc import Callable

import numpy as np

from l01bench.numerics import blocks, rows
from l01bench.problems.qmatrix import QMatrix

PAPERS_ENTRIES = 36_000_000
"""How many kernel values the paper keeps."""
_BATCH = 256
"""Columns computed at once, which bounds the memory beyond the store."""


class ColumnStore(QMatrix):
    """Keeps a column from its first use, and computes on demand those that do not fit.

    The paper does not say which columns it keeps. Here a new column replaces the one that has gone
    unused for longest, so the store comes to hold those of the variables that still move.

    `fill(index, out)` writes the matrix's columns `index` to the rows of `out`, and returns it.
    """

    def __init__(
        self, matrix: QMatrix, size: int, fill: Callable[[np.ndarray, np.ndarray], np.ndarray],
        entries: float,
    ) -> None:  # fmt: skip
        capacity = int(np.clip(entries // size, 1, size))
        self._matrix, self._fill = matrix, fill
        self._columns = np.empty((capacity, size))
        self._slot_of = np.full(size, -1)
        self._variable_in, self._last_used = np.full(capacity, -1), np.zeros(capacity, int)
        self._clock, self._filled = 0, 0

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        index = np.flatnonzero(x)
        slots = self._admit(index)
        held, out = slots >= 0, np.zeros(len(x))
        rows.add_chosen(self._columns, slots[held], x[index[held]], out)
        if not held.all():
            rest = x.copy()
            rest[index[held]] = 0.0
            out += self._matrix.times(rest)
        return out if down is None else out[down]

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        slots = self._slot_of[down]
        if (slots >= 0).all():
            return blocks.submatrix(self._columns, slots, across)
        return self._matrix.block(down, across)

    def _admit(self, index: np.ndarray) -> np.ndarray:
        """Store as many of these columns as fit. Returns their slots, with −1 for the rest."""
        self._clock += 1
        slots = self._slot_of[index]
        self._last_used[slots[slots >= 0]] = self._clock
        missing = index[slots < 0]
        if len(missing) == 0:
            return slots
        empty = len(self._columns) - self._filled
        self._append(missing[:empty])
        self._replace_oldest(missing[empty:])
        return self._slot_of[index]

    def _append(self, variables: np.ndarray) -> None:
        first, self._filled = self._filled, self._filled + len(variables)
        self._fill(variables, self._columns[first : self._filled])
        self._assign(np.arange(first, self._filled), variables)

    def _replace_oldest(self, variables: np.ndarray) -> None:
        idle = np.flatnonzero(self._last_used < self._clock)
        slots = idle[np.argsort(self._last_used[idle], kind="stable")[: len(variables)]]
        self._slot_of[self._variable_in[slots]] = -1
        self._assign(slots, variables[: len(slots)])
        for part in np.array_split(slots, 1 + len(slots) // _BATCH):
            batch = np.empty((len(part), len(self._slot_of)))
            self._columns[part] = self._fill(self._variable_in[part], batch)

    def _assign(self, slots: np.ndarray, variables: np.ndarray) -> None:
        self._slot_of[variables], self._variable_in[slots] = slots, variables
        self._last_used[slots] = self._clock
