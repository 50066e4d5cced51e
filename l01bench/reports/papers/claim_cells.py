"""One claim in one experiment, taken apart into cells, with the paper's own figures beside ours."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import hypot

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim
from l01bench.config.settings import Setting, settings_of
from l01bench.reports.papers.published_means import LEAST_DRAWS, printed
from l01bench.reports.results import CellNames, Results
from l01bench.reports.stats.effect_size import EffectScale, Outcome, rescaled, scale_of
from l01bench.reports.stats.measurements import measured
from l01bench.reports.stats.paired import (
    Comparison,
    Effect,
    Families,
    by_dataset,
    effect_of,
    split_by_split,
)
from l01bench.reports.stats.t_tests import LEVEL, Difference, Measurements, mean_of, welch_t

Lookup = Callable[[Results, CellNames, str], Measurements | None]
"""`measured` for our values, or `printed` for the paper's."""
_AS_IT_IS = EffectScale(0.0, 0.0)


@dataclass(frozen=True)
class ClaimCell(Comparison):
    experiment: str
    in_paper: tuple[Measurements, Measurements] | None = None
    """The paper's figures for the two."""
    censored: bool = False
    """Whether the rival was stopped at a time limit, which then stands for its time."""
    bound: float | None = None
    """The number to reach, if that is the rival."""

    @property
    def scale(self) -> EffectScale:
        return scale_of(self.metric) if self.bound is None else _AS_IT_IS

    def outcome(self, claim: Claim, level: float) -> Outcome:
        effect, is_higher = effect_of([self], level), claim.relation in ("higher", "rising")
        if self.bound is not None and effect.mean * (1 if is_higher else -1) >= effect.margin:
            return Outcome.AHEAD  # to reach a bound is enough
        if self.censored and effect.outcome("lower") is not Outcome.AHEAD:
            return Outcome.OPEN  # a rival that was stopped may be any amount slower
        return effect.outcome("higher" if is_higher else "lower")


def claim_cells(claim: Claim, run: Results, lookup: Lookup) -> Iterator[ClaimCell]:
    """Every one for which `lookup` has both sides, on data that is the paper's."""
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
            yield from _in_setting(claim, run, lookup, (dataset, setting.label, claim.method))


def _is_comparable(run: Results, dataset: str, setting: str, metric: str) -> bool:
    """An exclusion that names methods is about the paper's figures for them, and not the data."""
    return not any(
        each.covers(dataset, setting, "") and (not each.metrics or metric in each.metrics)
        for each in (run.config.paper.not_comparable if run.config.paper else ())
    )


def _in_setting(claim: Claim, run: Results, lookup: Lookup, own: CellNames) -> Iterator[ClaimCell]:
    metric, experiment = claim.metric, run.config.name
    ours, figure = lookup(run, own, metric), printed(run, own, metric)
    if ours is None:
        return
    if claim.bound is not None:
        splits = None if ours.splits is None else np.full(len(ours.splits), claim.bound)
        bound = Measurements(claim.bound, None, 10**9, splits, exact=True)
        name, in_paper = f"the bound {claim.bound:g}", figure and (figure, bound)
        yield ClaimCell(*own, name, metric, ours, bound, experiment, in_paper, bound=claim.bound)
        return
    timed = lookup is measured and METRICS[metric].kind == "time"
    for rival in claim.methods or [m.name for m in run.config.methods if m.name != claim.method]:
        names = *own[:2], rival
        if lookup is measured and not run.on_one_clock([own, names], metric):
            continue
        theirs, other = lookup(run, names, metric), printed(run, names, metric)
        limit = _time_limit_passed(run, names) if timed and not theirs else None
        if theirs := Measurements(limit) if limit else theirs:
            in_paper = (figure, other) if figure and other else None
            yield ClaimCell(*own, rival, metric, ours, theirs, experiment, in_paper, bool(limit))


def _time_limit_passed(run: Results, names: CellNames) -> float | None:
    """The limit, if this cell was stopped at it."""
    if not any(failure[0] == "timeout" for failure in run.cells.get(names, {}).get("failures", ())):
        return None
    method = next(each for each in run.config.methods if each.name == names[2])
    return method.time_limit or run.config.time_limit


