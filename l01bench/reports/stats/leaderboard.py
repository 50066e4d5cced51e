"""Which method is best, which are tied with it, and where an added method stands."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from math import inf
from pathlib import Path
from typing import NamedTuple

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim, Data, Method
from l01bench.config.settings import settings_of
from l01bench.errors import InputError, nearest
from l01bench.reports.results import CellNames, Results, tables_of
from l01bench.reports.stats.effect_size import Outcome
from l01bench.reports.stats.measurements import measured, repeated
from l01bench.reports.stats.paired import Comparison, Effect, effects_of, in_cell
from l01bench.reports.stats.t_tests import LEVEL, clear_sign, difference, paired_t
from l01bench.trial_rows import Row, read_rows

MEASURES = {"mean_pct": "accuracy", "balanced_pct": "balanced accuracy", "auc": "AUC"}


def interval(results: Results, names: CellNames, metric: str) -> tuple[float, float] | None:
    """For the score on new rows, allowing for the overlap of splits as a paired test does.

    The majority gets none: splits keep the class shares, so its score does not vary with them.
    """
    sample = measured(results, names, metric)
    if sample is None or sample.splits is None:
        return None
    methods = results.config.methods
    found, about = (
        paired_t(sample.splits[~np.isnan(sample.splits)], sample.overlap),
        METRICS[metric],
    )
    if found.freedom == inf or any(is_majority(m) for m in methods if m.name == names[2]):
        return None
    low, high = sample.mean - found.margin(), sample.mean + found.margin()
    if not about.is_on_test_rows or about.better == "lower":
        return low, high
    # Splits agree exactly when no row is ever wrong, yet a few rows cannot prove perfection.
    # The rows of a group count as one.
    data = results.record["data"][names[0]]
    of_all, of_a_class = (
        ("groups", "smallest_class_groups") if "group" in data else ("rows", "smallest_class")
    )
    rows = data[of_all if about.field == "test_accuracy" else of_a_class]
    if sample.mean > about.scale / 2:
        low = min(low, about.scale * (LEVEL / 2) ** (1 / rows))
    return max(low, 0), min(high, about.scale)


def is_majority(method: Method) -> bool:
    return not method.is_users and (method.use or method.name) == "majority"


@dataclass(frozen=True)
class Leaderboard:
    dataset: str
    setting: str
    metric: str
    ranked: list[Method]
    """The methods that have a score, best first."""
    tied: list[Method]
    """Those that a paired test does not put below the best."""
    is_tested: bool
    """False if there was only one split."""

    def names(self, method: Method) -> CellNames:
        return self.dataset, self.setting, method.name

    def sentence(self, results: Results) -> str:
        if not self.ranked:
            return "No method gave a result."
        best, value = self.ranked[0], results.value(*self.names(self.ranked[0]), self.metric)
        assert value is not None
        score = f"{value.value:.3f}" if self.metric == "auc" else f"{value.value:.1f}%"
        opening = f"Best is {best.name} ({MEASURES[self.metric]} {score})"
        if not self.is_tested:
            return f"{opening}, but one split cannot show which methods are tied with it."
        if not self.tied:
            return f"{opening}, and no other method is tied with it."
        *others, last = (method.name for method in self.tied)
        tied = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        is_futile = any(map(is_majority, (best, *self.tied)))
        ending = ", so no method is shown to beat always answering the largest class" * is_futile
        return f"{opening}, and {tied} tied with it{ending}."


def leaderboards_of(results: Results) -> list[Leaderboard]:
    metric = results.config.rank_by
    return [
        _leaderboard(results, dataset, setting.label, metric)
        for dataset in results.record["data"]
        for setting in settings_of(results.config)
        if metric
    ]


def _leaderboard(results: Results, dataset: str, setting: str, metric: str) -> Leaderboard:
    scored = [
        (method, sample)
        for method in results.config.methods
        if (sample := measured(results, (dataset, setting, method.name), metric))
    ]
    scored.sort(key=lambda pair: (-pair[1].mean, not is_majority(pair[0])))
    leads = [(method, difference(scored[0][1], sample)) for method, sample in scored[1:]]
    tied = [method for method, lead in leads if clear_sign(lead) <= 0]
    is_tested = all(lead.freedom < inf for _, lead in leads)
    return Leaderboard(dataset, setting, metric, [method for method, _ in scored], tied, is_tested)


_PREFERRED = "mean_pct", "macc", "test_pct", "test_error_pct", "objective", "train_pct"
_ROUNDING = 1e-6


class Rival(NamedTuple):
    rival: str
    effect: Effect
    lead: float
    """Positive where the added method is the better."""
    outcome: Outcome
    cells: list[Outcome]
    time: Effect | None


@dataclass(frozen=True)
class Standing:
    method: str
    metric: str
    rivals: list[Rival]
    """The strongest first. Each is met in the cells that both methods have."""

    @property
    def rank(self) -> int:
        return 1 + sum(each.lead < -_ROUNDING for each in self.rivals)

    @property
    def is_shared(self) -> bool:
        return any(abs(each.lead) <= _ROUNDING for each in self.rivals)


def standings_of(results: Results) -> list[Standing]:
    config = results.config
    shown = [m for t in tables_of(config) for m in t.metrics if METRICS[m].kind != "data"]
    shown += [each.metric for each in config.figures if each.metric] + config.paired_metrics()
    first = next((name for name in (*_PREFERRED, *shown) if name in shown), "")
    metric: str = config.rank_by or first
    clock = next((name for name in ("cpu_s", "cpu_mean_s", "time_s") if name in shown), None)
    added = [method.name for method in config.methods if method.added and metric]
    return [_standing(results, name, metric, clock) for name in added]


def _standing(results: Results, method: str, metric: str, clock: str | None) -> Standing:
    claim, by_rival = _compared(results, method, metric)
    times = _compared(results, method, clock)[1] if clock and clock != metric else {}
    rivals = []
    for (rival, cells), effect in zip(
        by_rival.items(), effects_of([*by_rival.values()]), strict=True
    ):
        lead = effect.mean if claim.relation == "higher" else -effect.mean
        time = effects_of([times[rival]])[0] if rival in times else None
        outcome, each = effect.scale.outcome(lead, effect.margin), [c.outcome(claim) for c in cells]
        rivals.append(Rival(rival, effect, lead, outcome, each, time))
    return Standing(method, metric, sorted(rivals, key=lambda each: each.lead))


def _compared(
    results: Results, method: str, metric: str
) -> tuple[Claim, dict[str, list[Comparison]]]:
    claim = Claim(text="", method=method, metric=metric, relation=METRICS[metric].better)
    by_rival: dict[str, list[Comparison]] = {}
    for dataset, setting in product(results.record["data"], settings_of(results.config)):
        for cell in in_cell(claim, results, repeated, dataset, setting.label):
            if not cell.censored:
                by_rival.setdefault(cell.rival, []).append(cell)
    return claim, by_rival


def chosen_file(results: Results, folder: Path, title: str | None) -> Data:
    files = {data.title: data for data in results.config.data if data.is_file}
    if not files:
        raise InputError(f"{folder} is a run on catalogued or generated data, and not on a file")
    if title is None and len(files) > 1:
        raise InputError(f"{folder} is a run on {', '.join(files)}; name one with --data")
    if title is not None and title not in files:
        raise InputError(f"{folder} has no file {title!r}; {nearest(title, files)}")
    return files[title or next(iter(files))]


def chosen_cell(results: Results, folder: Path, dataset: str, method: str | None) -> CellNames:
    """The best-scoring one, of those with clean labels and this method if it is named."""
    config = results.config
    methods = sorted(config.methods, key=lambda each: not is_majority(each))  # it wins exact ties
    names = [each.name for each in methods]
    if method is not None and method not in names:
        raise InputError(f"{folder} has no method {method!r}; {nearest(method, names)}")
    settings = [each for each in settings_of(config) if not each.flips] or settings_of(config)
    cells = [(dataset, s.label, name) for s in settings for name in ([method] if method else names)]
    metric, rows = config.rank_by or config.tuning.metric, _trials(folder)

    def score(cell: CellNames) -> float | None:
        if not results.cells.get(cell, {}).get("fits"):
            return None
        found = results.value(*cell, metric) or METRICS[metric].of(rows.get(cell, ()))
        return found[0] if found else None

    scores = {cell: value for cell in cells if (value := score(cell)) is not None}
    if not scores and len({cell[2] for cell in cells}) > 1:
        raise InputError(f"{folder} has no test scores to choose by; name a method with --method")
    return max(scores, key=scores.__getitem__, default=cells[0])


def _trials(folder: Path) -> dict[CellNames, list[Row]]:
    """For a run whose tables do not show the metric."""
    rows: dict[CellNames, list[Row]] = {}
    for row in read_rows(folder / "trials.jsonl"):
        with suppress(KeyError):
            rows.setdefault((row["dataset"], row["setting"], row["method"]), []).append(row)
    return rows
