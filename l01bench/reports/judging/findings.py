"""A paper's scorecard in a few plain sentences. Every word of them follows from the verdicts."""

from l01bench.experiments.metrics import METRICS
from l01bench.reports.judging.claims import Evidence, Ruling
from l01bench.reports.judging.scorecard import Scorecard
from l01bench.reports.judging.verdicts import Verdict

_FIGURES = {
    Verdict.MATCHES: "ours match {}",
    Verdict.BETTER: "ours are better for {}",
    Verdict.WORSE: "ours are worse for {}",
    Verdict.INCONCLUSIVE: "the noise is too large to tell for {}",
    Verdict.NOT_COMPARABLE: "{} cannot be compared",
    Verdict.NOT_RUN: "we have no figure for {}",
}


def findings(card: Scorecard) -> list[str]:
    """How the figures compare, what held, what did not, and why the rest is open."""
    held, failed = (
        [_gist(each) for each in card.claims if each.ruling is ruling]
        for ruling in (Ruling.SUPPORTED, Ruling.CONTRADICTED)
    )
    sentences = [_on_figures(card)]
    if held:
        sentences.append(f"Our runs support that {_listed(held, 'that ')}.")
    elif any(each.readings for each in card.claims):
        sentences.append("No claim holds under every reading that we ran.")
    if failed:
        sentences.append(f"They contradict that {_listed(failed, 'that ')}.")
    if reasons := _reasons(card):
        sentence = "; ".join(reasons)
        sentences.append(f"{sentence[0].upper()}{sentence[1:]}.")
    return sentences


def _on_figures(card: Scorecard) -> str:
    parts = [_FIGURES[verdict].format(count) for verdict, count in card.counts.items() if count]
    if not parts:
        return "The paper prints no accuracies to compare."
    return f"Of the paper's {sum(card.counts.values())} distinct means, {_listed(parts)}."


def _reasons(card: Scorecard) -> list[str]:
    by_choice: dict[str, list[str]] = {}
    for each in card.claims:
        if each.depends_on:
            by_choice.setdefault(" and ".join(each.depends_on), []).append(_gist(each))
    reasons = [
        f"whether {_listed(gists, 'whether ')} depends on {choice}"
        for choice, gists in by_choice.items()
    ]
    if reasons:
        reasons[-1] += f" (the paper leaves {'that' if len(reasons) == 1 else 'these'} open)"
    unclear = [_gist(c) for c in card.claims if c.ruling in (Ruling.NOT_SHOWN, Ruling.MIXED)]
    if unclear:
        reasons.append(
            f"the differences are within the noise, or go both ways, on whether "
            f"{_listed(unclear, 'whether ')}"
        )
    # A fit that stopped short matters to a claim on accuracy. Others fix the steps on purpose.
    subjects = {c.claim.method for c in card.claims if METRICS[c.claim.metric].kind == "accuracy"}
    for method, (converged, fits) in card.convergence.items():
        if method in subjects and 2 * converged < fits:
            reasons.append(f"{method} met its stopping rule in only {converged / fits:.0%} of fits")
    return reasons


def _gist(evidence: Evidence) -> str:
    return evidence.claim.gist or f"“{evidence.claim.text}”"


def _listed(items: list[str], link: str = "") -> str:
    """The items as a list in a sentence, with `link` before each but the first."""
    *others, last = [items[0], *(link + item for item in items[1:])]
    return f"{', '.join(others)}{',' * (len(others) > 1)} and {last}" if others else last
