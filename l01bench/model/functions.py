"""The functions that fitted models compute, as plain arrays.

Each maps scaled rows to a matrix with a column for each of its functions. A stored model is made
of these, so that it needs no pickle and does not depend on another library's release.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import expit, softmax

from l01bench.estimators.voting import class_scores
from l01bench.forking import kept_property
from l01bench.numerics.rows import Matrix, dense
from l01bench.problems.kernels import Kernel
from l01bench.problems.sigmoid import expansion_of

_VALUES_AT_ONCE = 2**22


@dataclass(frozen=True, eq=False)
class Linear:
    weights: Matrix
    """Functions × features."""

    def __call__(self, X: Matrix) -> np.ndarray:
        return dense(X @ self.weights.T)


@dataclass(frozen=True, eq=False)
class Quadratic:
    """One function: (x − origin)ᵀ curvature (x − origin) + slope · (x − origin)."""

    origin: np.ndarray
    curvature: np.ndarray
    slope: np.ndarray

    def __call__(self, X: Matrix) -> np.ndarray:
        offsets = dense(X) - self.origin
        return np.einsum("ij,ij->i", offsets @ self.curvature + self.slope, offsets)[:, None]


@dataclass(frozen=True, eq=False)
class KernelSum:
    kernel: str
    gamma: float
    coef0: float
    degree: int
    centres: Matrix
    weights: Matrix
    """Functions × centres."""

    def __post_init__(self) -> None:
        if self.weights.shape[1:] != self.centres.shape[:1]:  # compiled code would trust them
            raise ValueError("the weights are not those of the centres")

    @kept_property
    def _sums(self) -> Callable[[Matrix], np.ndarray]:
        kernel = Kernel(self.kernel, self.gamma, self.coef0, self.degree)
        return expansion_of(kernel, self.centres, self.weights)

    def __call__(self, X: Matrix) -> np.ndarray:
        if X.shape[1] != self.centres.shape[1]:
            raise ValueError("the centres have other features than the rows")
        return self._sums(X)


@dataclass(frozen=True, eq=False)
class Trees:
    """The nodes of all the trees in one table. A row goes left if its feature ≤ the threshold."""

    roots: np.ndarray
    functions: np.ndarray
    """The one to which each tree adds."""
    features: np.ndarray
    thresholds: np.ndarray
    children: np.ndarray
    """Nodes × 2. Both of a leaf's are itself, and any other's come after it."""
    values: np.ndarray

    def __post_init__(self) -> None:
        own = np.arange(len(self.children))[:, None]
        if not ((self.children > own).all(axis=1) | (self.children == own).all(axis=1)).all():
            raise ValueError("a tree has a loop")

    @kept_property
    def is_leaf(self) -> np.ndarray:
        return self.children[:, 0] == np.arange(len(self.children))

    def __call__(self, X: Matrix) -> np.ndarray:
        X, trees = dense(X), len(self.roots)
        nodes = np.tile(self.roots, len(X))
        moving = np.flatnonzero(~self.is_leaf[nodes])
        while len(moving):
            at = nodes[moving]
            goes_right = X[moving // trees, self.features[at]] > self.thresholds[at]
            nodes[moving] = at = self.children[at, goes_right.astype(int)]
            moving = moving[~self.is_leaf[at]]
        adds_to = self.functions[:, None] == np.arange(self.functions.max() + 1)
        return self.values[nodes].reshape(len(X), trees) @ adds_to


@dataclass(frozen=True, eq=False)
class Separate:
    """One function for each pair of classes, each with a kernel or a surface of its own."""

    parts: list[Quadratic | KernelSum]

    def __call__(self, X: Matrix) -> np.ndarray:
        return np.hstack([part(X) for part in self.parts])


Functions = Linear | Quadratic | KernelSum | Trees | Separate
Link = Literal["amount", "chances", "votes", "votes-then-values"]
"""What the functions mean. With two classes there is one, and above 0 it favours the second.

With more, `chances` has the logit of each class. The others have a function for each pair, which
above 0 votes for the pair's first class. Tied votes go to the first class, or by the values.
"""


@dataclass(frozen=True, eq=False)
class Predictor:
    """It answers as a fitted scikit-learn estimator does."""

    functions: Functions
    intercepts: np.ndarray
    link: Link
    classes_: np.ndarray
    """Empty for an amount."""

    def decision_function(self, X: Matrix, by_values: bool = True) -> np.ndarray:
        width = len(self.functions.roots if isinstance(self.functions, Trees) else self.intercepts)
        is_densified = not isinstance(self.functions, Linear | KernelSum)
        step = max(1, _VALUES_AT_ONCE // max(width, X.shape[1] * is_densified))
        parts = []
        for top in range(0, X.shape[0], step):
            values = self.functions(X[top : top + step]) + self.intercepts
            if len(self.classes_) > 2 and self.link != "chances":
                values = class_scores(values, len(self.classes_), by_values)
            parts.append(values if len(self.classes_) > 2 else values[:, 0])
        return np.concatenate(parts)

    def predict(self, X: Matrix) -> np.ndarray:
        values = self.decision_function(X, self.link != "votes")
        if self.link == "amount":
            return values
        return self.classes_[
            (values > 0).astype(int) if values.ndim == 1 else values.argmax(axis=1)
        ]

    @property
    def predict_proba(self) -> Callable[[Matrix], np.ndarray]:
        if self.link != "chances":
            raise AttributeError("this model gives no probabilities")
        return self._chances

    def _chances(self, X: Matrix) -> np.ndarray:
        values = self.decision_function(X)
        return softmax(values, axis=1) if values.ndim == 2 else expit(np.c_[-values, values])
