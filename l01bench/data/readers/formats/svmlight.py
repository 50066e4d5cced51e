"""LIBSVM text: a label, then ``index:value`` pairs.

scikit-learn's reader refuses unsorted indices and text labels, and names no line in its errors.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from l01bench.data.readers.column import Column, fault, shown
from l01bench.data.readers.formats.bulk import parse_with_pandas
from l01bench.data.readers.formats.text_blocks import Block
from l01bench.errors import InputError

MAX_INDEX = 5_000_000

_PAIR = r"[0-9]++:[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+"
_IN_PAIRS = b"0123456789:.eE+- \t"
_SPACES_TO_LINES = bytes.maketrans(b" \t", b"\n\n")
_QUERY = re.compile(r"(?<!\S)qid:\S*")


@dataclass(frozen=True)
class SvmlightRows:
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
    rows = [line.partition("#")[0].split(None, 2) for line in text.split("\n", 200)[:200]]
    starts = [row[:2] for row in rows if len(row) > 1]
    pairs = sum(
        bool(re.fullmatch(r"[^,;|:]+ (\d+|qid):[^:,;]+(,\d+)?", " ".join(row))) for row in starts
    )
    return 2 * pairs > len(starts)


class _Part(NamedTuple):
    labels: list[str]
    lines: list[int]
    counts: list[int]
    indices: np.ndarray
    values: np.ndarray


def parse_svmlight(blocks: Iterable[Block], source: str, labelled: bool = True) -> SvmlightRows:
    """Unless the rows must be `labelled`, one may start with its first pair."""
    parts = [_parse_block(block, source, labelled) for block in blocks]
    labels = (label for part in parts for label in part.labels)
    lines = np.array([line for part in parts for line in part.lines])
    starts = np.cumsum([0, *(count for part in parts for count in part.counts)])
    if not starts[-1]:
        raise InputError(f"{source}: has no index:value pairs")
    indices = np.concatenate([part.indices for part in parts])
    values = np.concatenate([part.values for part in parts])

    def refuse(is_bad: np.ndarray, cause: str) -> None:
        if is_bad.any():
            raise fault(source, lines[starts.searchsorted(is_bad.argmax(), "right") - 1], cause)

    refuse(indices > MAX_INDEX, f"has a feature index above the limit of {MAX_INDEX:,}")
    refuse(np.isinf(values), "has a value too large for a floating-point number")
    matrix = sparse.csr_matrix((values, indices, starts), (len(lines), int(indices.max()) + 1))
    matrix.sum_duplicates()
    if matrix.nnz < starts[-1]:
        row = np.argmax(np.diff(matrix.indptr) != np.diff(starts))
        raise fault(source, lines[row], "gives a feature index twice")
    uses_zero = bool(matrix.indices.min() == 0)
    matrix.eliminate_zeros()
    return SvmlightRows(Column.of(source, "label", labels, lines), matrix, uses_zero)


def _parse_block(block: Block, source: str, labelled: bool) -> _Part:
    text = re.sub("#.*", "", block.text) if b"#" in block.data else block.text
    labels, bodies, lines = [], [], []
    for number, line in enumerate(text.split("\n"), block.lines.start):
        words = line.split(None, 1)
        if not words:
            continue
        if ":" in words[0] or "," in words[0]:
            if labelled or "," in words[0]:
                raise fault(source, number, f"starts with {shown(words[0])} and not with one label")
            words = ["", line]
        labels.append(words[0])
        bodies.append(words[1] if len(words) > 1 else "")
        lines.append(number)
    if "q" in text:
        bodies = [_QUERY.sub("", body) for body in bodies]
    counts = [body.count(":") for body in bodies]
    pairs = _quickly(" ".join(bodies).encode(), sum(counts)) or _one_by_one(bodies, lines, source)
    return _Part(labels, lines, counts, *pairs)


def _quickly(pairs: bytes, count: int) -> tuple[np.ndarray, np.ndarray] | None:
    """As a table of two columns, with a line for each pair. None if anything is amiss."""
    if pairs.translate(None, _IN_PAIRS):
        return None
    try:
        frame = parse_with_pandas(pairs.translate(_SPACES_TO_LINES), sep=":", na_filter=False)
    except ValueError:
        return None
    if frame.shape != (count, 2) or frame[0].dtype.kind != "i" or frame[1].dtype.kind not in "if":
        return None
    indices = frame[0].to_numpy()
    return None if indices.min() < 0 else (_narrow(indices), frame[1].to_numpy(float))


def _one_by_one(bodies: list[str], lines: list[int], source: str) -> tuple[np.ndarray, np.ndarray]:
    numbers: list[float] = []
    for body, line in zip(bodies, lines, strict=True):
        for word in body.split():
            if not re.fullmatch(_PAIR, word):
                raise fault(source, line, f"{shown(word)} is not of the form index:number")
            numbers += map(float, word.split(":"))
    return _narrow(np.array(numbers[::2])), np.array(numbers[1::2])


def _narrow(indices: np.ndarray) -> np.ndarray:
    return np.minimum(indices, MAX_INDEX + 1).astype(np.int32)
