"""The signed-rank tests of one method, as a table's columns and as a sentence."""

from collections.abc import Mapping

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Selection, Statistics
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import Outcome
from l01bench.reports.stats.paired import against_rivals, families_of
from l01bench.reports.stats.signed_rank import SignedRank, least_datasets, signed_ranks
from l01bench.reports.stats.t_tests import LEVEL
from l01bench.reports.tables.caveats import caveats, of_tuning
from l01bench.reports.tables.sheet import Sheet, TableCell

Tests = Mapping[str, SignedRank]
"""By the rival."""
VERDICTS = {Outcome.AHEAD: "better", Outcome.BEHIND: "worse", Outcome.OPEN: "not shown to differ"}
HEADINGS = ["Sets won–tied–lost", "p"]
MEANING = (
    "p is from Wilcoxon's exact two-sided signed-rank test across data sets, with Holm's "
    f"correction for the number of rivals. The level is {LEVEL:.0%}."
)
_MOST_NAMED = 4


def signed_rank_sheet(results: Results, request: Statistics) -> Sheet:
    name, heading = request.method or "", METRICS[request.metric].heading
    against = against_rivals(results, name, request.metric, request)
    tests = signed_ranks(against, families_of(results))
    body = [
        [TableCell(rival), TableCell(VERDICTS[test.outcome]), *entries(test)]
        for rival, test in tests.items()
    ]
    shown = Selection(datasets=request.datasets, settings=request.settings, methods=[name, *tests])
    averaged = any(len(cells) > len({c.dataset for c in cells}) for cells in against.values())
    legend = [MEANING, *["Each data set's settings are averaged."] * averaged]
    return Sheet(
        f"Table {request.id}. {name} against each rival across data sets, by {heading}",
        ["Rival", f"{name} is", *HEADINGS], body, 2, [], [*legend, *of_tuning(results, shown)],
        finding(name, tests) if tests else f"{name} and no rival both have a {heading}.",
        footnotes=[*legend, *too_few(tests), *caveats(results, shown)],
    )  # fmt: skip


def entries(test: SignedRank) -> list[TableCell]:
    """A p-value is never rounded up to the level from below it."""
    is_shown = test.outcome is not Outcome.OPEN
    p = min(test.p_value, LEVEL - 0.001) if is_shown else test.p_value
    text = f"{p:.3f}" if p >= 0.001 else "< 0.001"
    return [TableCell(f"{test.won}–{test.tied}–{test.lost}"), TableCell(text, is_shown)]


def too_few(tests: Tests) -> list[str]:
    """A sentence, if no result could have been significant."""
    if not tests:
        return []
    count, least = max(test.datasets for test in tests.values()), least_datasets(len(tests))
    sets = "One data set is" if count == 1 else f"{count} data sets are"
    rivals = "one rival" if len(tests) == 1 else f"{len(tests)} rivals"
    sentence = (
        f"{sets} too few for the signed-rank test to show any difference across data sets: "
        f"against {rivals} it takes {least}."
    )
    return [sentence] * (count < least)


def finding(subject: str, tests: Tests) -> str:
    if sentences := too_few(tests):
        return sentences[0]
    parts = [
        f"{relation} {named(names)}"
        for outcome, relation in (
            (Outcome.AHEAD, "better than"),
            (Outcome.BEHIND, "worse than"),
            (Outcome.OPEN, "not shown to differ from"),
        )
        if (names := [rival for rival, test in tests.items() if test.outcome is outcome])
    ]
    test = f"signed-rank test with Holm's correction, {LEVEL:.0%} level"
    return f"Across data sets ({test}), {subject} is {'; '.join(parts)}."


def named(rivals: list[str]) -> str:
    return ", ".join(rivals) if len(rivals) <= _MOST_NAMED else f"{len(rivals)} rivals"
