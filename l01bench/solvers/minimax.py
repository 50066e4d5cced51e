"""The minimax probability machine, after Lanckriet, El Ghaoui, Bhattacharyya and Jordan.

    minimise √(wᵀΣ₊w) + √(wᵀΣ₋w)  subject to  w·(μ₊ − μ₋) = 1

Each step minimises the quadratic that bounds both square roots. In the basis that diagonalises both
covariances, that is a division.
"""

from itertools import count

import numpy as np

from l01bench.solvers.solution import Solution, Status, Stopping


def minimax_probability(
    features: np.ndarray, labels: np.ndarray, ridge: float, stopping: Stopping
) -> Solution:
    """`ridge` times the features' mean variance is added to both covariances' diagonals."""
    shift = ridge * (features.var(axis=0).mean() or 1.0) * np.eye(features.shape[1])
    classes = features[labels > 0], features[labels < 0]
    means = [rows.mean(axis=0) for rows in classes]
    positive, negative = (np.atleast_2d(np.cov(rows.T, bias=True)) + shift for rows in classes)
    whitening = np.linalg.inv(np.linalg.cholesky(positive + negative))
    shares, basis = np.linalg.eigh(whitening @ positive @ whitening.T)
    basis = whitening.T @ basis
    variances, difference = np.clip([shares, 1 - shares], 1e-16, 1), (means[0] - means[1]) @ basis
    if not difference.any():  # equal means, so no w is feasible
        return Solution(np.zeros(len(shares)), np.inf, np.inf, 0, Status.STALLED)

    deviations = np.ones(2)
    for iteration in count(1):
        w = difference / (1 / deviations @ variances)
        w /= w @ difference
        previous, deviations = deviations, np.sqrt(variances @ w**2)
        residual = float(np.abs(deviations / previous - 1).max())
        if status := stopping.status(residual, iteration):
            break
    assert status is not None
    w, objective = basis @ w, deviations.sum()
    return Solution(
        w, objective, residual, iteration, status, deviations[0] / objective - w @ means[0]
    )
