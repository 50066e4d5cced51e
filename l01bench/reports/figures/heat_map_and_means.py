"""Pictures of a table's values: a heat map over a sweep, and means by method."""

from itertools import cycle, product

import numpy as np
from matplotlib.figure import Figure as Canvas

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Figure
from l01bench.config.settings import Setting, settings_of, varied
from l01bench.reports.figures.canvas import panels, plain_log_ticks
from l01bench.reports.results import Results
from l01bench.reports.tables.sheet import FOREIGN

_ELSEWHERE = f"{FOREIGN} Timed on another machine, and not to be compared with the others"


def _mark(results: Results, method: str, metric: str) -> str:
    return FOREIGN * any(results.is_foreign(n, metric) for n in results.cells if n[2] == method)


def draw_grid(figure: Figure, results: Results) -> Canvas | None:
    """A heat map over the last two things that vary. Any others make more panels."""
    config = results.config
    settings = [s for s in settings_of(config) if s.label in (figure.settings or [s.label])]
    varying = varied(settings)
    fixed = [axis for axis in settings[0].coordinates if axis not in varying]
    down, across = ["", "", *fixed, *varying][-2:]
    columns, rows = (_ticks(settings, axis) for axis in (across, down))
    maps: dict[str, np.ndarray] = {}
    methods = figure.methods or [method.name for method in config.methods]
    for method, dataset in product(methods, figure.datasets or results.record["data"]):
        title = f"{method}{_mark(results, method, figure.metric)} on {dataset}"
        for setting in settings:
            if found := results.value(dataset, setting.label, method, figure.metric):
                own = ", ".join([title, *setting.apart_from([down, across], among=settings)])
                values = maps.setdefault(own, np.full((len(rows), len(columns)), np.nan))
                place = rows.index(_tick(setting, down)), columns.index(_tick(setting, across))
                values[place] = found.value
    if not maps:
        return None

    low, high = np.nanmin(list(maps.values())), np.nanmax(list(maps.values()))
    canvas, axes = panels(len(maps), 2 if len(maps) == 4 else 3, (4.3, 3.4))
    for panel, (title, values) in zip(axes, maps.items(), strict=True):
        image = panel.imshow(values, vmin=low, vmax=high, origin="lower", aspect="auto")
        for axis, key, ticks in ((panel.xaxis, across, columns), (panel.yaxis, down, rows)):
            axis.set_ticks(range(len(ticks)), ticks, fontsize=8)
            axis.set_label_text(settings[0].coordinates[key].name if key else "")
        panel.set_title(title)
        for (i, j), value in np.ndenumerate(values if values.size <= 64 else values[:0]):
            colour = "black" if value > (low + high) / 2 else "white"
            text = f"{value:#.3g}".rstrip(".")
            panel.text(j, i, text, ha="center", va="center", color=colour, fontsize=6.5)
    if any(FOREIGN in title for title in maps):
        canvas.supxlabel(_ELSEWHERE, fontsize=9)
    canvas.colorbar(image, ax=axes, label=METRICS[figure.metric].heading)
    return canvas


def _tick(setting: Setting, axis: str) -> str:
    return setting.coordinates[axis].text if axis else ""


def _ticks(settings: list[Setting], axis: str) -> list[str]:
    return list(dict.fromkeys(_tick(setting, axis) for setting in settings))


def draw_means(figure: Figure, results: Results) -> Canvas | None:
    """Each method's mean over each group of data sets. A method that lacks one is left blank."""
    methods = figure.methods or [method.name for method in results.config.methods]
    settings = figure.settings or [setting.label for setting in settings_of(results.config)]
    canvas, (panel,) = panels(1, 1, (max(5, 0.45 * len(methods)), 4.2))
    groups = figure.groups or {"all data": figure.datasets or list(results.record["data"])}
    for (title, names), marker in zip(groups.items(), cycle("osD^v"), strict=False):
        datasets, means = [name for name in names if name in results.record["data"]], []
        for method in methods:
            found = [results.value(d, s, method, figure.metric) for d in datasets for s in settings]
            values = [value.value if value else np.nan for value in found]
            means.append(np.mean(values) if values else np.nan)
        panel.plot(means, marker, fillstyle="none", label=f"{title} ({len(datasets)} sets)")
    if METRICS[figure.metric].kind == "time":
        panel.set_yscale("log")
        plain_log_ticks(panel.yaxis)
    marks = [_mark(results, method, figure.metric) for method in methods]
    if any(marks):
        panel.set_xlabel(_ELSEWHERE)
        for k in np.flatnonzero(marks):
            panel.axvspan(k - 0.5, k + 0.5, color="0.92", linewidth=0, zorder=0)
    labels = [method + mark for method, mark in zip(methods, marks, strict=True)]
    panel.set_xticks(range(len(methods)), labels, rotation=45, ha="right")
    panel.set_ylabel(f"Mean {METRICS[figure.metric].heading}")
    panel.grid(alpha=0.25)
    panel.legend()
    return canvas
