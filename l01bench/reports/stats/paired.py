"""From two methods' scores on the same splits to their difference, with its interval."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import hypot, inf, nan
from typing import NamedTuple

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim, Contrast
from l01bench.config.settings import Setting, settings_of
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import (
    EffectScale,
    Outcome,
    by_repeat,
    difference_in,
    rescaled,
    scale_of,
)
from l01bench.reports.stats.measurements import Lookup, printed, repeated, time_limit_passed
from l01bench.reports.stats.t_tests import (
    LEVEL,
    Difference,
    Measurements,
    mean_of,
    paired_t,
    welch_t,
)

_AS_IT_IS = EffectScale(0.0, 0.0)


class Comparison(NamedTuple):
    experiment: str
    dataset: str
    setting: str
    method: str
    rival: str
    metric: str
    ours: Measurements
    theirs: Measurements
    """The rival's sample, or the claim's bound."""
    censored: bool = False
    """Whether the rival was stopped at a time limit, which then stands for its time."""
    bound: float | None = None
    in_paper: tuple[Measurements, Measurements] | None = None
    """The paper's figures for the two."""

    @property
    def scale(self) -> EffectScale:
        return scale_of(self.metric) if self.bound is None else _AS_IT_IS

    @property
    def difference(self) -> Difference:
        return difference_in(self.ours, self.theirs, self.metric, self.scale)

    def outcome(self, claim: Claim, level: float = LEVEL) -> Outcome:
        found, sign = self.difference, 1 if claim.relation in ("higher", "rising") else -1
        lead, margin = sign * found.mean, found.margin(level)
        if self.bound is not None and lead >= margin:  # to reach a bound is enough
            return Outcome.AHEAD
        outcome = self.scale.outcome(lead, margin)
        # A rival that was stopped may be any amount slower.
        is_unknown = self.censored and outcome is not (
            Outcome.AHEAD if sign < 0 else Outcome.BEHIND
        )
        return Outcome.OPEN if is_unknown else outcome


def comparisons_of(claim: Claim, run: Results, lookup: Lookup) -> Iterator[Comparison]:
    """Every comparison for which `lookup` has both sides, on data that is the paper's."""
    settings = [
        setting
        for setting in settings_of(run.config)
        if (not claim.settings or setting.label in claim.settings)
        and all(setting.params.get(name) in values for name, values in claim.when.items())
    ]
    for dataset in claim.datasets or [data.title for data in run.config.data]:
        if run.record["data"].get(dataset, {}).get("rows", 0) < claim.least_rows:
            continue
        kept = [each for each in settings if _is_comparable(run, dataset, each.label, claim.metric)]
        if claim.relation in ("steadier", "rising"):
            yield from _along_parameters(claim, run, lookup, dataset, kept)
            continue
        for setting in kept:
            yield from in_cell(claim, run, lookup, dataset, setting.label)


def _is_comparable(run: Results, dataset: str, setting: str, metric: str) -> bool:
    """An exclusion that names methods is about the paper's figures for them, and not the data."""
    return not any(
        each.covers(dataset, setting, "") and (not each.metrics or metric in each.metrics)
        for each in (run.config.paper.not_comparable if run.config.paper else ())
    )


def in_cell(
    claim: Claim, run: Results, lookup: Lookup, dataset: str, setting: str
) -> Iterator[Comparison]:
    ours = lookup(run, (dataset, setting, claim.method), claim.metric)
    if ours is None:
        return
    place = run.config.name, dataset, setting, claim.method
    figure = printed(run, place[1:], claim.metric)
    if claim.bound is not None:
        splits = None if ours.splits is None else np.full(len(ours.splits), claim.bound)
        bound = Measurements(claim.bound, None, 10**9, splits, exact=True)
        in_paper = figure and (figure, bound)
        name = f"the bound {claim.bound:g}"
        yield Comparison(*place, name, claim.metric, ours, bound, False, claim.bound, in_paper)
        return
    timed = lookup is repeated and METRICS[claim.metric].kind == "time"
    for rival in claim.methods or [m.name for m in run.config.methods if m.name != claim.method]:
        names = dataset, setting, rival
        if lookup is repeated and not run.on_one_clock([place[1:], names], claim.metric):
            continue
        theirs, other = lookup(run, names, claim.metric), printed(run, names, claim.metric)
        limit = time_limit_passed(run, names) if timed and not theirs else None
        if theirs := Measurements(limit) if limit else theirs:
            in_paper = (figure, other) if figure and other else None
            yield Comparison(*place, rival, claim.metric, ours, theirs, bool(limit), None, in_paper)


