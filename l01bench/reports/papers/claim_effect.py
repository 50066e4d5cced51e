"""The one figure that stands for a claim against a rival: ours, its interval, and the paper's."""

from dataclasses import dataclass, replace
from math import inf
from statistics import fmean
from typing import TypeVar

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim
from l01bench.reports.papers.claim_cells import ClaimCell, direction
from l01bench.reports.stats.paired import Effect, Families, by_dataset, effect_of
from l01bench.reports.stats.t_tests import LEVEL

T = TypeVar("T")


@dataclass(frozen=True)
class ClaimEffect(Effect):
    """With the paper's own difference. Against a bound, both are the measure itself."""

    metric: str
    published: float | None
    sets_in_paper: int
    """The data sets that the published one is over, if those are fewer than ours. Else 0."""
    is_a_value: bool

    def text(self, value: float) -> str:
        if not self.is_a_value:
            return self.scale.text(value)
        return f"{value:.3g}{'%' * (abs(METRICS[self.metric].scale) == 100)}"

    def ends(self, margin: float) -> tuple[float, float]:
        """An interval stops where the measure does, as an accuracy at 100%."""
        low, high = METRICS[self.metric].limits if self.is_a_value else (-inf, inf)
        return max(self.mean - margin, low), min(self.mean + margin, high)

    def __str__(self) -> str:
        return super().__str__() if self.margin else self.text(self.mean)

    @property
    def beside_paper(self) -> str:
        if self.published is None:
            return "–"
        count = self.sets_in_paper
        return self.text(self.published) + f" on {count} set{'s' * (count > 1)}" * bool(count)


def deciding(worst_first: list[T], quantifier: str) -> T:
    """The one on which a statement about all, most or some of them turns."""
    places = {"all": 0, "some": -1, "draws": -1}
    return worst_first[places.get(quantifier, (len(worst_first) - 1) // 2)]


def claim_effect(
    claim: Claim, cells: list[ClaimCell], rivals: int, families: Families
) -> ClaimEffect:
    """A mean over the cells. Against a bound it is the deciding cell, which a mean could belie."""
    if is_a_value := cells[0].bound is not None:
        cells = [deciding(sorted(cells, key=lambda c: direction(claim) * c.ours.mean), claim.where)]
    ours, origin = effect_of(cells, LEVEL, rivals, families), cells[0].bound or 0.0
    groups = by_dataset(_in_paper(cells)).values()
    published = [fmean(map(_published_difference, own)) for own in groups]
    return ClaimEffect(
        **vars(replace(ours, mean=origin + ours.mean)),
        metric=cells[0].metric,
        published=origin + fmean(published) if published else None,
        sets_in_paper=len(published) * (len(published) < len(by_dataset(cells))),
        is_a_value=is_a_value,
    )


def _in_paper(cells: list[ClaimCell]) -> list[ClaimCell]:
    """Those that the paper prints. A time that is printed as zero has no ratio."""
    is_timed = METRICS[cells[0].metric].kind == "time"
    return [c for c in cells if c.in_paper and (not is_timed or all(s.mean for s in c.in_paper))]


def _published_difference(cell: ClaimCell) -> float:
    assert cell.in_paper
    own, other = cell.scale.of(np.array([side.mean for side in cell.in_paper]))
    return float(own - other)
