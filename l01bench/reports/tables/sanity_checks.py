"""The trials whose test scores belie their tuning: their count under a table, and their list."""

from collections import Counter

from l01bench.config.schema import Selection
from l01bench.data.dataset import WARNING
from l01bench.reports.results import Results
from l01bench.reports.stats.leaderboard import MEASURES
from l01bench.reports.tables.sheet import Sheet, TableCell

MARK = "‡"
_KINDS = {
    "one class": "answered one class where tuning promised better",
    "far below": "scored far below what tuning promised",
}


def suspect_notes(results: Results, selection: Selection) -> list[str]:
    counts: dict[str, Counter[str]] = {}
    for names, cell in results.cells.items():
        for trial in cell.get("suspects", ()) if selection.covers(*names) else ():
            counts.setdefault(trial["suspect"], Counter())[names[2]] += 1
    return [
        f"{WARNING}{MARK} marks {found.total()} trial{'s' * (found.total() > 1)} that {text}: "
        f"{', '.join(f'{method} {count}' for method, count in found.items())}. "
        "`l01bench report` lists them."
        for kind, text in _KINDS.items()
        if (found := counts.get(kind))
    ]


def suspect_footnotes(results: Results, selection: Selection) -> list[str]:
    meaning = f"{MARK} marks a mean over trials of which some scored far below their tuning."
    return [meaning] * bool(suspect_notes(results, selection))


def suspects_sheet(results: Results) -> Sheet | None:
    metric = results.config.tuning.metric
    digits = ".3f" if metric == "auc" else ".1%"
    tuners = {method.name: method.tuned_as for method in results.config.methods}
    body = [
        [
            *names, _KINDS[trial["suspect"]],
            ", ".join(f"{name} = {value}" for name, value in (trial["chosen"] or {}).items())
            or f"that of {tuners[names[2]]}",
            trial["repeat"], trial["fold"],
            f"{trial['tuning_score']:{digits}}", f"{trial['test_score']:{digits}}",
        ]
        for names, cell in results.cells.items()
        for trial in cell.get("suspects", ())
    ]  # fmt: skip
    if not body:
        return None
    header = ["Data", "Setting", "Method", "Fault", "Pick", "Repeat", "Fold", "Tuning", "Test"]
    note = (
        f"Both scores are the {MEASURES[metric]}. These trials count in the tables like any other. "
        "The pick may not suit the training rows, or the test rows may differ from them."
    )
    texts = [[TableCell(str(entry)) for entry in row] for row in body]
    return Sheet(f"{MARK} Trials that fell short of their tuning", header, texts, 5, [], [note])
