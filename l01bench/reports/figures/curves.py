"""Curves: what solvers recorded at each step, and the losses themselves."""

from itertools import product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from l01bench.problems.losses import LOSSES
from l01bench.reports.figures.canvas import COLOURS, panels, plain_log_ticks
from l01bench.reports.results import as_csv
from l01bench.trial_rows import Row, names_of

_SMALLEST_GAP = 1e-8
_MOST_MARKED_STEPS = 101
_LOG_SCALED = ("step", "residual", "equation")
_AXIS_LABELS = {"step": "step length", "equation": "‖Ψ‖"}


class Curve(NamedTuple):
    dataset: str
    setting: str
    method: str
    name: str
    values: list[float]
    times: list[float] | None = None
    """If it is drawn against them. It is empty if the method recorded none."""


def curves_of(rows: list[Row], names: list[str], against_time: bool) -> list[Curve]:
    curves = []
    for row, name in product((row for row in rows if "curves" in row), names):
        values, times = row["curves"].get(name, []), row["curves"].get("time", [])
        place = *names_of(row), name
        if not against_time:
            curves += [Curve(*place, values)] if values else []
            continue
        if len(times) != len(values):
            values, times = [], []
        # A fit may end lower than its last step, as after a search, or record nothing at all.
        if name == "objective" and "end" in row and (not values or row["end"][1] < values[-1]):
            times, values = [*times, max([row["end"][0], *times])], [*values, row["end"][1]]
        curves.append(Curve(*place, values, times))
    return curves


def curves_as_csv(curves: list[Curve]) -> str:
    is_timed = any(curve.times is not None for curve in curves)
    rows = (
        (*curve[:4], k, value, *([curve.times[k]] if curve.times else ()))
        for curve in curves
        for k, value in enumerate(curve.values)
    )
    header = "dataset", "setting", "method", "curve", "step", "value", *["time"] * is_timed
    return as_csv(header, rows)


def draw_curves(curves: list[Curve], as_gaps: bool) -> Canvas | None:
    """A panel for each data set and setting; for plain curves, also for each quantity."""
    groups: dict[tuple[str, ...], list[Curve]] = {}
    for curve in curves:
        if curve.values:
            groups.setdefault((*curve[:2], "" if as_gaps else curve.name), []).append(curve)
    if not groups:
        return None
    methods = list(dict.fromkeys(curve.method for curve in curves if curve.values))
    is_timed, legend = curves[0].times is not None, dict[str, Any]()
    canvas, axes = panels(len(groups), 2, (4.6, 3.3))
    for panel, ((dataset, setting, name), members) in zip(axes, groups.items(), strict=True):
        colours = [COLOURS[methods.index(curve.method) % len(COLOURS)] for curve in members]
        if as_gaps:
            _draw_gaps(panel, members, colours)
        else:
            for curve, colour in zip(members, colours, strict=True):
                marker = "." if len(curve.values) <= _MOST_MARKED_STEPS else ""
                _plot(panel, curve, curve.values, color=colour, marker=marker, label=curve.method)
            panel.set_ylabel(_AXIS_LABELS.get(name, name.replace("_", " ")))
        if as_gaps or name in _LOG_SCALED:
            panel.set_yscale("log")
            plain_log_ticks(panel.yaxis)
        if is_timed:
            panel.set_xscale("log", nonpositive="mask")
            plain_log_ticks(panel.xaxis)
        panel.set_title(", ".join(filter(None, (dataset, setting))))
        panel.set_xlabel("CPU seconds" if is_timed else "step")
        panel.grid(alpha=0.25)
        legend |= dict(zip(*panel.get_legend_handles_labels()[::-1], strict=True))
    if lacking := dict.fromkeys(curve.method for curve in curves if curve.method not in methods):
        legend[f"no timed history_: {', '.join(lacking)}"] = Line2D([], [], linewidth=0)
    canvas.legend(legend.values(), legend, loc="outside lower center", ncols=min(5, len(legend)))
    return canvas


def _plot(panel: Any, curve: Curve, values: Any, **style: Any) -> None:
    """Against time, a dot marks where the fit ended."""
    if curve.times:
        panel.plot(curve.times, values, **style | {"marker": "o", "markevery": [-1], "ms": 4})
    else:
        panel.plot(values, **style)


def _draw_gaps(panel: Any, curves: list[Curve], colours: list[str]) -> None:
    """The distance from the best objective of any method. By step, one that stopped stays level."""
    first = curves[0].name
    best = min(np.nanmin(curve.values) for curve in curves if curve.name == first)
    length = max(len(curve.values) for curve in curves)
    for curve, colour in zip(curves, colours, strict=True):
        values = np.pad(curve.values, (0, 0 if curve.times else length - len(curve.values)), "edge")
        style, label = (
            ("-", curve.method) if curve.name == first else (":", f"{curve.method}, {curve.name}")
        )
        gaps = np.maximum(np.abs(values - best), _SMALLEST_GAP)
        _plot(panel, curve, gaps, linestyle=style, color=colour, label=label)
    panel.set_ylabel(f"|{first} − best|")


def draw_losses(names: list[str]) -> Canvas | None:
    if not names:
        return None
    margins = np.linspace(-3, 3, 601)
    canvas, axes = panels(len(names), 4, (2.6, 2.4))
    highest = max(LOSSES[name].value(margins).max() for name in names)
    for panel, name in zip(axes, names, strict=True):
        panel.plot(margins, LOSSES[name].value(margins))
        panel.set(title=name, xlabel="margin y f(x)", ylabel="loss", ylim=(-0.1, 1.05 * highest))
        panel.grid(alpha=0.25)
    return canvas
