"""A metric against the noise rate, the training rate or one parameter, with error bars."""

from itertools import pairwise
from math import isfinite
from typing import Any, NamedTuple

from matplotlib.figure import Figure as Canvas

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Figure, Selection
from l01bench.config.settings import NOISE, Setting, axes_of, settings_of
from l01bench.reports.figures.canvas import COLOURS, panels, plain_log_ticks
from l01bench.reports.results import Results, as_csv
from l01bench.reports.stats.effect_size import scale_of
from l01bench.reports.tables.caveats import tuned_on_test_rows
from l01bench.reports.tables.sheet import FOREIGN

_MARKERS, _DASHES = "os^Dv<>PX", ("-", "--", "-.", ":")
"""So that lines differ in grey print too."""
_HEADINGS = {"mean_pct": "Test accuracy %", "test_pct": "Test accuracy %"}
"""A table's own headings lean on the columns beside them."""
_LOGARITHMIC_SPAN = 30
_MOST_TICKS = 8
_PANEL = 3.3, 2.5
"""In inches: one column of a two-column page."""


class Point(NamedTuple):
    panel: str
    method: str
    x: Any
    value: float
    spread: float | None
    repeats: int


def points_of(figure: Figure, results: Results) -> list[Point]:
    """A panel is a data set, in one choice of whatever else the settings vary."""
    config, axis = results.config, axes_of(results.config)[figure.x]
    settings = [s for s in settings_of(config) if s.label in (figure.settings or [s.label])]
    shown = [m.name for m in config.methods if not (m.aside and config.brief)]
    kinds = dict.fromkeys(s.flips.kind for s in settings if s.flips) if axis == NOISE else {}

    def panels_with(setting: Setting) -> list[list[str]]:
        rest = setting.apart_from([axis], among=settings)
        if len(kinds) < 2:
            return [rest]
        return [[*rest, f"{k} noise"] for k in ([setting.flips.kind] if setting.flips else kinds)]

    points = []
    for dataset in figure.datasets or results.record["data"]:
        for method in figure.methods or shown or [m.name for m in config.methods]:
            cells = [(dataset, each.label, method) for each in settings]
            label = method + FOREIGN * any(results.is_foreign(c, figure.metric) for c in cells)
            for setting, cell in zip(settings, cells, strict=True):
                if found := results.value(*cell, figure.metric):
                    x, repeats = setting.coordinates[axis].value, results.cells[cell]["repeats"]
                    titles = (", ".join([dataset, *rest]) for rest in panels_with(setting))
                    points += [Point(title, label, x, *found, repeats) for title in titles]
    return points


def points_as_csv(points: list[Point]) -> str:
    return as_csv(Point._fields, points)


def draw_line(figure: Figure, results: Results, points: list[Point]) -> Canvas | None:
    if not points:
        return None
    titles = list(dict.fromkeys(point.panel for point in points))
    methods = list(dict.fromkeys(point.method for point in points))
    axis = settings_of(results.config)[0].coordinates[axes_of(results.config)[figure.x]]
    canvas, axes = panels(len(titles), 2 if len(titles) == 4 else 3, _PANEL)
    key, heading = {}, _HEADINGS.get(figure.metric, METRICS[figure.metric].heading)
    for panel, title in zip(axes, titles, strict=True):
        places = _lay_out_x(panel, [point.x for point in points])
        own = [point for point in points if point.panel == title]
        for k, method in enumerate(methods):
            line = sorted((p for p in own if p.method == method), key=lambda p: places[str(p.x)])
            if line:
                key[method] = panel.errorbar(
                    [places[str(p.x)] for p in line], [p.value for p in line],
                    [float("nan") if p.spread is None else p.spread for p in line],
                    color=COLOURS[k % len(COLOURS)], marker=_MARKERS[k % len(_MARKERS)],
                    linestyle=_DASHES[k % len(_DASHES)], ms=4, lw=1.1, elinewidth=0.7, capsize=2,
                )[0]  # fmt: skip
        values = [point.value for point in own]
        if scale_of(figure.metric).is_ratio and _spans_decades(values):
            panel.set_yscale("log")
            plain_log_ticks(panel.yaxis)
        else:  # a bar may run past what is possible, as above 100%
            (low, high), (least, most) = panel.get_ylim(), METRICS[figure.metric].limits
            room = 0.03 * (high - low)
            panel.set_ylim(max(low, least - room), min(high, most + room))
        panel.set(title=title, xlabel=axis.name, ylabel=heading)
        panel.grid(alpha=0.25)
    entry = 0.5 + 0.065 * max(map(len, key))  # in inches, with its marker
    across = max(1, int(canvas.get_figwidth() / entry))
    notes = _notes(figure, results, points)
    canvas.set_figheight(canvas.get_figheight() + 0.17 * (len(notes) + len(key) // across))
    canvas.legend(
        key.values(), key, loc="outside lower center", ncols=min(len(key), across),
        title="\n".join(notes), title_fontsize=8, columnspacing=1.2,
    ).get_title().set_multialignment("center")  # fmt: skip
    return canvas


def _notes(figure: Figure, results: Results, points: list[Point]) -> list[str]:
    """They are in the picture, since a PDF goes into a manuscript without its title."""
    repeats = sorted({point.repeats for point in points if point.spread is not None})
    counts = " to ".join(map(str, dict.fromkeys([*repeats[:1], *repeats[-1:]])))
    notes = [f"Bars: ± one standard deviation over {counts} repeats"] * bool(repeats)
    if not repeats and METRICS[figure.metric].is_mean:
        notes.append("One repeat, so no error bars")
    if any(point.method.endswith(FOREIGN) for point in points):
        notes.append(f"{FOREIGN} Timed on another machine")
    drawn = [*{point.method.removesuffix(FOREIGN) for point in points}]
    shown = Selection(datasets=figure.datasets, settings=figure.settings, methods=drawn)
    return notes + ["Tuned on all the rows, so optimistic"] * tuned_on_test_rows(results, shown)


def _lay_out_x(panel: Any, values: list[Any]) -> dict[str, float]:
    """Each value's place. Words, and numbers of which one is infinite, are evenly spaced."""
    distinct = {str(value): value for value in values}
    if not all(type(value) in (int, float) and isfinite(value) for value in values):
        names = [f"{v:g}" if isinstance(v, float) else text for text, v in distinct.items()]
        panel.set_xticks(range(len(names)), names)
        return {text: place for place, text in enumerate(distinct)}
    is_logarithmic = _spans_decades(values)
    if is_logarithmic:
        panel.set_xscale("log")
        plain_log_ticks(panel.xaxis)
    elif len(distinct) <= _MOST_TICKS and _are_apart(sorted(distinct.values())):
        panel.set_xticks([*distinct.values()], [f"{value:g}" for value in distinct.values()])
    return distinct


def _spans_decades(values: list[float]) -> bool:
    return 0 < _LOGARITHMIC_SPAN * min(values) <= max(values)


def _are_apart(ticks: list[float]) -> bool:
    """Far enough for their labels not to meet."""
    return all(b - a >= 0.1 * (ticks[-1] - ticks[0]) for a, b in pairwise(ticks))
