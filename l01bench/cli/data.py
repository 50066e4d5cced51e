"""l01bench data"""

from typing import Any

import click

from l01bench.cli.options import source_options
from l01bench.errors import InputError


@click.group()
def data() -> None:
    """Get data sets."""


@data.command()
@click.argument("names", nargs=-1, metavar="NAME...")
@click.option("--all", "everything", is_flag=True, help="Every data set in the catalogue.")
@source_options
def fetch(names: tuple[str, ...], everything: bool, sources: Any) -> None:
    """Download data sets into the cache, so that later runs need no network."""
    from l01bench.data.catalogue import loading
    from l01bench.data.catalogue.entries import catalogue, entry

    if bool(names) == everything:
        raise click.UsageError("name some data sets, or pass --all")
    wanted = [entry(name).name for name in names] or list(catalogue())
    failed = []
    for name in wanted:
        try:
            click.echo("\n".join(loading.fetch(name, sources)))
        except InputError as error:
            if len(wanted) == 1:
                raise
            failed.append(name)
            click.echo(str(error), err=True)
    if failed:
        raise InputError(f"{len(failed)} of {len(wanted)} could not be had: {', '.join(failed)}")
