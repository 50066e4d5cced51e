"""The papers' headline claims, judged from our own results alone."""

from dataclasses import dataclass
from math import hypot, sqrt

from l01bench.experiments.config.schema import Claim
from l01bench.experiments.metrics import METRICS
from l01bench.reports.judging.verdicts import STANDARD_ERRORS
from l01bench.reports.results import Results

_TIME_SHARE = 0.1
"""Times this close count as level."""


@dataclass
class Evidence:
    """In how many cells (a data set in one setting) the claim wins, is level, and loses."""

    text: str
    wins: int = 0
    level: int = 0
    losses: int = 0

    @property
    def verdict(self) -> str:
        cells = self.wins + self.level + self.losses
        if cells == 0:
            return "not run"
        if 2 * self.wins > cells:
            return "supported"
        if 2 * self.losses > cells:
            return "contradicted"
        return "not shown" if 2 * self.level > cells else "mixed"


def judge_claims(runs: list[Results]) -> list[Evidence]:
    """Claims with the same text, from several experiments, pool their cells."""
    found: dict[str, Evidence] = {}
    for run in runs:
        for claim in run.config.paper.claims if run.config.paper else ():
            evidence = found.setdefault(claim.text, Evidence(claim.text))
            for dataset, setting, method in run.cells:
                where = claim.model_copy(update={"methods": []}).covers(dataset, setting, method)
                outcome = (
                    _outcome(claim, run, dataset, setting)
                    if where and method == claim.method
                    else None
                )
                evidence.wins += outcome == 1
                evidence.level += outcome == 0
                evidence.losses += outcome == -1
    return list(found.values())


def _outcome(claim: Claim, run: Results, dataset: str, setting: str) -> int | None:
    """Against the strongest rival: 1 if ahead by more than the noise, −1 if behind, else 0."""
    names = claim.methods or [m.name for m in run.config.methods if m.name != claim.method]
    ours = run.value(dataset, setting, claim.method, claim.metric)
    rivals = [value for name in names if (value := run.value(dataset, setting, name, claim.metric))]
    if ours is None or not rivals:
        return None
    sign = 1 if claim.relation == "higher" else -1
    rival = max(rivals, key=lambda value: sign * value.value)
    repeats = run.cells[dataset, setting, claim.method]["repeats"]
    margin = STANDARD_ERRORS * hypot(ours.spread or 0, rival.spread or 0) / sqrt(repeats)
    if METRICS[claim.metric].kind == "time":
        margin = max(margin, _TIME_SHARE * min(ours.value, rival.value))
    lead = sign * (ours.value - rival.value)
    return 0 if abs(lead) <= margin else 1 if lead > 0 else -1
