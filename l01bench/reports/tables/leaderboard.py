"""The methods on one data set, best first."""

from typing import Any

from l01bench.config.schema import Method, Table
from l01bench.config.settings import settings_of
from l01bench.reports.results import Results
from l01bench.reports.stats.leaderboard import MEASURES, Leaderboard, interval
from l01bench.reports.stats.measurements import Question
from l01bench.reports.tables.caveats import caveats, of_tuning
from l01bench.reports.tables.notes import asked, doubts, grouped, troubles, why_absent
from l01bench.reports.tables.sanity_checks import MARK, suspect_footnotes
from l01bench.reports.tables.sheet import Sheet, TableCell
from l01bench.wording import amount

_HEADINGS = {"mean_pct": "Accuracy %", "balanced_pct": "Balanced accuracy %", "auc": "AUC"}
_HEADINGS |= {"rmse": "RMSE", "mae": "MAE", "r2": "R²"}


def title_of(results: Results, board: Leaderboard) -> str:
    setting = f", {board.setting}" * (len(settings_of(results.config)) > 1)
    return f"Methods on {board.dataset}{setting}, by {MEASURES[board.metric]}"


def leaderboard_sheet(results: Results, board: Leaderboard) -> Sheet:
    data, methods = results.record["data"][board.dataset], results.config.methods
    metrics = [
        metric for metric in results.config.scores if metric != "auc" or data["classes"] == 2
    ]

    def score(method: Method, metric: str) -> TableCell:
        if not (value := results.value(*(names := board.names(method)), metric)):
            return TableCell(why_absent(results, names))
        text = _figure(value.value, metric)
        if ends := interval(results, names, metric):
            low, high = (_figure(end, metric, value.value) for end in ends)
            text += f" ({low}{' to ' if min(ends) < 0 else '–'}{high})"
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


def _figure(value: float, metric: str, like: float | None = None) -> str:
    if metric in ("rmse", "mae"):
        return amount(value, like)
    return f"{value:.1f}" if metric.endswith("_pct") else f"{round(value, 3) + 0.0:.3f}"


def _conclusion(results: Results, board: Leaderboard) -> str:
    if not board.ranked:
        return "No method gave a result."
    best = board.ranked[0]
    value = results.value(*board.names(best), board.metric)
    assert value is not None
    score = _figure(value.value, board.metric) + "%" * board.metric.endswith("_pct")
    opening = f"Best is {best.name} ({MEASURES[board.metric]} {score})"
    if not board.is_tested:
        return f"{opening}, but one split cannot show which methods are tied with it."
    *others, last = [method.name for method in board.tied] or ["no other method"]
    tied = f"{', '.join(others)} and {last} are" if others else f"{last} is"
    constant = "mean" if results.config.is_regression else "largest class"
    futile = f", and no method is shown to beat always answering the {constant}"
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
        *(_about_amounts(data) if config.is_regression else _about_classes(data, metrics)),
    ]


def _about_classes(data: dict[str, Any], metrics: list[str]) -> list[str]:
    return [
        "Balanced accuracy is the share of each class that is found, averaged over the classes."
        + " AUC is the chance of putting a row of one class above a row of the other."
        * ("auc" in metrics),
        f"The largest class holds {data['largest_class'] / data['rows']:.1%} of all the rows.",
    ]


def _about_amounts(data: dict[str, Any]) -> list[str]:
    return [
        f"RMSE and MAE are the root mean square and the mean size of the errors in "
        f"{data['label']!r}. R² is the share of its variance that is explained."
    ]
