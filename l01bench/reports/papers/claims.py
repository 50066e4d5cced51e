"""The papers' claims, judged rival by rival under each reading. docs/verdicts.md has the rule."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from l01bench.config.schema import Claim
from l01bench.reports.papers.claim_cells import (
    ClaimCell,
    Lookup,
    averaged,
    claim_cells,
    direction,
)
from l01bench.reports.papers.claim_effect import ClaimEffect, claim_effect, deciding
from l01bench.reports.papers.published_means import printed
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import Outcome, counted
from l01bench.reports.stats.measurements import measured
from l01bench.reports.stats.paired import Families
from l01bench.reports.stats.t_tests import LEVEL

Choices = tuple[tuple[str, str], ...]
"""What was chosen for each thing that the paper leaves open."""


class ClaimVerdict(StrEnum):
    SUPPORTED = "supported"
    CONTRADICTED = "contradicted"
    NO_DIFFERENCE = "no difference"
    MIXED = "mixed"
    NOT_SHOWN = "not shown"
    NOT_RUN = "not run"


_OF_OUTCOME = {
    Outcome.AHEAD: ClaimVerdict.SUPPORTED,
    Outcome.BEHIND: ClaimVerdict.CONTRADICTED,
    Outcome.EQUAL: ClaimVerdict.NO_DIFFERENCE,
    Outcome.OPEN: ClaimVerdict.NOT_SHOWN,
}
_FAILURES = ClaimVerdict.MIXED, ClaimVerdict.NO_DIFFERENCE, ClaimVerdict.CONTRADICTED
"""The ways in which a claim is shown not to hold, the mildest first."""


def verdict_on(outcome: Outcome) -> ClaimVerdict:
    return _OF_OUTCOME[outcome]


def combine(verdicts: Iterable[ClaimVerdict], quantifier: str) -> ClaimVerdict:
    """The verdict on a statement about all, most or some of several things.

    It is not shown only while the open ones could still make it hold.
    """
    counts = Counter(verdicts)
    total, held, unknown = (
        counts.total(),
        counts[ClaimVerdict.SUPPORTED],
        counts[ClaimVerdict.NOT_SHOWN],
    )
    if total == 0:
        return ClaimVerdict.NOT_RUN
    needed = {"all": total, "some": 1, "draws": 1}.get(quantifier, total // 2 + 1)
    if held + unknown >= needed:
        return ClaimVerdict.SUPPORTED if held >= needed else ClaimVerdict.NOT_SHOWN
    if quantifier == "all":
        order = ClaimVerdict.CONTRADICTED, ClaimVerdict.MIXED, ClaimVerdict.NO_DIFFERENCE
        return next(verdict for verdict in order if counts[verdict])
    commonest = max(_FAILURES, key=counts.__getitem__)
    return ClaimVerdict.MIXED if held and 2 * counts[commonest] <= total - unknown else commonest


@dataclass(frozen=True)
class AgainstRival:
    rival: str
    cells: list[tuple[ClaimCell, Outcome]]
    verdict: ClaimVerdict
    effect: ClaimEffect

    @property
    def tally(self) -> str:
        return counted(outcome for _, outcome in self.cells)


@dataclass(frozen=True)
class UnderReading:
    choices: Choices
    rivals: list[AgainstRival]
    verdict: ClaimVerdict

    @property
    def name(self) -> str:
        return ", ".join(f"{choice}: {value}" for choice, value in self.choices)

    @property
    def datasets(self) -> set[str]:
        return {cell.dataset for rival in self.rivals for cell, _ in rival.cells}


@dataclass(frozen=True)
class JudgedClaim:
    claim: Claim
    readings: list[UnderReading]
    """Those that have any figures. The first is the main one."""
    on_paper: list[UnderReading]
    """The same rule, on the paper's printed figures."""

    @property
    def verdict(self) -> ClaimVerdict:
        return self.readings[0].verdict if self.readings else ClaimVerdict.NOT_RUN

    @property
    def gist(self) -> str:
        return self.claim.gist or self.claim.text

    @property
    def deciding_rival(self) -> AgainstRival:
        """The one on which the verdict turns, as the toughest does for a claim against all."""
        rivals, sign = self.readings[0].rivals, direction(self.claim)
        ordered = sorted(rivals, key=lambda each: sign * each.effect.mean)
        turning = deciding(ordered, self.claim.rivals)
        alike = [each for each in ordered if each.verdict is self.verdict] or [turning]
        return min(alike, key=lambda each: abs(each.effect.mean - turning.effect.mean))

    @property
    def other_readings(self) -> str:
        """Whether they change the verdict, in a sentence. Each is named by its fewest changes."""
        if len(self.readings) < 2:
            return ""
        main, *others = self.readings
        changes = [
            ([choice for choice in each.choices if choice not in main.choices], each)
            for each in others
            if each.verdict is not main.verdict
        ]
        by_verdict: dict[ClaimVerdict, list[str]] = {}
        for own, each in changes:
            if not any(set(less) < set(own) and r.verdict is each.verdict for less, r in changes):
                name, count = replace(each, choices=tuple(own)).name, len(each.datasets)
                fewer = f" ({count} of {len(main.datasets)} sets)" * (count < len(main.datasets))
                by_verdict.setdefault(each.verdict, []).append(name + fewer)
        parts = [f"{verdict} with {_either(names)}" for verdict, names in by_verdict.items()]
        return f"Other readings: {'; '.join(parts)}." if parts else "Other readings agree."


