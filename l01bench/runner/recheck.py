"""Training a stored run again, and telling a tie that rounding tipped from a regression.

Another processor sums in another order, which can tip a near tie between two grid points or two
minimisers. So a cell that has moved is trained again with its features changed in their last bits.
If that alone carries it to the stored value, nothing but rounding differs.
"""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from l01bench.config.load import Experiment
from l01bench.reports.moved_cells import is_within_reach, moved_cells
from l01bench.reports.results import CellNames, Key, Results
from l01bench.runner.plan import Plan
from l01bench.runner.session import Runner
from l01bench.runner.store import Store

_RETRIALS = 8
"""An even tie stays on one side through all of these once in 256 times."""


class Recheck(NamedTuple):
    compared: int
    moved: list[str]
    tipped: list[str]
    unmatched: list[str]


def recheck(runner: Runner, experiment: Experiment, stored: Results) -> Recheck | None:
    """None if there was no data. After one true move the check has failed, so retrials end."""
    untimed = experiment.config.model_copy(update={"refit_seconds": 0.0})
    with TemporaryDirectory() as scratch:
        plan = runner.plan(replace(experiment, config=untimed), Path(scratch, "run"))
        if (now := runner.run(plan)) is None:
            return None
        lines, compared, unmatched = moved_cells(stored, now)
        by_cell: dict[CellNames, list[Key]] = {}
        for key in (key for key, _ in lines if key):
            by_cell.setdefault(key[1:4], []).append(key)
        tipped: list[Key] = []
        for keys in by_cell.values():
            if not (keys[0].method and _is_tipped(runner, plan, keys, stored, now)):
                break
            tipped += keys
    moved = [text for key, text in lines if key not in tipped]
    return Recheck(compared, moved, [text for key, text in lines if key in tipped], unmatched)


def _is_tipped(runner: Runner, plan: Plan, keys: list[Key], stored: Results, now: Results) -> bool:
    """These keys are of one cell."""
    found = [now]
    for seed in range(1, _RETRIALS + 1):
        retrial = replace(plan, store=Store(plan.store.folder), retrial=(keys[0][1:4], seed))
        found += filter(None, [runner.run(retrial)])
        if all(is_within_reach(key, stored, found) for key in keys):
            return True
    return False
