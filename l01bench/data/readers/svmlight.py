"""LIBSVM text: a label, then ``index:value`` pairs.

scikit-learn's reader refuses unsorted indices and text labels, and names no line in its errors.
"""

import re
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from l01bench.data.readers.grid import Column, fault, shown
from l01bench.errors import InputError

MAX_INDEX = 5_000_000

_PAIR = r"[0-9]++:[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+"
_PAIRS = re.compile(rf"(?:{_PAIR}(?:[ \t]++|$))*+")


@dataclass(frozen=True)
class SparseRows:
    """A file as written: column j of ``matrix`` is index j, whatever the base turns out to be."""

    labels: Column
    matrix: sparse.csr_matrix
    uses_zero: bool

    def features(self, base: int, width: int) -> sparse.csr_matrix:
        matrix = self.matrix
        parts = (matrix.data, matrix.indices - base, matrix.indptr)
        return sparse.csr_matrix(parts, shape=(matrix.shape[0], width))


def is_svmlight(text: str) -> bool:
    """Whether most of the first rows that have more than a label go on with a pair."""
    rows = [line.partition("#")[0].split(None, 2) for line in text[: 2**20].split("\n")[:200]]
    starts = [row[:2] for row in rows if len(row) > 1]
    pairs = sum(
        bool(re.fullmatch(r"[^,;|:]+ (\d+|qid):[^:,;]+(,\d+)?", " ".join(row))) for row in starts
    )
    return 2 * pairs > len(starts)


def parse_svmlight(text: str, source: str) -> SparseRows:
    labels, bodies, lines = [], [], []
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].strip().split(None, 1)
        if not words:
            continue
        if ":" in words[0] or "," in words[0]:
            raise fault(source, number, f"starts with {shown(words[0])} and not with one label")
        body = words[1] if len(words) > 1 else ""
        if not _PAIRS.fullmatch(body):
            body = _tidy(body, source, number)
        labels.append(words[0])
        bodies.append(body)
        lines.append(number)
    counts = [body.count(":") for body in bodies]
    if not any(counts):
        raise InputError(f"{source}: has no index:value pairs")
    numbers = np.fromstring(" ".join(bodies).replace(":", " "), sep=" ")
    indices, values = numbers[::2], numbers[1::2]
    rows = np.repeat(np.arange(len(lines)), counts)

    def refuse(bad_rows: np.ndarray, cause: str) -> None:
        if bad_rows.size:
            raise fault(source, lines[bad_rows[0]], cause)

    refuse(rows[indices > MAX_INDEX], f"has a feature index above the limit of {MAX_INDEX:,}")
    refuse(rows[np.isinf(values)], "has a value too large for a floating-point number")
    shape = (len(lines), int(indices.max()) + 1)
    matrix = sparse.csr_matrix((values, (rows, indices.astype(np.int32))), shape=shape)
    refuse(np.flatnonzero(np.diff(matrix.indptr) != counts), "gives a feature index twice")
    matrix.eliminate_zeros()
    return SparseRows(Column(source, "label", labels, lines), matrix, bool(indices.min() == 0))


def _tidy(body: str, source: str, line: int) -> str:
    """The slow way through a row: drop the query id, and find the word at fault."""
    words = [word for word in body.split() if not word.startswith("qid:")]
    for word in words:
        if not re.fullmatch(_PAIR, word):
            raise fault(source, line, f"{shown(word)} is not of the form index:number")
    return " ".join(words)
