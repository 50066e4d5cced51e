"""l01bench compile"""

from time import monotonic

import click

from l01bench.errors import InputError

_MOST_PROCESSES = 8
"""More would not finish sooner than the longest batch, and each takes its own memory."""


@click.command("compile")
@click.option("--jobs", "-j", type=click.IntRange(1, 1024), help="Processes. [default: all cores]")
@click.option(
    "--only", type=click.Choice(["surfaces"]), help="Just what the iris experiment needs."
)
def compile_solvers(jobs: int | None, only: str | None) -> None:
    """Compile every solver now, so that no fit has to.

    It is needed once for each installation and kind of processor.
    """
    from l01bench.estimators.precompiling import compile_all
    from l01bench.estimators.signatures import PARTS
    from l01bench.numerics.jit_cache import roots, writable_root
    from l01bench.progress import progress_of
    from l01bench.system.machine import usable_cores

    if (root := writable_root()) is None:
        tried = " or ".join(map(str, roots()))
        raise InputError(f"cannot write to {tried}; set NUMBA_CACHE_DIR to a writable folder")
    part = only or "all"
    began, done, total = monotonic(), 0, sum(map(len, PARTS[part]))
    with progress_of("compiling", "functions", estimates=False) as advance:
        advance(done, total)
        for count in compile_all(jobs or min(usable_cores(), _MOST_PROCESSES), part):
            advance(done := done + count, total)
    click.echo(f"{total} functions are ready in {root} ({monotonic() - began:.0f} s).")
