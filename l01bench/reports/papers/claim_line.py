"""A judged claim in words: the paper's figure, ours, and the verdict."""

from collections import Counter
from typing import NamedTuple

from l01bench.config.metrics import METRICS
from l01bench.reports.papers.claims import JudgedClaim
from l01bench.reports.stats.effect_size import Outcome

_MEASURES = {"support": "support vectors", "objective": "objective", "iterations": "steps"}


class ClaimLine(NamedTuple):
    claim: str
    paper: str
    ours: str
    verdict: str
    remarks: str
    """Whether other readings change the verdict, and what else a reader must know."""


def claim_line(judged: JudgedClaim, note: str = "") -> ClaimLine:
    claim = judged.claim
    text = claim.text + f" ({claim.section})" * bool(claim.section)
    if not judged.readings:
        return ClaimLine(text, "–", "–", judged.verdict, "")
    rival = judged.deciding_rival
    ours = f"{our_figure(judged)}; {tally(judged)}"
    remarks = " ".join(filter(None, (note, judged.other_readings)))
    return ClaimLine(text, rival.effect.beside_paper, ours, judged.verdict, remarks)


def our_figure(judged: JudgedClaim) -> str:
    """Against the deciding rival, or in the deciding cell."""
    rival, where = judged.deciding_rival, judged.claim.where
    effect, metric = rival.effect, METRICS[rival.effect.metric]
    if where == "draws":
        return f"in {effect} of draws against {rival.rival}"
    if effect.is_a_value:
        which = {"all": "least favourable", "some": "most favourable", "most": "median"}.get(where)
        cell = f" in the {which} cell" * bool(which and len(rival.cells) > 1)
        return f"{metric.heading.removesuffix(' %')} = {effect}{cell}"
    if judged.claim.relation in ("steadier", "rising"):
        return f"{effect} for {rival.cells[0][0].setting} against {rival.rival}"
    if not effect.scale.is_ratio:
        return f"{effect} points against {rival.rival}"
    measure = _MEASURES.get(metric.field, "time" if metric.kind == "time" else metric.heading)
    return f"{effect} the {measure} of {rival.rival}"


def tally(judged: JudgedClaim) -> str:
    """What the verdict was counted from."""
    rivals, rival = judged.readings[0].rivals, judged.deciding_rival
    if judged.claim.rivals == "most":
        held = sum(each.verdict == "supported" for each in rivals)
        return f"holds against {held} of {len(rivals)} rivals"
    counts, total = Counter(outcome for _, outcome in rival.cells), len(rival.cells)
    failing = "fails in" if rival.effect.is_a_value else "the reverse in"
    words = {Outcome.BEHIND: failing, Outcome.EQUAL: "a tie in", Outcome.OPEN: "open in"}
    rest = "".join(f", {word} {counts[key]}" for key, word in words.items() if counts[key])
    return f"holds in {counts[Outcome.AHEAD]} of {total} cell{'s' * (total > 1)}{rest}"
