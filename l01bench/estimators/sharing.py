"""What fits on the same rows can share. A search passes one such value to a run of fits."""

from collections.abc import Callable, Hashable
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from l01bench.numerics.rows import Matrix
from l01bench.problems.kernels import Kernel

P = ParamSpec("P")
T = TypeVar("T")


class Shared:
    """Training rows, and what has been worked out from them. Its labels must never change.

    A plain `fit` makes one that keeps nothing, so a timed fit is always cold.
    """

    def __init__(self, X: Matrix, keeps: bool = False) -> None:
        self.X, self.keeps = X, keeps
        self.last: object = None
        """An untyped `carried`, for the `_fit_shared` of a program written for release 0.3."""
        self._carried: dict[Callable[..., Any], Any] = {}
        self._made: dict[Callable[..., Any], tuple[Any, Any]] = {}
        self._gram: tuple[Kernel, np.ndarray] | None = None
        self._parts: dict[Hashable, Shared] = {}

    def of(self, make: Callable[Concatenate[Matrix, P], T], *args: P.args, **more: P.kwargs) -> T:
        """make(X, ...). Only its latest value is kept, so memory does not grow with the grid."""
        if not self.keeps:
            return make(self.X, *args, **more)
        if make not in self._made or self._made[make][0] != (args, more):
            self._made.pop(make, None)
            self._made[make] = (args, more), make(self.X, *args, **more)
        return self._made[make][1]

    def carried(self, begin: Callable[P, T], *args: P.args, **more: P.kwargs) -> T:
        """What the first of a run of fits made by begin(...). The rest differ by a larger C."""
        if begin not in self._carried:
            self._carried[begin] = begin(*args, **more)
        return self._carried[begin]

    def gram(self, kernel: Kernel) -> np.ndarray:
        if not self.keeps:
            return self._new_gram(kernel)
        if self._gram is None or self._gram[0] != kernel:
            self._gram = None  # so that two are never held
            self._gram = kernel, self._new_gram(kernel)
        return self._gram[1]

    def holds_gram(self) -> bool:
        return self._gram is not None

    def _new_gram(self, kernel: Kernel) -> np.ndarray:
        return kernel.gram(self.X)

    def part(self, name: Hashable, take: Callable[[Matrix], Matrix]) -> "Shared":
        """For fits on take(X), such as the rows of two classes."""
        if not self.keeps:
            return Shared(take(self.X))
        if name not in self._parts:
            self._parts[name] = Shared(take(self.X), True)
        return self._parts[name]

    def forget_last(self) -> None:
        """Begin a new run of fits."""
        self.last, self._carried = None, {}
        for part in self._parts.values():
            part.forget_last()
