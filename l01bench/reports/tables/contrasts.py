"""A contrast's two tables: over all the data sets, and on each."""

from l01bench.experiments.config.schema import Contrast
from l01bench.experiments.metrics import METRICS
from l01bench.reports.judging.contrasts import Contrasted, clear_sign, contrasted
from l01bench.reports.judging.significance import LEVEL, Difference
from l01bench.reports.results import Results
from l01bench.reports.tables.notes import single_splits
from l01bench.reports.tables.sheet import ABSENT, Sheet, Text


def contrast_sheets(results: Results, contrast: Contrast) -> list[Sheet]:
    found, heading = contrasted(results, contrast), METRICS[contrast.metric].heading
    digits = "+.1f" if contrast.relative else "+" + METRICS[contrast.metric].digits
    title = f"Table {contrast.id}. {contrast.title or heading}"
    columns = [f"{first} − {second}" for first, second in contrast.pairs]
    unit = ", as a percentage of the second's" * contrast.relative
    meaning = (
        f"Each entry is the first method's {heading} less the second's on the same splits{unit}. "
        f"± is half of the {1 - LEVEL:.0%} interval, and bold marks one that leaves out zero. "
        "Nothing is corrected for the number of entries."
    )

    def entry(difference: Difference | None) -> Text:
        if difference is None:
            return Text(ABSENT)
        margin = f" ± {difference.margin():{digits[1:]}}" * (difference.freedom < float("inf"))
        return Text(f"{difference.mean:{digits}}{margin}", bool(clear_sign(difference)))

    def overall(pair: Contrasted) -> Text:
        text = entry(pair.overall)
        return text._replace(text=f"{text.text} ({'/'.join(map(str, pair.tally))})")

    datasets = contrast.datasets or list(results.record["data"])
    body = [
        [
            Text(dataset * (k == 0)),
            Text(setting),
            *(entry(p.by_dataset.get(dataset)) for p in pairs),
        ]
        for dataset in datasets
        for k, (setting, pairs) in enumerate(found.items())
    ]
    breaks = list(range(len(found), len(body), len(found))) * (len(found) > 1)
    notes = [meaning, *single_splits(results, contrast)]
    each = Sheet(
        f"{title}, on each data set", ["Data", "Setting", *columns], body, 2, breaks, notes
    )
    if len(datasets) < 2:
        return [each]
    body = [[Text(setting), *map(overall, pairs)] for setting, pairs in found.items()]
    counts = (
        "The interval is over the data sets' means. In brackets are the data sets on which the "
        "first method is clearly higher, level, and clearly lower."
    )
    return [Sheet(title, ["Setting", *columns], body, 1, [], [meaning, counts]), each]