def _along_parameters(
    claim: Claim, run: Results, lookup: Lookup, dataset: str, settings: list[Setting]
) -> Iterator[Comparison]:
    """How far the metric ranges along each of two parameters, or rises along one, all else held."""
    found = [lookup(run, (dataset, each.label, claim.method), claim.metric) for each in settings]
    splits = [each.splits for each in found if each and each.splits is not None]
    if not splits or len(splits) < len(settings):
        return
    shared = min(map(len, splits))

    def lines(name: str) -> list[list[np.ndarray]]:
        held: dict[str, list[np.ndarray]] = {}
        for setting, values in zip(settings, splits, strict=True):
            others = repr((setting.size, setting.flips, setting.params | {name: 0}))
            held.setdefault(others, []).append(values[:shared])
        return list(held.values())

    if claim.relation == "steadier":
        labels = [f"range along {name}" for name in claim.parameters]
        sides = [[np.ptp(line, axis=0) for line in lines(name)] for name in claim.parameters]
    else:
        (name,) = claim.parameters
        along, labels = lines(name), [f"the {half} half of {name}" for half in ("upper", "lower")]
        half = len(along[0]) // 2
        if not half:
            return
        sides = [
            [v for line in along for v in line[part]] for part in (slice(-half, None), slice(half))
        ]
    first, second = (_of_splits(np.mean(side, axis=0)) for side in sides)
    place = run.config.name, dataset, labels[0], claim.method
    yield Comparison(*place, labels[1], claim.metric, first, second)


def averaged(comparisons: list[Comparison]) -> Comparison:
    """The means over all these cells, as one comparison."""

    def mean_of(samples: list[Measurements]) -> Measurements:
        splits = [sample.splits for sample in samples if sample.splits is not None]
        mean = float(np.mean([sample.mean for sample in samples]))
        if len(splits) < len(samples) or min(map(len, splits)) < 2:
            return Measurements(mean, exact=all(sample.exact for sample in samples))
        shared = min(map(len, splits))
        return _of_splits(np.mean([each[:shared] for each in splits], axis=0))

    pairs = [each.in_paper for each in comparisons if each.in_paper]
    in_paper = None
    if len(pairs) == len(comparisons):
        in_paper = mean_of([pair[0] for pair in pairs]), mean_of([pair[1] for pair in pairs])
    return comparisons[0]._replace(
        dataset=f"the mean of {len(comparisons)}",
        setting="",
        ours=mean_of([each.ours for each in comparisons]),
        theirs=mean_of([each.theirs for each in comparisons]),
        censored=any(each.censored for each in comparisons),
        in_paper=in_paper,
    )


def _of_splits(splits: np.ndarray) -> Measurements:
    return Measurements(float(np.nanmean(splits)), splits=splits)


Families = Sequence[Sequence[str]]
"""Data sets that count as one, such as nested ones."""
LEAST_DRAWS = 10
"""With fewer, their range says too little about where one more may fall."""


@dataclass(frozen=True)
class Effect:
    """In the terms of its scale. Against a bound, it is the measure itself."""

    scale: EffectScale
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
        found[dataset] = (
            paired_t(repeats, 0.0) if is_paired else mean_of([c.difference for c in own])
        )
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
    return paired_t(values, 0.0) if len(values) > 2 else Difference(float(values.mean()), inf)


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
        return welch_t(*(rescaled(side, scale) for side in cell.in_paper))

    theirs = mean_of([mean_of([*map(in_paper, own)]) for own in _grouped(cells).values()])
    ours, draws = mean_of([*_by_dataset(cells).values()]), _each_repeat(cells)
    is_one_draw = all(cell.in_paper and cell.in_paper[0].repeats == 1 for cell in cells)
    if is_one_draw and not is_timed and len(draws) >= LEAST_DRAWS:
        is_outside = not draws.min() <= theirs.mean <= draws.max()
    else:
        is_outside = abs(theirs.mean - ours.mean) > hypot(ours.margin(), theirs.margin())
    return theirs.mean, bool(is_outside and abs(theirs.mean - ours.mean) >= scale.least)


@dataclass(frozen=True)
class Contrasted:
    """One pair of methods in one setting. To be ahead is to be higher."""

    by_dataset: dict[str, Difference]
    outcomes: dict[str, Outcome]

    @property
    def overall(self) -> Difference | None:
        """On these data sets."""
        return mean_of([*self.by_dataset.values()]) if self.by_dataset else None

    @property
    def over_sets(self) -> Difference:
        """For other data like them."""
        return paired_t(np.array([each.mean for each in self.by_dataset.values()]), 0.0)

    @property
    def tally(self) -> Counter[Outcome]:
        return Counter(self.outcomes.values())


def contrasted(results: Results, contrast: Contrast) -> dict[str, list[Contrasted]]:
    """For each setting, an entry for each pair."""
    settings = contrast.settings or [setting.label for setting in settings_of(results.config)]
    return {
        setting: [_one_pair(results, contrast, setting, pair) for pair in contrast.pairs]
        for setting in settings
    }


def _one_pair(results: Results, contrast: Contrast, setting: str, pair: list[str]) -> Contrasted:
    found, metric = Contrasted({}, {}), contrast.metric
    for dataset in contrast.datasets or results.record["data"]:
        first, second = (repeated(results, (dataset, setting, m), metric) for m in pair)
        if not (first and second) or first.splits is None or second.splits is None:
            continue
        if not results.on_one_clock([(dataset, setting, m) for m in pair], metric):
            continue
        shared = min(len(first.splits), len(second.splits))
        base = second.splits[:shared]
        differences = first.splits[:shared] - base
        if contrast.relative:
            differences = 100 * differences / np.where(base != 0, abs(base), np.nan)
        if len(differences := differences[~np.isnan(differences)]):
            found.by_dataset[dataset] = paired_t(differences, 0.0)
            sized = difference_in(first, second, metric, scale_of(metric))
            found.outcomes[dataset] = scale_of(metric).outcome(sized.mean, sized.margin())
    return found
