"""Which method is best, which are tied with it, and where an added method stands."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import inf
from pathlib import Path
from typing import NamedTuple

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Config, Method, Selection
from l01bench.config.settings import settings_of
from l01bench.errors import InputError, nearest
from l01bench.reports.results import CellNames, Results, tables_of
from l01bench.reports.stats.effect_size import Outcome
from l01bench.reports.stats.measurements import by_split, unseen
from l01bench.reports.stats.paired import Effect, against_rivals, compare, effect_of, families_of
from l01bench.reports.stats.signed_rank import SignedRank, signed_ranks
from l01bench.reports.stats.t_tests import paired_t
from l01bench.trial_rows import Row, names_of, read_rows

MEASURES = {"mean_pct": "accuracy", "balanced_pct": "balanced accuracy", "auc": "AUC"}
MEASURES |= {"rmse": "RMSE", "mae": "MAE"}
_PREFERRED = "mean_pct", "macc", "test_pct", "test_error_pct", "rmse", "objective", "train_pct"
_ROUNDING = 1e-6


def is_majority(method: Method) -> bool:
    """Or the mean, which is regression's one answer for all rows."""
    return not method.is_users and (method.use or method.name) in ("majority", "mean")


def interval(results: Results, names: CellNames, metric: str) -> tuple[float, float] | None:
    """For one method's score on new rows.

    The majority gets none: splits keep the class shares, so its score does not vary with them.
    """
    scores = by_split(results, names, metric)
    if scores is None or scores.splits is None:
        return None
    found = paired_t(scores.splits[~np.isnan(scores.splits)], scores.overlap)
    methods, about = results.config.methods, METRICS[metric]
    if found.freedom == inf or any(is_majority(m) for m in methods if m.name == names[2]):
        return None
    margin = found.widened_to(scores.least_margin).margin()
    low, high = scores.mean - margin, scores.mean + margin
    if not about.is_on_test_rows:
        return low, high
    if about.is_of_amounts:
        return max(low, about.limits[0]), min(high, about.limits[1])
    # Splits agree exactly when no row is ever wrong, yet a few rows cannot prove perfection.
    # The rows of a group count as one.
    data, most = results.record["data"][names[0]], abs(about.scale)
    of_all, of_a_class = (
        ("groups", "smallest_class_groups") if "group" in data else ("rows", "smallest_class")
    )
    rows = data[of_all if about.field == "test_accuracy" else of_a_class]
    if about.better == "higher" and scores.mean > most / 2:
        low = min(low, most * (1 - unseen(rows)))
    return max(low, 0), min(high, most)


@dataclass(frozen=True)
class Leaderboard:
    """The methods on one data set in one setting, for a config with `rank_by`."""

    dataset: str
    setting: str
    metric: str
    ranked: list[Method]
    """The methods that have a score, best first."""
    tied: list[Method]
    """Those that the best is not ahead of."""
    is_tested: bool
    """False if there was only one split."""
    is_futile: bool
    """Whether the majority is among them, and no method is ahead of it."""

    def names(self, method: Method) -> CellNames:
        return self.dataset, self.setting, method.name


def leaderboards_of(results: Results) -> list[Leaderboard]:
    metric, settings = results.config.rank_by, settings_of(results.config)
    cells = product(results.record["data"], settings)
    return [_leaderboard(results, data, each.label, metric) for data, each in cells if metric]


def _leaderboard(results: Results, dataset: str, setting: str, metric: str) -> Leaderboard:
    def score(names: CellNames) -> float | None:
        return found.mean if (found := by_split(results, names, metric)) else None

    def lead(method: Method, rival: Method) -> Effect:
        cell = compare(results, (dataset, setting, method.name), rival.name, metric)
        assert cell
        return effect_of([cell])

    config, better = results.config, METRICS[metric].better
    methods = {method.name: method for method in config.methods}
    ranked = [methods[cell[2]] for cell in _best_first(config, dataset, [setting], score)]
    leads = [(rival, lead(ranked[0], rival)) for rival in ranked[1:]]
    tied = [rival for rival, effect in leads if effect.outcome(better) is not Outcome.AHEAD]
    is_tested = not leads or any(effect.margin < inf for _, effect in leads)
    is_futile = any(
        all(lead(method, majority).outcome(better) is not Outcome.AHEAD for method in ranked)
        for majority in filter(is_majority, ranked)
    )
    return Leaderboard(dataset, setting, metric, ranked, tied, is_tested, is_futile)


def _best_first(
    config: Config, dataset: str, settings: list[str], score: Callable[[CellNames], float | None]
) -> list[CellNames]:
    """The cells that have a score. The majority wins an exact tie, and then the first listed."""
    methods = sorted(config.methods, key=lambda each: not is_majority(each))
    cells = ((dataset, setting, method.name) for setting, method in product(settings, methods))
    scores = {cell: value for cell in cells if (value := score(cell)) is not None}
    sign = -1 if METRICS[winning_metric(config)].better == "higher" else 1
    return sorted(scores, key=lambda cell: sign * scores[cell])


def winning_metric(config: Config) -> str:
    return config.rank_by or config.tuning.metric


def winner(results: Results, folder: Path, dataset: str, method: str | None = None) -> CellNames:
    """The best cell with clean labels, which is this method's if one is named."""
    config, names = results.config, [each.name for each in results.config.methods]
    if method is not None and method not in names:
        raise InputError(f"{folder} has no method {method!r}; {nearest(method, names)}")
    settings = [each for each in settings_of(config) if not each.flips] or settings_of(config)
    metric, rows = winning_metric(config), cache(lambda: _trials(folder))

    def score(cell: CellNames) -> float | None:
        if method not in (None, cell[2]) or not results.cells.get(cell, {}).get("fits"):
            return None
        found = results.value(*cell, metric) or METRICS[metric].of(rows().get(cell, ()))
        return found[0] if found else None

    if ranked := _best_first(config, dataset, [each.label for each in settings], score):
        return ranked[0]
    if method is None and len(names) > 1:
        raise InputError(f"{folder} has no test scores to choose by; name a method with --method")
    return dataset, settings[0].label, method or names[0]


def _trials(folder: Path) -> dict[CellNames, list[Row]]:
    """For a run whose tables do not show the metric."""
    rows: dict[CellNames, list[Row]] = {}
    for row in read_rows(folder / "trials.jsonl"):
        with suppress(KeyError):
            rows.setdefault(names_of(row), []).append(row)
    return rows


class Rival(NamedTuple):
    name: str
    effect: Effect
    lead: float
    """Positive where the added method has the better mean."""
    outcome: Outcome
    cells: list[Outcome]
    time: Effect | None
    across_sets: SignedRank


@dataclass(frozen=True)
class Standing:
    """An added method against the others."""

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
    against = against_rivals(results, method, metric, Selection())
    timed = against_rivals(results, method, clock, Selection()) if clock and clock != metric else {}
    tests = signed_ranks(against, families_of(results))
    better, rivals = METRICS[metric].better, []
    for name, cells in against.items():
        effect, outcomes = effect_of(cells), [effect_of([c]).outcome(better) for c in cells]
        lead = effect.of_means if better == "higher" else -effect.of_means
        time = effect_of(timed[name]) if name in timed else None
        rivals.append(
            Rival(name, effect, lead, effect.outcome(better), outcomes, time, tests[name])
        )
    return Standing(method, metric, sorted(rivals, key=lambda each: each.lead))
