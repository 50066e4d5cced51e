"""From a run's rows to its results."""

import platform
from collections import Counter
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from l01bench import __version__
from l01bench.config.metrics import METRICS, is_constant
from l01bench.config.schema import Config
from l01bench.reports.results import (
    NO_TABLE,
    Key,
    Results,
    Value,
    Values,
    kept_by_split,
    wanted_values,
)
from l01bench.runner.plan import Plan
from l01bench.runner.reuse_stored import StoredRivals
from l01bench.system.machine import processor, usable_cores
from l01bench.trial.cell import is_pick
from l01bench.trial_rows import RUN_FORMAT, Row, names_of

_LIBRARIES = ("numpy", "scipy", "numba", "scikit-learn", "libsvm-official")
Groups = dict[tuple[str, str, str], list[Row]]


def summarise(plan: Plan, rows: list[Row]) -> Results:
    experiment, config, taken = plan.experiment, plan.experiment.config, plan.stored_rivals
    data = {loaded.spec.title: loaded.describe(config) for loaded in plan.datasets}
    stored = taken.stored.cells if taken.stored else {}
    borrowed = {n: cell | {"borrowed": True} for n, cell in stored.items() if n in taken.cells}
    groups: Groups = {names: [] for names in borrowed}
    for row in rows:
        groups.setdefault(names_of(row), []).append(row)
    record = {
        "format": RUN_FORMAT,
        "profile": experiment.profile,
        "config": config.plain(),
        "data": data,
        "missing": list(plan.missing),
        "cells": [
            borrowed.get(n) or _cell_record(config, data, n, own) for n, own in groups.items()
        ],
        **machine(),
    }
    _note_processors(record, groups)
    joining = {
        "joins": experiment.joins,
        "borrowed_cpu": borrowed and taken.stored and taken.stored.record["cpu"],
        "not_borrowed": taken.reasons(),
    }
    record |= {key: value for key, value in joining.items() if value}
    return Results(config, record, _values(config, data, groups, taken), plan.own_figures)


def _note_processors(record: dict[str, Any], groups: Groups) -> None:
    """`cpu` becomes that of most trials, and a cell that ran on any other lists its own."""
    counts = Counter(row["cpu"] for rows in groups.values() for row in rows if "cpu" in row)
    if counts:
        record |= {"cpu": counts.most_common(1)[0][0], "cpus": dict(counts)}
    for cell, rows in zip(record["cells"], groups.values(), strict=True):
        own = sorted({row["cpu"] for row in rows if "cpu" in row})
        if own not in ([], [record["cpu"]]) and "borrowed" not in cell:
            cell["cpus"] = own


