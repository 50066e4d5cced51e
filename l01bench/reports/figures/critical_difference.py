"""The critical-difference diagram."""

from matplotlib.figure import Figure as Canvas

from l01bench.reports.figures.canvas import COLOURS, panels, styled, titled
from l01bench.reports.stats.friedman import AverageRanks
from l01bench.reports.tables.layout import figure_heading


def draw_ranking(ranking: AverageRanks) -> Canvas:
    """The best rank is on the right. A bar joins methods that do not differ significantly."""
    ranks, groups, count = list(ranking.ranks.values()), ranking.groups(), len(ranking.ranks)
    half, top = (count + 1) // 2, 0.8 + 0.4 * len(groups)
    with styled():
        canvas, (panel,) = panels(1, 1, (8, 0.9 + 0.22 * (top + half)))
        for k, (name, rank) in enumerate(ranking.ranks.items()):
            best_half = k < half
            depth, edge = top + (k if best_half else count - 1 - k), 1 if best_half else count
            panel.plot([rank, rank, edge], [0, depth, depth], color="grey", lw=0.8, clip_on=False)
            text = f" {name} ({rank:.2f}) "
            panel.text(edge, depth, text, va="center", ha="left" if best_half else "right")
        for k, (first, last) in enumerate(groups):
            bar = [ranks[first], ranks[last]], [0.45 + 0.4 * k] * 2
            panel.plot(*bar, color=COLOURS[1], lw=3, solid_capstyle="round", clip_on=False)

        difference, below = ranking.critical_difference, top + half + 0.4
        panel.plot(
            [count, max(1, count - difference)], [below] * 2, "|-", color="black", clip_on=False
        )
        panel.text(count, below + 0.4, f"critical difference {difference:.2f}", va="top")
        panel.set(xlim=(count, 1), ylim=(below + 1, 0), xticks=range(1, count + 1), yticks=[])
        panel.xaxis.tick_top()
        panel.spines[["left", "right", "bottom"]].set_visible(False)
        title = f"{ranking.title}, on {ranking.datasets} data sets"
        return titled(canvas, figure_heading(ranking.id, title))
