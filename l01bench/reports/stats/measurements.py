"""A cell's measurements, as a run holds them or as its paper prints them."""

from collections.abc import Callable

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.reports.results import CellNames, Results
from l01bench.reports.stats.t_tests import Measurements

Lookup = Callable[[Results, CellNames, str], Measurements | None]


def measured(run: Results, names: CellNames, metric: str) -> Measurements | None:
    """With a value for each split, and the overlap that a test about new rows must allow for."""
    value = run.value(*names, metric)
    if value is None or names not in run.cells:
        return None
    cell = run.cells[names]
    splits = cell.get("splits", {}).get(metric)
    # Overlap inflates the evidence on accuracy for new rows. A time or a count is just measured.
    overlap = cell.get("overlap", 0.0) if METRICS[metric].is_on_test_rows else 0.0
    return Measurements(*value, cell["repeats"], splits and np.array(splits, float), overlap)


def repeated(run: Results, names: CellNames, metric: str) -> Measurements | None:
    """With a value for each repeat, which is the mean of its folds.

    For a standard deviation those are the accuracies that it is taken over.
    """
    sample = measured(run, names, metric)
    if sample is None:
        return None
    protocol, data = run.config.protocol, run.record["data"].get(names[0], {})
    splits = sample.splits
    if METRICS[metric].is_spread and (scores := measured(run, names, "mean_pct")):
        splits = None if scores.splits is None else scores.splits / 100
    if splits is not None and protocol.kind == "kfold":
        splits = splits.reshape(-1, protocol.folds).mean(axis=1)
    exact = bool(data.get("one_split") or data.get("test_file_rows"))
    exact |= protocol.kind == "whole" and data.get("generated") is False
    return sample._replace(splits=splits, overlap=0.0, exact=exact)


def printed(run: Results, names: CellNames, metric: str) -> Measurements | None:
    paper = run.config.paper
    figures, cell = run.printed, (*names[:2], run.config.printed_name(names[2]))
    value, deviation = figures.get((*cell, metric)), figures.get((*cell, "var"))
    if value is None or paper is None:
        return None
    if metric == "mean_pct" and deviation:  # Li and Song print it apart, as a fraction
        value = value._replace(spread=100 * deviation.value)
    return Measurements(*value, paper.repeats, exact=True)


def time_limit_passed(run: Results, names: CellNames) -> float | None:
    """The limit, if this cell was stopped at it."""
    if not any(failure[0] == "timeout" for failure in run.cells.get(names, {}).get("failures", ())):
        return None
    method = next(each for each in run.config.methods if each.name == names[2])
    return method.time_limit or run.config.time_limit
