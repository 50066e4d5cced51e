"""The methods on one data set, best first."""

from l01bench.config.schema import Method, Table
from l01bench.config.settings import settings_of
from l01bench.reports.results import Results
from l01bench.reports.stats.leaderboard import MEASURES, Leaderboard, interval
from l01bench.reports.stats.measurements import Question
from l01bench.reports.tables.caveats import caveats, of_tuning
from l01bench.reports.tables.notes import asked, doubts, grouped, troubles, why_absent
from l01bench.reports.tables.sanity_checks import MARK, suspect_footnotes
from l01bench.reports.tables.sheet import Sheet, TableCell

_HEADINGS = {"mean_pct": "Accuracy %", "balanced_pct": "Balanced accuracy %", "auc": "AUC"}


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
    own = Table(id="", metrics=metrics, datasets=[board.dataset], settings=[board.setting])
    legend, sets = _legend(results, board, metrics), [board.dataset]
    notes = [*grouped(results, sets), *of_tuning(results, own), *troubles(results, own)]
    return Sheet(
        title_of(results, board), header, body, 2, [], [*legend, *notes, *doubts(results, sets)],
        _conclusion(results, board),
        footnotes=[*legend, *caveats(results, own), *suspect_footnotes(results, own)],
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


def _legend(results: Results, board: Leaderboard, metrics: list[str]) -> list[str]:
    config, data = results.config, results.record["data"][board.dataset]
    splits = max(results.cells.get(board.names(m), {}).get("fits", 0) for m in config.methods)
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
    ]
