"""The quadratic surface f(x) = ½ xᵀWx + bᵀx + c as a feature map.

Centre the n training rows, take the eigenpairs (s, v) of their scatter matrix, and let
u = vᵀ(x − mean). In the features

    u_k² / (2 √s_k),    u_k u_l / √(s_k + s_l) for k < l,    u_k / √n

the papers' regulariser ½ Σ ‖W x_i + b‖² is ½ ‖θ‖² with a free intercept, so every surface model
is a linear model. Directions in which the rows do not vary are dropped, which is exact.
"""

from dataclasses import dataclass

import numpy as np

from l01bench.errors import InputError
from l01bench.numerics.compiling import compiled

MOST_FEATURES = 100


@dataclass(frozen=True, eq=False)
class SurfaceMap:
    mean: np.ndarray
    axes: np.ndarray
    """(features, rank): the eigenvectors that are kept."""
    quadratic_scale: np.ndarray
    """(rank, rank): 1 / √(s_k + s_l), and 1 / (2 √s_k) on the diagonal."""
    linear_scale: float

    @classmethod
    def fit(cls, X: np.ndarray) -> "SurfaceMap":
        count, width = X.shape
        terms = width * (width + 3) // 2
        if width > MOST_FEATURES:
            raise InputError(
                f"a quadratic surface takes at most {MOST_FEATURES} features, and X has {width} "
                f"({terms:,} coefficients); select fewer features or use a kernel"
            )
        mean = X.mean(axis=0)
        # Singular values, not the scatter matrix, so that small columns survive beside large ones.
        _, spread, axes = np.linalg.svd(np.linalg.qr(X - mean, mode="r"), full_matrices=False)
        noise = 100 * np.finfo(float).eps * (spread[0] + np.sqrt(count) * np.linalg.norm(mean))
        kept = spread > noise
        scatter = spread[kept] ** 2
        scale = 1 / np.sqrt(scatter[:, None] + scatter)
        np.fill_diagonal(scale, 0.5 / spread[kept])
        return cls(mean, np.ascontiguousarray(axes[kept].T), scale, 1 / np.sqrt(count))

    def features(self, X: np.ndarray) -> np.ndarray:
        return _expand((X - self.mean) @ self.axes, self.quadratic_scale, self.linear_scale)

    def surface(self, theta: np.ndarray, intercept: float) -> tuple[np.ndarray, np.ndarray, float]:
        """W, b and c in the coordinates of X."""
        W, slope = self.about_mean(theta)
        return W, *self.about_origin(W, slope, intercept)

    def about_mean(self, theta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """W, and the surface's gradient at the mean, where its value is the intercept."""
        rank = self.axes.shape[1]
        half, order = np.zeros((rank, rank)), np.arange(rank)
        pairs = rank * (rank + 1) // 2
        half[order[:, None] <= order] = theta[:pairs]
        W = self.axes @ (half * self.quadratic_scale) @ self.axes.T
        return W + W.T, self.axes @ theta[pairs : pairs + rank] * self.linear_scale

    def about_origin(
        self, W: np.ndarray, slope: np.ndarray, intercept: float
    ) -> tuple[np.ndarray, float]:
        """b and c."""
        pull = W @ self.mean
        return slope - pull, float(intercept + self.mean @ (pull / 2 - slope))


def stationarity_in_coefficients(
    X: np.ndarray, W: np.ndarray, b: np.ndarray, signed_multipliers: np.ndarray
) -> float:
    """θ₁ of Wu, Yang and Ye's (56): the Lagrangian's gradient in the entries of W and b."""
    slopes, weighted = X @ W + b, X * signed_multipliers[:, None]
    half = (slopes - weighted / 2).T @ X
    in_W = np.triu(half + half.T) - np.diag(half.diagonal())
    gradient = np.hypot(np.linalg.norm(in_W), np.linalg.norm((slopes - weighted).sum(axis=0)))
    return float(gradient / (1 + np.hypot(np.linalg.norm(np.triu(W)), np.linalg.norm(b))))


@compiled
def _expand(rotated: np.ndarray, quadratic_scale: np.ndarray, linear_scale: float) -> np.ndarray:
    count, rank = rotated.shape
    # Rows that are all equal get one zero feature, so that no solver sees an empty matrix.
    out = np.zeros((count, max(1, rank * (rank + 3) // 2)))
    for i in range(count):
        column = 0
        for k in range(rank):
            for m in range(k, rank):
                out[i, column] = rotated[i, k] * rotated[i, m] * quadratic_scale[k, m]
                column += 1
        for k in range(rank):
            out[i, column + k] = rotated[i, k] * linear_scale
    return out
