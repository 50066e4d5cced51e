"""What every solver is given as limits, and what it returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from time import perf_counter

import numpy as np

from l01bench.history import History
from l01bench.numerics.threads import stop_if_cancelled


class Status(StrEnum):
    CONVERGED = "converged"
    ITERATION_LIMIT = "iteration limit"
    TIME_LIMIT = "time limit"
    STALLED = "stalled"
    """No further step helps, as when rounding error exceeds the tolerance."""
    UNBOUNDED = "no hard-margin solution"
    """C is infinite, and no model was found that fits every row."""
    NO_MARGIN = "no margin"
    """ν is so small that ν-SVC's margin is zero, or too near it to be found."""


@dataclass(frozen=True)
class Stopping:
    """When to stop. `deadline` is a value of `perf_counter`; `record` asks for the history."""

    tol: float
    max_iter: int
    deadline: float = np.inf
    record: bool = False
    began: float | None = None
    """When the fit did, for the history's clock."""

    def history(self) -> History:
        return History(since=self.began)

    def status(self, residual: float, iterations: int) -> Status | None:
        """Why to stop now, or None to go on."""
        if residual < self.tol:
            return Status.CONVERGED
        if iterations >= self.max_iter:
            return Status.ITERATION_LIMIT
        return Status.TIME_LIMIT if self.out_of_time() else None

    def out_of_time(self) -> bool:
        stop_if_cancelled()
        return perf_counter() > self.deadline


@dataclass(frozen=True, eq=False)
class Solution:
    point: np.ndarray
    objective: float
    residual: float
    iterations: int
    status: Status
    intercept: float = 0.0
    multipliers: np.ndarray | None = None
    """One for each row, from solvers of a primal problem. A QP's may give its gradient Qx + c."""
    history: dict[str, list[float]] = field(default_factory=dict)
    start_iterations: int = 0
    """Of `iterations`, those spent on finding the start."""
    lower_bound: float | None = None
    """On the optimum, from a solver that proves one."""
    holds_to: float = 0.0
    """The solver would return the same model for every larger C below this one."""
    slowdown: float = np.nan
    """From a solver that measures whether its rate is linear."""
    method: str = ""
    """The one that finished, from a solver that an estimator's `solver` does not name."""

    @property
    def converged(self) -> bool:
        return self.status is Status.CONVERGED


def named_together(methods: Iterable[str]) -> str:
    """Those of several pairs of classes, each once and in alphabetical order: "smo+sssnal"."""
    return "+".join(sorted(set("+".join(methods).split("+"))))


@dataclass(frozen=True, eq=False)
class HandOver:
    """In place of a `Solution`, from a method that finds that the next one would end sooner."""

    start: np.ndarray | None
    """For that next one."""
