"""Where an added method stands among the others, by the rule for claims."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim
from l01bench.config.settings import settings_of
from l01bench.reports.results import Results, tables_of
from l01bench.reports.stats.comparisons import Comparison, in_cell
from l01bench.reports.stats.effects import Effect, effects_of
from l01bench.reports.stats.samples import repeated
from l01bench.reports.stats.sizes import Outcome

_PREFERRED = "mean_pct", "macc", "test_pct", "test_error_pct", "objective", "train_pct"
_ROUNDING = 1e-6


class Against(NamedTuple):
    rival: str
    effect: Effect
    lead: float
    """Positive where the added method is the better."""
    outcome: Outcome
    cells: list[Outcome]
    time: Effect | None


@dataclass(frozen=True)
class Placing:
    method: str
    metric: str
    rivals: list[Against]
    """The strongest first. Each is met in the cells that both methods have."""

    @property
    def rank(self) -> int:
        return 1 + sum(each.lead < -_ROUNDING for each in self.rivals)

    @property
    def is_shared(self) -> bool:
        return any(abs(each.lead) <= _ROUNDING for each in self.rivals)


def placings_of(results: Results) -> list[Placing]:
    config = results.config
    shown = [m for t in tables_of(config) for m in t.metrics if METRICS[m].kind != "data"]
    shown += [each.metric for each in config.figures if each.metric] + config.paired_metrics()
    first = next((name for name in (*_PREFERRED, *shown) if name in shown), "")
    metric: str = config.rank_by or first
    clock = next((name for name in ("cpu_s", "cpu_mean_s", "time_s") if name in shown), None)
    added = [method.name for method in config.methods if method.added and metric]
    return [_placing(results, name, metric, clock) for name in added]


def _placing(results: Results, method: str, metric: str, clock: str | None) -> Placing:
    claim, by_rival = _compared(results, method, metric)
    times = _compared(results, method, clock)[1] if clock and clock != metric else {}
    rivals = []
    for (rival, cells), effect in zip(
        by_rival.items(), effects_of([*by_rival.values()]), strict=True
    ):
        lead = effect.mean if claim.relation == "higher" else -effect.mean
        time = effects_of([times[rival]])[0] if rival in times else None
        outcome, each = effect.scale.outcome(lead, effect.margin), [c.outcome(claim) for c in cells]
        rivals.append(Against(rival, effect, lead, outcome, each, time))
    return Placing(method, metric, sorted(rivals, key=lambda each: each.lead))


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
