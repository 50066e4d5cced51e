"""Everything that the report says about one paper."""

from collections import Counter
from dataclasses import dataclass

from l01bench.experiments.papers import PAPERS
from l01bench.reports.judging.claims import Evidence, judge_claims
from l01bench.reports.judging.verdicts import Judged, Verdict, judge_paper, tally, time_order
from l01bench.reports.results import Results


@dataclass(frozen=True)
class Scorecard:
    paper: str
    citation: str
    runs: list[Results]
    judged: list[Judged]
    claims: list[Evidence]
    time_order: str

    @property
    def counts(self) -> dict[Verdict, int]:
        return tally(self.judged)

    @property
    def not_run(self) -> list[str]:
        """The data sets with a published figure that we have nothing to set beside."""
        unjudged = (item.key.dataset for item in self.judged if item.verdict is Verdict.NOT_RUN)
        missing = (name for run in self.runs for name in run.record["missing"])
        return list(dict.fromkeys([*unjudged, *missing]))

    def by_method(self) -> dict[str, dict[Verdict, int]]:
        methods = dict.fromkeys(item.key.method for item in self.judged)
        return {m: tally([item for item in self.judged if item.key.method == m]) for m in methods}


def scorecards(runs: list[Results]) -> list[Scorecard]:
    cards = []
    for paper, citation in PAPERS.items():
        own = [run for run in runs if run.config.paper and run.config.paper.id == paper]
        if own:
            alike, pairs = time_order(paper, own)
            order = f"{alike} of {pairs}" if pairs else "–"
            cards.append(
                Scorecard(paper, citation, own, judge_paper(paper, own), judge_claims(own), order)
            )
    return cards


def convergence_shares(runs: list[Results]) -> dict[str, str]:
    converged: Counter[str] = Counter()
    fits: Counter[str] = Counter()
    for run in runs:
        for (_, _, method), cell in run.cells.items():
            if cell["converged"] is not None:
                converged[method] += cell["converged"]
                fits[method] += cell["fits"]
    return {method: f"{converged[method]:,} of {count:,}" for method, count in fits.items()}
