"""What is printed during long work: remarks, and how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import ceil
from time import monotonic
from typing import Protocol

from rich import progress
from rich.console import Console
from rich.text import Text

from l01bench.system.console import fitted, printable

SecondsLeft = Callable[[], float]
"""The seconds that are left."""
_SECONDS_BETWEEN_LOG_LINES = 5, 30
"""At first, and at most: the gap grows with the time that has passed."""


class Progress(Protocol):
    def __call__(self, done: int, total: int, forecast: SecondsLeft | None = None, /) -> None:
        """With no forecast, the rest is expected to go at the same pace."""


def say(text: str, style: str = "", stderr: bool = False) -> None:
    """Print text as it is, with no markup read into it."""
    lines = "\n".join(map(printable, text.split("\n")))
    console = Console(stderr=stderr)
    console.print(Text(fitted(lines, console.encoding), style=style), soft_wrap=True)


@contextmanager
def progress_of(name: str, unit: str, estimates: bool = True) -> Iterator[Progress]:
    """A bar on a terminal, and a line now and then in a log."""
    console = Console(stderr=True)
    is_live = console.is_terminal or console.is_jupyter
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False), progress.BarColumn(),
        progress.MofNCompleteColumn(), progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[left]}"),
        console=console, transient=True, disable=not is_live, refresh_per_second=4,
    )  # fmt: skip
    task, began, next_line = bar.add_task(name, left=""), monotonic(), 0.0
    first: tuple[int, float] | None = None
    left, next_estimate = "", 0.0

    def advance(done: int, total: int, forecast: SecondsLeft | None = None) -> None:
        nonlocal first, next_line, next_estimate, left
        now = monotonic()
        if first is None or done < first[0]:
            first = done, now
        if estimates and done > first[0] and now >= next_estimate:
            at_this_pace = (now - first[1]) * (total - done) / (done - first[0])
            seconds, next_estimate = forecast() if forecast else at_this_pace, now + 1
            left = f"about {duration(seconds)} left"
        if not bar.disable:
            bar.update(task, completed=done, total=total, left=left)
        elif done < total and now >= next_line:
            line = f"{name}: {done:,} of {total:,} {unit}{', ' * bool(left)}{left}"
            console.print(Text(line), soft_wrap=True)
            least, most = _SECONDS_BETWEEN_LOG_LINES
            next_line = now + min(max(least, now - began), most)

    if bar.disable:
        yield advance
    else:
        with bar:
            yield advance


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 3 * 3600 else f"{seconds / 3600:,.0f} hours"
