"""Finding equal rows, in one pass with a hash table."""

import numpy as np

from l01bench.numerics.compiling import by_type, compiled
from l01bench.numerics.rows import Rows, SparseRows


@compiled
def _mix(state: np.uint64, word: np.uint64) -> np.uint64:
    state = (state ^ word) * np.uint64(0x9E3779B97F4A7C15)
    return state ^ (state >> np.uint64(32))


@compiled
def _sparse_hashes(rows: SparseRows) -> np.ndarray:
    words, out = rows.values.view(np.uint64), np.empty(rows.shape[0], np.uint64)
    for i in range(len(out)):
        state = np.uint64(1)
        for k in range(rows.starts[i], rows.starts[i + 1]):
            state = _mix(state, words[k] + np.uint64(rows.columns[k]))
        out[i] = state
    return out


@compiled
def _dense_hashes(rows: np.ndarray) -> np.ndarray:
    words, out = rows.view(np.uint64), np.zeros(len(rows), np.uint64)
    for i in range(len(out)):
        for j in range(rows.shape[1]):
            out[i] += _mix(_mix(np.uint64(j), words[i, j]), np.uint64(j))
    return out


@compiled
def _sparse_equal(rows: SparseRows, i: int, j: int) -> bool:
    first, second = rows.starts[i], rows.starts[j]
    length = rows.starts[i + 1] - first
    if length != rows.starts[j + 1] - second:
        return False
    for k in range(length):
        if rows.columns[first + k] != rows.columns[second + k]:
            return False
        if rows.values[first + k] != rows.values[second + k]:
            return False
    return True


@compiled
def _dense_equal(rows: np.ndarray, i: int, j: int) -> bool:
    differences = 0
    for k in range(rows.shape[1]):
        differences += rows[i, k] != rows[j, k]
    return differences == 0


_hashes = by_type(SparseRows, _sparse_hashes, _dense_hashes)
_equal = by_type(SparseRows, _sparse_equal, _dense_equal)


@compiled
def group_duplicates(rows: Rows, tags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Group the rows that are equal and have equal tags (floats, such as labels).

    Returns the first row of each group, and each row's group.
    """
    count = rows.shape[0]
    hashes, tag_words = _hashes(rows), tags.view(np.uint64)
    size = 16
    while size < 2 * count:
        size *= 2
    table = np.full(size, -1, np.int32)
    firsts, groups = np.empty(count, np.int64), np.empty(count, np.int64)
    found = 0
    for i in range(count):
        slot = np.int64(_mix(_mix(hashes[i], tag_words[i]), np.uint64(0)) & np.uint64(size - 1))
        while table[slot] >= 0:
            j = np.int64(table[slot])
            if hashes[j] == hashes[i] and tags[j] == tags[i] and _equal(rows, i, j):
                break
            slot = (slot + 1) & (size - 1)
        if table[slot] < 0:
            table[slot], firsts[found], groups[i] = i, i, found
            found += 1
        else:
            groups[i] = groups[table[slot]]
    return firsts[:found], groups
