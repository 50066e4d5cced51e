"""Curves: what solvers recorded at each step, and the losses themselves."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure as Canvas

from l01bench.experiments.execution.store import Row
from l01bench.problems.losses import LOSSES
from l01bench.reports.figures.canvas import COLOURS, panels, plain_log_ticks
from l01bench.reports.results import as_csv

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


def curves_of(rows: list[Row], names: list[str]) -> list[Curve]:
    return [
        Curve(row["dataset"], row["setting"], row["method"], name, row["curves"][name])
        for row in rows
        for name in names
        if row.get("curves", {}).get(name)
    ]


def curves_as_csv(curves: list[Curve]) -> str:
    rows = ((*curve[:4], *point) for curve in curves for point in enumerate(curve.values))
    return as_csv(("dataset", "setting", "method", "curve", "step", "value"), rows)


def draw_curves(curves: list[Curve], as_gaps: bool) -> Canvas | None:
    """A panel for each data set and setting; for plain curves, also for each quantity."""
    groups: dict[tuple[str, ...], list[Curve]] = {}
    for curve in curves:
        groups.setdefault((*curve[:2], "" if as_gaps else curve.name), []).append(curve)
    if not groups:
        return None
    methods = list(dict.fromkeys(curve.method for curve in curves))
    canvas, axes = panels(len(groups), 2, (4.6, 3.3))
    for panel, ((dataset, setting, name), members) in zip(axes, groups.items(), strict=True):
        colours = [COLOURS[methods.index(curve.method) % len(COLOURS)] for curve in members]
        if as_gaps:
            _draw_gaps(panel, members, colours)
        else:
            for curve, colour in zip(members, colours, strict=True):
                marker = "." if len(curve.values) <= _MOST_MARKED_STEPS else ""
                panel.plot(curve.values, color=colour, marker=marker, label=curve.method)
            panel.set_ylabel(_AXIS_LABELS.get(name, name.replace("_", " ")))
        if as_gaps or name in _LOG_SCALED:
            panel.set_yscale("log")
            plain_log_ticks(panel.yaxis)
        panel.set(title=", ".join(filter(None, (dataset, setting))), xlabel="step")
        panel.grid(alpha=0.25)
    handles, labels = axes[0].get_legend_handles_labels()
    canvas.legend(handles, labels, loc="outside lower center", ncols=min(5, len(labels)))
    return canvas


def _draw_gaps(panel: Any, curves: list[Curve], colours: list[str]) -> None:
    """The distance from the best objective of any method. One that has stopped stays level."""
    first = curves[0].name
    best = min(min(curve.values) for curve in curves if curve.name == first)
    length = max(len(curve.values) for curve in curves)
    for curve, colour in zip(curves, colours, strict=True):
        values = np.pad(curve.values, (0, length - len(curve.values)), "edge")
        style, label = (
            ("-", curve.method) if curve.name == first else (":", f"{curve.method}, {curve.name}")
        )
        panel.plot(
            np.maximum(np.abs(values - best), _SMALLEST_GAP), style, color=colour, label=label
        )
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
