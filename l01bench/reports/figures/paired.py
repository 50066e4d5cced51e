"""A contrast's picture: a panel for each pair, with every data set's difference and their mean."""

from math import inf
from typing import Any

from matplotlib.figure import Figure as Canvas

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Contrast
from l01bench.reports.figures.canvas import COLOURS, panels, styled, titled
from l01bench.reports.results import Results
from l01bench.reports.stats.measurements import question_of
from l01bench.reports.stats.paired import Contrasted, contrasted
from l01bench.reports.stats.t_tests import LEVEL
from l01bench.reports.tables.paired import as_shown, is_a_ratio, pair_name

_ACROSS = 3


def draw_contrast(results: Results, contrast: Contrast) -> Canvas:
    found, heading = contrasted(results, contrast), METRICS[contrast.metric].heading
    measure = f"{'Ratio of' if is_a_ratio(contrast) else 'Difference in'} {heading}"
    with styled():
        canvas, axes = panels(len(contrast.pairs), _ACROSS, (3.1, 3.0))
        for k, (panel, pair) in enumerate(zip(axes, contrast.pairs, strict=True)):
            panel.axhline(int(is_a_ratio(contrast)), color="black", linewidth=0.8)
            for place, pairs in enumerate(found.values()):
                _draw_setting(panel, place, contrast, pairs[k])
            panel.set_xticks(range(len(found)), list(found), rotation=45, ha="right")
            panel.set_xlim(-0.6, len(found) - 0.4)
            panel.set_title(pair_name(contrast, pair))
            if k % _ACROSS == 0:
                panel.set_ylabel(measure + ", %" * contrast.relative)
            if k and not contrast.relative:
                panel.sharey(axes[0])
        axes[0].autoscale(axis="y")
        legend = (
            f"Grey: each data set. Blue: their mean, with its {1 - LEVEL:.0%} interval "
            f"{question_of(results.config).lower()} (thick) and for other data sets (thin)."
        )
        canvas.supxlabel(legend, fontsize=9)
        return titled(canvas, contrast.title or heading)


def _draw_setting(panel: Any, place: int, contrast: Contrast, pair: Contrasted) -> None:
    means = [as_shown(contrast, [pair.cells[name]], each.mean) for name, each in pair.each.items()]
    panel.plot([place - 0.15] * len(means), means, ".", color="grey", alpha=0.7)
    if not (effect := pair.overall):
        return
    cells, at = [*pair.cells.values()], place + 0.1
    for margin, width in ((effect.margin_over_sets, 0.7), (effect.margin, 3)):
        if margin < inf:
            ends = (as_shown(contrast, cells, effect.mean + sign * margin) for sign in (-1, 1))
            panel.vlines(at, *ends, color=COLOURS[0], linewidth=width)
    panel.plot(at, as_shown(contrast, cells, effect.mean), "o", ms=4, color=COLOURS[0])
