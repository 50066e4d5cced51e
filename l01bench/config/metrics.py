"""The figures that a table can show, and how each comes from a cell's trials."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from l01bench.trial_rows import Row


@dataclass(frozen=True)
class Metric:
    heading: str
    field: str
    """The field of a trial's row."""
    digits: str
    kind: Literal["accuracy", "error", "time", "count", "solver", "residual", "data", "clocked"]
    """`clocked` is what a solver reached within a time limit, which depends on the machine."""
    better: Literal["higher", "lower"] = "higher"
    scale: float = 1.0
    offset: float = 0.0
    summary: Callable[[np.ndarray], Any] = np.mean
    read: Callable[[Row], Any] | None = None
    """For a value that takes more of a row than its field."""

    def of(self, rows: Sequence[Row]) -> tuple[float, float | None] | None:
        """The value, and the standard deviation between repeats if it is a mean of several.

        The folds of one repeat are averaged first.
        """
        repeats: dict[int, list[float]] = {}
        for row in rows:
            if (value := self.read(row) if self.read else row.get(self.field)) is not None:
                repeats.setdefault(row["repeat"], []).append(value)
        if len(repeats) < (2 if self.is_spread else 1):
            return None
        values = self.offset + self.scale * np.array([sum(v) / len(v) for v in repeats.values()])
        several = self.is_mean and len(values) > 1 and self.kind != "data"
        return float(self.summary(values)), _deviation(values) if several else None

    @property
    def is_mean(self) -> bool:
        return self.summary is np.mean

    @property
    def is_spread(self) -> bool:
        """One repeat has none."""
        return self.summary is _deviation

    @property
    def is_clocked(self) -> bool:
        """Whether it depends on the machine's speed."""
        return self.kind in ("time", "clocked")

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest value that it can have."""
        if self.field == "r2":
            return -np.inf, 1.0
        if self.kind == "accuracy" or self.scale == 100:
            return 0.0, abs(self.scale)
        return -np.inf if self.field in ("objective", "lower_bound") else 0.0, np.inf

    @property
    def is_on_test_rows(self) -> bool:
        return self.is_of_amounts or self.field in ("test_accuracy", "balanced_accuracy", "auc")

    @property
    def is_of_amounts(self) -> bool:
        """Whether it is for regression."""
        return self.field in ("rmse", "mae", "r2")


def is_constant(row: Row) -> bool:
    """Whether the fit gave every training row one class."""
    return "ConstantClassifierWarning" in row.get("warnings", ())


def _converged(row: Row) -> bool | None:
    """A constant classifier meets the 0/1 solvers' stopping rules, and has solved nothing."""
    return row.get("converged") and not is_constant(row)


def _limit_certified(row: Row) -> bool | None:
    return row.get("certified") if _converged(row) else None


def _share(heading: str, field: str, read: Callable[[Row], Any] | None = None) -> Metric:
    return Metric(heading, field, ".0f", "solver", scale=100, read=read)


def _deviation(values: np.ndarray) -> float:
    return float(np.std(values, ddof=1)) if np.ptp(values) > 0 else 0.0


def _percent(heading: str, field: str, summary: Callable[[np.ndarray], Any] = np.mean) -> Metric:
    return Metric(heading, field, ".2f", "accuracy", scale=100, summary=summary)


def _error(heading: str, field: str) -> Metric:
    return Metric(heading, field, ".1f", "accuracy", "lower", scale=-100, offset=100)


def _seconds(heading: str, field: str, summary: Callable[[np.ndarray], Any] = np.mean) -> Metric:
    return Metric(heading, field, ".3g", "time", "lower", summary=summary)


METRICS: dict[str, Metric] = {
    "min_pct": _percent("Min %", "test_accuracy", np.min),
    "max_pct": _percent("Max %", "test_accuracy", np.max),
    "mean_pct": _percent("Mean %", "test_accuracy"),
    "var": Metric("Var", "test_accuracy", ".3f", "solver", "lower", summary=_deviation),
    "macc": Metric("mACC", "test_accuracy", ".4f", "accuracy"),
    "balanced_pct": _percent("Balanced accuracy %", "balanced_accuracy"),
    "auc": Metric("AUC", "auc", ".3f", "accuracy"),
    "rmse": Metric("RMSE", "rmse", ".5g", "error", "lower"),
    "mae": Metric("MAE", "mae", ".5g", "error", "lower"),
    "r2": Metric("R²", "r2", ".3f", "accuracy"),
    "majority_pct": _percent("Majority %", "majority_accuracy"),
    "train_pct": _percent("Train %", "train_accuracy"),
    "test_pct": _percent("Test %", "test_accuracy"),
    "train_error_pct": _error("Train error %", "train_accuracy"),
    "test_error_pct": _error("Test error %", "test_accuracy"),
    "cpu_s": _seconds("CPU s", "cpu_s"),
    "cpu_min_s": _seconds("Min s", "cpu_s", np.min),
    "cpu_max_s": _seconds("Max s", "cpu_s", np.max),
    "cpu_mean_s": _seconds("Mean s", "cpu_s"),
    "time_s": _seconds("Time s", "cpu_s"),
    "wall_s": _seconds("Wall s", "wall_s"),
    "step_s": _seconds("Seconds a step", "step_s"),
    "tuning_s": _seconds("Tuning s", "tuning_s"),
    "converged_pct": _share("Converged %", "converged", _converged),
    "constant_pct": replace(_share("One class %", "warnings", is_constant), better="lower"),
    "certified_pct": _share("Certified %", "certified"),
    "limit_certified_pct": _share("Converged fits certified %", "certified", _limit_certified),
    "condition_pct": _share("Condition met %", "condition_holds"),
    "objective": Metric("Objective", "objective", ".5g", "solver", "lower"),
    "lower_bound": Metric("Lower bound", "lower_bound", ".5g", "clocked"),
    "gap_pct": Metric("Gap %", "gap", ".2f", "clocked", "lower", scale=100),
    "gap_max_pct": Metric("Largest gap %", "gap", ".2f", "clocked", "lower", 100, summary=np.max),
    "proven_pct": Metric("Proven %", "proven", ".0f", "clocked", scale=100),
    "nodes": Metric("Nodes", "nodes", ".0f", "clocked", "lower"),
    "iterations": Metric("Steps", "iterations", ".0f", "count", "lower"),
    "start_iterations": Metric("Start steps", "start_iterations", ".1f", "count", "lower"),
    "solver_iterations": Metric("Solver steps", "solver_iterations", ".1f", "count", "lower"),
    "order": Metric("Order", "order", ".2f", "solver"),
    "slowdown": Metric("Slowdown", "slowdown", ".2f", "solver", "lower"),
    "least_sigma": Metric("Least σ", "least_sigma", ".3g", "solver", "lower", summary=np.min),
    "kkt": Metric("R_KKT", "residual", ".1e", "residual", "lower"),
    "mnsv": Metric("mNSV", "support", ".1f", "count", "lower"),
    "support_pct": Metric("SV share %", "support_share", ".1f", "count", "lower", scale=100),
    "suppvec": Metric("Free SVs", "free", ".0f", "count", "lower"),
    "rows": Metric("Rows", "rows", ".0f", "data"),
    "test_file_rows": Metric("Rows in the test file", "test_file_rows", ".0f", "data"),
    "features": Metric("Features", "features", ".0f", "data"),
    "classes": Metric("Classes", "classes", ".0f", "data"),
    "smallest_class": Metric("Smaller class", "smallest_class", ".0f", "data"),
    "density": Metric("Density", "density", ".3f", "data"),
}
