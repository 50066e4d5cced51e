"""From two methods' scores on the same splits to their difference, with its interval.

Claims, contrasts, leaderboards and added methods all get theirs from `difference`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import inf, log, nan
from statistics import fmean
from typing import TypeVar

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Contrast, Selection
from l01bench.config.settings import settings_of
from l01bench.reports.results import CellNames, Results
from l01bench.reports.stats.effect_size import EffectScale, Outcome, rescaled, scale_of
from l01bench.reports.stats.measurements import measured
from l01bench.reports.stats.t_tests import (
    LEVEL,
    Difference,
    Measurements,
    mean_of,
    paired_t,
    welch_t,
)

Families = Sequence[Sequence[str]]
"""Data sets that count as one, such as nested ones."""
_ONE_TIMING = log(1.25)
"""The margin of a ratio of times that was measured once."""
_LEAST_SETS = 3
_WIDEST_RATIO = log(100) / 2
"""An interval for other data that spans more than a hundredfold says nothing, and is left out."""


@dataclass(frozen=True)
class Comparison:
    """A method against one rival in one cell."""

    dataset: str
    setting: str
    method: str
    rival: str
    metric: str
    ours: Measurements
    theirs: Measurements

    @property
    def scale(self) -> EffectScale:
        return scale_of(self.metric)

    @cached_property
    def sides(self) -> tuple[Measurements, Measurements]:
        return rescaled(self.ours, self.scale), rescaled(self.theirs, self.scale)


def compare(run: Results, names: CellNames, rival: str, metric: str) -> Comparison | None:
    """None unless both have a value, and for a time both on one machine."""
    cells = names, (*names[:2], rival)
    ours, theirs = (measured(run, cell, metric) for cell in cells)
    if ours and theirs and run.on_one_clock(cells, metric):
        return Comparison(*names, rival, metric, ours, theirs)
    return None


def against_rivals(
    run: Results, method: str, metric: str, selection: Selection
) -> dict[str, list[Comparison]]:
    """By the rival, in the selected cells that both have. A rival with none is left out."""
    places = [*product(run.record["data"], (each.label for each in settings_of(run.config)))]
    found = {
        rival: [
            cell
            for dataset, setting in places
            if selection.covers(dataset, setting, rival)
            and (cell := compare(run, (dataset, setting, method), rival, metric))
        ]
        for rival in (each.name for each in run.config.methods if each.name != method)
    }
    return {rival: cells for rival, cells in found.items() if cells}


def families_of(run: Results) -> Families:
    return run.config.paper.families if run.config.paper else ()


def difference(cells: Sequence[Comparison]) -> Difference:
    """The method less its rival on one data set, as a mean over these settings of it.

    The measurements carry the run's question: for new rows, their overlap widens the interval.
    Its error is infinite where one split says nothing of another.
    """
    values, sides = split_by_split(cells), [side for cell in cells for side in cell.sides]
    if len(cells) > 1 and len(values) < 2:
        return mean_of([difference([cell]) for cell in cells])
    overlap = max(side.overlap for side in sides)
    found = paired_t(values, overlap) if len(values) else welch_t(*sides)
    if found.freedom < inf:
        return found.widened_to(max(side.least_margin for side in sides))
    if METRICS[cells[0].metric].kind == "time":
        return found.widened_to(_ONE_TIMING)
    return found if all(side.exact for side in sides) else Difference(found.mean, inf)


def split_by_split(cells: Sequence[Comparison]) -> np.ndarray:
    """The mean difference on each split that all have. A data set's settings share their seeds."""
    found = [_differences(cell) for cell in cells]
    shared = min(map(len, found))
    means = np.mean([each[:shared] for each in found], axis=0)
    return means[~np.isnan(means)]


def _differences(cell: Comparison) -> np.ndarray:
    """With NaN where either side has no value."""
    first, second = cell.ours.splits, cell.theirs.splits
    if first is None or second is None:
        return np.zeros(0)
    values, scale = np.array([first[: len(second)], second[: len(first)]], float), cell.scale
    both = ~np.isnan(values).any(axis=0)
    if METRICS[cell.metric].is_spread:
        if both.sum() < 3:
            return np.zeros(0)
        values[:, both] = [_pseudo_deviations(scale.of(side[both])) for side in values]
    elif scale.is_ratio and both.sum() > 1:
        values[:, both] = [_about_the_mean(side[both], scale) for side in values]
    else:
        values = scale.of(values)
    return values[0] - values[1]


def _about_the_mean(values: np.ndarray, scale: EffectScale) -> np.ndarray:
    """The logarithm's tangent at the mean (the delta method), so that a ratio is of two means."""
    mean = values.mean()
    return scale.of(mean) + (values - mean) / max(abs(mean), scale.floor or 0.0)


