"""Which of a bundled experiment's stored cells can stand beside an added method, untrained."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from l01bench.config.load import Experiment
from l01bench.config.metrics import METRICS
from l01bench.config.schema import Config
from l01bench.config.settings import capped, settings_of
from l01bench.reports.results import (
    CellNames,
    Results,
    find_results,
    kept_by_split,
    read_results,
    wanted_values,
)
from l01bench.resources import bundled
from l01bench.runner.datasets import LoadedData
from l01bench.wording import listed

_MOST_NAMED = 6


@dataclass
class StoredRivals:
    stored: Results | None = None
    cells: set[CellNames] = field(default_factory=set)
    refusals: dict[str, list[CellNames]] = field(default_factory=dict)
    """The rivals' cells that must be trained here, by the reason."""

    def reasons(self) -> list[str]:
        def named(cells: list[CellNames], k: int) -> str:
            return listed(dict.fromkeys(cell[k] for cell in cells), _MOST_NAMED)

        return [
            f"Trained here, since {reason}: {named(cells, 2)} on {named(cells, 0)}."
            for reason, cells in self.refusals.items()
        ]


def stored_rivals(
    experiment: Experiment, datasets: list[LoadedData], untrained: Collection[CellNames]
) -> StoredRivals:
    """Of the `untrained` cells. One that this machine has done keeps its own times."""
    config, taken = experiment.config, StoredRivals()
    rivals = {method.name for method in config.methods if not method.added}
    if not (wanted := [names for names in untrained if names[2] in rivals]) or not experiment.joins:
        return taken
    folder = find_results(bundled("results")).get(experiment.joins)
    if folder is None:
        return StoredRivals(refusals={f"no results are stored for {experiment.joins}": wanted})
    taken.stored = stored = read_results(folder)
    data = {loaded.spec.title: loaded for loaded in datasets}
    splits = {title: loaded.splits_digest(config) for title, loaded in data.items()}
    ours, theirs = _Cells(config), _Cells(stored.config)
    for names in wanted:
        was_read = stored.record["data"].get(names[0], {})
        if names not in stored.cells:
            reason = "the stored results do not have them"
        elif was_read["fingerprint"] != data[names[0]].fingerprint:
            reason = "the data is not what the stored run read"
        else:
            reason = _difference(ours, theirs, names)
        if not reason and was_read.get("splits") != splits[names[0]]:
            reason = "these versions of numpy and scikit-learn draw other splits"
        if reason:
            taken.refusals.setdefault(reason, []).append(names)
        else:
            taken.cells.add(names)
    return taken


class _Cells:
    def __init__(self, config: Config) -> None:
        self.config, self.wanted = config, wanted_values(config)
        self.data = {each.title: each for each in config.data}
        self.settings = {each.label: each for each in settings_of(config)}
        self.methods = {each.name: each for each in config.methods}

    def conditions(self, dataset: str, label: str, name: str) -> dict[str, Any]:
        """All that decides a cell's scores, by the words for it."""
        config, setting, method = self.config, self.settings[label], self.methods[name]
        repeats, tuning = capped(config, self.data[dataset], label, name)
        protocol, tuner = config.protocol, None if method.tune else method.tuned_as
        found = {
            "the kind of split": protocol.kind,
            "the seed": protocol.seed,
            "the number of folds": protocol.folds,
            "the size of a split": setting.size,
            "the number of repeats": repeats,
            "the scale": config.scale,
            "the scale of the test file": protocol.test_scale,
            "the method": method.estimator or method.command or method.use or name,
            "a parameter": (method.params | setting.params, method.balance, method.ignores),
            "the grid": list(method.tune.items()),
            **{f"tuning.{key}": value if method.tune else None for key, value in tuning},
            "the time limit": method.time_limit or config.time_limit,
        }
        picks = tuner and self.conditions(dataset, label, tuner) | {"the number of repeats": 0}
        return found | {"the method that it is tuned as": picks}

    def metrics(self, names: CellNames) -> set[str]:
        covered = (metrics for _, selection, metrics in self.wanted if selection.covers(*names))
        return {metric for metrics in covered for metric in metrics}


def _difference(ours: _Cells, theirs: _Cells, names: CellNames) -> str:
    before = theirs.conditions(*names)
    for what, value in ours.conditions(*names).items():
        if value != before[what]:
            if all(isinstance(each, int | float | str) for each in (value, before[what])):
                return f"{what} is {value}, and was {before[what]} in the stored run"
            return f"{what} differs from the stored run's"
    lacking = ours.metrics(names) - theirs.metrics(names)
    # A stored time is paired with none from this machine, so its splits are not needed.
    paired = {name for name in kept_by_split(ours.config) if not METRICS[name].is_clocked}
    lacking |= paired - set(kept_by_split(theirs.config))
    if lacking:
        return f"the stored results lack {', '.join(sorted(lacking))}"
    for figure in ours.config.figures:
        if figure.kind in ("points", "surfaces", "curves", "gaps") and figure.covers(*names):
            return f"figure {figure.id} is drawn from their fits, which are not stored"
    return ""
