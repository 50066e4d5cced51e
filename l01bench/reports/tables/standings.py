"""The methods on one data set, best first, in plain words."""

from l01bench.config.schema import Method, Table
from l01bench.config.settings import settings_of
from l01bench.reports.results import Results
from l01bench.reports.stats.standings import MEASURES, Standing, interval
from l01bench.reports.tables.notes import INTERVALS, doubts, grouped, troubles, why_absent
from l01bench.reports.tables.sheet import Sheet, TableCell
from l01bench.reports.tables.suspects import MARK

_HEADINGS = {"mean_pct": "Accuracy %", "balanced_pct": "Balanced accuracy %", "auc": "AUC"}


def title_of(results: Results, standing: Standing) -> str:
    setting = f", {standing.setting}" * (len(settings_of(results.config)) > 1)
    return f"Methods on {standing.dataset}{setting}, by {MEASURES[standing.metric]}"


def standing_sheet(results: Results, standing: Standing) -> Sheet:
    data, methods = results.record["data"][standing.dataset], results.config.methods
    metrics = [metric for metric in _HEADINGS if metric != "auc" or data["classes"] == 2]

    def score(method: Method, metric: str) -> TableCell:
        names, digits = standing.names(method), ".3f" if metric == "auc" else ".1f"
        if not (value := results.value(*names, metric)):
            return TableCell(why_absent(results, names))
        ends = interval(results, names, metric)
        text = f"{value.value:{digits}}" + (
            f" ({ends[0]:{digits}}–{ends[1]:{digits}})" if ends else ""
        )
        text += f" {MARK}" * (metric == standing.metric and "suspects" in results.cells[names])
        return TableCell(text, metric == standing.metric and method in standing.ranked[:1])

    def place(method: Method) -> str:
        if method in standing.ranked[:1]:
            return "best"
        is_judged = method in standing.ranked and standing.is_tested
        return ("tied" if method in standing.tied else "worse") * is_judged

    body = [
        [
            TableCell(method.name),
            TableCell(place(method)),
            *(score(method, metric) for metric in metrics),
        ]
        for method in (*standing.ranked, *(m for m in methods if m not in standing.ranked))
    ]
    header = ["Method", "Place", *(_HEADINGS[metric] for metric in metrics)]
    return Sheet(
        title_of(results, standing), header, body, 2, [], _notes(results, standing, metrics),
        standing.sentence(results),
    )  # fmt: skip


def _notes(results: Results, standing: Standing, metrics: list[str]) -> list[str]:
    config, data = results.config, results.record["data"][standing.dataset]
    splits = max(results.cells.get(standing.names(m), {}).get("fits", 0) for m in config.methods)
    own = Table(id="", metrics=metrics, datasets=[standing.dataset], settings=[standing.setting])
    return [
        *(f"{method.name}: {method.about}." for method in config.methods if method.about),
        "Scores are from one split, on rows that were held out, so they have no intervals."
        if splits == 1
        else f"Scores are means over {splits} splits, on rows that were held out. "
        f"{INTERVALS} Tied means that a paired test finds no clear gap to the best.",
        "Balanced accuracy is the share of each class that is found, averaged over the classes."
        + " AUC is the chance of putting a row of one class above a row of the other."
        * ("auc" in metrics),
        f"The largest class holds {data['largest_class'] / data['rows']:.1%} of all the rows.",
        *grouped(results, [standing.dataset]),
        *troubles(results, own),
        *doubts(results, [standing.dataset]),
    ]
