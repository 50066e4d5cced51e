"""One claim in one experiment, taken apart: a method against one rival in one cell."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim
from l01bench.config.settings import Setting, settings_of
from l01bench.reports.results import Results
from l01bench.reports.stats.samples import Lookup, printed, repeated, time_limit_passed
from l01bench.reports.stats.sizes import Outcome, Scale, difference_in, scale_of
from l01bench.reports.stats.t_tests import LEVEL, Difference, Sample

_AS_IT_IS = Scale(0.0, 0.0)


class Comparison(NamedTuple):
    experiment: str
    dataset: str
    setting: str
    method: str
    rival: str
    metric: str
    ours: Sample
    theirs: Sample
    """The rival's sample, or the claim's bound."""
    censored: bool = False
    """Whether the rival was stopped at a time limit, which then stands for its time."""
    bound: float | None = None
    in_paper: tuple[Sample, Sample] | None = None
    """The paper's figures for the two."""

    @property
    def scale(self) -> Scale:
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
        bound = Sample(claim.bound, None, 10**9, splits, exact=True)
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
        if theirs := Sample(limit) if limit else theirs:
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

    def mean_of(samples: list[Sample]) -> Sample:
        splits = [sample.splits for sample in samples if sample.splits is not None]
        mean = float(np.mean([sample.mean for sample in samples]))
        if len(splits) < len(samples) or min(map(len, splits)) < 2:
            return Sample(mean, exact=all(sample.exact for sample in samples))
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


def _of_splits(splits: np.ndarray) -> Sample:
    return Sample(float(np.nanmean(splits)), splits=splits)
