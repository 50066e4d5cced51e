"""The papers' claims, judged rival by rival under each reading. docs/verdicts.md has the rule."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import permutations

from l01bench.config.schema import Claim
from l01bench.reports.papers.claim_cells import (
    ClaimCell,
    ClaimEffect,
    Lookup,
    averaged,
    claim_cells,
    claim_effect,
)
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
    DEPENDS = "depends"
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
    needed = {"all": total, "some": 1}.get(quantifier, total // 2 + 1)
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


@dataclass(frozen=True)
class Judgement:
    readings: list[UnderReading]
    """Those that have any figures."""

    @property
    def verdict(self) -> ClaimVerdict:
        """The paper gets the benefit of its best reading."""
        verdicts = {reading.verdict for reading in self.readings}
        if ClaimVerdict.SUPPORTED in verdicts:
            return ClaimVerdict.DEPENDS if verdicts & set(_FAILURES) else ClaimVerdict.SUPPORTED
        return next(
            (each for each in (ClaimVerdict.NOT_SHOWN, *_FAILURES) if each in verdicts),
            ClaimVerdict.NOT_RUN,
        )

    @property
    def depends_on(self) -> list[str]:
        """The choices that turn a supported claim into a failed one when nothing else changes."""
        changes = [
            dict(sorted(set(one.choices) ^ set(other.choices)))
            for one, other in permutations(self.readings, 2)
            if one.verdict is ClaimVerdict.SUPPORTED and other.verdict in _FAILURES
        ]
        fewest = min(map(len, changes), default=0)
        return list(dict.fromkeys(name for each in changes if len(each) == fewest for name in each))

    @property
    def in_words(self) -> str:
        return f"depends on {' and '.join(self.depends_on)}" if self.depends_on else self.verdict


@dataclass(frozen=True)
class JudgedClaim(Judgement):
    """A claim on our results, and by the same rule on the paper's printed figures."""

    claim: Claim
    on_paper: Judgement


def judge_claims(runs: list[Results]) -> list[JudgedClaim]:
    """Claims with the same text, from several experiments, pool their cells.

    An experiment counts once, however many runs add a method to it.
    """
    by_text: dict[str, list[tuple[Claim, Results]]] = {}
    firsts: dict[tuple[str, str], Results] = {}
    for run in sorted(runs, key=lambda run: "joins" in run.record):
        for claim in run.config.paper.claims if run.config.paper else ():
            first = firsts.setdefault((run.record.get("joins", run.config.name), claim.text), run)
            if first is run or "joins" not in run.record:
                by_text.setdefault(claim.text, []).append((claim, run))
    return [_evidence(parts) for parts in by_text.values()]


def _evidence(parts: list[tuple[Claim, Results]]) -> JudgedClaim:
    """The paper's own figures are judged only if it prints them for most of the rivals."""
    ours = _readings(parts, measured)
    rivals = max((len(reading.rivals) for reading in ours), default=0)
    theirs = [each for each in _readings(parts, printed) if 2 * len(each.rivals) > rivals]
    return JudgedClaim(ours, parts[0][0], Judgement(theirs))


def _readings(parts: list[tuple[Claim, Results]], lookup: Lookup) -> list[UnderReading]:
    """A config's own reading may cover fewer data sets. It then takes the rest from the widest."""
    found: dict[Choices, dict[Choices, list[ClaimCell]]] = {}
    for claim, run in parts:
        assert run.config.paper is not None
        for choices, read in claim.read_each_way():
            by_config = found.setdefault(tuple(choices.items()), {})
            cells = by_config.setdefault(tuple(run.config.paper.reading.items()), [])
            cells += claim_cells(read, run, lookup)
    families = [each for _, run in parts if run.config.paper for each in run.config.paper.families]
    readings = []
    for of_claim, by_config in found.items():
        widest = max(by_config.values(), key=len)
        for of_config, cells in by_config.items():
            if own := {cell.dataset for cell in cells}:
                rest = [cell for cell in widest if cell.dataset not in own]
                readings.append(_judge(parts[0][0], of_config + of_claim, cells + rest, families))
    return readings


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
        effect = claim_effect(cells, len(groups), families)
        rivals.append(AgainstRival(rival, ruled, verdict, effect))
    return UnderReading(choices, rivals, combine((each.verdict for each in rivals), claim.rivals))
