"""A cell's measurements, in the form that the run's question needs."""

from enum import StrEnum

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Config
from l01bench.reports.results import CellNames, Results
from l01bench.reports.stats.t_tests import LEVEL, Measurements


class Question(StrEnum):
    """What a run's intervals are about. Each value can open a sentence."""

    SAME_DATA = "On these data"
    NEW_ROWS = "For new rows"


def question_of(config: Config) -> Question:
    asks_for_new_rows = config.rank_by or any(table.interval for table in config.tables)
    return Question.NEW_ROWS if asks_for_new_rows else Question.SAME_DATA


def measured(run: Results, names: CellNames, metric: str) -> Measurements | None:
    """As the run's question needs them. A time or a count is just measured, whatever is asked."""
    about = METRICS[metric]
    if question_of(run.config) is Question.NEW_ROWS and about.is_on_test_rows:
        return (by_repeat if about.is_spread else by_split)(run, names, metric)
    return by_repeat(run, names, metric)


def by_split(run: Results, names: CellNames, metric: str) -> Measurements | None:
    """For new rows: a value for each split, and what the splits' shared rows cost in certainty."""
    value = run.value(*names, metric)
    if value is None or names not in run.cells:
        return None
    cell, about = run.cells[names], METRICS[metric]
    splits = cell.get("splits", {}).get(metric)
    found = Measurements(*value, cell["repeats"], np.array(splits, float) if splits else None)
    if not (about.is_on_test_rows and cell.get("overlap")):
        return found
    if about.is_of_amounts:
        return found._replace(overlap=cell["overlap"])
    rows = run.record["data"].get(names[0], {}).get("rows", np.inf)
    return found._replace(overlap=cell["overlap"], least_margin=abs(about.scale) * unseen(rows))


def by_repeat(run: Results, names: CellNames, metric: str) -> Measurements | None:
    """On these data, given which repeats are independent. A repeat is the mean of its folds.

    For a standard deviation the values are the accuracies that it is taken over.
    """
    found = by_split(run, names, metric)
    if found is None:
        return None
    protocol, data = run.config.protocol, run.record["data"].get(names[0], {})
    splits = found.splits
    if METRICS[metric].is_spread and (scores := by_split(run, names, "mean_pct")):
        splits = None if scores.splits is None else scores.splits / 100
    if splits is not None and protocol.kind == "kfold":
        splits = splits.reshape(-1, protocol.folds).mean(axis=1)
    exact = bool(data.get("one_split") or data.get("test_file_rows"))
    exact |= protocol.kind == "whole" and data.get("generated") is False
    return Measurements(found.mean, found.spread, found.repeats, splits, exact=exact)


def unseen(rows: float) -> float:
    """The largest share of new rows that may be of a kind of which these rows hold none.

    It is the upper end of Clopper and Pearson's interval for a count of zero.
    """
    return float(1 - (LEVEL / 2) ** (1 / rows))
