"""The papers' claims, judged rival by rival under each reading. docs/results.md has the rule."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations

from l01bench.experiments.config.schema import Claim
from l01bench.reports.judging.comparisons import Comparison, averaged, comparisons_of
from l01bench.reports.judging.samples import Lookup, measured, printed
from l01bench.reports.judging.significance import LEVEL
from l01bench.reports.results import Results

Choices = tuple[tuple[str, str], ...]
"""What was chosen for each thing that the paper leaves open."""


class Ruling(StrEnum):
    SUPPORTED = "supported"
    CONTRADICTED = "contradicted"
    NOT_SHOWN = "not shown"
    MIXED = "mixed"
    DEPENDS = "depends"
    NOT_RUN = "not run"


_OF_OUTCOME = {1: Ruling.SUPPORTED, 0: Ruling.NOT_SHOWN, -1: Ruling.CONTRADICTED}


def combine(rulings: Iterable[Ruling], quantifier: str) -> Ruling:
    """The ruling on a statement about all, most or some of several things."""
    counts = Counter(rulings)
    total, held, failed = counts.total(), counts[Ruling.SUPPORTED], counts[Ruling.CONTRADICTED]
    if total == 0:
        return Ruling.NOT_RUN
    most = total // 2 + 1
    to_hold, to_fail = {"all": (total, 1), "some": (1, total)}.get(quantifier, (most, most))
    if held >= to_hold:
        return Ruling.SUPPORTED
    if failed >= to_fail:
        return Ruling.CONTRADICTED
    divided = counts[Ruling.MIXED] or (held and failed)
    return Ruling.MIXED if divided and counts[Ruling.NOT_SHOWN] < most else Ruling.NOT_SHOWN


@dataclass(frozen=True)
class AgainstRival:
    rival: str
    cells: list[tuple[Comparison, Ruling]]
    verdict: Ruling

    @property
    def tally(self) -> tuple[int, ...]:
        """The cells for the claim, level, and against it."""
        counts = Counter(ruling for _, ruling in self.cells)
        return tuple(counts[ruling] for ruling in _OF_OUTCOME.values())


@dataclass(frozen=True)
class UnderReading:
    choices: Choices
    rivals: list[AgainstRival]
    verdict: Ruling

    @property
    def name(self) -> str:
        return ", ".join(f"{choice}: {value}" for choice, value in self.choices)


@dataclass(frozen=True)
class Judgement:
    readings: list[UnderReading]
    """Those that have any figures."""

    @property
    def ruling(self) -> Ruling:
        verdicts = {reading.verdict for reading in self.readings} or {Ruling.NOT_RUN}
        return verdicts.pop() if len(verdicts) == 1 else Ruling.DEPENDS

    @property
    def depends_on(self) -> list[str]:
        """The choices that change the verdict when nothing else is changed."""
        changes = [
            dict(sorted(set(one.choices) ^ set(other.choices)))
            for one, other in combinations(self.readings, 2)
            if one.verdict != other.verdict
        ]
        fewest = min(map(len, changes), default=0)
        return list(dict.fromkeys(name for each in changes if len(each) == fewest for name in each))

    @property
    def verdict(self) -> str:
        return f"depends on {' and '.join(self.depends_on)}" if self.depends_on else self.ruling


@dataclass(frozen=True)
class Evidence(Judgement):
    """A claim on our results, and by the same rule on the paper's printed figures."""

    claim: Claim
    on_paper: Judgement


def judge_claims(runs: list[Results]) -> list[Evidence]:
    """Claims with the same text, from several experiments, pool their cells."""
    by_text: dict[str, list[tuple[Claim, Results]]] = {}
    for run in runs:
        for claim in run.config.paper.claims if run.config.paper else ():
            by_text.setdefault(claim.text, []).append((claim, run))
    return [
        Evidence(_readings(parts, measured), parts[0][0], Judgement(_readings(parts, printed)))
        for parts in by_text.values()
    ]


def _readings(parts: list[tuple[Claim, Results]], lookup: Lookup) -> list[UnderReading]:
    """A config's own reading may cover fewer data sets. It then takes the rest from the widest."""
    found: dict[Choices, dict[Choices, list[Comparison]]] = {}
    for claim, run in parts:
        assert run.config.paper is not None
        for choices, read in claim.read_each_way():
            by_config = found.setdefault(tuple(choices.items()), {})
            cells = by_config.setdefault(tuple(run.config.paper.reading.items()), [])
            cells += comparisons_of(read, run, lookup)
    readings = []
    for of_claim, by_config in found.items():
        widest = max(by_config.values(), key=len)
        for of_config, cells in by_config.items():
            if own := {cell.dataset for cell in cells}:
                rest = [cell for cell in widest if cell.dataset not in own]
                readings.append(_judge(parts[0][0], of_config + of_claim, cells + rest))
    return readings


def _judge(claim: Claim, choices: Choices, comparisons: list[Comparison]) -> UnderReading:
    by_rival: dict[str, list[Comparison]] = {}
    for comparison in comparisons:
        by_rival.setdefault(comparison.rival, []).append(comparison)
    rivals = []
    for rival, cells in by_rival.items():
        cells = [averaged(cells)] if claim.where == "mean" else cells
        # Where one cell or rival can decide the claim, Bonferroni's correction keeps chance out.
        tests = len(cells) if claim.where in ("some", "all") else 1
        tests *= len(by_rival) if claim.rivals == "some" else 1
        ruled = [(cell, _OF_OUTCOME[cell.outcome(claim, LEVEL / tests)]) for cell in cells]
        rivals.append(AgainstRival(rival, ruled, combine((r for _, r in ruled), claim.where)))
    return UnderReading(choices, rivals, combine((each.verdict for each in rivals), claim.rivals))
