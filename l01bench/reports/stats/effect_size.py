"""How large a difference between two methods is, and whether that is large enough to count."""

from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.reports.stats.t_tests import LEVEL, Difference, Measurements, paired_t, welch_t

_ONE_TIMING = log(1.25)
"""The margin of a ratio of times that was measured once."""
_ROUNDING = 1e-9


class Outcome(StrEnum):
    AHEAD = "ahead"
    BEHIND = "behind"
    EQUAL = "equal"
    OPEN = "open"


def counted(outcomes: Iterable[Outcome]) -> str:
    counts = Counter(outcomes)
    return ", ".join(f"{counts[outcome]} {outcome}" for outcome in Outcome if counts[outcome])


class EffectScale(NamedTuple):
    """Accuracies are compared in points, and most other things by the logarithm of their ratio."""

    least: float
    """The smallest difference that counts as a lead."""
    within: float
    """Two methods are equal if the whole interval is this near to zero."""
    unit: float = 1.0
    floor: float | None = None
    """For a ratio: what stands for a value of zero."""

    @property
    def is_ratio(self) -> bool:
        return self.floor is not None

    def shown(self, difference: float) -> float:
        return exp(min(difference, 700)) if self.is_ratio else difference

    def text(self, difference: float) -> str:
        value = self.shown(difference)
        if self.is_ratio:
            return f"{value:,.0f}×" if value >= 100 else f"{value:#.3g}×"
        return f"{round(value, 1) + 0.0:+.1f}".replace("-", "−")

    def outcome(self, lead: float, margin: float) -> Outcome:
        if abs(lead) > margin and abs(lead) >= self.least - _ROUNDING:
            return Outcome.AHEAD if lead > 0 else Outcome.BEHIND
        return Outcome.EQUAL if abs(lead) + margin <= self.within else Outcome.OPEN


POINTS = EffectScale(0.5, 1.0)


def scale_of(metric: str) -> EffectScale:
    about = METRICS[metric]
    if about.kind == "time":
        return EffectScale(log(1.1), log(1.25), floor=1e-9)
    if about.kind == "accuracy" or about.is_spread or abs(about.scale) == 100:
        return POINTS._replace(unit=100 / abs(about.scale))
    if about.field in ("objective", "lower_bound"):
        return EffectScale(log(1.005), log(1.01), floor=1e-300)
    return EffectScale(log(1.05), log(1.1), floor=1.0 if about.kind == "count" else 1e-300)


def rescaled(sample: Measurements, scale: EffectScale) -> Measurements:
    if scale.floor is None:
        splits = None if sample.splits is None else scale.unit * sample.splits
        spread = sample.spread and scale.unit * sample.spread
        return sample._replace(mean=scale.unit * sample.mean, spread=spread, splits=splits)
    mean = max(sample.mean, scale.floor)
    splits = None if sample.splits is None else np.log(np.maximum(sample.splits, scale.floor))
    spread = sample.spread and sample.spread / mean
    return sample._replace(mean=log(mean), spread=spread, splits=splits)


def by_repeat(
    first: Measurements, second: Measurements, metric: str, scale: EffectScale
) -> np.ndarray | None:
    """First less second in each repeat that both have, with NaN where either has no value."""
    if first.splits is None or second.splits is None:
        return None
    shared = min(len(first.splits), len(second.splits))
    sides = [
        rescaled(each._replace(splits=each.splits[:shared]), scale)
        for each in (first, second)
        if each.splits is not None
    ]
    values = np.array([side.splits for side in sides])
    both = ~np.isnan(values).any(axis=0)
    if not both.any() or (METRICS[metric].is_spread and both.sum() < 3):
        return None
    if METRICS[metric].is_spread:
        values[:, both] = [_pseudo_deviations(side[both]) for side in values]
    return values[0] - values[1]


def _pseudo_deviations(values: np.ndarray) -> np.ndarray:
    """The jackknife's stand-ins, whose mean is the standard deviation and which can be paired."""
    count, squares = len(values), (values - values.mean()) ** 2
    without = np.sqrt(np.maximum(squares.sum() - squares * count / (count - 1), 0) / (count - 2))
    return values.std(ddof=1) + (count - 1) * (without.mean() - without)


def difference_in(
    first: Measurements, second: Measurements, metric: str, scale: EffectScale
) -> Difference:
    """Given the data, repeats are independent, so this is a plain t interval."""
    differences = by_repeat(first, second, metric, scale)
    if differences is None:
        found = welch_t(rescaled(first, scale), rescaled(second, scale))
    else:
        found = paired_t(differences[~np.isnan(differences)], 0.0)
    if found.freedom < inf:
        return found
    if METRICS[metric].kind == "time":
        return Difference(found.mean, _ONE_TIMING / Difference(0, 1).margin(LEVEL))
    return found if first.exact and second.exact else Difference(found.mean, inf)
