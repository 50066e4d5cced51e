"""Points in the plane, with each method's boundary and support vectors."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from l01bench.reports.figures.canvas import COLOURS, panels
from l01bench.trial_rows import Row


def draw_surfaces(rows: list[Row], only_points: bool) -> Canvas | None:
    if only_points:
        rows = list({(row["dataset"], row["setting"]): row for row in rows}.values())
    if not rows:
        return None
    methods = len({row["method"] for row in rows})
    canvas, axes = panels(len(rows), methods if methods > 1 else 4, (3.1, 3.2))
    for row, panel in zip(rows, axes, strict=True):
        _draw_points(panel, row["picture"], only_points)
        where = ", ".join(filter(None, (row["dataset"], row["setting"])))
        support = f", {row['support']} support vectors" if "support" in row else ""
        score = f"{row['method']} on {where}\naccuracy {row['train_accuracy']:.3f}{support}"
        panel.set_title(where if only_points else score)
        if row.get("converged") is False and not only_points:
            _mark_not_converged(panel, row.get("stopped"))

    keys = {"class +1": ("+", COLOURS[1]), "class −1": (".", COLOURS[0])}
    keys |= {} if only_points else {"support vector": ("o", COLOURS[2])}
    if any(row["picture"]["marked"] for row in rows):
        keys["outlier or flipped label"] = "s", COLOURS[3]
    handles = [
        Line2D(
            [], [], marker=m, color=c, ls="", fillstyle="full" if m == "." else "none", label=name
        )
        for name, (m, c) in keys.items()
    ]
    if not only_points:
        handles.append(Line2D([], [], color="black", label="f = 0"))
        handles.append(Line2D([], [], color="grey", ls="--", label="f = ±1"))
    canvas.legend(handles=handles, loc="outside lower center", ncols=len(handles))
    return canvas


def _mark_not_converged(panel: Any, reason: str | None) -> None:
    text = "did not converge" + (f" ({reason})" if reason else "")
    box = {"facecolor": "white", "edgecolor": COLOURS[1]}
    panel.text(0.5, 0.04, text, transform=panel.transAxes, ha="center", fontsize=8, bbox=box)
    panel.spines[:].set(color=COLOURS[1], linewidth=1.6)


def _draw_points(panel: Any, picture: dict[str, Any], only_points: bool) -> None:
    points, positive = np.array(picture["points"]), np.array(picture["positive"], bool)
    panel.scatter(*points[positive].T, s=18, marker="+", color=COLOURS[1], linewidths=0.8)
    panel.scatter(*points[~positive].T, s=6, color=COLOURS[0])
    marked = points[len(points) - picture["marked"] :]
    panel.scatter(*marked.T, s=110, marker="s", facecolors="none", edgecolors=COLOURS[3])
    panel.set(xlabel="x1", ylabel="x2")
    if only_points:
        return
    panel.scatter(*points[picture["support"]].T, s=55, facecolors="none", edgecolors=COLOURS[2])
    across, up = picture["axes"]
    values = np.reshape(picture["values"], (len(up), len(across)))
    for level, colour, style in ((-1, "grey", "--"), (0, "black", "-"), (1, "grey", "--")):
        if values.min() < level < values.max():
            width = 0.7 if level else 1.5
            panel.contour(
                across, up, values, [level], colors=colour, linestyles=style, linewidths=width
            )
