"""l01bench run"""

import sys
from pathlib import Path
from typing import Any

import click

from l01bench.cli.options import executor_options, out_option, source_options
from l01bench.errors import InputError


@click.command()
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
@out_option
@click.option(
    "--profile", type=click.Choice(["quick", "standard", "paper"]), default="standard",
    show_default=True, help="How much of the published protocol to run.",
)  # fmt: skip
@click.option(
    "--set", "overrides", multiple=True, metavar="KEY=VALUE",
    help="Change a config value, as in protocol.repeats=5 or methods.newton.tune.C=[10,100].",
)  # fmt: skip
@click.option("--fresh", is_flag=True, help="Discard the stored trials and start again.")
@click.option(
    "--dry-run", is_flag=True,
    help="Train nothing. Say how many trials are to do, and how long they should take.",
)  # fmt: skip
@click.option(
    "--retime", is_flag=True,
    help="With add_methods, train the rivals here too, so that their times can be compared.",
)  # fmt: skip
@click.option("--pdf", is_flag=True, help="Also write each figure as PDF.")
@click.option("--strict", is_flag=True, help="Exit 1 if some data could not be had.")
@executor_options
@source_options
def run(
    configs: tuple[str, ...], out: Path, profile: str, overrides: tuple[str, ...], fresh: bool,
    dry_run: bool, retime: bool, pdf: bool, strict: bool, executor: Any, sources: Any,
) -> None:  # fmt: skip
    """Run experiments and write their tables and figures.

    CONFIG is a file, a folder, a bundled name such as iris, a paper's id, or all. A run that was
    stopped resumes where it was.
    """
    from l01bench.config.extends import find_configs
    from l01bench.config.load import load_experiment
    from l01bench.runner.session import Runner

    experiments = [load_experiment(path, profile, overrides) for path in find_configs(configs)]
    named: dict[str, str] = {}
    for experiment in experiments:
        name, file = experiment.config.name, experiment.document.name
        if named.setdefault(name.casefold(), file) != file:
            raise InputError(f"{named[name.casefold()]} and {file} are both named {name!r}")

    runner = Runner(executor, sources, fresh=fresh, retime=retime, pdf=pdf)
    runner.run_all(experiments, out, dry_run)
    runner.finish()
    sys.exit(1 if runner.failures or (strict and runner.missing) else 0)
