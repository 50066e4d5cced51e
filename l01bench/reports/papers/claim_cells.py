"""One claim in one experiment, taken apart into cells, with the paper's own figures beside ours."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim
from l01bench.config.settings import Setting, settings_of
from l01bench.reports.papers.published_means import printed
from l01bench.reports.results import CellNames, Results
from l01bench.reports.stats.effect_size import EffectScale, Outcome, scale_of
from l01bench.reports.stats.measurements import measured
from l01bench.reports.stats.paired import Comparison, effect_of
from l01bench.reports.stats.t_tests import Measurements

Lookup = Callable[[Results, CellNames, str], Measurements | None]
"""`measured` for our values, or `printed` for the paper's."""
_AS_IT_IS = EffectScale(0.0, 0.0)


@dataclass(frozen=True)
class ClaimCell(Comparison):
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
        if claim.where == "draws":
            return Outcome.AHEAD if self.ours.mean else Outcome.EQUAL
        effect, sign = effect_of([self], level), direction(claim)
        if self.bound is not None and sign * effect.mean >= effect.margin:
            return Outcome.AHEAD  # to reach a bound is enough
        if self.censored and effect.outcome("lower") is not Outcome.AHEAD:
            return Outcome.OPEN  # a rival that was stopped may be any amount slower
        return effect.outcome("higher" if sign > 0 else "lower")


def direction(claim: Claim) -> int:
    """The sign of a difference that favours the claim."""
    return 1 if claim.relation in ("higher", "rising") or claim.where == "draws" else -1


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
        kept = [each for each in settings if is_comparable(run, dataset, each.label, claim.metric)]
        if claim.relation in ("steadier", "rising"):
            yield from _along_parameters(claim, run, lookup, dataset, kept)
        elif claim.same:
            yield from _at_the_same_quality(claim, run, dataset, kept) if lookup is measured else ()
        else:
            for setting in kept:
                yield from _in_setting(claim, run, lookup, (dataset, setting.label, claim.method))


def is_comparable(run: Results, dataset: str, setting: str, metric: str) -> bool:
    """An exclusion that names methods is about the paper's figures for them, and not the data."""
    return not any(
        each.covers(dataset, setting, "") and (not each.metrics or metric in each.metrics)
        for each in (run.config.paper.not_comparable if run.config.paper else ())
    )


def _rivals(claim: Claim, run: Results) -> list[str]:
    return claim.methods or [m.name for m in run.config.methods if m.name != claim.method]


def _in_paper(
    claim: Claim, run: Results, dataset: str, setting: str, rival: str
) -> tuple[Measurements, Measurements] | None:
    own, other = (
        printed(run, (dataset, setting, name), claim.metric)
        for name in (claim.published_as or claim.method, rival)
    )
    return (own, other) if own and other else None


def _in_setting(claim: Claim, run: Results, lookup: Lookup, own: CellNames) -> Iterator[ClaimCell]:
    metric = claim.metric
    if (ours := lookup(run, own, metric)) is None:
        return
    if claim.bound is not None:
        bound, figure = _fixed(claim.bound, ours), printed(run, own, metric)
        name, in_paper = f"the bound {claim.bound:g}", figure and (figure, bound)
        yield ClaimCell(*own, name, metric, ours, bound, in_paper, bound=claim.bound)
        return
    timed = lookup is measured and METRICS[metric].kind == "time"
    for rival in _rivals(claim, run):
        names = *own[:2], rival
        if lookup is measured and not run.on_one_clock([own, names], metric):
            continue
        theirs = lookup(run, names, metric)
        limit = _time_limit_passed(run, names) if timed and not theirs else None
        if theirs := Measurements(limit) if limit else theirs:
            in_paper = _in_paper(claim, run, *names)
            cell = ClaimCell(*own, rival, metric, ours, theirs, in_paper, bool(limit))
            yield _by_draw(claim, cell) if claim.where == "draws" else cell


def _fixed(value: float, beside: Measurements) -> Measurements:
    splits = None if beside.splits is None else np.full(len(beside.splits), value)
    return Measurements(value, None, 10**9, splits, exact=True)


def _by_draw(claim: Claim, cell: ClaimCell) -> ClaimCell:
    """The share of single draws in which the claim holds, in per cent."""
    own, other = (
        np.array([side.mean]) if side.splits is None else side.splits
        for side in (cell.ours, cell.theirs)
    )
    leads = (own[: len(other)] - other[: len(own)]) * (1 if claim.relation == "higher" else -1)
    held = 100.0 * (leads > 0)
    share = Measurements(float(held.mean()), None, len(held), held, exact=True)
    return replace(
        cell, metric="mean_pct", ours=share, theirs=_fixed(0.0, share), in_paper=None, bound=0.0
    )


def _time_limit_passed(run: Results, names: CellNames) -> float | None:
    """The limit, if this cell was stopped at it."""
    if not any(failure[0] == "timeout" for failure in run.cells.get(names, {}).get("failures", ())):
        return None
    method = next(each for each in run.config.methods if each.name == names[2])
    return method.time_limit or run.config.time_limit


def _at_the_same_quality(
    claim: Claim, run: Results, dataset: str, settings: list[Setting]
) -> Iterator[ClaimCell]:
    """Each method in the first setting that ties with the poorer of the two methods' best."""
    quality = claim.same or ""
    scale, sign = scale_of(quality), 1 if METRICS[quality].better == "higher" else -1

    def curve(method: str) -> dict[CellNames, float]:
        cells = ((dataset, each.label, method) for each in settings)
        found = {names: run.value(*names, quality) for names in cells}
        return {names: sign * scale.of(value.value) for names, value in found.items() if value}

    for rival in _rivals(claim, run):
        if not all(curves := (curve(claim.method), curve(rival))):
            continue
        goal = min(max(each.values()) for each in curves) - scale.least
        firsts = [next(names for names in each if each[names] >= goal) for each in curves]
        ours, theirs = (measured(run, names, claim.metric) for names in firsts)
        if ours and theirs and run.on_one_clock(firsts, claim.metric):
            # The paper's own times are at its own limits, which its settings do not name.
            in_paper = _in_paper(claim, run, dataset, _without_sweep(settings[0]), rival)
            yield ClaimCell(*firsts[0], rival, claim.metric, ours, theirs, in_paper)


def _without_sweep(setting: Setting) -> str:
    parts = setting.label.split(";")
    return ";".join(parts[: len(parts) - len(setting.params)])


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
        labels = [f"the range along {name}" for name in claim.parameters]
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
    yield ClaimCell(*names, labels[1], claim.metric, first, second)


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
