"""Saying what a run will cost, before it starts."""

from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from l01bench.config.load import Experiment
from l01bench.progress import duration, say
from l01bench.reports.results import CellNames
from l01bench.runner.datasets import LoadedData
from l01bench.runner.eta import Eta
from l01bench.runner.execute import trials_left
from l01bench.trial_rows import Row

_LONG_SECONDS, _MANY_UNTIMED = 120, 1000
_MOST_NAMED = 4


class Plan(NamedTuple):
    name: str
    to_do: int
    reused: int
    seconds: float
    """Of one core."""
    untimed: Counter[str]

    def line(self, workers: int) -> str:
        text = f"{self.name}: {self.to_do:,} trials to do and {self.reused:,} to reuse"
        if self.to_do > self.untimed.total():
            cores = f"{workers} core{'s' * (workers > 1)}"
            text += f", about {duration(self.seconds / workers)} on {cores}"
        if self.untimed:
            names = ", ".join([*self.untimed][:_MOST_NAMED]) + ", ..." * (
                len(self.untimed) > _MOST_NAMED
            )
            text += f". No earlier run tells the time of {self.untimed.total():,} of them ({names})"
        return text + "."


def plan_of(
    experiment: Experiment,
    datasets: list[LoadedData],
    folder: Path,
    stored: dict[str, Row],
    borrowed: Collection[CellNames],
) -> Plan:
    left, reused = trials_left(experiment, datasets, stored, borrowed)
    seconds, untimed = Eta(datasets, folder).seconds(left)
    return Plan(experiment.config.name, left.total(), reused, seconds, untimed)


def announce(plans: list[Plan], workers: int, dry_run: bool) -> None:
    """A real run speaks up only if it is long."""
    whole = Plan(
        plans[0].name if len(plans) == 1 else "In all", sum(plan.to_do for plan in plans),
        sum(plan.reused for plan in plans), sum(plan.seconds for plan in plans),
        sum((plan.untimed for plan in plans), Counter[str]()),
    )  # fmt: skip
    if dry_run:
        for plan in plans if len(plans) == 1 else [*plans, whole]:
            say(plan.line(workers))
        say(
            "Times are scaled from earlier runs, may be out by a factor of two or three, and leave "
            "compiling out."
            + " A run with --profile quick times a new method."
            * bool(whole.untimed)
        )
    elif whole.seconds > _LONG_SECONDS * workers or whole.untimed.total() > _MANY_UNTIMED:
        advice = "Ctrl-C stops it, and the same command resumes."
        say(f"{whole.line(workers)} {advice}", "yellow", stderr=True)
