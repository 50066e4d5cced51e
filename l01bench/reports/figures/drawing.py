"""The figures that a config asks for, drawn from stored rows and values."""

from l01bench.config.schema import Figure
from l01bench.reports.figures.canvas import as_files, styled, titled
from l01bench.reports.figures.curves import curves_as_csv, curves_of, draw_curves, draw_losses
from l01bench.reports.figures.effort import draw_effort, draw_size
from l01bench.reports.figures.heat_map_and_means import draw_grid, draw_means
from l01bench.reports.figures.line_plot import draw_line, points_as_csv, points_of
from l01bench.reports.figures.surfaces import draw_surfaces
from l01bench.reports.results import Results
from l01bench.reports.tables.layout import figure_heading
from l01bench.trial_rows import Row, names_of

_OF_MEANS = {"grid": draw_grid, "means": draw_means, "effort": draw_effort, "size": draw_size}


def draw_figure(
    figure: Figure, results: Results, rows: list[Row], pdf: bool
) -> dict[str, bytes | str]:
    """The figure's files by name; none if its data was not run."""
    chosen = [row for row in rows if figure.covers(*names_of(row))]
    files: dict[str, bytes | str] = {}
    with styled():
        if figure.kind in ("points", "surfaces"):
            canvas = draw_surfaces(
                [row for row in chosen if "picture" in row], figure.kind == "points"
            )
        elif figure.kind in ("curves", "gaps"):
            config = results.config
            aside = {m.name for m in config.methods if m.aside and config.brief} - {*figure.methods}
            chosen = [row for row in chosen if row["method"] not in aside] or chosen
            curves = curves_of(chosen, figure.curves or ["objective"], figure.against == "time")
            canvas = draw_curves(curves, as_gaps=figure.kind == "gaps")
            files[f"figure-{figure.id}.csv"] = curves_as_csv(curves)
        elif figure.kind == "line":
            points = points_of(figure, results)
            canvas = draw_line(figure, results, points)
            files[f"figure-{figure.id}.csv"] = points_as_csv(points)
        elif figure.kind == "losses":
            canvas = draw_losses(figure.losses)
        else:
            canvas = _OF_MEANS[figure.kind](figure, results)
        if canvas is None:
            return {}
        title = figure_heading(figure.id, figure.title)
        return {**as_files(titled(canvas, title), f"figure-{figure.id}", pdf), **files}
