"""Everything that the report says about one paper."""

from dataclasses import dataclass
from typing import NamedTuple

from l01bench.config.papers import bundled_citation
from l01bench.reports.papers.claims import JudgedClaim, judge_claims
from l01bench.reports.papers.gaps import Gap, gaps_of
from l01bench.reports.papers.published_means import (
    JudgedMean,
    MeanVerdict,
    judge_paper,
    time_order,
)
from l01bench.reports.results import Results

OWN, BASELINES = "own method", "baselines"
_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"]


class Citation(NamedTuple):
    authors: str
    title: str

    @property
    def short(self) -> str:
        first, *others = self.authors.split(", ")
        return f"{first} et al." if len(others) > 1 else self.authors


@dataclass(frozen=True)
class Scorecard:
    paper: str
    citation: Citation
    runs: list[Results]
    judged: list[JudgedMean]
    claims: list[JudgedClaim]
    time_order: tuple[int, int]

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

    @property
    def main_claims(self) -> list[JudgedClaim]:
        """Those that were run. If the paper marks none as main, all are."""
        run = [each for each in self.claims if each.readings]
        return [each for each in run if each.claim.main] or run


def scorecards(runs: list[Results]) -> list[Scorecard]:
    by_paper: dict[str, list[Results]] = {}
    for run in sorted(runs, key=_place_in_paper):
        if run.config.paper:
            by_paper.setdefault(run.config.paper.id, []).append(run)
    return [
        Scorecard(
            paper, _citation(paper, own), own, judge_paper(own), judge_claims(own), time_order(own)
        )
        for paper, own in sorted(by_paper.items())
    ]


def _place_in_paper(run: Results) -> tuple[bool, int, str]:
    """Numbered tables first, in their order, and probes last."""
    name = run.config.tables[0].id if run.config.tables else ""
    number = int(name) if name.isdecimal() else _ROMAN.index(name) + 1 if name in _ROMAN else 99
    return not (run.config.paper and run.config.paper.scored), number, run.config.name


def _citation(name: str, runs: list[Results]) -> Citation:
    papers = (run.config.paper for run in runs)
    given = (Citation(each.authors or name, each.title) for each in papers if each and each.title)
    return next(given, None) or Citation(*bundled_citation(name))
