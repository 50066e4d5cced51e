"""What each method reaches against what it costs: its time, or its model's size."""

from itertools import product

from matplotlib.figure import Figure as Canvas

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Figure
from l01bench.config.settings import settings_of
from l01bench.reports.figures.canvas import COLOURS, panels, plain_log_ticks
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import scale_of
from l01bench.reports.tables.sheet import FOREIGN

_LEAST_POINTS = 2.0
"""On an axis of percentages, so that it does not make much of a tie."""


def draw_effort(figure: Figure, results: Results) -> Canvas | None:
    """A panel for each data set, and a point for each setting."""
    config = results.config
    datasets = [name for name in results.record["data"] if name in (figure.datasets or [name])]
    if not datasets:
        return None
    settings = figure.settings or [setting.label for setting in settings_of(config)]
    canvas, axes = panels(len(datasets), 2 if len(datasets) == 4 else 3, (3.2, 2.5))
    key = {}
    for panel, dataset in zip(axes, datasets, strict=True):
        panel.set_xscale("log")
        for k, method in enumerate(figure.methods or [each.name for each in config.methods]):
            cells = [(dataset, setting, method) for setting in settings]
            pairs = ([results.value(*c, name) for name in ("cpu_s", figure.metric)] for c in cells)
            if points := [(x.value, y.value) for x, y in pairs if x and y]:
                label = method + FOREIGN * any(results.is_foreign(c, "cpu_s") for c in cells)
                colour, (times, reached) = COLOURS[k % len(COLOURS)], zip(*points, strict=True)
                (key[label],) = panel.plot(times, reached, "o-", ms=4, lw=1, color=colour)
        if scale_of(figure.metric).is_ratio and panel.dataLim.y0 > 0:
            panel.set_yscale("log")
            plain_log_ticks(panel.yaxis)
        else:
            (low, high), most = panel.get_ylim(), METRICS[figure.metric].limits[1]
            panel.set_ylim(low, min(high, most + 0.05 * (most - low)))
        plain_log_ticks(panel.xaxis)
        low, high = panel.get_xlim()
        if high < 30 * low:  # or it may have one tick, or none
            panel.xaxis.get_major_locator().set_params(subs=(1, 2, 5))
        panel.set(title=dataset, xlabel="CPU seconds", ylabel=METRICS[figure.metric].heading)
        panel.grid(alpha=0.25)
    canvas.legend(key.values(), key, loc="outside lower center", ncols=max(1, min(len(key), 5)))
    return canvas


def draw_size(figure: Figure, results: Results) -> Canvas | None:
    """A panel for each data set and setting, and a point for each method. `lines` join some."""
    config = results.config
    datasets = [name for name in results.record["data"] if name in (figure.datasets or [name])]
    settings = figure.settings or [setting.label for setting in settings_of(config)]
    grouped = {method for methods in figure.lines.values() for method in methods}
    methods = figure.methods or [each.name for each in config.methods]
    lines = {method: [method] for method in methods if method not in grouped} | figure.lines
    canvas, axes = panels(len(datasets) * len(settings), max(3, len(settings)), (3.0, 1.8))
    key, common = {}, set.intersection(*(set(setting.split(";")) for setting in settings))
    for panel, (dataset, setting) in zip(axes, product(datasets, settings), strict=True):
        for k, (label, members) in enumerate(lines.items()):
            cells = [(dataset, setting, method) for method in members]
            pairs = ([results.value(*c, name) for name in ("mnsv", figure.metric)] for c in cells)
            if points := [(x.value, y.value) for x, y in pairs if x and y and x.value > 0]:
                style = "os^D"[k % 4] + "-" * (len(members) > 1)
                colour, (sizes, reached) = COLOURS[k % len(COLOURS)], zip(*points, strict=True)
                (key[label],) = panel.plot(sizes, reached, style, ms=5, lw=1, color=colour)
        own = [part for part in setting.split(";") if part not in common]
        panel.set(xscale="log", title=", ".join([dataset, *own]))
        low, high = panel.get_ylim()
        if figure.metric.endswith("_pct") and high - low < _LEAST_POINTS:
            panel.set_ylim((low + high - _LEAST_POINTS) / 2, (low + high + _LEAST_POINTS) / 2)
        plain_log_ticks(panel.xaxis)
        panel.grid(alpha=0.25)
    if not key:
        return None
    for panel in axes[-max(3, len(settings)) :]:
        panel.set_xlabel("Kernel centres")
    canvas.supylabel(METRICS[figure.metric].heading, size="medium")
    canvas.legend(key.values(), key, loc="outside lower center", ncols=min(len(key), 5))
    return canvas
