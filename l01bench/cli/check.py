"""l01bench check"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory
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
@click.option("--strict", is_flag=True, help="Exit 1 if some data could not be had.")
@executor_options
@source_options
def check(
    configs: tuple[str, ...], against: Path | None, strict: bool, executor: Any, sources: Any
) -> None:
    """Train again with the stored seeds, and name each cell that moved.

    With no CONFIG, every stored run is checked. Times are not compared.
    """
    from l01bench.cli.progress import say
    from l01bench.cli.running import Runner
    from l01bench.experiments.config.experiment import stored_experiment
    from l01bench.reports.judging.regression import moved_cells
    from l01bench.reports.results import read_results

    stored = {path: read_results(path) for path in _chosen(configs, against or bundled("results"))}
    runner, checked, moved = Runner(executor, sources, show_tables=False), 0, 0
    for folder, before in stored.items():
        home = folder / before.record.get("config_folder", ".")
        with TemporaryDirectory() as scratch:
            now = runner.run(stored_experiment(before.record, folder, home), Path(scratch))
        if now is not None:
            lines, compared, unmatched = moved_cells(before, now)
            checked, moved = checked + 1, moved + len(lines)
            say(
                f"{folder.name}: {compared:,} values, {len(lines)} moved",
                "red" if lines else "green",
            )
            for line in (*lines, *unmatched):
                say(f"  {line}")
    runner.finish()
    if not checked:
        raise InputError("nothing was checked, since none of the data could be had")
    sys.exit(1 if moved or runner.failures or (strict and runner.missing) else 0)


def _chosen(configs: tuple[str, ...], against: Path) -> list[Path]:
    from l01bench.experiments.config.experiment import find_configs, read_config
    from l01bench.reports.results import find_results

    runs = find_results(against)
    if not runs:
        raise InputError(f"{against} holds no run: there is no run.json in it or its folders")
    names = [config for config in configs if config in runs]
    for path in find_configs([config for config in configs if config not in runs]):
        name = str(read_config(path).values["name"])
        if name not in runs:
            raise InputError(f"{against} has no stored run named {name!r}; {nearest(name, runs)}")
        names.append(name)
    return [runs[name] for name in names or runs]
