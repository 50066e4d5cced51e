"""A contrast's two tables: over all the data sets, and on each."""

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Contrast
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import Outcome
from l01bench.reports.stats.paired import Contrasted, contrasted
from l01bench.reports.stats.t_tests import LEVEL, Difference, clear_sign
from l01bench.reports.tables.notes import single_splits
from l01bench.reports.tables.sheet import ABSENT, Sheet, TableCell

_WORDS = {
    Outcome.AHEAD: "higher",
    Outcome.BEHIND: "lower",
    Outcome.EQUAL: "equal",
    Outcome.OPEN: "open",
}
_ON_ONE = (
    "Bold marks a difference that is clear and large enough to count, and = methods that are shown "
    "to be equal, by the rule for claims."
)
_OVERALL = (
    "The first ± is for these data sets. The one in brackets is for other data like them, and bold "
    "marks where both leave out zero. Then come the sets on which the first method is higher, "
    "lower or equal by the rule for claims, or which are open."
)


def contrast_sheets(results: Results, contrast: Contrast) -> list[Sheet]:
    found, heading = contrasted(results, contrast), METRICS[contrast.metric].heading
    digits = "+.1f" if contrast.relative else "+" + METRICS[contrast.metric].digits
    title = f"Table {contrast.id}. {contrast.title or heading}"
    columns = [f"{first} − {second}" for first, second in contrast.pairs]
    unit = ", as a percentage of the second's" * contrast.relative
    meaning = (
        f"Each entry is the first method's {heading} less the second's on the same splits{unit}. "
        f"± is half of the {1 - LEVEL:.0%} interval, over the repeats. Nothing is corrected for "
        "the number of entries."
    )

    def margin(difference: Difference) -> str:
        return f" ± {difference.margin():{digits[1:]}}" * (difference.freedom < float("inf"))

    def on_one(pair: Contrasted, dataset: str) -> TableCell:
        if dataset not in pair.by_dataset:
            return TableCell(ABSENT)
        difference, outcome = pair.by_dataset[dataset], pair.outcomes[dataset]
        text = f"{difference.mean:{digits}}{margin(difference)}" + " =" * (outcome is Outcome.EQUAL)
        return TableCell(text, outcome in (Outcome.AHEAD, Outcome.BEHIND))

    def overall(pair: Contrasted) -> TableCell:
        if pair.overall is None:
            return TableCell(ABSENT)
        wider = margin(pair.over_sets) and f" ({margin(pair.over_sets).strip()})"
        counts = ", ".join(
            f"{pair.tally[key]} {word}" for key, word in _WORDS.items() if pair.tally[key]
        )
        text = f"{pair.overall.mean:{digits}}{margin(pair.overall)}{wider}; {counts}"
        return TableCell(text, bool(clear_sign(pair.overall) and clear_sign(pair.over_sets)))

    datasets = contrast.datasets or list(results.record["data"])
    body = [
        [
            TableCell(dataset * (k == 0)),
            TableCell(setting),
            *(on_one(p, dataset) for p in pairs),
        ]
        for dataset in datasets
        for k, (setting, pairs) in enumerate(found.items())
    ]
    breaks = list(range(len(found), len(body), len(found))) * (len(found) > 1)
    notes = [meaning, _ON_ONE, *single_splits(results, contrast)]
    each = Sheet(
        f"{title}, on each data set", ["Data", "Setting", *columns], body, 2, breaks, notes
    )
    if len(datasets) < 2:
        return [each]
    body = [[TableCell(setting), *map(overall, pairs)] for setting, pairs in found.items()]
    return [Sheet(title, ["Setting", *columns], body, 1, [], [meaning, _OVERALL]), each]
