"""A contrast's picture: a panel for each pair, with every data set's difference and their mean."""

from matplotlib.figure import Figure as Canvas

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Contrast
from l01bench.reports.figures.canvas import COLOURS, panels, styled, titled
from l01bench.reports.results import Results
from l01bench.reports.stats.paired import contrasted
from l01bench.reports.stats.t_tests import LEVEL

_ACROSS = 3


def draw_contrast(results: Results, contrast: Contrast) -> Canvas:
    found, heading = contrasted(results, contrast), METRICS[contrast.metric].heading
    with styled():
        canvas, axes = panels(len(contrast.pairs), _ACROSS, (3.1, 3.0))
        for k, (panel, (first, second)) in enumerate(zip(axes, contrast.pairs, strict=True)):
            panel.axhline(0, color="black", linewidth=0.8)
            for place, pairs in enumerate(found.values()):
                means = [each.mean for each in pairs[k].by_dataset.values()]
                panel.plot([place - 0.15] * len(means), means, ".", color="grey", alpha=0.7)
                if mean := pairs[k].overall:
                    wider = pairs[k].over_sets.margin()
                    panel.errorbar(place + 0.1, mean.mean, wider, color=COLOURS[0], linewidth=0.7)
                    panel.errorbar(
                        place + 0.1,
                        mean.mean,
                        mean.margin(),
                        fmt="o",
                        ms=4,
                        color=COLOURS[0],
                        elinewidth=3,
                    )
            panel.set_xticks(range(len(found)), list(found), rotation=45, ha="right")
            panel.set_xlim(-0.6, len(found) - 0.4)
            panel.set_title(f"{first} − {second}")
            if k % _ACROSS == 0:
                panel.set_ylabel(f"Difference in {heading}" + ", %" * contrast.relative)
            if k and not contrast.relative:
                panel.sharey(axes[0])
        axes[0].autoscale(axis="y")
        legend = (
            f"Grey: each data set. Blue: their mean, with its {1 - LEVEL:.0%} interval on these "
            "sets (thick) and for others (thin)."
        )
        canvas.supxlabel(legend, fontsize=9)
        return titled(canvas, contrast.title or heading)
