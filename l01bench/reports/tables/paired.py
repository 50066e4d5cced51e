"""A contrast's two tables: over all the data sets, and on each."""

from collections import Counter
from dataclasses import replace
from itertools import chain
from math import inf
from statistics import fmean

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Contrast
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import Outcome, scale_of
from l01bench.reports.stats.paired import Comparison, Contrasted, Effect, contrasted
from l01bench.reports.tables.caveats import caveats, of_tuning
from l01bench.reports.tables.notes import asked, single_splits
from l01bench.reports.tables.sheet import ABSENT, Sheet, TableCell

_WORDS = {
    Outcome.AHEAD: "higher",
    Outcome.BEHIND: "lower",
    Outcome.EQUAL: "equal",
    Outcome.OPEN: "open",
}
_MARKS = (
    "Bold marks a difference that is clear and large enough to count, and = methods that are shown "
    "to be equal. Each entry is judged alone, with no correction for their number."
)
_OVERALL = (
    "Each is a mean over the data sets. Then come the sets on which the first method is higher, "
    "lower or equal, or which are open."
)


def contrast_sheets(results: Results, contrast: Contrast) -> list[Sheet]:
    found, heading = contrasted(results, contrast), METRICS[contrast.metric].heading
    title = f"Table {contrast.id}. {contrast.title or heading}"
    columns = [pair_name(contrast, pair) for pair in contrast.pairs]
    notes = [f"{_meaning(contrast)} {asked(results)}", _MARKS]
    shown = contrast.model_copy(update={"methods": [*chain(*contrast.pairs)]})
    tuning, doubts = of_tuning(results, shown), caveats(results, shown)

    def on_one(pair: Contrasted, dataset: str) -> TableCell:
        if dataset not in pair.each:
            return TableCell(ABSENT)
        return _entry(contrast, pair.each[dataset], [pair.cells[dataset]])

    def overall(pair: Contrasted) -> TableCell:
        if pair.overall is None:
            return TableCell(ABSENT)
        tally = Counter(effect.outcome() for effect in pair.each.values())
        counts = ", ".join(f"{tally[key]} {word}" for key, word in _WORDS.items() if tally[key])
        entry = _entry(contrast, pair.overall, [*pair.cells.values()])
        return entry._replace(text=f"{entry.text}; {counts}")

    datasets = contrast.datasets or list(results.record["data"])
    body = [
        [TableCell(dataset * (k == 0)), TableCell(setting), *(on_one(p, dataset) for p in pairs)]
        for dataset in datasets
        for k, (setting, pairs) in enumerate(found.items())
    ]
    breaks = list(range(len(found), len(body), len(found))) * (len(found) > 1)
    once = single_splits(results, contrast)
    each = Sheet(
        f"{title}, on each data set", ["Data", "Setting", *columns], body, 2, breaks,
        [*notes, *once, *tuning], footnotes=[*notes, *once, *doubts],
    )  # fmt: skip
    if len(datasets) < 2:
        return [replace(each, conclusion=_conclusion(found) * results.config.brief)]
    body = [[TableCell(setting), *map(overall, pairs)] for setting, pairs in found.items()]
    first = Sheet(
        title, ["Setting", *columns], body, 1, [], [*notes, _OVERALL, *tuning],
        footnotes=[*notes, _OVERALL, *doubts],
    )  # fmt: skip
    if results.config.brief:
        first, each = replace(first, conclusion=_conclusion(found)), replace(each, is_aside=True)
    return [first, each]


def _conclusion(found: dict[str, list[Contrasted]]) -> str:
    effects = [pair.overall for pairs in found.values() for pair in pairs if pair.overall]
    tally = Counter(effect.outcome() for effect in effects)
    counts = ", ".join(f"{word} in {tally[key]}" for key, word in _WORDS.items() if tally[key])
    return f"Of these {len(effects)} entries, the first method is {counts}." * bool(effects)


def is_a_ratio(contrast: Contrast) -> bool:
    return scale_of(contrast.metric).is_ratio and not contrast.relative


def pair_name(contrast: Contrast, pair: list[str]) -> str:
    return (" / " if is_a_ratio(contrast) else " − ").join(pair)


def as_shown(contrast: Contrast, cells: list[Comparison], difference: float) -> float:
    """A difference on its scale, in the contrast's units. The order of values is kept."""
    scale = cells[0].scale
    if not scale.is_ratio:
        base = fmean(cell.theirs.mean for cell in cells) / 100 if contrast.relative else 1.0
        return difference / scale.unit / base if base else float("nan")
    return 100 * (scale.shown(difference) - 1) if contrast.relative else scale.shown(difference)


def _entry(contrast: Contrast, effect: Effect, cells: list[Comparison]) -> TableCell:
    digits = ".1f" if contrast.relative else METRICS[contrast.metric].digits

    def number(value: float) -> str:
        if is_a_ratio(contrast):
            return effect.text(value)
        return f"{as_shown(contrast, cells, value):+z{digits}}"

    text, margin, outcome = number(effect.mean), effect.margin, effect.outcome()
    if margin < inf and effect.scale.is_ratio:
        text += f" ({number(effect.mean - margin)} to {number(effect.mean + margin)})"
    elif margin < inf:
        text += f" ± {as_shown(contrast, cells, margin):{digits}}"
    return TableCell(
        text + " =" * (outcome is Outcome.EQUAL), outcome in (Outcome.AHEAD, Outcome.BEHIND)
    )


def _meaning(contrast: Contrast) -> str:
    relation = "over" if is_a_ratio(contrast) else "less"
    unit = ", as a percentage of the second's" * contrast.relative
    mean = " It is the ratio of their means." * scale_of(contrast.metric).is_ratio
    return (
        f"Each entry is the first method's {METRICS[contrast.metric].heading} {relation} the "
        f"second's on the same splits{unit}.{mean}"
    )
