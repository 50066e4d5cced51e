"""SpADMM: the semi-proximal ADMM for the ρ-margin SVM.

    minimise (c / 2) ‖θ‖² + Σ φ_ρ(q_i)  subject to  Zw = q

Tian and So, "Computing D-Stationary Points of ρ-Margin Loss SVM", Algorithm 1. `split` is their q,
`margins` Zw and `dual` λ. One eigendecomposition, of size min(n, d), diagonalises the w-step, so
the loop never touches the features and w is formed only at the end.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from l01bench.history import recording
from l01bench.numerics.compiling import compiled
from l01bench.numerics.lapack import copy_into
from l01bench.problems.losses import piecewise_prox, ramp
from l01bench.problems.ramp import RampProblem
from l01bench.solvers.solution import Solution, Stopping

_MOST_STEPS, _MOST_WORK = 2000, 2 * 10**8
"""Between two readings of the clock. The work is in entries of the basis."""
_LEVELS = 1e4, 1e2, 1.0
"""Of the residual, in tolerances."""
_MARGIN_OVER_BOUND = 1.001


class _State(NamedTuple):
    split: np.ndarray
    margins: np.ndarray
    dual: np.ndarray


def papers_bound(problem: RampProblem) -> float:
    """β must exceed this for Theorem 3.6. It is infinite when Z is not surjective."""
    squared, count, c = problem.least_squared_singular_value, len(problem.X), problem.c
    if squared == 0:
        return np.inf
    mean = problem.X.mean(axis=0)
    terms = 2 * (1 + mean @ mean) / c, 2 / count, 4 / (c * count * squared)
    return float(1 + max(terms) / squared)


def default_penalty(problem: RampProblem) -> float:
    """Just above the paper's bound, and above c / σ².

    The paper's proof of descent drops a factor c from Zᵀλ = −cKw. With it restored, βσ² ≥ c is
    enough, and for large c the printed bound is not. Without surjectivity there is no guarantee,
    and β = 10 / ρ² keeps each prox move within a tenth of the ramp.
    """
    if problem.least_squared_singular_value == 0:
        return 10 / problem.rho**2
    descent = problem.c / problem.least_squared_singular_value
    return _MARGIN_OVER_BOUND * max(papers_bound(problem), descent)


def spadmm(
    problem: RampProblem, stopping: Stopping, start: np.ndarray, beta: float, gamma: float
) -> Solution:
    """Start from w = `start`, q = Zw and λ = 0. `gamma` weighs the proximal term on q."""
    loss, labels = ramp(problem.rho), problem.labels
    vectors, eigenvalues = _spectrum(problem)
    basis = np.vstack((vectors.T * labels, labels / np.sqrt(len(labels))))
    basis = np.ascontiguousarray(basis)
    gains = np.append(eigenvalues / (problem.c + beta * eigenvalues), 1 / beta)
    margins = problem.margins(start)
    state, history = _State(margins.copy(), margins, np.zeros(len(labels))), stopping.history()
    if stopping.record:
        with recording():
            history.add(objective=problem.objective(start), lagrangian=problem.objective(start))

    iterations, status, reached = 0, None, list[int]()
    batch = 1 if stopping.record else min(_MOST_STEPS, 1 + _MOST_WORK // basis.size)
    while status is None:
        steps = min(batch, stopping.max_iter - iterations)
        level = stopping.tol * _LEVELS[len(reached)]
        coordinates, residual, steps = _run(
            loss.table(), problem.rho, basis, gains, beta, gamma, level, steps, state
        )
        iterations += steps
        reached += [
            iterations for each in _LEVELS[len(reached) :] if residual < stopping.tol * each
        ]
        weights = coordinates[:-1] / (problem.c + beta * eigenvalues)
        if stopping.record:
            with recording():
                regulariser, gap = problem.c / 2 * eigenvalues @ weights**2, margins - state.split
                coupling = state.dual @ gap + beta / 2 * gap @ gap
                history.add(
                    objective=regulariser + loss.value(margins).sum(),
                    lagrangian=regulariser + loss.value(state.split).sum() + coupling,
                )
        status = stopping.status(residual, iterations)

    combination = vectors @ weights
    theta = (combination - combination.mean()) @ problem.X
    w = np.append(theta, np.mean(labels * margins) - problem.X.mean(axis=0) @ theta)
    objective = problem.objective(w)
    found = Solution(w, objective, residual, iterations, status, w[-1], state.dual, history)
    return replace(found, slowdown=slowdown(reached))


def slowdown(reached: list[int]) -> float:
    """The steps for the last two digits of the residual, over those for the two before.

    It is 1 at a linear rate, and 10 if the residual falls as 1 / k². `reached` has the step at
    which each level was passed.
    """
    if len(reached) < len(_LEVELS) or reached[0] == reached[1]:
        return np.nan
    return (reached[2] - reached[1]) / (reached[1] - reached[0])


def _spectrum(problem: RampProblem) -> tuple[np.ndarray, np.ndarray]:
    """The eigenvectors and eigenvalues of the centred rows' Gram matrix."""
    if not problem.wide:
        vectors, singular, _ = np.linalg.svd(
            problem.X - problem.X.mean(axis=0), full_matrices=False
        )
        eigenvalues = singular**2
    else:
        means = problem.gram.mean(axis=0)
        eigenvalues, vectors = np.linalg.eigh(problem.gram - means - means[:, None] + means.mean())
    kept = eigenvalues > 1e-14 * eigenvalues.max()
    return vectors[:, kept], eigenvalues[kept]


@compiled
def _run(
    table: np.ndarray, rho: float, basis: np.ndarray, gains: np.ndarray, beta: float, gamma: float,
    tol: float, steps: int, state: _State,
) -> tuple[np.ndarray, float, int]:  # fmt: skip
    """The residual is the larger of the infeasibility and the error in λ ∈ ∂φ(q), free of units."""
    split, margins, dual = state
    work = np.empty(len(split))
    for step in range(1, steps + 1):
        for i in range(len(work)):
            work[i] = (beta * margins[i] + dual[i] + gamma * split[i]) / (beta + gamma)
        new_split = piecewise_prox(table, work, 1 / (beta + gamma))
        for i in range(len(work)):
            work[i] = beta * new_split[i] - dual[i]
        coordinates = basis @ work
        new_margins = (gains * coordinates) @ basis

        residual = 0.0
        for i in range(len(work)):
            gap = new_margins[i] - new_split[i]
            error = beta * (new_margins[i] - margins[i]) - gamma * (new_split[i] - split[i])
            residual = max(residual, abs(gap) / rho, abs(error) * rho)
            dual[i] += beta * gap
        copy_into(new_split, split)
        copy_into(new_margins, margins)
        if residual < tol:
            return coordinates, residual, step
    return coordinates, residual, steps