def _pseudo_deviations(values: np.ndarray) -> np.ndarray:
    """The jackknife's stand-ins, whose mean is the standard deviation and which can be paired."""
    count, squares = len(values), (values - values.mean()) ** 2
    without = np.sqrt(np.maximum(squares.sum() - squares * count / (count - 1), 0) / (count - 2))
    return values.std(ddof=1) + (count - 1) * (without.mean() - without)


@dataclass(frozen=True)
class Effect:
    """A method's difference from one rival over one or more cells, in the terms of its scale."""

    scale: EffectScale
    mean: float
    margin: float
    """For the run's question, on these data sets."""
    margin_over_sets: float
    """For other data sets like them. It is infinite if they are too few to tell."""
    of_means: float
    """The difference between the tables' means, whichever splits each is over."""

    def outcome(self, better: str = "higher") -> Outcome:
        sign = 1 if better == "higher" else -1
        return self.scale.outcome(sign * self.mean, self.margin, sign * self.of_means)

    def text(self, value: float) -> str:
        return self.scale.text(value)

    def with_ends(self) -> list[float]:
        """The mean and the ends of its interval, in points or as ratios."""
        margin = self.margin if self.margin < inf else nan
        return [self.scale.shown(self.mean + each) for each in (0, -margin, margin)]

    def ends(self, margin: float) -> tuple[float, float]:
        return self.mean - margin, self.mean + margin

    def interval(self, margin: float) -> str:
        return " to ".join(map(self.text, self.ends(margin))) if margin < inf else "–"

    def __str__(self) -> str:
        interval = self.interval(self.margin) if self.margin < inf else "no interval"
        return f"{self.text(self.mean)} ({interval})"


def effect_of(
    cells: Sequence[Comparison], level: float = LEVEL, rivals: int = 1, families: Families = ()
) -> Effect:
    """Each data set counts once, whatever its settings.

    The intervals for other data sets hold together over this many rivals, at Bonferroni's level.
    """
    groups = by_dataset(cells)
    each = {dataset: difference(own) for dataset, own in groups.items()}
    here = mean_of([*each.values()])
    of_means = fmean(map(_of_means, groups.values()))
    over_sets = _over_sets(each, families).margin(LEVEL / rivals)
    if over_sets > (_WIDEST_RATIO if cells[0].scale.is_ratio else 100):
        over_sets = inf
    return Effect(cells[0].scale, here.mean, here.margin(level), over_sets, of_means)


_Comparison = TypeVar("_Comparison", bound=Comparison)


def by_dataset(cells: Sequence[_Comparison]) -> dict[str, list[_Comparison]]:
    groups: dict[str, list[_Comparison]] = {}
    for cell in cells:
        groups.setdefault(cell.dataset, []).append(cell)
    return groups


def on_each_set(cells: Sequence[Comparison], families: Families = ()) -> np.ndarray:
    """The difference between the tables' means, which a reader can work out from them."""
    return _by_family({name: _of_means(own) for name, own in by_dataset(cells).items()}, families)


def _of_means(cells: Sequence[Comparison]) -> float:
    return fmean(cell.sides[0].mean - cell.sides[1].mean for cell in cells)


def _by_family(differences: dict[str, float], families: Families) -> np.ndarray:
    means: dict[str, list[float]] = {}
    for dataset, each in differences.items():
        first = next((family[0] for family in families if dataset in family), dataset)
        means.setdefault(first, []).append(each)
    return np.array([fmean(each) for each in means.values()])


def _over_sets(differences: dict[str, Difference], families: Families) -> Difference:
    values = _by_family({dataset: each.mean for dataset, each in differences.items()}, families)
    return paired_t(values) if len(values) >= _LEAST_SETS else Difference(values.mean(), inf)


@dataclass(frozen=True)
class Contrasted:
    """One pair of a contrast in one setting."""

    cells: dict[str, Comparison]
    """By data set."""
    each: dict[str, Effect]
    overall: Effect | None


def contrasted(run: Results, contrast: Contrast) -> dict[str, list[Contrasted]]:
    """For each setting, an entry for each pair."""
    families = families_of(run)

    def one(setting: str, method: str, rival: str) -> Contrasted:
        cells = {
            dataset: cell
            for dataset in contrast.datasets or run.record["data"]
            if (cell := compare(run, (dataset, setting, method), rival, contrast.metric))
        }
        each = {dataset: effect_of([cell]) for dataset, cell in cells.items()}
        rivals, own = len(contrast.pairs), [*cells.values()]
        return Contrasted(cells, each, effect_of(own, LEVEL, rivals, families) if own else None)

    settings = contrast.settings or [setting.label for setting in settings_of(run.config)]
    return {setting: [one(setting, *pair) for pair in contrast.pairs] for setting in settings}
