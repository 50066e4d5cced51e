"""l01bench check"""

import sys
from pathlib import Path
from typing import Any

import click

from l01bench.cli.options import executor_options, source_options
from l01bench.errors import InputError, nearest
from l01bench.resources import bundled


@click.command()
@click.argument("configs", nargs=-1, metavar="[CONFIG]...")
@click.option(
    "--against", type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder of runs. [default: the bundled results]",
)  # fmt: skip
@click.option(
    "--data", type=click.Path(exists=True, file_okay=False, path_type=Path), metavar="DIR",
    help="Where the runs' own data files are, if they have moved.",
)  # fmt: skip
@click.option(
    "--as-run", is_flag=True, help="Use each run's copy of its methods, and not their files today."
)
@click.option("--retime", is_flag=True, help="Also train the rivals that a run took from us.")
@click.option("--strict", is_flag=True, help="Exit 1 if some data could not be had.")
@executor_options
@source_options
def check(
    configs: tuple[str, ...], against: Path | None, data: Path | None, as_run: bool, retime: bool,
    strict: bool, executor: Any, sources: Any,
) -> None:  # fmt: skip
    """Train again with the stored seeds, and name each cell that moved.

    CONFIG may also be a run's folder. With none, every stored run is checked. Times are not
    compared, and a tie that rounding has tipped is no failure.
    """
    from l01bench.config.source_copy import stored_experiment
    from l01bench.progress import say
    from l01bench.reports.results import read_results
    from l01bench.runner.recheck import recheck
    from l01bench.runner.session import Runner

    stored = {path: read_results(path) for path in _chosen(configs, against)}
    runner, checked, moved = Runner(executor, sources, writes=False), 0, 0
    for folder, before in stored.items():
        experiment = stored_experiment(before.record, folder, as_run, data)
        runner.retime = retime or "borrowed_cpu" not in before.record
        if found := recheck(runner, experiment, before):
            checked, moved = checked + 1, moved + len(found.moved)
            counts = f"{found.compared:,} values, {len(found.moved)} moved"
            ties = f", {len(found.tipped)} tipped by rounding" * bool(found.tipped)
            say(f"{folder.resolve().name}: {counts}{ties}", "red" if found.moved else "green")
            tipped = (f"tipped by rounding: {line}" for line in found.tipped)
            for line in (*found.moved, *tipped, *found.unmatched):
                say(f"  {line}")
    runner.finish()
    if not checked:
        raise InputError("nothing was checked, since none of the data could be had")
    sys.exit(1 if moved or runner.failures or (strict and runner.missing) else 0)


def _chosen(configs: tuple[str, ...], given: Path | None) -> list[Path]:
    from l01bench.config.extends import find_configs, read_config
    from l01bench.reports.results import find_results

    against = given or bundled("results")
    runs = find_results(against)
    folders = [each for each in configs if each not in runs and Path(each, "run.json").is_file()]
    if folders and not given:
        rest = tuple(each for each in configs if each not in folders)
        return [*map(Path, folders), *(_chosen(rest, None) if rest else ())]
    if not runs:
        raise InputError(f"{against} holds no run: there is no run.json in it or its folders")
    names = [config for config in configs if config in runs]
    for path in find_configs([config for config in configs if config not in runs]):
        name = str(read_config(path).values["name"])
        if name not in runs:
            raise InputError(f"{against} has no stored run named {name!r}; {nearest(name, runs)}")
        names.append(name)
    return [runs[name] for name in names or runs]
