"""How long trials should take, from the times of like trials in earlier runs.

Compiling is in none of these times. They scale with the rows, and with their square for a kernel,
so a forecast for other data or another machine is only good to a factor of two or three.
"""

import json
from collections import Counter
from collections.abc import Iterable
from functools import cache
from math import log, prod
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from l01bench.resources import bundled
from l01bench.runner.datasets import LoadedData
from l01bench.trial.cell import Cell
from l01bench.trial_rows import Row

_CHOICES = "kernel", "loss", "solver", "start"
"""The parameters that make one estimator a different method."""


class Cost(NamedTuple):
    """An entry of `costs` in run.json."""

    kind: str
    method: str
    dataset: str
    tuning: bool
    """Whether it is one fit of a search, or else a trial without its search."""
    rows: int
    seconds: float


class Eta:
    """The seconds of one core that each cell's trials take."""

    def __init__(self, datasets: list[LoadedData], folder: Path | None = None) -> None:
        """The run in `folder` is a guide, as the bundled results are."""
        self._rows = {loaded.spec.title: loaded.rows for loaded in datasets}
        self._own = _by_kind([folder / "run.json"] if folder else [])
        self._expected: dict[Cell, float | None] = {}
        self._spent: dict[Cell, list[float]] = {}

    def see(self, cell: Cell, row: Row) -> None:
        if "trial_s" in row:
            spent = self._spent.setdefault(cell, [])
            spent.append(row["trial_s"])
            self._expected[cell] = fmean(spent)

    def seconds_left(self, waiting: Counter[Cell]) -> float:
        """A trial with no guide counts as the mean of those so far, searches and fits apart."""
        total = self.seconds(waiting)[0]
        for searches in (False, True):
            seen = [each for cell, each in self._spent.items() if cell.only_tunes is searches]
            unknown = (c for c in waiting if self._expected[c] is None and c.only_tunes is searches)
            if seen:
                mean = sum(map(sum, seen)) / sum(map(len, seen))
                total += mean * sum(waiting[cell] for cell in unknown)
        return total

    def seconds(self, waiting: Counter[Cell]) -> tuple[float, Counter[str]]:
        """For these trials, and how many of each method are left out for want of a guide."""
        total, untimed = 0.0, Counter[str]()
        for cell, count in waiting.items():
            if cell not in self._expected:
                self._expected[cell] = self._from_costs(cell)
            if (each := self._expected[cell]) is not None:
                total += count * each
            elif count:
                untimed[cell.method] += count
        return total, untimed

    def costs(self, done: Iterable[tuple[Cell, Row]]) -> list[dict[str, Any]]:
        """What a run leaves for later forecasts."""
        found: dict[tuple[Any, ...], list[float]] = {}
        for cell, row in done:
            for owner, tuning, rows, fits in self._work(cell) if "trial_s" in row else ():
                searching = row.get("tuning_s", 0.0)
                seconds = searching if tuning else row["trial_s"] - searching
                key = _kind(owner), owner.method, cell.dataset, tuning, rows
                found.setdefault(key, []).append(max(seconds, 0.0) / fits)
        means = {key: float(f"{fmean(values):.2g}") for key, values in found.items()}
        return [dict(zip(Cost._fields, (*key, mean), strict=True)) for key, mean in means.items()]

    def _work(self, cell: Cell) -> list[tuple[Cell, bool, int, int]]:
        """A trial's search and its own fit: whose they are, the rows of a fit, and how many."""
        split, rows = cell.split, self._rows[cell.dataset]
        if isinstance(split.size, tuple):
            rows = split.size[0]
        elif split.kind in ("holdout", "kfold"):
            rows = round(rows * (split.size or 1 - 1 / split.folds))
        work = [] if cell.only_tunes else [(cell, False, rows, 1)]
        owner, points = cell.tuner or cell, prod(map(len, cell.grid.values()))
        if points > 1:
            folds, most, budget, *_ = owner.effort
            on_fold = round(min(rows, most or rows) * (1 - 1 / folds))
            work.append((owner, True, on_fold, folds * min(points, budget or points)))
        return work

    def _from_costs(self, cell: Cell) -> float | None:
        total = 0.0
        for owner, tuning, rows, fits in self._work(cell):
            kind = _kind(owner)
            guides = [*self._own.get(kind, ()), *_bundled_costs().get(kind, ())]
            if not guides:
                return None
            guide = min(guides, key=lambda cost: _unlikeness(cost, owner, tuning, rows))
            has_kernel = "kernel" in (owner.factory.parameter_names() or ())
            power = 2 if has_kernel and owner.params.get("kernel") != "linear" else 1
            total += fits * guide.seconds * (rows / guide.rows) ** power
        return min(total, cell.time_limit or total)


def _unlikeness(cost: Cost, cell: Cell, tuning: bool, rows: int) -> float:
    """A factor of e in the rows counts 1."""
    others = cost.dataset != cell.dataset, cost.tuning != tuning, cost.method != cell.method
    return abs(log(max(rows, 1) / cost.rows)) + others[0] + others[1] + others[2] / 2


def _kind(cell: Cell) -> str:
    choices = (str(cell.params[name]) for name in _CHOICES if name in cell.params)
    return " ".join([cell.factory.target.rpartition(".")[2], *choices])


@cache
def _bundled_costs() -> dict[str, list[Cost]]:
    return _by_kind(sorted(bundled("results").rglob("run.json")))


def _by_kind(records: list[Path]) -> dict[str, list[Cost]]:
    """A record that is missing, old or damaged is no guide, and no reason to stop."""
    found: dict[str, list[Cost]] = {}
    for path in records:
        try:
            costs = [Cost(**each) for each in json.loads(path.read_bytes())["costs"]]
            for cost in costs:
                if cost.rows > 0 and cost.seconds >= 0:
                    found.setdefault(cost.kind, []).append(cost)
        except (OSError, ValueError, KeyError, TypeError):
            continue
    return found
