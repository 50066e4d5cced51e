"""Our means against a paper's, with the margin of each comparison."""

import numpy as np
from matplotlib.figure import Figure as Canvas

from l01bench.config.metrics import METRICS
from l01bench.reports.figures.canvas import COLOURS, panels, styled, titled
from l01bench.reports.papers.published_means import JudgedMean, MeanVerdict

_STYLES = {
    MeanVerdict.INCONCLUSIVE: ("#999999", "o"),
    MeanVerdict.BETTER: (COLOURS[0], "^"),
    MeanVerdict.WORSE: (COLOURS[1], "v"),
    MeanVerdict.MATCHES: (COLOURS[2], "o"),
}
_CLOSE_UP = 8.0
"""The differences, in points, that the second panel spans each way."""


def draw_agreement(judged: list[JudgedMean]) -> Canvas | None:
    """Errors are drawn as accuracies, so that above the line is always better."""
    shown = [item for item in judged if item.counted and item.verdict in _STYLES]
    if not shown:
        return None
    with styled():
        canvas, (whole, close) = panels(2, 2, (4.8, 3.9))
        for verdict, (colour, marker) in _STYLES.items():
            items = [_in_points(item) for item in shown if item.verdict is verdict]
            if items:
                theirs, ours, margins = np.transpose(items)
                style = {"fmt": marker, "color": colour, "ms": 3.5, "elinewidth": 0.6}
                whole.errorbar(theirs, ours, margins, label=f"{verdict} ({len(items)})", **style)
                near = np.abs(ours - theirs) <= _CLOSE_UP
                close.errorbar(theirs[near], (ours - theirs)[near], margins[near], **style)
        whole.axline((90, 90), slope=1, color="black", lw=0.7)
        whole.set_ylim(max(whole.get_ylim()[0], 0), 102)
        close.axhline(0, color="black", lw=0.7)
        whole.set(ylabel="our accuracy, %", title="Every mean, with its margin")
        close.set(ylabel="ours less the paper's, points", ylim=(-_CLOSE_UP, _CLOSE_UP))
        close.set_title(f"Those within {_CLOSE_UP:g} points")
        for panel in (whole, close):
            panel.set_xlabel("published accuracy, %")
            panel.grid(alpha=0.25)
        canvas.legend(loc="outside lower center", ncols=len(_STYLES))
        return titled(canvas, "Ours against the published means")


def _in_points(item: JudgedMean) -> tuple[float, float, float]:
    assert item.ours is not None and item.margin is not None
    metric = METRICS[item.key.metric]
    theirs, ours = (100 * (v - metric.offset) / metric.scale for v in (item.theirs, item.ours))
    return theirs, ours, 100 * item.margin / abs(metric.scale)
