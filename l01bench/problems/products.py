"""The inner products of all pairs of rows, from which any block of any kernel of theirs follows."""

from dataclasses import dataclass

import numpy as np

from l01bench.numerics.kernel_tiles import Points, fill_from_products
from l01bench.numerics.rows import Matrix
from l01bench.numerics.threads import split_range
from l01bench.problems.kernels import Kernel


@dataclass(frozen=True, eq=False)
class Products:
    name: str
    """Of the kernel that the points were prepared for."""
    points: Points
    entries: np.ndarray

    @staticmethod
    def serve(kernel: Kernel) -> bool:
        return kernel.name != "laplacian"

    @classmethod
    def of(cls, kernel: Kernel, X: Matrix) -> "Products":
        points = kernel.prepare(X)[0]
        return cls(kernel.name, points, Kernel("linear").block(points, points))

    def suit(self, kernel: Kernel) -> bool:
        return kernel.name == self.name

    def values(
        self, kernel: Kernel, down: np.ndarray, across: np.ndarray, out: np.ndarray
    ) -> np.ndarray:
        formula = kernel.formula
        down, across = (np.ascontiguousarray(index, np.int64) for index in (down, across))

        def fill(first: int, last: int) -> None:
            rows = slice(first, last)
            fill_from_products(self.entries, self.points, formula, down[rows], across, out[rows])

        split_range(fill, len(down), out.size)
        return out
