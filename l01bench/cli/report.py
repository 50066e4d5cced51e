"""l01bench report"""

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
@click.option("--by-paper", is_flag=True, help="With --copy-to, give each paper a folder.")
@click.option("--pdf", is_flag=True, help="Also write the picture of the claims as PDF.")
def report(folder: Path, stored: bool, copy_to: Path | None, by_paper: bool, pdf: bool) -> None:
    """Write DIR/report.html and DIR/summary.md from the runs in DIR (by default, runs).

    Runs of a paper also give a page of its claims, claims.csv, gaps.csv and claims.png.
    """
    from l01bench.reports.figures.canvas import as_files
    from l01bench.reports.figures.claims import draw_claims
    from l01bench.reports.html_report import as_page
    from l01bench.reports.papers.as_csv import claims_as_csv, gaps_as_csv
    from l01bench.reports.papers.scorecard import scorecards
    from l01bench.reports.results import find_results, place_by_paper, read_results
    from l01bench.reports.summary import PICTURE, overview, pages_of
    from l01bench.system.atomic_write import write_whole
    from l01bench.system.console import printable
    from l01bench.system.paths import relative

    found = find_results(bundled("results") if stored else folder)
    if not found:
        raise InputError(
            f"{folder} holds no run; try `l01bench run iris`, or `l01bench report --stored`"
        )
    runs = {path: read_results(path) for path in found.values()}
    cards = scorecards(list(runs.values()))
    canvas = draw_claims(cards)
    files: dict[str, str | bytes] = {**as_files(canvas, PICTURE, pdf)} if canvas else {}
    if cards:
        files |= {"claims.csv": claims_as_csv(cards), "gaps.csv": gaps_as_csv(cards)}
    folder.mkdir(parents=True, exist_ok=True)
    write_whole(folder / "report.html", as_page(runs, cards))
    places = {folder: {path: path for path in runs}}
    if copy_to:
        places[copy_to] = {
            path: copy_to / (place_by_paper(run.config) if by_paper else path.name)
            for path, run in runs.items()
        }
        _copy(runs, places[copy_to], copy_to)
    for target, own in places.items():
        links = {run.config.name: relative(own[path], target) for path, run in runs.items()}
        pages = pages_of([*runs.values()], cards, links, bool(canvas))
        for name, content in (files | pages).items():
            write_whole(target / name, content)
    for paper, held, failed in overview(cards):
        click.echo(printable(paper))
        click.echo(f"  Holds: {printable(held)}\n  Not borne out: {printable(failed)}")
    click.echo(f"Written: {folder / 'report.html'} and {folder / 'summary.md'}")


def _copy(runs: dict[Path, Any], targets: dict[Path, Path], destination: Path) -> None:
    from l01bench.config.extends import COPIES
    from l01bench.config.papers import PUBLISHED
    from l01bench.methods.user_files import write_code
    from l01bench.system.atomic_write import write_whole

    for path, run in runs.items():
        target = targets[path]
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
