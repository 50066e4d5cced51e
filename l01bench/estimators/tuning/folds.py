"""A search's rows and folds, and the kernel values that they have in common."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Lock

import numpy as np

from l01bench.estimators.sharing import Shared
from l01bench.forking import kept_property
from l01bench.numerics.memory import values_in
from l01bench.numerics.rows import Matrix, density, suits_sparse, writable
from l01bench.problems.kernels import Kernel
from l01bench.problems.products import Products

Split = tuple[np.ndarray, np.ndarray]
"""The rows to train on, and the rows held out."""
SHARE_TO_STORE = 0.8
"""Of the cache. The solver needs the rest."""
_WORTH_PRODUCTS = 24
"""Multiplications for one kernel value, above which reading its product back is faster."""
_MOST_CHEAP_VALUES = 1.5e7
"""Beyond so many, cheap values are worked out again faster than memory delivers them."""


class _Space:
    """Room for the kernel's values on a fold's training rows, and across to its held rows."""

    def __init__(self) -> None:
        self._arrays = [np.empty(0), np.empty(0)]

    def block(self, which: int, down: int, across: int) -> np.ndarray:
        if len(self._arrays[which]) < down * across:
            self._arrays[which] = np.empty(0)
            self._arrays[which] = np.empty((down + 1) * (across + 1))  # folds differ by a row
        return self._arrays[which][: down * across].reshape(down, across)


class Folds:
    """With `pairwise`, X is a Gram matrix. A row may be in a split's training rows twice.

    The cache, in MB, goes first to one fold's kernel values, then to the products of all the rows
    if those are dear, and then to more folds side by side, up to `threads`.
    """

    def __init__(
        self, X: Matrix, y: np.ndarray, splits: Sequence[Split], weights: np.ndarray | None = None,
        pairwise: bool = False, cache_size: float = 200, threads: int = 1,
    ) -> None:  # fmt: skip
        self.X, self.y, self.splits, self.weights, self.pairwise = X, y, splits, weights, pairwise
        self.cache_size = cache_size
        room, count = SHARE_TO_STORE * values_in(cache_size), len(y)
        each = max((len(train) * (len(train) + len(held)) for train, held in splits), default=1)
        is_dear = not pairwise and _is_dear(X)
        self.stores = each <= (room if is_dear else min(room, _MOST_CHEAP_VALUES))
        """Whether a fold should hold all its kernel values."""
        self._wants_products = is_dear and each + count**2 <= room
        room -= self._wants_products * count**2
        self.lanes = max(1, min(threads, int(room // each))) if self.stores or pairwise else threads
        """How many folds may be open at once."""
        self._products: Products | None = None
        self._spaces: list[_Space] = []
        self._lock = Lock()

    @contextmanager
    def opened(self, split: Split) -> Iterator["Fold"]:
        """Its memory goes on to the next fold, as fresh pages cost more than the values in them."""
        with self._lock:
            space = self._spaces.pop() if self._spaces else _Space()
        yield Fold(self, *split, space)
        self._spaces.append(space)

    def release(self) -> None:
        """Let go of the kernel values, to make room for the final fit."""
        self._products, self._spaces = None, []

    def products(self, kernel: Kernel) -> Products | None:
        """They serve every γ and every fold."""
        with self._lock:
            if self._products is None and self._wants_products and Products.serve(kernel):
                self._products = Products.of(kernel, self.X)
        return self._products if self._products and self._products.suit(kernel) else None


def _is_dear(X: Matrix) -> bool:
    sample = X[:: 1 + X.shape[0] // 100]
    return density(sample) * X.shape[1] * (3 if suits_sparse(sample) else 1) > _WORTH_PRODUCTS


class Fold(Shared):
    """One split. It serves one thread, and holds the kernel values of one kernel at a time."""

    def __init__(self, whole: Folds, train: np.ndarray, held: np.ndarray, space: _Space) -> None:
        self.whole, self.train, self.held, self._space = whole, train, held, space
        super().__init__(self._rows(train), keeps=True)
        self._across_kernel: Kernel | None = None
        self.y, self.y_held = whole.y[train], whole.y[held]
        self.weights = None if whole.weights is None else whole.weights[train]

    @kept_property
    def X_held(self) -> Matrix:
        return self._rows(self.held)

    def _rows(self, index: np.ndarray) -> Matrix:
        X = self.whole.X
        return X[np.ix_(index, self.train)] if self.whole.pairwise else X[index]

    def _new_gram(self, kernel: Kernel) -> np.ndarray:
        out = self._space.block(0, len(self.train), len(self.train))
        if products := self.whole.products(kernel):
            return products.values(kernel, self.train, self.train, out)
        points = kernel.prepare(self.X)[0]
        return kernel.block(points, points, out)

    def stored(self, kernel: Kernel | None) -> tuple[np.ndarray, np.ndarray] | None:
        """`gram` and `across`, if they fit.

        No kernel means a precomputed one. The linear kernel is faster when it is not stored.
        """
        if kernel is None:
            return (writable(self.X), writable(self.X_held.T)) if self.whole.pairwise else None
        if kernel.name == "linear" or not self.whole.stores:
            return None
        return self.gram(kernel), self.across(kernel)

    def across(self, kernel: Kernel) -> np.ndarray:
        """The kernel's values, with a row for each training row and a column for each held one."""
        out = self._space.block(1, len(self.train), len(self.held))
        if kernel != self._across_kernel:
            if products := self.whole.products(kernel):
                products.values(kernel, self.train, self.held, out)
            else:
                kernel.matrix(self.whole.X).block(self.train, self.held, out)
            self._across_kernel = kernel
        return out
