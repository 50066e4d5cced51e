"""An added method against each rival, and the sentence with which its run ends."""

from l01bench.config.metrics import METRICS
from l01bench.reports.results import Results
from l01bench.reports.stats.placing import Placing
from l01bench.reports.stats.sizes import Outcome, counted
from l01bench.reports.stats.t_tests import LEVEL
from l01bench.reports.tables.sheet import ABSENT, Sheet, TableCell

_RELATIONS = {
    Outcome.AHEAD: "ahead of",
    Outcome.EQUAL: "equal to",
    Outcome.BEHIND: "behind",
    Outcome.OPEN: "not told apart from",
}
_MOST_NAMED = 4


def placing_sheet(results: Results, placing: Placing) -> Sheet:
    name, rivals, heading = placing.method, placing.rivals, METRICS[placing.metric].heading
    columns = {
        "Rival": lambda each: each.rival,
        f"{name} is": lambda each: each.outcome,
        f"Difference ({1 - LEVEL:.0%} interval)": lambda each: each.effect,
    }
    if any(each.effect.margin_over_sets < float("inf") for each in rivals):
        columns["For other data"] = lambda each: each.effect.interval(each.effect.margin_over_sets)
    if any(len(each.cells) > 1 for each in rivals):
        columns["Cells"] = lambda each: counted(each.cells)
    if any(each.time for each in rivals):
        columns["Time, as a ratio"] = lambda each: each.time or ABSENT
    body = [[TableCell(str(entry(each))) for entry in columns.values()] for each in rivals]
    is_ratio = any(each.effect.scale.is_ratio for each in rivals)
    notes = [
        f"A difference is {name}'s {heading} "
        + ("over the rival's" if is_ratio else "less the rival's, in points")
        + ", on the same splits. It is a mean over the data sets and settings that both have, and "
        "the rank follows from its sign. Its interval is over the repeats, on these data, and is "
        "not corrected for the number of rivals.",
        *(
            f"{name} has no parameter {', '.join(each.ignores)}, so the sweep does not change it."
            for each in results.config.methods
            if each.name == name and each.ignores
        ),
        *results.record.get("not_borrowed", ()),
    ]
    lost = sum(
        f[2] for n, c in results.cells.items() if n[2] == name for f in c.get("failures", ())
    )
    sentence = _sentence(placing) + f" This leaves out its {lost:,} trials that failed." * bool(
        lost and rivals
    )
    title = f"Where {name} stands, by {heading}"
    return Sheet(title, list(columns), body, 2, [], notes * bool(rivals), sentence, is_last=True)


def _sentence(placing: Placing) -> str:
    name, metric = placing.method, METRICS[placing.metric]
    if not placing.rivals:
        advice = ", from this machine; --retime trains the rivals here" * metric.is_clocked
        return f"{name} has no rank: it and a rival must both have a {metric.heading}{advice}."
    tested, parts = [each for each in placing.rivals if each.effect.margin < float("inf")], []
    for outcome, relation in _RELATIONS.items():
        if names := [each.rival for each in tested if each.outcome is outcome]:
            listed = ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} rivals"
            parts.append(f"{relation} {listed}")
    untested = len(placing.rivals) - len(tested)
    return (
        f"{name} has {'joint ' * placing.is_shared}rank {placing.rank} of "
        f"{len(placing.rivals) + 1} by {metric.heading}."
        + f" It is {'; '.join(parts)}." * bool(parts)
        + f" Against {untested} of its rivals there is one repeat, and so no interval."
        * bool(untested)
    )
