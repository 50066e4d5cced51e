"""What holds in a paper, in a few sentences.

A bundled paper has its own in results/published/ID.answer.yaml. Each is a Jinja template whose
figures come from the runs, with the condition under which its words are true. Where a condition
fails or a run is missing, and for any other paper, the sentences are made from the verdicts.
"""

from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import jinja2
import yaml

from l01bench.config.papers import bundled_papers
from l01bench.reports.papers.claim_line import ClaimLine, claim_line
from l01bench.reports.papers.claims import ClaimVerdict
from l01bench.reports.papers.facts import Facts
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
    written, facts = _written(card.paper), Facts(card)
    notes = {name: _worded(each, facts) or "" for name, each in written.get("notes", {}).items()}
    sentences = [_worded(each, facts) for each in written.get("answer", ())]
    if sentences and all(sentences):
        return Answer(written["headline"], " ".join(filter(None, sentences)), notes)
    return Answer("", " ".join(_from_verdicts(card) or about_means(card)), notes)


def claim_lines(card: Scorecard) -> list[ClaimLine]:
    """The main claims come first."""
    notes, claims = answer_of(card).notes, sorted(card.claims, key=lambda each: not each.claim.main)
    return [claim_line(each, notes.get(each.claim.id, "")) for each in claims]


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


def _worded(sentence: dict[str, str], facts: Facts) -> str | None:
    """None if its condition fails, or it asks for what the runs do not tell."""
    environment = jinja2.Environment(undefined=jinja2.StrictUndefined)
    environment.globals |= {name: getattr(facts, name) for name in dir(facts) if name[0] != "_"}
    environment.filters |= {"digits": _digits, "points": "{:.1f}".format}
    with suppress(LookupError):
        if environment.compile_expression(sentence.get("if", "true"), False)():
            return environment.from_string(sentence["say"]).render()
    return None


def _digits(value: float, count: int = 2) -> str:
    """Significant ones, with no exponent."""
    rounded = float(f"{value:.{count}g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 10 ** (count - 1) else f"{rounded:#.{count}g}"
