"""What a run says: its cost before it starts, and its tables and failures at the end."""

from collections import Counter
from typing import NamedTuple

from rich.console import Console

from l01bench.progress import duration, say
from l01bench.reports.tables.formats import print_sheet
from l01bench.reports.tables.sheet import Sheet
from l01bench.runner.eta import Eta
from l01bench.runner.plan import Plan
from l01bench.trial_rows import Row
from l01bench.wording import listed

_LONG_SECONDS, _MANY_UNTIMED = 120, 1000
_MOST_FAILURES_SHOWN = 5
_COLUMNS, _BRIEF_COLUMNS = 160, 100
"""Of output that does not go to a terminal."""


class _Estimate(NamedTuple):
    name: str
    to_do: int
    reused: int
    seconds: float
    """Of one core."""
    untimed: Counter[str]

    def line(self, workers: int) -> str:
        text = f"{self.name}: {self.to_do:,} trials to do and {self.reused:,} to reuse"
        if self.to_do > (untimed := self.untimed.total()):
            cores = f"{workers} core{'s' * (workers > 1)}"
            text += f", about {duration(self.seconds / workers)} on {cores}"
        if untimed:
            names = listed(self.untimed, 4)
            text += f". No earlier run tells the time of {untimed:,} of them ({names})"
        return text + "."


def _estimate(plan: Plan) -> _Estimate:
    to_do = plan.to_do()
    reused = len(plan.searches) + len(plan.trials) - to_do.total()
    seconds, untimed = Eta(plan.datasets, plan.store.folder).seconds(to_do)
    return _Estimate(plan.experiment.config.name, to_do.total(), reused, seconds, untimed)


def announce(plans: list[Plan], workers: int, dry_run: bool) -> None:
    """A real run speaks up only if it is long."""
    parts = list(map(_estimate, plans))
    whole = _Estimate(
        parts[0].name if len(parts) == 1 else "In all", sum(part.to_do for part in parts),
        sum(part.reused for part in parts), sum(part.seconds for part in parts),
        sum((part.untimed for part in parts), Counter[str]()),
    )  # fmt: skip
    if dry_run:
        for part in parts if len(parts) == 1 else [*parts, whole]:
            say(part.line(workers))
        say(
            "Times are scaled from earlier runs, may be out by a factor of two or three, and leave "
            "compiling out."
            + " A run with --profile quick times a new method."
            * bool(whole.untimed)
        )
    elif whole.seconds > _LONG_SECONDS * workers or whole.untimed.total() > _MANY_UNTIMED:
        advice = "Ctrl-C stops it, and the same command resumes."
        say(f"{whole.line(workers)} {advice}", "yellow", stderr=True)


def show(sheet: Sheet, is_brief: bool = False) -> None:
    """A brief one keeps to a screen's width, and ends on its conclusion."""
    unseen = _BRIEF_COLUMNS if is_brief else _COLUMNS
    print_sheet(sheet, Console(width=None if Console().is_terminal else unseen), is_brief)


def about_failures(failures: list[Row]) -> str:
    """The first of each method."""
    firsts = {row["method"]: row for row in reversed(failures)}
    lines = [f"\n{len(failures):,} trials failed, and will be tried again on the next run."]
    for row in list(firsts.values())[:_MOST_FAILURES_SHOWN]:
        lines.append(f"{row['method']} on {row['dataset']}: {row['error']}")
        lines += [f"  at {row['where']}"] if "where" in row else []
    if any("traceback" in row for row in failures):
        lines.append("Each has its traceback in trials.jsonl. `run --debug` stops at the first.")
    return "\n".join(lines)
