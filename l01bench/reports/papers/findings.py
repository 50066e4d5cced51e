"""A paper's scorecard in a few plain sentences. Every word of them follows from the verdicts."""

from l01bench.config.metrics import METRICS
from l01bench.reports.papers.claims import ClaimVerdict, JudgedClaim
from l01bench.reports.papers.published_means import MeanVerdict, tally
from l01bench.reports.papers.scorecard import BASELINES, OWN, Scorecard

_FIGURES = {
    MeanVerdict.MATCHES: "ours match {}",
    MeanVerdict.BETTER: "ours are better for {}",
    MeanVerdict.WORSE: "ours are worse for {}",
    MeanVerdict.INCONCLUSIVE: "the noise is too large to tell for {}",
    MeanVerdict.NOT_COMPARABLE: "{} cannot be compared",
    MeanVerdict.NOT_RUN: "we have no figure for {}",
}


def findings(card: Scorecard) -> list[str]:
    """How the figures compare, what held, what did not, and why the rest is open."""
    held, failed, equal = (
        [_gist(each) for each in card.claims if each.verdict is verdict]
        for verdict in (
            ClaimVerdict.SUPPORTED,
            ClaimVerdict.CONTRADICTED,
            ClaimVerdict.NO_DIFFERENCE,
        )
    )
    sentences = _on_figures(card)
    if held:
        sentences.append(f"Our runs support that {_listed(held, 'that ')}.")
    elif any(each.readings for each in card.claims):
        sentences.append("No claim holds under every reading that we ran.")
    if failed:
        sentences.append(f"They contradict that {_listed(failed, 'that ')}.")
    if equal:
        sentences.append(f"They show no difference where it claims that {_listed(equal, 'that ')}.")
    if reasons := _reasons(card):
        sentence = "; ".join(reasons)
        sentences.append(f"{sentence[0].upper()}{sentence[1:]}.")
    return sentences


def _on_figures(card: Scorecard) -> list[str]:
    sentences = []
    for part, items in card.parts.items():
        counts = tally(items)
        found = [_FIGURES[verdict].format(count) for verdict, count in counts.items() if count]
        whose = {OWN: " for its own method", BASELINES: " for its baselines"}.get(part, "")
        sentences.append(f"Of the paper's {sum(counts.values())} means{whose}, {_listed(found)}.")
    return sentences or ["The paper prints no accuracies to compare."]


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
    for verdict, opening in (
        (ClaimVerdict.MIXED, "the results go both ways on whether"),
        (ClaimVerdict.NOT_SHOWN, "our runs are too few to say whether"),
    ):
        if gists := [_gist(each) for each in card.claims if each.verdict is verdict]:
            reasons.append(f"{opening} {_listed(gists, 'whether ')}")
    # A fit that stopped short matters to a claim on accuracy. Others fix the steps on purpose.
    subjects = {c.claim.method for c in card.claims if METRICS[c.claim.metric].kind == "accuracy"}
    for method, (converged, fits) in card.convergence.items():
        if method in subjects and 2 * converged < fits:
            reasons.append(f"{method} met its stopping rule in only {converged / fits:.0%} of fits")
    return reasons


def _gist(evidence: JudgedClaim) -> str:
    return evidence.claim.gist or f"“{evidence.claim.text}”"


def _listed(items: list[str], link: str = "") -> str:
    """The items as a list in a sentence, with `link` before each but the first."""
    *others, last = [items[0], *(link + item for item in items[1:])]
    return f"{', '.join(others)}{',' * (len(others) > 1)} and {last}" if others else last
