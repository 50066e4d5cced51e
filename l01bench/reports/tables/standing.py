"""An added method against each rival, and the one statement of it that may be quoted."""

from collections.abc import Callable
from math import inf

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Selection
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import Outcome, counted
from l01bench.reports.stats.leaderboard import MEASURES, Rival, Standing
from l01bench.reports.stats.measurements import Question, question_of
from l01bench.reports.stats.t_tests import LEVEL
from l01bench.reports.tables import signed_rank
from l01bench.reports.tables.caveats import (
    caveats,
    of_data,
    of_fits,
    of_tuning,
    stopped_short,
    tuned_on_test_rows,
)
from l01bench.reports.tables.notes import asked, unlisted_imports
from l01bench.reports.tables.sanity_checks import suspect_notes
from l01bench.reports.tables.sheet import ABSENT, Sheet, TableCell

_RELATIONS = {
    Outcome.AHEAD: "ahead of",
    Outcome.EQUAL: "equal to",
    Outcome.BEHIND: "behind",
    Outcome.OPEN: "not told apart from",
}


def standing_sheet(results: Results, standing: Standing) -> Sheet:
    """With enough data sets its verdicts are the signed-rank test's, and else for these alone."""
    name, rivals, heading = standing.method, standing.rivals, _measure(results, standing)
    tests = {each.name: each.across_sets for each in rivals}
    is_across_sets = bool(tests) and not signed_rank.too_few(tests)
    columns: dict[str, Callable[[Rival], object]] = {"Rival": lambda each: each.name}
    if is_across_sets:
        columns[f"{name} is"] = lambda each: signed_rank.VERDICTS[each.across_sets.outcome]
    else:
        is_one = len(results.record["data"]) == 1
        columns[f"{name} is{', on these sets' * (not is_one)}"] = lambda each: each.outcome
    columns[f"Difference ({1 - LEVEL:.0%} interval)"] = lambda each: each.effect
    if not is_across_sets and any(len(each.cells) > 1 for each in rivals):
        columns["Cells"] = lambda each: counted(each.cells)
    if any(each.time for each in rivals):
        columns["Time, as a ratio"] = lambda each: each.time or ABSENT
    header = [*columns, *signed_rank.HEADINGS * is_across_sets]
    body = [
        [TableCell(str(entry(each))) for entry in columns.values()]
        + signed_rank.entries(each.across_sets) * is_across_sets
        for each in rivals
    ]
    is_ratio = any(each.effect.scale.is_ratio for each in rivals)
    difference = (
        f"A difference is {name}'s {heading} "
        + ("over the rival's" if is_ratio else "less the rival's, in points")
        + ", on the same splits."
    )
    alone = "Each rival is judged alone, with no correction for their number."
    legend = [f"{difference} {asked(results)}", signed_rank.MEANING if is_across_sets else alone]
    legend += [
        f"{name} has no parameter {', '.join(each.ignores)}, so the sweep does not change it."
        for each in results.config.methods
        if each.name == name and each.ignores
    ]
    # A run prints no other table, so this one has their warnings.
    own, everything = Selection(methods=[name]), Selection()
    notes = [*legend, *of_tuning(results, everything), *of_fits(results, own)]
    notes += [*of_data(results, everything), *suspect_notes(results, own)]
    notes += [*unlisted_imports(results), *results.record.get("not_borrowed", ())]
    return Sheet(
        f"Where {name} stands, by {heading}", header, body, 2, [], notes * bool(rivals),
        _sentence(results, standing), is_last=True,
        footnotes=[*legend, *signed_rank.too_few(tests), *caveats(results, everything)],
    )  # fmt: skip


def _measure(results: Results, standing: Standing) -> str:
    """In the words of the table beside it."""
    return MEASURES[standing.metric] if results.config.rank_by else METRICS[standing.metric].heading


def _sentence(results: Results, standing: Standing) -> str:
    """Over several data sets it claims no lead that the test across them does not show."""
    name, metric, rivals = standing.method, METRICS[standing.metric], standing.rivals
    if not rivals:
        advice = ", from this machine; --retime trains the rivals here" * metric.is_clocked
        return f"{name} has no rank: it and a rival must both have a {metric.heading}{advice}."
    cells = [n for n in results.cells if n[2] == name and results.value(*n, standing.metric)]
    datasets, settings = ({names[k] for names in cells} for k in (0, 1))
    over = [f"{len(datasets)} data sets"] * (len(datasets) > 1)
    over += [f"{len(settings)} settings"] * (len(settings) > 1)
    rank = (
        f"{name} has {'joint ' * standing.is_shared}rank {standing.rank} of {len(rivals) + 1} by "
        + _measure(results, standing)
        + f" on {min(datasets)}" * (len(datasets) == 1)
        + f", on average over {' and '.join(over)}" * bool(over)
    )
    if len(datasets) > 1:
        finding = signed_rank.finding("it", {each.name: each.across_sets for each in rivals})
    else:
        finding = _on_one_set(results, rivals)
    return " ".join([f"{rank}.", finding, *_reservations(results, name)])


def _on_one_set(results: Results, rivals: list[Rival]) -> str:
    tested = [each for each in rivals if each.effect.margin < inf]
    parts = [
        f"{relation} {signed_rank.named(names)}"
        for outcome, relation in _RELATIONS.items()
        if (names := [each.name for each in tested if each.outcome is outcome])
    ]
    untested, question = len(rivals) - len(tested), question_of(results.config)
    opening = "On this one data set" if question is Question.SAME_DATA else question
    return (
        f"{opening}, it is {'; '.join(parts)}. " * bool(parts)
        + f"Against {untested} of its rivals there is one repeat, and so no interval. "
        * bool(untested)
        + "Each rival is judged alone, and one data set shows nothing about others."
    )


def _reservations(results: Results, name: str) -> list[str]:
    """They are in the notes too, but a quotation leaves those behind."""
    cells = [cell for names, cell in results.cells.items() if names[2] == name]
    short = sum(sum(stopped_short(cell).values()) for cell in cells)
    fits = sum(cell.get("fits", 0) for cell in cells)
    lost = sum(failure[2] for cell in cells for failure in cell.get("failures", ()))
    return [
        *["Tuning saw the test rows."] * tuned_on_test_rows(results, Selection()),
        *[f"Of its {fits:,} fits, {short:,} did not converge."] * bool(short),
        *[f"This leaves out its {lost:,} trials that failed."] * bool(lost),
    ]
