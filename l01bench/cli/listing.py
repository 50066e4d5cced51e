"""l01bench list"""

from typing import Any

import click

from l01bench.cli.options import source_options


@click.command("list")
@click.argument("what", type=click.Choice(["experiments", "datasets", "methods"]))
@source_options
def listing(what: str, sources: Any) -> None:
    """List the bundled experiments, the data sets or the methods."""
    if what == "experiments":
        from l01bench.config.extends import bundled_configs, read_config

        rows = [("NAME", "PAPER", "WHAT")]
        for name, path in bundled_configs().items():
            values = read_config(path).values
            rows.append((name, values.get("paper", {}).get("id", ""), values.get("title", "")))
        _print(rows)
    elif what == "datasets":
        from l01bench.data.catalogue.entries import catalogue
        from l01bench.data.catalogue.loading import available

        sets = [
            (
                name,
                f"{e.rows:,}",
                f"{e.features:,}",
                available(name, sources) or "not here",
                e.credit,
            )
            for name, e in catalogue().items()
        ]
        _print([("NAME", "ROWS", "FEATURES", "FROM", "CREDIT"), *sets])
    else:
        from l01bench.methods.builtin import METHODS

        _print([("NAME", "WHAT"), *((name, method.summary) for name, method in METHODS.items())])


def _print(rows: list[Any]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())
