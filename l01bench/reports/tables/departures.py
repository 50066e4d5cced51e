"""How a run differs from its paper's protocol, worked out from its settings."""

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import Any

from l01bench.config.schema import Config, Data, Method, Selection, Setup
from l01bench.config.settings import capped, settings_of
from l01bench.reports.results import Results

_PROTOCOL = {
    "kind": "Splits of the kind {}",
    "train_rates": "Training rates of {}",
    "folds": "{} folds",
    "sizes": "Training and test rows of {}",
}
_MOST_LISTED = 4


def departures(results: Results, selection: Selection) -> list[str]:
    """A sentence for each, about the selected cells. The config's own `departures` come last."""
    config = results.config
    setup = config.paper and config.paper.setup
    if not setup:
        return config.departures
    cells: dict[str, dict[str, dict[str, None]]] = {}
    datasets = [data for data in config.data if data.title in results.record["data"]]
    covered = [
        (data, setting.label, method)
        for data, setting, method in product(datasets, settings_of(config), config.methods)
        if selection.covers(data.title, setting.label, method.name)
    ]
    for data, setting, method in covered:
        for text in _of_cell(results, setup, data, setting, method):
            cells.setdefault(text, {}).setdefault(data.title, {})[method.name] = None
    titles = list(dict.fromkeys(data.title for data, _, _ in covered))
    names = list(dict.fromkeys(method.name for _, _, method in covered))
    sentences = [
        f"{text}{_where(where, titles, names)}".rstrip(",") + "." for text, where in cells.items()
    ]
    return [*_of_run(config, setup), *sentences, *config.departures]


def _of_run(config: Config, setup: Setup) -> Iterator[str]:
    for key, text in _PROTOCOL.items() if setup.protocol else ():
        ours, theirs = getattr(config.protocol, key), getattr(setup.protocol, key)
        if ours != theirs:
            yield f"{text.format(_spelt(ours))}, not {_spelt(theirs)}."
            if key == "kind":
                break
    if setup.scale and config.scale != setup.scale:
        yield f"Features have the scale {config.scale}, not {setup.scale}."
    if config.noise:
        yield "Some training labels are flipped."


def _of_cell(
    results: Results, setup: Setup, data: Data, setting: str, method: Method
) -> Iterator[str]:
    config, described = results.config, results.record["data"][data.title]
    repeats, tuning = capped(config, data, setting, method.name)
    if not repeats:
        yield "Not run"
        return
    asked = setup.protocol.repeats if setup.protocol else 1
    if asked > 1 and repeats != asked and not described.get("one_split"):
        yield f"{repeats} repeat{'s' * (repeats > 1)}, not {asked},"
    if limit := method.time_limit or config.time_limit:
        yield f"A limit of {limit:g} s"
    if (points := prod(map(len, method.tune.values()))) > 1:
        if setup.tuning_folds not in (None, tuning.folds):
            yield f"Tuning by {tuning.folds} folds, not {setup.tuning_folds},"
        if tuning.max_rows and tuning.max_rows < described["rows"]:
            yield f"Tuning on at most {tuning.max_rows:,} rows"
        if tuning.budget and tuning.budget < points:
            yield f"At most {tuning.budget} grid points"
    printed = config.printed_name(method.name)
    is_papers = any(key.method == printed for key in results.paper_figures)
    given = {name: [value] for name, value in method.params.items()} | method.tune | config.sweep
    for name, theirs in setup.values.items() if is_papers else ():
        # A polynomial kernel's γ is no width, and the papers' values are widths.
        is_other = name == "gamma" and method.params.get("kernel") == "poly"
        if given.get(name, theirs) != theirs and not is_other:
            yield f"{name} takes {_spelt(given[name])}, not {_spelt(theirs)},"


def _where(cells: dict[str, dict[str, None]], titles: list[str], names: list[str]) -> str:
    """Which methods on which data sets, leaving out what is true of all."""
    by_methods: dict[tuple[str, ...], list[str]] = {}
    for title, methods in cells.items():
        by_methods.setdefault(tuple(methods), []).append(title)
    parts = [
        f"{_among('for', methods, names)}{_among('on', datasets, titles)}"
        for methods, datasets in by_methods.items()
    ]
    return ";".join(parts)


def _among(word: str, chosen: Any, everything: list[str]) -> str:
    others = [name for name in everything if name not in chosen]
    if not others:
        return ""
    return f" {word} " + (
        f"all but {', '.join(others)}" if len(others) < len(chosen) else ", ".join(chosen)
    )


def _spelt(value: Any) -> str:
    if not isinstance(value, list):
        return f"{value:g}" if isinstance(value, float) else str(value)
    if len(value) > _MOST_LISTED:
        return f"{len(value)} values from {_spelt(value[0])} to {_spelt(value[-1])}"
    return " and ".join(map(_spelt, value))
