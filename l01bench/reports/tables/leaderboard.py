"""The methods on one data set, best first, and an added method against each rival."""

from math import inf

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Method, Table
from l01bench.config.settings import settings_of
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import Outcome, counted
from l01bench.reports.stats.leaderboard import MEASURES, Leaderboard, Standing, interval
from l01bench.reports.stats.measurements import Question, question_of
from l01bench.reports.stats.t_tests import LEVEL
from l01bench.reports.tables.notes import asked, doubts, grouped, troubles, why_absent
from l01bench.reports.tables.sanity_checks import MARK
from l01bench.reports.tables.sheet import ABSENT, Sheet, TableCell

_HEADINGS = {"mean_pct": "Accuracy %", "balanced_pct": "Balanced accuracy %", "auc": "AUC"}
_RELATIONS = {
    Outcome.AHEAD: "ahead of",
    Outcome.EQUAL: "equal to",
    Outcome.BEHIND: "behind",
    Outcome.OPEN: "not told apart from",
}
_MOST_NAMED = 4


def title_of(results: Results, board: Leaderboard) -> str:
    setting = f", {board.setting}" * (len(settings_of(results.config)) > 1)
    return f"Methods on {board.dataset}{setting}, by {MEASURES[board.metric]}"


def leaderboard_sheet(results: Results, board: Leaderboard) -> Sheet:
    data, methods = results.record["data"][board.dataset], results.config.methods
    metrics = [metric for metric in _HEADINGS if metric != "auc" or data["classes"] == 2]

    def score(method: Method, metric: str) -> TableCell:
        names, digits = board.names(method), ".3f" if metric == "auc" else ".1f"
        if not (value := results.value(*names, metric)):
            return TableCell(why_absent(results, names))
        ends = interval(results, names, metric)
        text = f"{value.value:{digits}}" + (
            f" ({ends[0]:{digits}}–{ends[1]:{digits}})" if ends else ""
        )
        text += f" {MARK}" * (metric == board.metric and "suspects" in results.cells[names])
        return TableCell(text, metric == board.metric and method in board.ranked[:1])

    def place(method: Method) -> str:
        if method in board.ranked[:1]:
            return "best"
        is_judged = method in board.ranked and board.is_tested
        return ("tied" if method in board.tied else "worse") * is_judged

    body = [
        [
            TableCell(method.name),
            TableCell(place(method)),
            *(score(method, metric) for metric in metrics),
        ]
        for method in (*board.ranked, *(m for m in methods if m not in board.ranked))
    ]
    header = ["Method", "Place", *(_HEADINGS[metric] for metric in metrics)]
    return Sheet(
        title_of(results, board), header, body, 2, [], _notes(results, board, metrics),
        _conclusion(results, board),
    )  # fmt: skip


def _conclusion(results: Results, board: Leaderboard) -> str:
    if not board.ranked:
        return "No method gave a result."
    best = board.ranked[0]
    value = results.value(*board.names(best), board.metric)
    assert value is not None
    score = f"{value.value:.3f}" if board.metric == "auc" else f"{value.value:.1f}%"
    opening = f"Best is {best.name} ({MEASURES[board.metric]} {score})"
    if not board.is_tested:
        return f"{opening}, but one split cannot show which methods are tied with it."
    *others, last = [method.name for method in board.tied] or ["no other method"]
    tied = f"{', '.join(others)} and {last} are" if others else f"{last} is"
    futile = ", and no method is shown to beat always answering the largest class"
    ending = futile * (board.is_futile and bool(board.tied))
    return f"{opening}. {Question.NEW_ROWS}, {tied} tied with it{ending}."


def _notes(results: Results, board: Leaderboard, metrics: list[str]) -> list[str]:
    config, data = results.config, results.record["data"][board.dataset]
    splits = max(results.cells.get(board.names(m), {}).get("fits", 0) for m in config.methods)
    own = Table(id="", metrics=metrics, datasets=[board.dataset], settings=[board.setting])
    return [
        *(f"{method.name}: {method.about}." for method in config.methods if method.about),
        "Scores are from one split, on rows that were held out, so they have no intervals."
        if splits == 1
        else f"Scores are means over {splits} splits, on rows that were held out. "
        f"{asked(results)} Tied means not clearly behind the best.",
        "Balanced accuracy is the share of each class that is found, averaged over the classes."
        + " AUC is the chance of putting a row of one class above a row of the other."
        * ("auc" in metrics),
        f"The largest class holds {data['largest_class'] / data['rows']:.1%} of all the rows.",
        *grouped(results, [board.dataset]),
        *troubles(results, own),
        *doubts(results, [board.dataset]),
    ]


def standing_sheet(results: Results, standing: Standing) -> Sheet:
    name, rivals, heading = standing.method, standing.rivals, _measure(results, standing)
    columns = {
        "Rival": lambda each: each.name,
        f"{name} is": lambda each: each.outcome,
        f"Difference ({1 - LEVEL:.0%} interval)": lambda each: each.effect,
    }
    if any(len(each.cells) > 1 for each in rivals):
        columns["Cells"] = lambda each: counted(each.cells)
    if any(each.time for each in rivals):
        columns["Time, as a ratio"] = lambda each: each.time or ABSENT
    body = [[TableCell(str(entry(each))) for entry in columns.values()] for each in rivals]
    is_ratio = any(each.effect.scale.is_ratio for each in rivals)
    notes = [
        f"A difference is {name}'s {heading} "
        + ("over the rival's" if is_ratio else "less the rival's, in points")
        + f", on the same splits. {asked(results)} Each rival is judged alone, with no correction "
        "for their number.",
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
    sentence = _sentence(results, standing)
    sentence += f" This leaves out its {lost:,} trials that failed." * bool(lost and rivals)
    title = f"Where {name} stands, by {heading}"
    return Sheet(title, list(columns), body, 2, [], notes * bool(rivals), sentence, is_last=True)


def _measure(results: Results, standing: Standing) -> str:
    """In the words of the table beside it."""
    return MEASURES[standing.metric] if results.config.rank_by else METRICS[standing.metric].heading


def _sentence(results: Results, standing: Standing) -> str:
    name, metric = standing.method, METRICS[standing.metric]
    if not standing.rivals:
        advice = ", from this machine; --retime trains the rivals here" * metric.is_clocked
        return f"{name} has no rank: it and a rival must both have a {metric.heading}{advice}."
    tested, parts = [each for each in standing.rivals if each.effect.margin < inf], []
    for outcome, relation in _RELATIONS.items():
        if names := [each.name for each in tested if each.outcome is outcome]:
            listed = ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} rivals"
            parts.append(f"{relation} {listed}")
    untested = len(standing.rivals) - len(tested)
    is_a_mean = any(len(each.cells) > 1 for each in standing.rivals)
    return (
        f"{name} has {'joint ' * standing.is_shared}rank {standing.rank} of "
        f"{len(standing.rivals) + 1} by {_measure(results, standing)}"
        f"{', on average over the data sets and settings' * is_a_mean}."
        + f" {question_of(results.config)}, it is {'; '.join(parts)}." * bool(parts)
        + f" Against {untested} of its rivals there is one repeat, and so no interval."
        * bool(untested)
    )
