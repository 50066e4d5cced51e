"""Options that several commands share."""

from collections.abc import Callable
from contextlib import closing
from functools import wraps
from pathlib import Path
from typing import Any

import click

from l01bench.system.garbage import no_collection

Callback = Callable[..., Any]

out_option = click.option(
    "--out", type=click.Path(file_okay=False, path_type=Path), default="runs", show_default=True,
    help="Each experiment gets a folder under this one.",
)  # fmt: skip


def source_options(command: Callback) -> Callback:
    """Adds the flags for where data comes from, and passes them as `sources`."""

    @click.option("--mirror", help="A folder or URL with the data files. [env: L01BENCH_MIRROR]")
    @click.option("--cache", help="Where downloads are kept. [env: L01BENCH_CACHE]")
    @click.option(
        "--offline/--online", default=None, help="Use no network. [env: L01BENCH_OFFLINE=1]"
    )
    @wraps(command)
    def wrapped(mirror: str | None, cache: str | None, offline: bool | None, **rest: Any) -> Any:
        from l01bench.data.catalogue.loading import Sources

        return command(sources=Sources.from_env(mirror, cache, offline), **rest)

    return wrapped


def executor_options(command: Callback) -> Callback:
    """Adds the flags for where trials run, and passes an open `executor`."""

    @click.option(
        "--jobs", "-j", type=click.IntRange(1, 1024), help="Local processes. [default: all cores]"
    )
    @click.option("--scheduler", metavar="ADDRESS", help="Run the trials on this Dask scheduler.")
    @click.option(
        "--debug", is_flag=True,
        help="Train in this process, where breakpoint() works, and stop at the first error.",
    )  # fmt: skip
    @wraps(command)
    def wrapped(jobs: int | None, scheduler: str | None, debug: bool, **rest: Any) -> Any:
        if jobs and scheduler:
            raise click.UsageError("--jobs is for local runs, and does not go with --scheduler")
        if debug and scheduler:
            raise click.UsageError("--debug trains in this process, and not on a --scheduler")
        if not (debug or scheduler or rest.get("dry_run")):
            from l01bench.runner.workers import start_early

            start_early()
        with no_collection():
            from l01bench.runner.session import executor_for
        with closing(executor_for(jobs, scheduler, debug)) as executor:
            return command(executor=executor, **rest)

    return wrapped


def model_options(command: Callback) -> Callback:
    """Adds the flags that choose among a run's methods and files."""
    method = click.option(
        "--method", metavar="NAME", help="One of the run's methods. [default: its best]"
    )
    data = click.option("--data", metavar="NAME", help="The training file, if the run has several.")
    return method(data(command))
