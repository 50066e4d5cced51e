"""Q, the Gram matrix of a QP: what a solver may ask of it, and its plainest forms.

Factor    Q = LLᵀ, for explicit features L
Gram      every entry, stored
Doubled   each row twice, for regression

`kernels.KernelMatrix` is the form that is never stored, and `ColumnStore` a cache round it.
`landmarks.LandmarkMatrix` has features, which are formed only on demand.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from l01bench.numerics import blocks, rows
from l01bench.numerics.duplicates import group_duplicates
from l01bench.numerics.rows import Rows

if TYPE_CHECKING:
    from l01bench.numerics.kernel_tiles import Formula, Points
    from l01bench.problems.landmarks import LandmarkMatrix

_MOST_DISTINCT = 0.98
"""With a larger share of the rows distinct, merging the rest would not pay for a copy."""


class QMatrix(ABC):
    """A positive semidefinite matrix. A new form writes `times` and `block`.

    With those two every solver works. The other members tell of a shortcut, and by default there
    is none.
    """

    @abstractmethod
    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        """Q @ x, or only its entries `down`. Zeros in x should cost nothing."""

    @abstractmethod
    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        """These rows and columns, in a new array of shape (len(down), len(across))."""

    def submatrix(self, index: np.ndarray) -> "Gram":
        """The principal one on these variables."""
        return Gram(self.block(index, index))

    def restricted(self, index: np.ndarray) -> "QMatrix":
        """The same, in this form if that holds less."""
        return self.submatrix(index)

    @property
    def factor(self) -> "Factor | None":
        """Q as LLᵀ, if L is known. The solvers then work in the features."""
        return None

    @property
    def gram(self) -> "Gram | None":
        """Q in full, if it is stored."""
        return None

    @property
    def on_landmarks(self) -> "LandmarkMatrix | None":
        """Itself, if it has a primal problem with one coefficient for each landmark."""
        return None

    @property
    def dense_kernel(self) -> "tuple[Points, Formula] | None":
        """From which compiled code can work out a single column."""
        return None

    @property
    def work_per_entry(self) -> float:
        """About the multiplications that storing an entry would save at each use."""
        return 0.0

    def distinct(self, tags: np.ndarray) -> "Distinct | None":
        """If enough variables have both the same row and the same tag."""
        return None

    def in_single_precision(self, tolerable: float) -> "QMatrix | None":
        """A faster copy, if a typical entry then errs by less than `tolerable`."""
        return None

    def with_column_store(self, room: float) -> "QMatrix":
        """The same Q, keeping up to `room` of the entries that it works out."""
        return self


class Distinct(NamedTuple):
    matrix: QMatrix
    """Q on the first variable of each group of equal ones."""
    firsts: np.ndarray
    groups: np.ndarray
    """The group of each variable."""


def equal_rows(X: Rows, tags: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The `firsts` and `groups` of a `Distinct`, if they are worth using."""
    firsts, groups = group_duplicates(X, tags)
    return None if len(firsts) > _MOST_DISTINCT * len(groups) else (firsts, groups)


# Compiled code takes named tuples, and those can have no other base. So the fields stand apart.
class _Features(NamedTuple):
    features: Rows


class _Entries(NamedTuple):
    entries: np.ndarray


class Factor(_Features, QMatrix):
    """Q = LLᵀ, where L holds explicit features, one row a variable."""

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        product = rows.times(self.features, self.weights(x))
        return product if down is None else product[down]

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        """A row at a time. A solver that needs many blocks takes `kernels.by_blocks` of it."""
        left, right = self.restricted(down), rows.take(self.features, across)
        return np.array([rows.times(right, left.weights(unit)) for unit in np.eye(len(down))])

    @property
    def factor(self) -> "Factor":
        return self

    def distinct(self, tags: np.ndarray) -> Distinct | None:
        found = equal_rows(self.features, tags)
        return found and Distinct(self.restricted(found[0]), *found)

    def weights(self, x: np.ndarray) -> np.ndarray:
        """Lᵀx, the primal solution."""
        return rows.transposed_times(self.features, x)

    def restricted(self, index: np.ndarray) -> "Factor":
        return Factor(rows.take(self.features, index))

    def diagonal(self) -> np.ndarray:
        return rows.squared_norms(self.features)


class Gram(_Entries, QMatrix):
    """Q in full."""

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        if np.count_nonzero(x) > 0.7 * len(x):
            product = rows.times(self.entries, x)
        else:
            product = rows.transposed_times(self.entries, x)
        return product if down is None else product[down]

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        return blocks.submatrix(self.entries, down, across)

    def submatrix(self, index: np.ndarray) -> "Gram":
        return Gram(blocks.principal_block(self.entries, index))

    @property
    def gram(self) -> "Gram":
        return self

    def diagonal(self) -> np.ndarray:
        return self.entries.diagonal()


@dataclass(frozen=True, eq=False)
class Doubled(QMatrix):
    """[[K, K], [K, K]], for regression, where each row has a variable for each side of the tube."""

    half: QMatrix
    size: int
    """Of K."""

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        folded = x[: self.size] + x[self.size :]
        if down is None:
            return np.tile(self.half.times(folded), 2)
        owners = np.where(down < self.size, down, down - self.size)
        wanted, product = np.zeros(self.size, bool), np.empty(self.size)
        wanted[owners] = True
        product[wanted] = self.half.times(folded, np.flatnonzero(wanted))
        return product[owners]

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        return self.half.block(down % self.size, across % self.size)

    def submatrix(self, index: np.ndarray) -> Gram:
        return self.half.submatrix(index % self.size)

    def restricted(self, index: np.ndarray) -> QMatrix:
        return self.half.restricted(index % self.size)

    @property
    def work_per_entry(self) -> float:
        return self.half.work_per_entry

    def distinct(self, tags: np.ndarray) -> Distinct | None:
        if (found := self.half.distinct(tags[: self.size])) is None:
            return None
        half, firsts, groups = found
        both = np.r_[firsts, firsts + self.size], np.r_[groups, groups + len(firsts)]
        return Distinct(Doubled(half, len(firsts)), *both)

    def in_single_precision(self, tolerable: float) -> QMatrix | None:
        single = self.half.in_single_precision(tolerable)
        return single and Doubled(single, self.size)

    def with_column_store(self, room: float) -> QMatrix:
        return Doubled(self.half.with_column_store(room), self.size)
