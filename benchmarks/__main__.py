"""Run the named benchmarks, or all, and write each into its block of benchmarks/README.md."""

import re
from importlib import import_module
from pathlib import Path

import click

from l01bench.errors import InputError
from l01bench.runner.collect import machine

NAMES = (
    "everyday",
    "further",
    "nu",
    "tuning",
    "grids",
    "rates",
    "growth",
    "svm",
    "scaling",
    "landmarks",
    "losses",
    "earlier",
    "convergence",
    "exact",
    "nonconvex",
    "runner",
    "compiling",
    "reading",
    "comparing",
)
PAGE = Path(__file__).with_name("README.md")


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
@click.option("--against", metavar="COMMIT", help="For `earlier`, in place of the last release.")
def main(names: tuple[str, ...], against: str | None) -> None:
    hardware = machine()
    for name in names or NAMES:
        try:
            arguments = [against] if against and name == "earlier" else []
            text = import_module(f"benchmarks.{name}").run(*arguments)
        except InputError as error:
            raise click.ClickException(str(error)) from None
        text += f"\nMeasured on {hardware['cpu']}, {hardware['cores']} cores.\n"
        click.echo(text)
        before, _, after = re.split(
            f"(?<=<!-- {name} -->\n)(.*)(?=<!-- /{name} -->)", PAGE.read_text(), flags=re.S
        )
        PAGE.write_text(before + text + after)


if __name__ == "__main__":
    main()
