"""The SVM with the 0/1 loss, and the certificate of a local minimiser.

    minimise ½ ‖θ‖² + C · #{i : F_i > 0},    F_i = 1 − y_i (θ·φ_i + intercept)

F is called the violation. The multipliers z are nonnegative: θ = Σ z_i y_i φ_i.
"""

import numpy as np

from l01bench.problems.certificate import Certificate

ON_MARGIN = 1e-6
"""A violation up to this size is rounding error and counts as no loss."""


def zero_one_objective(squared_norm: float, violation: np.ndarray, C: float) -> float:
    return squared_norm / 2 + C * np.count_nonzero(violation > ON_MARGIN)


def p_stationarity(
    features: np.ndarray, labels: np.ndarray, theta: np.ndarray, intercept: float,
    multipliers: np.ndarray, tol: float = 1e-6,
) -> Certificate:  # fmt: skip
    """Check Definition 3.1 of Li and Song for some α > 0, with no code from the solvers.

    By their (18) and (20) such an α exists exactly when the gradient of the Lagrangian vanishes,
    z ≥ 0, and every row with z_i > 0 lies on its margin. The point is then a local minimiser.
    """
    in_theta = np.linalg.norm(theta - features.T @ (labels * multipliers))
    values = features @ theta + intercept
    return p_stationarity_of_values(
        values, labels, multipliers, tol, float(in_theta / (1 + np.linalg.norm(theta)))
    )


def p_stationarity_of_values(
    values: np.ndarray, labels: np.ndarray, multipliers: np.ndarray, tol: float,
    in_theta: float = 0.0,
) -> Certificate:  # fmt: skip
    """Given f on the rows. If f is Σ z_i y_i K(·, x_i) + intercept, the gradient in θ is zero."""
    violation, size = 1 - labels * values, 1 + np.linalg.norm(multipliers)
    faults = {
        "the gradient in θ is not zero": in_theta,
        "the gradient in the intercept is not zero": abs(labels @ multipliers) / size,
        "a multiplier is negative": np.linalg.norm(np.minimum(multipliers, 0)) / size,
        "a support vector is off its margin": np.abs(violation[multipliers != 0]).max(initial=0),
    }
    return Certificate.from_worst(faults, tol)


def largest_step(violation: np.ndarray, multipliers: np.ndarray, C: float) -> float:
    """α* of Li and Song's (20): a local minimiser is P-stationary only for α below it.

    Wu, Yang and Ye's ADMM has α = 1 / σ, so the minimiser is a fixed point only for σ above 1 / α*.
    """
    smallest, largest = violation[violation > ON_MARGIN].min(initial=np.inf), multipliers.max()
    return min(smallest**2 / (2 * C), 2 * C / largest**2 if largest > 0 else np.inf)
