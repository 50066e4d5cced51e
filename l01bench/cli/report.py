"""l01bench report"""

from itertools import product
from pathlib import Path
from typing import Any

import click

from l01bench.errors import InputError
from l01bench.resources import bundled

_TABLES = ("table.csv", "table.md", "table.tex", "run.json")


@click.command()
@click.argument(
    "folder", type=click.Path(file_okay=False, path_type=Path), default="runs", metavar="[DIR]"
)
@click.option("--stored", is_flag=True, help="Report on the bundled results, and not those in DIR.")
@click.option(
    "--copy-to", type=click.Path(file_okay=False, path_type=Path),
    help="Also copy the summary, tables and figures here, as a reference for `check`.",
)  # fmt: skip
@click.option("--pdf", is_flag=True, help="Also write each forest plot as PDF.")
def report(folder: Path, stored: bool, copy_to: Path | None, pdf: bool) -> None:
    """Write DIR/report.html and DIR/summary.md from the runs in DIR (by default, runs).

    Runs of a paper also give claims.csv, gaps.csv and a forest plot for each paper.
    """
    from l01bench.reports.html_report import as_page, forest_of
    from l01bench.reports.papers.scorecard import scorecards
    from l01bench.reports.results import find_results, read_results
    from l01bench.reports.summary import (
        as_summary,
        claims_as_csv,
        gaps_as_csv,
        totals_table,
    )
    from l01bench.system.atomic_write import write_whole

    found = find_results(bundled("results") if stored else folder)
    if not found:
        raise InputError(
            f"{folder} holds no run; try `l01bench run iris`, or `l01bench report --stored`"
        )
    runs = {path: read_results(path) for path in found.values()}
    cards = scorecards(list(runs.values()))
    forests = {name: file for card in cards for name, file in forest_of(card, pdf).items()}
    files: dict[str, str | bytes] = {"summary.md": as_summary(list(runs.values()))}
    if cards:
        files |= {"claims.csv": claims_as_csv(cards), "gaps.csv": gaps_as_csv(cards)}
        files |= forests
    folder.mkdir(parents=True, exist_ok=True)
    write_whole(folder / "report.html", as_page(runs, forests))
    if copy_to:
        _copy(runs, copy_to)
    for target, (name, content) in product(filter(None, (folder, copy_to)), files.items()):
        write_whole(target / name, content)
    if cards:
        click.echo(totals_table(cards))
    click.echo(f"Written: {folder / 'report.html'} and {folder / 'summary.md'}")


def _copy(runs: dict[Path, Any], destination: Path) -> None:
    from l01bench.config.extends import COPIES
    from l01bench.config.papers import PUBLISHED
    from l01bench.methods.user_files import write_code
    from l01bench.system.atomic_write import write_whole

    for path, run in runs.items():
        target = destination / path.name
        if target.resolve() == path.resolve():
            raise InputError(f"--copy-to {destination} is where the runs already are")
        target.mkdir(parents=True, exist_ok=True)
        own = [PUBLISHED] * (run.own_figures is not None)
        names = [Path(name).name for name in (*_TABLES, *own, *run.record.get("figures", ()))]
        for name in names:
            write_whole(target / name, (path / name).read_bytes())
        for file in filter(Path.is_file, (path / COPIES).rglob("*")):
            write_code(target / file.relative_to(path), file.read_bytes())
        for old in target.glob("figure-*"):
            if old.name not in names:
                old.unlink()
