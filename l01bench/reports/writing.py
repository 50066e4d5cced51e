"""Writing a run's tables, figures and record into its folder."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from l01bench.config.papers import PUBLISHED
from l01bench.reports.results import Results, values_as_csv
from l01bench.reports.stats.friedman import rankings_of
from l01bench.reports.stats.leaderboard import leaderboards_of
from l01bench.reports.tables.formats import as_markdown, markdown_text
from l01bench.reports.tables.latex import ALL_TABLES, latex_files
from l01bench.reports.tables.layout import sheets_of
from l01bench.reports.tables.notes import protocol_notes
from l01bench.reports.tables.sheet import Sheet
from l01bench.system.atomic_write import write_whole
from l01bench.trial_rows import Row

_MOST_LEADERBOARDS_DRAWN = 20


def write_results(
    folder: Path, results: Results, rows: list[Row], pdf: bool = False
) -> list[Sheet]:
    """Returns the tables, for the caller to show."""
    sheets, figures = sheets_of(results), _figures(results, rows, pdf)
    latex = latex_files(sheets, results.config.name)
    results.record["figures"] = list(figures)
    results.record["tables"] = [name for name in latex if name != ALL_TABLES]
    notes = "".join(f"- {markdown_text(note)}\n" for note in protocol_notes(results))
    own = results.own_figures
    files: dict[str, str | bytes] = {
        "table.csv": values_as_csv(results.values),
        "table.md": "\n".join([*map(as_markdown, sheets), *[f"## Notes\n\n{notes}"] * bool(notes)]),
        **latex,
        **figures,
        **({} if own is None else {PUBLISHED: values_as_csv(own)}),
        "run.json": _record_as_json(results.record),
    }
    before = record_in(folder)
    outdated = {*before.get("figures", ()), *before.get("tables", ())} - set(files)
    for name, content in files.items():
        write_whole(folder / name, content)
    for name in outdated:
        (folder / Path(name).name).unlink(missing_ok=True)
    return sheets


def _figures(results: Results, rows: list[Row], pdf: bool) -> dict[str, str | bytes]:
    """matplotlib is slow to import, so it waits until there is something to draw."""
    files: dict[str, str | bytes] = {}
    for figure in results.config.figures:
        from l01bench.reports.figures.drawing import draw_figure

        files |= draw_figure(figure, results, rows, pdf)
    for name, canvas in _unasked(results):
        from l01bench.reports.figures.canvas import as_files

        files |= as_files(canvas, f"figure-{name}", pdf)
    return files


def _unasked(results: Results) -> Iterator[tuple[str, Any]]:
    """The pictures that come with contrasts, ranks and standings."""
    for contrast in results.config.contrasts:
        from l01bench.reports.figures.paired import draw_contrast

        yield contrast.id, draw_contrast(results, contrast)
    for ranking in rankings_of(results):
        from l01bench.reports.figures.critical_difference import draw_ranking

        yield ranking.id, draw_ranking(ranking)
    boards = [board for board in leaderboards_of(results) if board.ranked]
    for number, board in enumerate(boards[:_MOST_LEADERBOARDS_DRAWN], 1):
        from l01bench.reports.figures.leaderboard import draw_confusion, draw_scores

        ending = f"-{number}" * (len(boards) > 1)
        yield f"scores{ending}", draw_scores(results, board)
        if not results.config.is_regression:
            yield f"confusion{ending}", draw_confusion(results, board)


def record_in(folder: Path) -> dict[str, Any]:
    """What an earlier run left there, if that can be read."""
    try:
        return dict(json.loads((folder / "run.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _record_as_json(record: dict) -> str:
    """A line for each key, and for each item of a list: compact, yet readable in a diff."""

    def spelt(value: object, depth: int) -> str:
        indent = "\n" + " " * (depth + 1)
        if depth < 2 and isinstance(value, dict) and value:
            items = (f"{json.dumps(key)}: {spelt(item, depth + 1)}" for key, item in value.items())
            return "{" + indent + f",{indent}".join(items) + indent[:-1] + "}"
        if depth < 3 and isinstance(value, list) and value and isinstance(value[0], dict):
            items = (spelt(item, 3) for item in value)
            return "[" + indent + f",{indent}".join(items) + indent[:-1] + "]"
        return json.dumps(value)

    return spelt(record, 0) + "\n"
