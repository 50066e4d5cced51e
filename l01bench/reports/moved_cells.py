"""Which cells of a stored run have moved in a new one. docs/running.md states the tolerances."""

from collections.abc import Sequence
from math import inf, sqrt
from typing import Any, NamedTuple

from l01bench.config.metrics import METRICS
from l01bench.reports.results import Key, Results, Value

_LOOSE_RESIDUAL = 1e-5
_SHARES = ("converged_pct", "constant_pct", "certified_pct", "limit_certified_pct", "condition_pct")


class MovedCells(NamedTuple):
    moved: list[tuple[Key | None, str]]
    """Each value with its line. A change in the data has no key."""
    compared: int
    """How many values. Times are never compared."""
    unmatched: list[str]
    """Data that only one of the runs had, whose values could not be compared."""


def moved_cells(stored: Results, new: Results) -> MovedCells:
    lines: list[tuple[Key | None, str]] = []
    unmatched, one_test_file = [], set()
    for name, now_read in new.record["data"].items():
        if (was_read := stored.record["data"].get(name)) is None:
            unmatched.append(f"new: {name}, which the stored run did not have")
        elif was_read["fingerprint"] == now_read.get("training_fingerprint"):
            unmatched.append(f"new: the test file of {name}, which the stored run did not have")
            one_test_file.add(name)
        elif now_read["fingerprint"] == was_read.get("training_fingerprint"):
            unmatched.append(f"not compared: the test file of {name}, which could not be had")
            one_test_file.add(name)
        elif now_read["fingerprint"] != was_read["fingerprint"]:
            lines.append((None, f"{name}: the data is not what the stored run read"))
    compared = 0
    for key in stored.values | new.values:
        in_both = key.dataset in stored.record["data"] and key.dataset in new.record["data"]
        is_timed = METRICS[key.metric].is_clocked
        if not in_both or is_timed or _over_limit(key, stored, new) or _is_redefined(key, stored):
            continue
        if key.dataset in one_test_file and _needs_test_rows(key.metric):
            continue
        before, now, compared = stored.values.get(key), new.values.get(key), compared + 1
        if before is None or now is None:
            cause = "not in the stored table" if now else "no longer produced"
            lines.append((None, f"{key}: {cause}"))
            continue
        allowed = _tolerance(key, before, now, stored, new)
        if not abs(now.value - before.value) <= allowed:
            text = f"stored {before.value:.6g}, now {now.value:.6g}, tolerance {allowed:.2g}"
            lines.append((key, f"{key}: {text}{_splits_that_differ(key, stored, new)}"))
        elif not abs((now.spread or 0) - (before.spread or 0)) <= 3 * allowed:
            text = f"its spread was {before.spread or 0:.6g}, and is {now.spread or 0:.6g}"
            lines.append((key, f"{key}: {text}"))
    return MovedCells(lines, compared, unmatched)


def is_within_reach(key: Key, stored: Results, new: Sequence[Results]) -> bool:
    """Whether runs that differ only in their rounding fall around the stored value, or on it."""
    before, found = stored.values[key], [run.values[key] for run in new if key in run.values]
    allowed = _tolerance(key, before, found[0], stored, new[0])
    parts = zip(before, zip(*found, strict=True), (allowed, 3 * allowed), strict=True)
    return all(
        min(each or 0 for each in now) - room <= (was or 0) <= max(each or 0 for each in now) + room
        for was, now, room in parts
    )


def _is_redefined(key: Key, stored: Results) -> bool:
    """Older runs counted a constant classifier as converged."""
    has_constants = bool(stored.cells.get(key[1:4], {}).get("constant"))
    return key.metric == "converged_pct" and has_constants and stored.record["format"] < 4


def _splits_that_differ(key: Key, *runs: Results) -> str:
    before, now = (run.cells.get(key[1:4], {}).get("splits", {}).get(key.metric) for run in runs)
    if not before or not now or len(before) != len(now):
        return ""
    count = sum(one != other for one, other in zip(before, now, strict=True))
    return f" (splits that differ: {count} of {len(now)})"


def _needs_test_rows(name: str) -> bool:
    metric = METRICS[name]
    return metric.is_on_test_rows or metric.field in ("majority_accuracy", "test_file_rows")


def _over_limit(key: Key, *runs: Results) -> bool:
    """Whether a cell that may time out did so, which depends on the machine's speed."""
    allowed = any(
        m.name == key.method and key.dataset in m.may_time_out for m in runs[0].config.methods
    )
    failures = (
        failure for run in runs for failure in run.cells.get(key[1:4], {}).get("failures", ())
    )
    return allowed and any(failure[0] == "timeout" for failure in failures)


def _tolerance(key: Key, before: Value, now: Value, stored: Results, new: Results) -> float:
    metric, size = METRICS[key.metric], max(abs(before.value), abs(now.value))
    if metric.kind == "data":
        return 1e-6 * size
    cell: dict[str, Any] = stored.cells.get(key[1:4]) or new.cells[key[1:4]]
    point = abs(metric.scale) / 100
    # Only the stored run can earn the wider tolerances: a solver that stops converging must fail.
    if cell["converged"] in (None, cell["fits"]):
        residual = stored.values.get(key._replace(metric="kkt"))
        loose = residual is not None and residual.value > _LOOSE_RESIDUAL
        one_row = 100 / cell["test_rows"] if cell.get("test_rows") else 0
        if metric.kind == "accuracy" or key.metric == "var":
            fits = 1 if key.metric in ("min_pct", "max_pct") else cell["fits"]
            return 1.001 * point * max(1 if loose else 0.3, one_row / fits)
        if metric.kind == "error":
            return 0.01 * size
        if metric.kind == "residual":
            return inf if max(before.value, now.value) < 1e-2 else size / 2
        if key.metric in _SHARES:
            return 100 / cell["fits"] if cell["fits"] >= 20 else 0
        return 2e-3 * size if key.metric == "objective" else (0.5 if loose else 0.25) * size + 2

    # A fit that has not converged stops wherever rounding has led it.
    if key.metric in ("min_pct", "max_pct", "var") or metric.kind == "residual":
        return inf
    noise = 4 * max(before.spread or 0, now.spread or 0) / sqrt(cell["repeats"])
    if metric.kind == "accuracy":
        return noise + point * (2 if cell["fits"] >= 20 else 15)
    return noise + (max(20, 100 / cell["fits"]) if key.metric in _SHARES else 0.5 * size)
