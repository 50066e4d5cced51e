"""The splitting method for a lower semi-continuous loss in an RKHS, with no intercept.

    minimise (1 / N) Σ L(y_i α_i) + λ cᵀAc  subject to  α = Ac

Mo and Ye, "Splitting method for support vector machine with lower semi-continuous loss",
Algorithm 1. `split` is their α, `coefficients` c and `values` Ac; their multiplier is 2λc after
every step. All starts advance together as the rows of one matrix, and each retires when it
converges. Ac follows from the linear system's right side, so a step is a single product.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from l01bench.history import recording
from l01bench.numerics.lapack import factor_in_place, invert_in_place
from l01bench.problems.losses import Loss
from l01bench.problems.zero_one import ON_MARGIN
from l01bench.solvers.solution import Solution, Status, Stopping

InnerSolver = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From the right sides and the last coefficients to the new coefficients."""


@dataclass(frozen=True, eq=False)
class SplittingProblem:
    gram: np.ndarray
    labels: np.ndarray
    loss: Loss
    lam: float
    rho: float

    def meets_convergence_condition(self) -> bool:
        """ρ > 4λ‖A⁻¹‖, of Theorem 4.1: whether A − (4λ / ρ) I is positive definite."""
        return factor_in_place(self.shifted(1.0, -4 * self.lam / self.rho))

    def shifted(self, scale: float, shift: float) -> np.ndarray:
        matrix = scale * self.gram
        matrix[np.diag_indices(len(matrix))] += shift
        return matrix

    def times(self, coefficients: np.ndarray) -> np.ndarray:
        """Ac, for one c or for a row of each."""
        return coefficients @ self.gram

    def inverse(self) -> Callable[[np.ndarray], np.ndarray]:
        """2λI + ρA is well conditioned even with duplicate rows, so its inverse is safe to hold."""
        inverse = self.shifted(self.rho, 2 * self.lam)
        if not factor_in_place(inverse):
            raise np.linalg.LinAlgError("2λI + ρA is singular to rounding; raise lam or lower rho")
        invert_in_place(inverse)
        for i in range(len(inverse) - 1):
            inverse[i + 1 :, i] = inverse[i, i + 1 :]
        inverse[np.abs(inverse) < 1e-100] = 0.0  # subnormal products are many times slower
        return lambda right: right @ inverse

    def system(self) -> Callable[[np.ndarray], np.ndarray]:
        """The product with 2λI + ρA."""
        return self.shifted(self.rho, 2 * self.lam).__matmul__


@dataclass(frozen=True, eq=False)
class SplittingOnFeatures(SplittingProblem):
    """A = FFᵀ is never formed, and `gram` is FᵀF. The inverse is by Woodbury's identity."""

    features: np.ndarray

    def meets_convergence_condition(self) -> bool:
        return len(self.gram) == len(self.labels) and super().meets_convergence_condition()

    def times(self, coefficients: np.ndarray) -> np.ndarray:
        return coefficients @ self.features @ self.features.T

    def inverse(self) -> Callable[[np.ndarray], np.ndarray]:
        F, small = self.features, super().inverse()
        return lambda right: (right - self.rho * small(right @ F) @ F.T) / (2 * self.lam)

    def system(self) -> Callable[[np.ndarray], np.ndarray]:
        return lambda vector: self.rho * self.times(vector) + 2 * self.lam * vector


def splitting(
    problem: SplittingProblem, stopping: Stopping, starts: np.ndarray, inner: str
) -> Solution:
    """The best result from these starts, which are rows of coefficients.

    `inner` is "direct", or "cg" for the paper's form: one start at a time, by conjugate gradients.
    """
    if inner == "direct":
        inverse = problem.inverse()
        solutions = _advance(problem, stopping, starts, lambda right, _: inverse(right))
    else:
        solve = _by_cg(problem, stopping.tol)
        solutions = [_advance(problem, stopping, start[None], solve)[0] for start in starts]
    return min(solutions, key=lambda solution: np.nan_to_num(solution.objective, nan=np.inf))


def _advance(
    problem: SplittingProblem, stopping: Stopping, coefficients: np.ndarray, solve: InnerSolver
) -> list[Solution]:
    labels, rho, twice_lam = problem.labels, problem.rho, 2 * problem.lam
    values, running = problem.times(coefficients), np.arange(len(coefficients))
    histories = [stopping.history() for _ in running]
    solutions: dict[int, Solution] = {}
    for iteration in count(1):
        margins = labels * (values - twice_lam / rho * coefficients)
        split = labels * problem.loss.prox(margins, 1 / (rho * len(labels)))
        right = rho * split + twice_lam * coefficients
        new = solve(right, coefficients)
        new_values = (right - twice_lam * new) / rho
        if stopping.record:
            with recording():
                squares = np.einsum("ij,ij->i", new - coefficients, new_values - values)
                for i, length in enumerate(np.sqrt(np.abs(squares))):
                    history = histories[running[i]]
                    history.add(
                        step=length, path_length=history.get("path_length", [0])[-1] + length,
                        objective=_objective(problem, new[i], split[i], new_values[i]),
                    )  # fmt: skip
        coefficients, values = new, new_values

        residuals = np.linalg.norm(split - values, axis=1)
        limit = stopping.status(np.inf, iteration)
        done = (residuals < stopping.tol) | ~np.isfinite(residuals) | (limit is not None)
        for k in np.flatnonzero(done):
            status = stopping.status(residuals[k], iteration) or Status.STALLED
            found = _solution(problem, coefficients[k], split[k], residuals[k], iteration, status)
            solutions[running[k]] = replace(found, history=histories[running[k]])
        if done.all():
            break
        if done.any():
            coefficients, values, running = coefficients[~done], values[~done], running[~done]
    return [solutions[k] for k in sorted(solutions)]


def _solution(
    problem: SplittingProblem, coefficients: np.ndarray, split: np.ndarray, residual: float,
    iterations: int, status: Status,
) -> Solution:  # fmt: skip
    objective = _objective(problem, coefficients, split, problem.times(coefficients))
    return Solution(coefficients, objective, float(residual), iterations, status)


def _objective(
    problem: SplittingProblem, coefficients: np.ndarray, split: np.ndarray, values: np.ndarray
) -> float:
    # A jump in the loss must not turn on the rounding error between α and Ac.
    margins = problem.labels * np.where(np.abs(split - values) < ON_MARGIN, split, values)
    return float(np.mean(problem.loss.value(margins)) + problem.lam * coefficients @ values)


def _by_cg(problem: SplittingProblem, tol: float) -> InnerSolver:
    """Warm-started, as in the paper, whose printed residual update has the wrong sign.

    The paper iterates until the residual is zero. Here it is cut by 1e-4, or to within the
    tolerance, which is enough to follow the exact iterates.
    """
    times = problem.system()

    def solve(right: np.ndarray, last: np.ndarray) -> np.ndarray:
        solution = last[0].copy()
        residual = right[0] - times(solution)
        direction, squares = residual, residual @ residual
        target = max(1e-8 * squares, (0.01 * problem.rho * tol) ** 2)
        for _ in range(len(solution)):
            if squares <= target:
                break
            product = times(direction)
            length = squares / (direction @ product)
            solution, residual = solution + length * direction, residual - length * product
            previous, squares = squares, residual @ residual
            direction = residual + squares / previous * direction
        return solution[None]

    return solve
