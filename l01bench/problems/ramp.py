"""The ρ-margin SVM of Tian and So, and the certificate of a d-stationary point.

    minimise (c / 2) ‖θ‖² + Σ min(1, max(0, 1 − z_i·w / ρ))

where w is θ followed by the intercept, and row z_i of Z is y_i (x_i, 1).
"""

from dataclasses import dataclass

import numpy as np

from l01bench.forking import kept_property
from l01bench.problems.certificate import Certificate
from l01bench.problems.losses import ramp

_RANK_TOLERANCE = 1e-12


@dataclass(frozen=True, eq=False)
class RampProblem:
    X: np.ndarray
    labels: np.ndarray
    c: float
    rho: float

    def margins(self, w: np.ndarray) -> np.ndarray:
        """Zw."""
        return self.labels * (self.X @ w[:-1] + w[-1])

    def combine(self, weights: np.ndarray) -> np.ndarray:
        """Zᵀ weights."""
        signed = self.labels * weights
        return np.append(signed @ self.X, signed.sum())

    def objective(self, w: np.ndarray) -> float:
        return float(self.c / 2 * w[:-1] @ w[:-1] + ramp(self.rho).value(self.margins(w)).sum())

    @property
    def wide(self) -> bool:
        return len(self.X) <= self.X.shape[1] + 1

    @kept_property
    def gram(self) -> np.ndarray:
        """X Xᵀ, which only a wide problem needs."""
        return self.X @ self.X.T

    @kept_property
    def least_squared_singular_value(self) -> float:
        """σ² of Assumption 3.1: 0 when Z is not surjective."""
        if not self.wide:
            return 0.0
        eigenvalues = np.linalg.eigvalsh(self.gram + 1)
        return float(eigenvalues[0]) if eigenvalues[0] > _RANK_TOLERANCE * eigenvalues[-1] else 0.0


def d_stationarity(problem: RampProblem, w: np.ndarray, tol: float = 1e-6) -> Certificate:
    """Proposition 3.2: is there a λ in the Fréchet subdifferential of the loss with cKw + Zᵀλ = 0?

    A point that passes is a local minimiser. With Z surjective only one λ can do, so it is found
    by least squares and no solver's multipliers are trusted.
    """
    if problem.least_squared_singular_value == 0:
        reason = "Z is not surjective (its rows are dependent), so Proposition 3.2 does not apply"
        return Certificate(np.nan, holds=False, applies=False, reason=reason)
    gradient = problem.c * np.append(w[:-1], 0.0)
    labels = problem.labels
    multipliers = -labels * np.linalg.solve(problem.gram + 1, labels * problem.margins(gradient))
    margin, pull = problem.margins(w) / problem.rho, -problem.rho * multipliers
    # The distance to each part of the subdifferential's graph: flat, sloped, and the convex kink.
    distance = np.minimum.reduce([
        np.where((margin < 0) | (margin > 1), np.abs(pull), np.inf),
        np.where((margin > 0) & (margin < 1), np.abs(pull - 1), np.inf),
        np.maximum(np.abs(margin - 1), np.abs(pull - 0.5) - 0.5),
    ])  # fmt: skip
    unexplained = np.linalg.norm(gradient + problem.combine(multipliers))
    faults = {
        "a margin is 0, where the subdifferential is empty": float(np.abs(margin).min() < tol),
        "the gradient is not a combination of the rows": unexplained
        / (1 + np.linalg.norm(gradient)),
        "a multiplier is outside the subdifferential": distance.max(),
    }
    return Certificate.from_worst(faults, tol)
