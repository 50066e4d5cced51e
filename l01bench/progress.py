"""Showing how far long work has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import ceil
from time import monotonic

from rich import progress
from rich.console import Console
from rich.text import Text

Progress = Callable[[int, int], None]
"""Is told how much is done, and of how much."""
_SECONDS_BETWEEN_LOG_LINES = 5, 30
"""At first, and at most: the gap grows with the time that has passed."""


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

    def advance(done: int, total: int) -> None:
        nonlocal first, next_line
        now = monotonic()
        if first is None or done < first[0]:
            first = done, now
        left = (
            _time_left((now - first[1]) * (total - done) / (done - first[0]))
            if estimates and done > first[0]
            else ""
        )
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


def _time_left(seconds: float) -> str:
    return (
        f"about {ceil(seconds)} s left" if seconds < 100 else f"about {seconds / 60:.0f} min left"
    )
