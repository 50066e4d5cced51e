"""What may make a table's scores look better than they are, each in a sentence fit to print."""

from collections import Counter
from collections.abc import Callable, Iterable
from math import inf, prod
from typing import Any

from l01bench.config.schema import Method, Selection
from l01bench.config.settings import capped
from l01bench.data.dataset import WARNING
from l01bench.reports.results import CellNames, Results
from l01bench.wording import listed

_MOST_NAMED = 4


def caveats(results: Results, selection: Selection) -> list[str]:
    return [
        *of_tuning(results, selection),
        *of_fits(results, selection),
        *of_data(results, selection),
    ]


def of_tuning(results: Results, selection: Selection) -> list[str]:
    cells = _cells(results, selection)
    return _pooled(results, cells) + _unequal_tuning(results, cells)


def of_fits(results: Results, selection: Selection) -> list[str]:
    cells, notes = _cells(results, selection), []
    kinds: dict[str, Callable[[dict[str, Any]], int]] = {
        "Fits that did not converge": lambda cell: sum(stopped_short(cell).values()),
        "Fits that gave every training row one class": lambda cell: cell.get("constant", 0),
        "Trials that failed, and are left out": lambda cell: sum(
            failure[2] for failure in cell.get("failures", ())
        ),
    }
    fits = _by_method(cells, lambda cell: cell.get("fits", 0))
    for text, count in kinds.items():
        out_of = " of {:,}" * text.startswith("Fits")
        counts = [
            f"{name} {n:,}{out_of.format(fits[name])}"
            for name, n in _by_method(cells, count).items()
            if n
        ]
        notes += [f"{text}: {', '.join(counts)}."] * bool(counts)
    return notes


def of_data(results: Results, selection: Selection) -> list[str]:
    """Without the advice that follows each warning, which is for whoever runs the experiment."""
    shown = dict.fromkeys(names[0] for names in _cells(results, selection))
    data = {name: results.record["data"].get(name, {}) for name in shown}
    notes = [
        f"In {name}, {note.removeprefix(WARNING).partition('. ')[0].rstrip('.')}."
        for name, each in data.items()
        for note in each.get("notes", ())
        if note.startswith(WARNING)
    ]
    twins = {name: each["twins"] for name, each in data.items() if each.get("twins")}
    if twins:
        worst = max(twins, key=twins.__getitem__)
        where = f"{len(twins)} data sets, most of all in " * (len(twins) > 1)
        share = max(twins[worst], 0.001)
        notes.append(f"Some test rows repeat a training row in {where}{worst} ({share:.1%}).")
    return notes


def stopped_short(cell: dict[str, Any]) -> dict[str, int]:
    """The fits that did not converge, by the reason, which is empty if the model gave none."""
    if "stopped" in cell or cell.get("converged") is None:
        return cell.get("stopped", {})
    return {"": cell["fits"] - cell["converged"]}  # older runs counted only those with a reason


def _cells(results: Results, selection: Selection) -> dict[CellNames, dict[str, Any]]:
    return {names: cell for names, cell in results.cells.items() if selection.covers(*names)}


def _by_method(
    cells: dict[CellNames, dict[str, Any]], count: Callable[[dict[str, Any]], int]
) -> Counter[str]:
    totals: Counter[str] = Counter()
    for names, cell in cells.items():
        totals[names[2]] += count(cell)
    return totals


def tuned_on_test_rows(results: Results, selection: Selection) -> bool:
    return bool(_pooled(results, _cells(results, selection)))


def _pooled(results: Results, cells: Iterable[CellNames]) -> list[str]:
    """A set's own test file is never tuned on."""
    config, data = results.config, results.record["data"]
    if config.tuning.selection != "pooled" or config.protocol.kind == "whole":
        return []
    is_official = config.protocol.kind == "official"
    seen = {n[2] for n in cells if not (is_official and data[n[0]].get("test_file_rows"))}
    untuned = [m.name for m in config.methods if m.name in seen and not config.grid_of(m)]
    if len(untuned) == len(seen):
        return []
    but = f" for all but {listed(untuned, _MOST_NAMED)}" * bool(untuned)
    return [
        "Parameters were tuned on all the rows, test rows included, so the scores are "
        f"optimistic{but}."
    ]


def _unequal_tuning(results: Results, cells: Iterable[CellNames]) -> list[str]:
    """An added method escapes the caps that name its rivals."""
    config = results.config
    data = {each.title: each for each in config.data}
    tuned = {method.name: method for method in config.methods if method.tune}

    def is_held_back(rival: Method, added: Method, dataset: str, setting: str) -> bool:
        theirs, ours = (capped(config, data[dataset], setting, m.name)[1] for m in (rival, added))
        rows = results.record["data"][dataset]["rows"]
        points = min(prod(map(len, method.tune.values())) for method in (rival, added))
        limits = (theirs.max_rows, ours.max_rows, rows), (theirs.budget, ours.budget, points)
        return any((less or inf) < min(more or inf, most) for less, more, most in limits)

    notes, shown = [], [names for names in cells if names[2] in tuned]
    for added in (m for m in tuned.values() if m.added and any(n[2] == m.name for n in shown)):
        held = [names for names in shown if is_held_back(tuned[names[2]], added, *names[:2])]
        rivals, sets = ({names[k] for names in held} for k in (2, 0))
        if held:
            notes.append(
                f"Limits on tuning (rows or grid points) were tighter for {len(rivals)} of the "
                f"rivals than for {added.name}, on {len(sets)} data set{'s' * (len(sets) > 1)}."
            )
    return notes