def _either(names: list[str]) -> str:
    """A choice that they all make is named once."""
    choice = names[0].partition(": ")[0] + ": "
    shared = choice * all(name.startswith(choice) for name in names)
    return shared + ", or ".join(name.removeprefix(shared) for name in names)


def judge_claims(runs: list[Results]) -> list[JudgedClaim]:
    """Claims with the same text, from several experiments, pool their cells.

    An experiment counts once, however many runs add a method to it. A probe gives no main reading.
    """
    by_text: dict[str, list[tuple[Claim, Results]]] = {}
    firsts: dict[tuple[str, str], Results] = {}
    papers = [(run, run.config.paper) for run in runs if run.config.paper]
    papers.sort(key=lambda each: ("joins" in each[0].record, not each[1].scored))
    for run, paper in papers:
        for claim in paper.claims:
            first = firsts.setdefault((run.record.get("joins", run.config.name), claim.text), run)
            if first is run or "joins" not in run.record:
                by_text.setdefault(claim.text, []).append((claim, run))
    return [judge_claim(parts) for parts in by_text.values()]


def judge_claim(parts: list[tuple[Claim, Results]]) -> JudgedClaim:
    """The paper's own figures are judged only if it prints them for most of the rivals."""
    ours = _readings(parts, measured)
    rivals = max((len(reading.rivals) for reading in ours), default=0)
    theirs = [each for each in _readings(parts, printed) if 2 * len(each.rivals) > rivals]
    return JudgedClaim(parts[0][0], ours, theirs)


def _readings(parts: list[tuple[Claim, Results]], lookup: Lookup) -> list[UnderReading]:
    """Each is judged on the cells that were run under it, and on no others."""
    found: dict[Choices, list[ClaimCell]] = {}
    for claim, run in parts:
        assert run.config.paper is not None
        for choices, read in claim.read_each_way():
            cells = found.setdefault((*run.config.paper.reading.items(), *choices.items()), [])
            cells += claim_cells(read, run, lookup)
    families = [each for _, run in parts if run.config.paper for each in run.config.paper.families]
    return [_judge(parts[0][0], *reading, families) for reading in found.items() if reading[1]]


def _judge(
    claim: Claim, choices: Choices, comparisons: list[ClaimCell], families: Families
) -> UnderReading:
    by_rival: dict[str, list[ClaimCell]] = {}
    for comparison in comparisons:
        by_rival.setdefault(comparison.rival, []).append(comparison)
    groups = [[averaged(cells)] if claim.where == "mean" else cells for cells in by_rival.values()]
    rivals = []
    for rival, cells in zip(by_rival, groups, strict=True):
        # Where one cell or rival can decide the claim, Bonferroni's correction keeps chance out.
        tests = len(cells) if claim.where in ("some", "all") else 1
        tests *= len(by_rival) if claim.rivals == "some" else 1
        ruled = [(cell, cell.outcome(claim, LEVEL / tests)) for cell in cells]
        verdict = combine((verdict_on(outcome) for _, outcome in ruled), claim.where)
        effect = claim_effect(claim, cells, len(groups), families)
        is_far = abs(effect.mean) - effect.margin > effect.scale.within and not effect.is_a_value
        if verdict is ClaimVerdict.NO_DIFFERENCE and is_far:  # most cells tie, but not their mean
            is_against = direction(claim) * effect.mean < 0
            verdict = ClaimVerdict.CONTRADICTED if is_against else ClaimVerdict.MIXED
        rivals.append(AgainstRival(rival, ruled, verdict, effect))
    return UnderReading(choices, rivals, combine((each.verdict for each in rivals), claim.rivals))
