"""What a worker is told: a cell of the table, and which of its splits to run."""

import hashlib
import json
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from l01bench.fingerprint import outside_imports, source_digest
from l01bench.methods.factory import ESTIMATORS, Factory
from l01bench.methods.packages import versions
from l01bench.trial.grid_search import Effort
from l01bench.trial.sanity_checks import Score
from l01bench.trial.splits import SplitSpec

_TRIAL = "l01bench.trial.run"


@dataclass(frozen=True, eq=False)
class Cell:
    """One method on one data set in one setting: what its trials have in common."""

    dataset: str
    setting: str
    method: str
    data_fingerprint: str
    classes: list[Any]
    """There are none for regression."""
    split: SplitSpec
    factory: Factory
    params: dict[str, Any]
    grid: dict[str, list[Any]]
    effort: Effort
    repeats: int
    time_limit: float | None
    may_time_out: bool
    refit_seconds: float
    curves: bool
    picture: bool
    in_detail: bool
    """Whether to find the AUC and the confusion of classes, which takes another pass."""
    repeats_rare_rows: bool
    tuner: "Cell | None" = None
    """The cell whose picks it takes, in place of a search of its own."""
    only_tunes: bool = False
    promise: Score | None = None
    """What the parameters scored in a pooled search."""

    @property
    def names(self) -> tuple[str, str, str]:
        return self.dataset, self.setting, self.method

    @property
    def runs_users_code(self) -> bool:
        known = self.factory.code is None and self.factory.target.startswith(
            ("l01bench.", "sklearn.")
        )
        return not known or bool(self.tuner and self.tuner.runs_users_code)

    def digest(self) -> str:
        """A hash of everything that decides a trial's result."""
        parts = [
            self.dataset, self.setting, self.method, self.data_fingerprint, repr(self.split),
            self.factory.target, self.factory.digest(),
            source_digest(_TRIAL), versions(outside_imports(_TRIAL)),
            self.params, list(self.grid.items()), self.effort if self.grid else None,
            self.refit_seconds, self.curves, self.picture, self.in_detail, self.repeats_rare_rows,
            self.only_tunes, *([self.promise, self.effort.metric] if self.promise else ()),
            self.tuner and self.tuner.digest(),
        ]  # fmt: skip
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]

    def pooled_search(self) -> "Cell":
        """The one trial that picks this cell's parameters on all rows."""
        split = replace(self.split, kind="whole", folds=1)
        return replace(self, split=split, repeats=1, only_tunes=True, curves=False, picture=False)

    def after_search(self, search: dict[str, Any]) -> "Cell":
        """With the pick in this row of a pooled search."""
        promise = search["promise"] and Score(*search["promise"])
        params = self.params | {
            name: next((value for value in self.grid[name] if is_pick(value, stored)), stored)
            for name, stored in search["chosen"].items()
        }
        return replace(self, params=params, grid={}, tuner=None, promise=promise)


class Trial(NamedTuple):
    key: str
    cell: Cell
    repeat: int
    fold: int

    def labels(self) -> dict[str, Any]:
        cell = self.cell
        return {
            "key": self.key, "dataset": cell.dataset, "setting": cell.setting,
            "method": cell.method, "repeat": self.repeat, "fold": self.fold,
        }  # fmt: skip


def is_pick(value: Any, stored: Any) -> bool:
    """Whether a trial's row names this value of a grid. A row holds a tuple as a list."""
    return json.dumps(value) == json.dumps(stored)


def own_digest() -> str:
    """Of all the code in this package that a trial may run."""
    return source_digest(_TRIAL, *ESTIMATORS)
