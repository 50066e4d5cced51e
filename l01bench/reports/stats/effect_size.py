"""How large a difference between two methods is, and whether that is large enough to count."""

from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from math import exp, log
from typing import Any, NamedTuple

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.reports.stats.t_tests import Measurements

TIME_TIE = 1.5
"""Times within this ratio of each other are a tie, here and in the benchmarks."""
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

    def of(self, values: Any) -> Any:
        """A metric's values on this scale. Negative ones, such as a QP's, keep their order."""
        if self.floor is None:
            return self.unit * values
        size = np.log(np.maximum(np.abs(values), self.floor))
        return np.where(values < 0, 2 * log(self.floor) - size, size)

    def shown(self, difference: float) -> float:
        return exp(min(difference, 700)) if self.is_ratio else difference

    def text(self, difference: float) -> str:
        value = self.shown(difference)
        if self.is_ratio:
            return f"{value:,.0f}×" if value >= 99.95 else f"{value:#.3g}×"
        return f"{round(value, 1) + 0.0:+.1f}".replace("-", "−")

    def outcome(self, lead: float, margin: float, lead_of_means: float) -> Outcome:
        """A lead counts only if the two means that a table shows are in the same order."""
        if abs(lead) > margin and abs(lead) >= self.least - _ROUNDING and lead * lead_of_means > 0:
            return Outcome.AHEAD if lead > 0 else Outcome.BEHIND
        return Outcome.EQUAL if abs(lead) + margin <= self.within else Outcome.OPEN


POINTS = EffectScale(0.5, 1.0)


def scale_of(metric: str) -> EffectScale:
    about = METRICS[metric]
    if about.kind == "time":
        return EffectScale(log(TIME_TIE), log(TIME_TIE), floor=1e-9)
    if about.kind == "accuracy" or about.is_spread or abs(about.scale) == 100:
        return POINTS._replace(unit=100 / abs(about.scale))
    if about.kind == "error":
        return EffectScale(log(1.01), log(1.02), floor=1e-300)
    if about.field in ("objective", "lower_bound"):
        return EffectScale(log(1.005), log(1.01), floor=1e-300)
    return EffectScale(log(1.05), log(1.1), floor=1.0 if about.kind == "count" else 1e-300)


def rescaled(values: Measurements, scale: EffectScale) -> Measurements:
    """Without the splits, since a ratio's go onto its scale only once they are paired."""
    slope = scale.unit if scale.floor is None else 1 / max(abs(values.mean), scale.floor)
    return values._replace(
        mean=float(scale.of(values.mean)),
        spread=values.spread and slope * values.spread,
        splits=None,
        least_margin=slope * values.least_margin,
    )
