"""One claim in one experiment, taken apart: a method against one rival in one cell."""

from collections.abc import Iterator
from math import inf, log
from typing import NamedTuple

import numpy as np

from l01bench.experiments.config.schema import Claim
from l01bench.experiments.config.settings import Setting, settings_of
from l01bench.experiments.metrics import METRICS
from l01bench.reports.judging.samples import Lookup, measured, time_limit_passed
from l01bench.reports.judging.significance import LEVEL, Sample, difference
from l01bench.reports.results import Results

_LEAST_TIME_RATIO = 1.1
_LEAST_RATIO_OF_SINGLE_TIMES = 1.25
_ROUNDING = 1e-6
_TINY = 1e-9
"""In place of a time that a paper prints as zero."""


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

    def outcome(self, claim: Claim, level: float = LEVEL) -> int:
        """1 for the claim, −1 against it, and 0 for a difference within the noise."""
        if METRICS[self.metric].kind == "time":
            found = difference(_logarithms(self.ours), _logarithms(self.theirs))
            least = log(_LEAST_TIME_RATIO if found.freedom < inf else _LEAST_RATIO_OF_SINGLE_TIMES)
        else:
            found = difference(self.ours, self.theirs)
            least = _ROUNDING * max(abs(self.ours.mean), abs(self.theirs.mean))
        lead, margin = found.mean * (1 if claim.relation == "higher" else -1), found.margin(level)
        if claim.bound is not None and lead >= margin:  # to reach a bound is enough
            return 1
        if abs(lead) <= max(margin, least) or (self.censored and lead < 0):
            return 0
        return 1 if lead > 0 else -1


def comparisons_of(claim: Claim, run: Results, lookup: Lookup) -> Iterator[Comparison]:
    """Every comparison for which `lookup` has both sides."""
    settings = [
        setting
        for setting in settings_of(run.config)
        if (not claim.settings or setting.label in claim.settings)
        and all(setting.params.get(name) in values for name, values in claim.when.items())
    ]
    for dataset in claim.datasets or [data.title for data in run.config.data]:
        if run.record["data"].get(dataset, {}).get("rows", 0) < claim.least_rows:
            continue
        if claim.relation == "steadier":
            yield from _sensitivities(claim, run, lookup, dataset, settings)
            continue
        for setting in settings:
            yield from _in_cell(claim, run, lookup, dataset, setting.label)


def _in_cell(
    claim: Claim, run: Results, lookup: Lookup, dataset: str, setting: str
) -> Iterator[Comparison]:
    ours = lookup(run, (dataset, setting, claim.method), claim.metric)
    if ours is None:
        return
    place = run.config.name, dataset, setting, claim.method
    if claim.bound is not None:
        splits = None if ours.splits is None else np.full(len(ours.splits), claim.bound)
        bound = Sample(claim.bound, None, 10**9, splits)  # known exactly
        yield Comparison(*place, f"the bound {claim.bound:g}", claim.metric, ours, bound)
        return
    timed = lookup is measured and METRICS[claim.metric].kind == "time"
    for rival in claim.methods or [m.name for m in run.config.methods if m.name != claim.method]:
        if theirs := lookup(run, (dataset, setting, rival), claim.metric):
            yield Comparison(*place, rival, claim.metric, ours, theirs)
        elif timed and (limit := time_limit_passed(run, (dataset, setting, rival))):
            yield Comparison(*place, rival, claim.metric, ours, Sample(limit), censored=True)


def _sensitivities(
    claim: Claim, run: Results, lookup: Lookup, dataset: str, settings: list[Setting]
) -> Iterator[Comparison]:
    """How far the metric ranges along each of two parameters, with all else held."""
    found = [lookup(run, (dataset, each.label, claim.method), claim.metric) for each in settings]
    splits = [each.splits for each in found if each and each.splits is not None]
    if not splits or len(splits) < len(settings):
        return
    ranges = []
    for name in claim.parameters:
        lines: dict[str, list[np.ndarray]] = {}
        for setting, values in zip(settings, splits, strict=True):
            lines.setdefault(repr((setting.size, setting.params | {name: 0})), []).append(values)
        mean_range = np.mean([np.ptp(line, axis=0) for line in lines.values()], axis=0)
        ranges.append(_of_splits(mean_range, found[0].overlap if found[0] else 0.0))
    along, than = (f"range along {name}" for name in claim.parameters)
    place = run.config.name, dataset, along, claim.method
    yield Comparison(*place, than, claim.metric, ranges[0], ranges[1])


def averaged(comparisons: list[Comparison]) -> Comparison:
    """The means over all these cells, as one comparison."""

    def mean_of(samples: list[Sample]) -> Sample:
        splits = [sample.splits for sample in samples if sample.splits is not None]
        if len(splits) < len(samples):
            return Sample(float(np.mean([sample.mean for sample in samples])))
        shared = min(map(len, splits))
        return _of_splits(np.mean([each[:shared] for each in splits], axis=0), samples[0].overlap)

    return comparisons[0]._replace(
        dataset=f"the mean of {len(comparisons)}",
        setting="",
        ours=mean_of([each.ours for each in comparisons]),
        theirs=mean_of([each.theirs for each in comparisons]),
        censored=any(each.censored for each in comparisons),
    )


def _of_splits(splits: np.ndarray, overlap: float) -> Sample:
    return Sample(float(np.nanmean(splits)), splits=splits, overlap=overlap)


def _logarithms(times: Sample) -> Sample:
    """Times are compared by their ratio."""
    mean = max(times.mean, _TINY)
    splits = None if times.splits is None else np.log(np.maximum(times.splits, _TINY))
    spread = times.spread and times.spread / mean
    return times._replace(mean=log(mean), spread=spread, splits=splits)
