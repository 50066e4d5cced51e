"""What holds in a paper, in a few sentences.

A bundled paper has its own in results/published/ID.answer.yaml. Each is a Jinja template whose
figures come from the runs, with the condition under which its words are true. Where a condition
fails or a run is missing, and for any other paper, the sentences are made from the verdicts.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import jinja2
import yaml

from l01bench.config.papers import bundled_papers
from l01bench.reports.papers.claims import ClaimVerdict, JudgedClaim
from l01bench.reports.papers.gaps import Column, columns_of
from l01bench.reports.papers.published_means import MeanVerdict, tally
from l01bench.reports.papers.scorecard import BASELINES, OWN, Scorecard

_OPENINGS = {
    ClaimVerdict.SUPPORTED: "Our runs support that",
    ClaimVerdict.CONTRADICTED: "Our runs contradict that",
    ClaimVerdict.NO_DIFFERENCE: "We find no difference where it claims that",
    ClaimVerdict.MIXED: "The results go both ways on the claim that",
    ClaimVerdict.NOT_SHOWN: "Our runs cannot decide the claim that",
}
_MEANS = {
    MeanVerdict.MATCHES: "ours match {}",
    MeanVerdict.BETTER: "ours are better for {}",
    MeanVerdict.WORSE: "ours are worse for {}",
    MeanVerdict.INCONCLUSIVE: "the noise is too large to tell for {}",
    MeanVerdict.NOT_COMPARABLE: "{} cannot be compared",
    MeanVerdict.NOT_RUN: "we have no figure for {}",
}


class Answer(NamedTuple):
    headline: str
    text: str
    notes: dict[str, str]
    """By a claim's id."""


def answer_of(card: Scorecard) -> Answer:
    written, facts = _written(card.paper), _Facts(card)
    notes = {name: facts.worded(each) or "" for name, each in written.get("notes", {}).items()}
    sentences = [facts.worded(each) for each in written.get("answer", ())]
    if sentences and all(sentences):
        return Answer(written["headline"], " ".join(filter(None, sentences)), notes)
    return Answer("", " ".join(_from_verdicts(card) or about_means(card)), notes)


def _from_verdicts(card: Scorecard) -> list[str]:
    gists = {
        opening: [each.gist for each in card.main_claims if each.verdict is verdict]
        for verdict, opening in _OPENINGS.items()
    }
    return [f"{opening} {_listed(own, 'that ')}." for opening, own in gists.items() if own]


def about_means(card: Scorecard) -> list[str]:
    sentences = []
    for part, items in card.parts.items():
        counts = tally(items)
        found = [_MEANS[verdict].format(count) for verdict, count in counts.items() if count]
        whose = {OWN: " for its own method", BASELINES: " for its baselines"}.get(part, "")
        sentences.append(f"Of the paper's {sum(counts.values())} means{whose}, {_listed(found)}.")
    return sentences or ["The paper prints no accuracies to compare."]


def _listed(items: list[str], link: str = "") -> str:
    """The items as a list in a sentence, with `link` before each but the first."""
    *others, last = [items[0], *(link + item for item in items[1:])]
    return f"{', '.join(others)}{',' * (len(others) > 1)} and {last}" if others else last


@cache
def _written(paper: str) -> dict[str, Any]:
    """Only ours, so that opening a run never runs a stranger's template."""
    file = bundled_papers().get(paper)
    path = file and file.with_name(f"{paper}.answer.yaml")
    return yaml.safe_load(path.read_text(encoding="utf-8")) if path and path.is_file() else {}


class Fits(NamedTuple):
    all: int
    converged: int
    """To a model that answers both classes."""
    constant: int
    """Those that met the stopping rule, and answer one class."""


@dataclass(frozen=True)
class _Facts:
    """What a template may ask. Each raises LookupError if the runs do not tell."""

    card: Scorecard

    def worded(self, sentence: dict[str, str]) -> str | None:
        environment = jinja2.Environment(undefined=jinja2.StrictUndefined)
        asks = "verdict", "effect", "cells", "values", "value", "fits", "column", "means"
        environment.globals |= {name: getattr(self, name) for name in asks}
        environment.filters["digits"] = _digits
        with suppress(LookupError):
            if environment.compile_expression(sentence.get("if", "true"), False)():
                return environment.from_string(sentence["say"]).render()
        return None

    def _claim(self, name: str) -> JudgedClaim:
        return {each.claim.id: each for each in self.card.claims}[name]

    def verdict(self, claim: str) -> str:
        return self._claim(claim).verdict

    def _against(self, claim: str, rival: str | None) -> Any:
        judged = self._claim(claim)
        rivals = {each.rival: each for each in judged.readings[0].rivals}
        return rivals[rival] if rival else judged.deciding_rival

    def effect(self, claim: str, rival: str | None = None) -> float:
        """In points, as a ratio, or against a bound the measure itself."""
        effect = self._against(claim, rival).effect
        return effect.scale.shown(effect.mean)

    def cells(self, claim: str, rival: str | None = None, outcome: str | None = None) -> int:
        return sum(outcome in (None, found) for _, found in self._against(claim, rival).cells)

    def values(
        self, run: str, method: str, metric: str, datasets: Collection[str] = (),
        settings: Collection[str] = (), part: str = "value",
    ) -> list[float]:  # fmt: skip
        results = {each.config.name: each for each in self.card.runs}[run]
        found = [
            getattr(value, part)
            for names in results.cells
            if names[2] == method and names[0] in (datasets or names[:1])
            if names[1] in (settings or names[1:2]) and (value := results.value(*names, metric))
        ]
        if not found or None in found or len(found) < len(datasets):
            raise LookupError(run, method, metric)
        return found

    def value(self, *where: Any, **more: Any) -> float:
        found = self.values(*where, **more)
        return sum(found) / len(found)

    def fits(self, runs: Collection[str], method: str) -> Fits:
        by_name = {each.config.name: each for each in self.card.runs}
        cells = [c for run in runs for names, c in by_name[run].cells.items() if names[2] == method]
        if not cells or any(by_name[run].record["format"] < 4 for run in runs):
            raise LookupError(runs, method)
        total, met, constant = (
            sum(cell.get(key) or 0 for cell in cells)
            for key in ("fits", "converged", "converged_constant")
        )
        return Fits(total, met - constant, constant)

    def column(self, row: str, metric: str) -> Column:
        columns = columns_of(self.card.judged, self.card.runs)
        return {(c.explanation.row, c.cells[0][0].key.metric): c for c in columns}[row, metric]

    def means(self, part: str) -> dict[MeanVerdict, int]:
        return tally(self.card.parts[part])


def _digits(value: float, count: int = 2) -> str:
    """Significant ones, with no exponent."""
    rounded = float(f"{value:.{count}g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 10 ** (count - 1) else f"{rounded:#.{count}g}"