def machine() -> dict[str, Any]:
    versions = {"l01bench": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(PackageNotFoundError):
            versions[library] = version(library)
    cpu, cores = processor(), usable_cores()
    return {"versions": versions, "cpu": cpu, "cores": cores, "threads_per_trial": 1}


def _cell_record(
    config: Config, data: dict[str, dict[str, Any]], names: tuple[str, str, str], rows: list[Row]
) -> dict[str, Any]:
    scored = _scored(rows)
    flags = [row["converged"] for row in scored if "converged" in row]
    failures = Counter((row["status"], row["error"]) for row in rows if row["status"] != "ok")
    record = dict(zip(("dataset", "setting", "method"), names, strict=True)) | {
        "fits": len(scored),
        "repeats": len({row["repeat"] for row in scored}),
        "converged": sum(flags) if flags else None,
        "stopped": dict(Counter(r.get("stopped", "") for r in scored if _stopped_short(r))),
        "constant": sum(map(is_constant, scored)),
        "converged_constant": sum(is_constant(row) for row in scored if row.get("converged")),
        "test_rows": min((row["test_rows"] or 0 for row in scored), default=0),
        "skipped": sum(row.get("skipped", 0) for row in rows),
        "failures": [[status, error, count] for (status, error), count in failures.items()],
        "overlap": _overlap(config, data[names[0]], scored),
        "picks": _picks(config, names[2], rows),
        "suspects": _suspects(rows),
        "unlisted": sorted({file for row in rows for file in row.get("unlisted", ())}),
        "splits": _splits(kept_by_split(config), rows) if scored else {},
        "against_majority": _against_majority(scored),
        "confusion": _confusion(scored) if config.rank_by else [],
    }
    always = ("setting", "fits", "repeats", "converged")
    return {name: value for name, value in record.items() if value or name in always}


def _stopped_short(row: Row) -> bool:
    """By the model's `converged_`, or if it has none by scikit-learn's warning."""
    if "converged" in row:
        return not row["converged"]
    return any(kind.endswith("ConvergenceWarning") for kind in row.get("warnings", ()))


def _overlap(config: Config, data: dict[str, Any], rows: list[Row]) -> float:
    """Test rows over training rows, where the splits share rows. Fresh draws share none."""
    if not rows or (data["generated"] and config.protocol.kind != "kfold"):
        return 0.0
    rows = rows if "group" in data else rows[:1]  # whole groups make splits of unequal sizes
    return _rounded(sum(r["test_rows"] or 0 for r in rows) / sum(r["train_rows"] for r in rows))


def _picks(config: Config, method: str, rows: list[Row]) -> dict[str, list[int]]:
    """For each tuned parameter, how often each value of its grid was picked."""
    grid = next(each.tune for each in config.methods if each.name == method)
    chosen = [row["chosen"] for row in rows if "chosen" in row]
    return {
        name: [sum(is_pick(value, params[name]) for params in chosen) for value in values]
        for name, values in grid.items()
        if chosen and name in chosen[0]
    }


def _suspects(rows: list[Row]) -> list[dict[str, Any]]:
    pooled = next((row.get("chosen") for row in rows if row.get("search")), None)
    return [
        {name: row[name] for name in ("repeat", "fold", "suspect")}
        | {name: _rounded(row[name]) for name in ("tuning_score", "test_score")}
        | {"chosen": row.get("chosen", pooled)}
        for row in _scored(rows)
        if "suspect" in row
    ]


def _against_majority(rows: list[Row]) -> list[float]:
    """The mean test accuracy, and that of always answering the largest class."""
    found = [METRICS[metric].of(rows) for metric in ("mean_pct", "majority_pct")]
    return [_rounded(each[0]) for each in found if each] if all(found) else []


def _confusion(rows: list[Row]) -> list[list[Any]]:
    """Each true class and answer, with its test rows over all the splits."""
    totals: Counter[tuple[str, str]] = Counter()
    for row in rows:
        totals.update({(true, answer): count for true, answer, count in row.get("confusion", ())})
    return [[*pair, count] for pair, count in sorted(totals.items())]


def _splits(metrics: list[str], rows: list[Row]) -> dict[str, list[float | None]]:
    """Each split's own value, in the plan's order, so that methods can be compared in pairs."""
    fits = [row for row in rows if not row.get("search")]
    found = {metric: [METRICS[metric].of([row]) for row in fits] for metric in metrics}
    digits = {metric: 3 if METRICS[metric].kind == "time" else 7 for metric in metrics}
    return {
        metric: [value and float(f"{value[0]:.{digits[metric]}g}") for value in values]
        for metric, values in found.items()
        if any(values)
    }


def _scored(rows: list[Row]) -> list[Row]:
    """The fits that count. After a time-out none do: those that finished are the easy ones."""
    if any(row["status"] == "timeout" for row in rows):
        return []
    return [row for row in rows if row["status"] == "ok" and not row.get("search")]


def _values(
    config: Config, data: dict[str, dict[str, Any]], groups: Groups, taken: StoredRivals
) -> Values:
    values: Values = {}
    held = set()
    for table, selection, metrics in wanted_values(config):
        about_data = all(METRICS[metric].kind == "data" for metric in metrics)
        for names, rows in groups.items():
            if not selection.covers(*names):
                continue
            scored = _scored(rows)
            for metric in metrics:
                key = Key(table, *((names[0], "", "") if about_data else names), metric)
                field = METRICS[metric].field
                if key in values or (table == NO_TABLE and key[1:] in held):
                    continue
                described = [{"repeat": 0, field: data[names[0]].get(field)}]
                found = METRICS[metric].of(described if field in data[names[0]] else scored)
                if taken.stored and names in taken.cells and not found:
                    found = taken.stored.value(*names, metric)
                if found:
                    # Rounded as in table.csv, so that a stored run and a live one agree.
                    value, spread = found
                    values[key] = Value(_rounded(value), spread and _rounded(spread))
                    held.add(key[1:])
    return values


def _rounded(value: float) -> float:
    return float(f"{value:.8g}")
