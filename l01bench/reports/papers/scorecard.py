"""Everything that the report says about one paper."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from l01bench.config.papers import bundled_citation
from l01bench.reports.papers.claims import JudgedClaim, judge_claims
from l01bench.reports.papers.gaps import Gap, gaps_of
from l01bench.reports.papers.published_means import (
    JudgedMean,
    MeanVerdict,
    judge_paper,
    tally,
    time_order,
)
from l01bench.reports.results import Results

OWN, BASELINES = "own method", "baselines"


class Citation(NamedTuple):
    authors: str
    title: str


@dataclass(frozen=True)
class Scorecard:
    paper: str
    citation: Citation
    runs: list[Results]
    judged: list[JudgedMean]
    claims: list[JudgedClaim]
    time_order: str

    @property
    def counts(self) -> dict[MeanVerdict, int]:
        return tally(self.judged)

    @property
    def parts(self) -> dict[str, list[JudgedMean]]:
        """The figures of the paper's own method, and those of its baselines."""
        own = {name for run in self.runs if run.config.paper for name in run.config.paper.own}
        if not own:
            return {"all methods": self.judged} if self.judged else {}
        parts = {
            part: [
                item for item in self.judged if item.counted and (item.key.method in own) == is_own
            ]
            for part, is_own in ((OWN, True), (BASELINES, False))
        }
        return {part: items for part, items in parts.items() if items}

    @property
    def gaps(self) -> list[Gap]:
        return gaps_of(self.paper, self.judged, self.runs)

    @property
    def not_run(self) -> list[str]:
        """The data sets with a published figure that was never tried."""
        unjudged = (
            j.key.dataset for j in self.judged if j.verdict is MeanVerdict.NOT_RUN and not j.why
        )
        missing = (name for run in self.runs for name in run.record["missing"])
        return list(dict.fromkeys([*unjudged, *missing]))

    def by_method(self) -> dict[str, Counter[MeanVerdict]]:
        """Every figure, counted in the headline or not."""
        counts: dict[str, Counter[MeanVerdict]] = {}
        for item in self.judged:
            counts.setdefault(item.key.method, Counter())[item.verdict] += 1
        return counts

    @property
    def convergence(self) -> dict[str, tuple[int, int]]:
        """For each method, the fits that converged and all its fits."""
        converged: Counter[str] = Counter()
        fits: Counter[str] = Counter()
        for run in self.runs:
            for (_, _, method), cell in run.cells.items():
                if cell["converged"] is not None:
                    converged[method] += cell["converged"]
                    fits[method] += cell["fits"]
        return {method: (converged[method], count) for method, count in fits.items()}


def scorecards(runs: list[Results]) -> list[Scorecard]:
    by_paper: dict[str, list[Results]] = {}
    for run in runs:
        if run.config.paper:
            by_paper.setdefault(run.config.paper.id, []).append(run)
    cards = []
    for paper, own in sorted(by_paper.items()):
        alike, pairs = time_order(own)
        order, claims = f"{alike} of {pairs}" if pairs else "–", judge_claims(own)
        cards.append(Scorecard(paper, _citation(paper, own), own, judge_paper(own), claims, order))
    return cards


def _citation(name: str, runs: list[Results]) -> Citation:
    papers = (run.config.paper for run in runs)
    given = (Citation(each.authors or name, each.title) for each in papers if each and each.title)
    return next(given, None) or Citation(*bundled_citation(name))
