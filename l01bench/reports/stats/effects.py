"""A method's difference from one rival over many cells, beside the paper's own difference."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot, inf, nan

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.reports.stats.comparisons import Comparison
from l01bench.reports.stats.sizes import Scale, by_repeat, rescaled
from l01bench.reports.stats.t_tests import LEVEL, Difference, mean_of, paired, unpaired

Families = Sequence[Sequence[str]]
"""Data sets that count as one, such as nested ones."""
LEAST_DRAWS = 10
"""With fewer, their range says too little about where one more may fall."""


@dataclass(frozen=True)
class Effect:
    """In the terms of its scale. Against a bound, it is the measure itself."""

    scale: Scale
    mean: float
    margin: float
    """On these data sets."""
    margin_over_sets: float
    """For other data like them. It is infinite with fewer than three sets."""
    published: float | None
    rules_out: bool | None
    """Whether ours rules the published one out."""
    is_a_value: bool = False
    on_fewer: int = 0
    """The cells that the published one is over, if those are fewer than ours."""

    def text(self, value: float) -> str:
        return f"{value:.3g}" if self.is_a_value else self.scale.text(value)

    def with_ends(self) -> list[float]:
        """The mean and the ends of its interval, in points or as ratios."""
        margin = self.margin if self.margin < inf else nan
        return [self.scale.shown(self.mean + each) for each in (0, -margin, margin)]

    def interval(self, margin: float) -> str:
        ends = (self.text(self.mean + sign * margin) for sign in (-1, 1))
        return " to ".join(ends) if margin < inf else "–"

    def __str__(self) -> str:
        interval = self.interval(self.margin) if self.margin < inf else "no interval"
        return f"{self.text(self.mean)} ({interval})"

    @property
    def beside_paper(self) -> str:
        if self.published is None:
            return "–"
        cells = f" in {self.on_fewer} cell{'s' * (self.on_fewer > 1)}" * bool(self.on_fewer)
        return f"{self.text(self.published)}{cells}, {'not ' * (not self.rules_out)}ruled out"


def effects_of(by_rival: list[list[Comparison]], families: Families = ()) -> list[Effect]:
    """One for each rival. Each data set counts once, whatever its settings."""
    effects = []
    for cells in by_rival:
        each, shared = _by_dataset(cells), _in_paper(cells)
        # Bonferroni's level. Holm's are looser, and hold for tests but not for intervals.
        over_sets = _over_sets(each, families).margin(LEVEL / len(by_rival))
        here, (published, rules_out) = mean_of([*each.values()]), _against_paper(shared)
        origin = cells[0].bound or 0.0
        effects.append(Effect(
            cells[0].scale, origin + here.mean, here.margin(), over_sets,
            None if published is None else origin + published, rules_out,
            is_a_value=cells[0].bound is not None,
            on_fewer=len(shared) * (len(shared) < len(cells)),
        ))  # fmt: skip
    return effects


def _grouped(cells: list[Comparison]) -> dict[str, list[Comparison]]:
    groups: dict[str, list[Comparison]] = {}
    for cell in cells:
        groups.setdefault(cell.dataset, []).append(cell)
    return groups


def _by_dataset(cells: list[Comparison]) -> dict[str, Difference]:
    """A set's settings share their seeds, so they are averaged within each repeat."""
    found = {}
    for dataset, own in _grouped(cells).items():
        repeats = _each_repeat(own)
        is_paired = len(own) > 1 and len(repeats) > 1
        found[dataset] = paired(repeats, 0.0) if is_paired else mean_of([c.difference for c in own])
    return found


def _each_repeat(cells: list[Comparison]) -> np.ndarray:
    """The mean difference over the cells in each repeat that all of them have."""
    found = [by_repeat(cell.ours, cell.theirs, cell.metric, cell.scale) for cell in cells]
    shared = min(0 if each is None else len(each) for each in found)
    if not shared:
        return np.zeros(0)
    means = np.mean([each[:shared] for each in found if each is not None], axis=0)
    return means[~np.isnan(means)]


def _over_sets(by_dataset: dict[str, Difference], families: Families) -> Difference:
    means: dict[str, list[float]] = {}
    for dataset, each in by_dataset.items():
        first = next((family[0] for family in families if dataset in family), dataset)
        means.setdefault(first, []).append(each.mean)
    values = np.array([np.mean(each) for each in means.values()])
    return paired(values, 0.0) if len(values) > 2 else Difference(float(values.mean()), inf)


def _in_paper(cells: list[Comparison]) -> list[Comparison]:
    """Those that the paper prints. A time that is printed as zero has no ratio."""
    is_timed = METRICS[cells[0].metric].kind == "time"
    return [c for c in cells if c.in_paper and (not is_timed or all(s.mean for s in c.in_paper))]


def _against_paper(cells: list[Comparison]) -> tuple[float | None, bool | None]:
    """This allows for the paper's own noise, where it gives that."""
    if not cells:
        return None, None
    scale, is_timed = cells[0].scale, METRICS[cells[0].metric].kind == "time"

    def in_paper(cell: Comparison) -> Difference:
        assert cell.in_paper
        return unpaired(*(rescaled(side, scale) for side in cell.in_paper))

    theirs = mean_of([mean_of([*map(in_paper, own)]) for own in _grouped(cells).values()])
    ours, draws = mean_of([*_by_dataset(cells).values()]), _each_repeat(cells)
    is_one_draw = all(cell.in_paper and cell.in_paper[0].repeats == 1 for cell in cells)
    if is_one_draw and not is_timed and len(draws) >= LEAST_DRAWS:
        is_outside = not draws.min() <= theirs.mean <= draws.max()
    else:
        is_outside = abs(theirs.mean - ours.mean) > hypot(ours.margin(), theirs.margin())
    return theirs.mean, bool(is_outside and abs(theirs.mean - ours.mean) >= scale.least)