def _along_parameters(
    claim: Claim, run: Results, lookup: Lookup, dataset: str, settings: list[Setting]
) -> Iterator[ClaimCell]:
    """How far the metric ranges along each of two parameters, or rises along one, all else held."""
    found = [lookup(run, (dataset, each.label, claim.method), claim.metric) for each in settings]
    parts = [each for each in found if each]
    splits = [each.splits for each in parts if each.splits is not None]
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
    first, second = (_mean_by_split(side, parts) for side in sides)
    names = dataset, labels[0], claim.method
    yield ClaimCell(*names, labels[1], claim.metric, first, second, run.config.name)


def averaged(cells: list[ClaimCell]) -> ClaimCell:
    """The means over all these cells, as one."""

    def mean(parts: list[Measurements]) -> Measurements:
        splits = [each.splits for each in parts if each.splits is not None]
        if len(splits) == len(parts) and (shared := min(map(len, splits))) > 1:
            return _mean_by_split([each[:shared] for each in splits], parts)
        value = float(np.mean([each.mean for each in parts]))
        return Measurements(value, exact=all(each.exact for each in parts))

    pairs = [each.in_paper for each in cells if each.in_paper]
    in_paper = None
    if len(pairs) == len(cells):
        in_paper = mean([pair[0] for pair in pairs]), mean([pair[1] for pair in pairs])
    return replace(
        cells[0],
        dataset=f"the mean of {len(cells)}",
        setting="",
        ours=mean([each.ours for each in cells]),
        theirs=mean([each.theirs for each in cells]),
        censored=any(each.censored for each in cells),
        in_paper=in_paper,
    )


def _mean_by_split(values: list[np.ndarray], sources: list[Measurements]) -> Measurements:
    splits, overlap = np.mean(values, axis=0), max(each.overlap for each in sources)
    return Measurements(float(np.nanmean(splits)), splits=splits, overlap=overlap)


@dataclass(frozen=True)
class ClaimEffect(Effect):
    """With the paper's own difference. Against a bound, both are the measure itself."""

    published: float | None
    rules_out: bool | None
    """Whether ours rules the published one out."""
    is_a_value: bool
    on_fewer: int
    """The cells that the published one is over, if those are fewer than ours."""

    def text(self, value: float) -> str:
        return f"{value:.3g}" if self.is_a_value else self.scale.text(value)

    @property
    def beside_paper(self) -> str:
        if self.published is None:
            return "–"
        cells = f" in {self.on_fewer} cell{'s' * (self.on_fewer > 1)}" * bool(self.on_fewer)
        return f"{self.text(self.published)}{cells}, {'not ' * (not self.rules_out)}ruled out"


def claim_effect(cells: list[ClaimCell], rivals: int, families: Families) -> ClaimEffect:
    ours, shared = effect_of(cells, LEVEL, rivals, families), _in_paper(cells)
    origin, (published, rules_out) = cells[0].bound or 0.0, _against_paper(shared)
    return ClaimEffect(
        **vars(replace(ours, mean=origin + ours.mean)),
        published=None if published is None else origin + published,
        rules_out=rules_out,
        is_a_value=cells[0].bound is not None,
        on_fewer=len(shared) * (len(shared) < len(cells)),
    )


def _in_paper(cells: list[ClaimCell]) -> list[ClaimCell]:
    """Those that the paper prints. A time that is printed as zero has no ratio."""
    is_timed = METRICS[cells[0].metric].kind == "time"
    return [c for c in cells if c.in_paper and (not is_timed or all(s.mean for s in c.in_paper))]


def _against_paper(cells: list[ClaimCell]) -> tuple[float | None, bool | None]:
    """This allows for the paper's own noise, where it gives that."""
    if not cells:
        return None, None
    scale, is_timed = cells[0].scale, METRICS[cells[0].metric].kind == "time"

    def in_paper(cell: ClaimCell) -> Difference:
        assert cell.in_paper
        return welch_t(*(rescaled(side, scale) for side in cell.in_paper))

    theirs = mean_of([mean_of([*map(in_paper, own)]) for own in by_dataset(cells).values()])
    ours, draws = effect_of(cells), split_by_split(cells)
    is_one_draw = all(cell.in_paper and cell.in_paper[0].repeats == 1 for cell in cells)
    if is_one_draw and not is_timed and len(draws) >= LEAST_DRAWS:
        is_outside = not draws.min() <= theirs.mean <= draws.max()
    else:
        is_outside = abs(theirs.mean - ours.mean) > hypot(ours.margin, theirs.margin())
    return theirs.mean, bool(is_outside and abs(theirs.mean - ours.mean) >= scale.least)
