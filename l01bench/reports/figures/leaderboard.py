"""The methods' scores with their intervals, and the best method's confusion matrix."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure as Canvas

from l01bench.reports.figures.canvas import COLOURS, panels, styled, titled
from l01bench.reports.results import Results
from l01bench.reports.stats.leaderboard import MEASURES, Leaderboard, interval, is_majority
from l01bench.reports.tables.leaderboard import title_of

_MOST_CLASSES_WITH_COUNTS = 15
_LONGEST_NAME = 24


def draw_scores(results: Results, board: Leaderboard) -> Canvas:
    methods, metric = board.ranked, board.metric
    with styled():
        canvas, (panel,) = panels(1, 1, (6.4, 0.6 + 0.32 * len(methods)))
        for place, method in enumerate(methods):
            value = results.value(*board.names(method), metric)
            assert value is not None
            kind = "best" if not place else "tied with it" if method in board.tied else "worse"
            colour = {"best": COLOURS[1], "tied with it": COLOURS[0], "worse": "grey"}[kind]
            label = kind if board.is_tested or not place else None
            panel.plot(value.value, place, "o", color=colour, label=label)
            if ends := interval(results, board.names(method), metric):
                panel.hlines(place, *ends, color=colour)
            if is_majority(method):
                panel.axvline(value.value, color="grey", linestyle=":", linewidth=1)
        panel.set_yticks(range(len(methods)), [_short(method.name) for method in methods])
        panel.set_ylim(len(methods) - 0.5, -0.5)
        is_single = results.cells[board.names(methods[0])]["fits"] == 1
        ending = "on one split" if is_single else "with its interval"
        panel.set_xlabel(f"Held-out {MEASURES[metric]}{', %' * metric.endswith('_pct')}, {ending}")
        panel.grid(axis="x", alpha=0.25)
        handles, labels = panel.get_legend_handles_labels()
        once = dict(zip(labels, handles, strict=True))
        panel.legend(once.values(), once, loc="center left", bbox_to_anchor=(1, 0.5))
        return titled(canvas, title_of(results, board))


def draw_confusion(results: Results, board: Leaderboard) -> Canvas:
    best = board.ranked[0]
    entries = results.cells[board.names(best)]["confusion"]
    classes = sorted({name for entry in entries for name in entry[:2]}, key=_in_natural_order)
    counts = np.zeros((len(classes), len(classes)), int)
    for true, answer, count in entries:
        counts[classes.index(true), classes.index(answer)] = count
    shares = 100 * counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    with styled():
        side = min(12, 2.6 + 0.36 * len(classes))
        canvas, (panel,) = panels(1, 1, (side + 1.6, side))
        image = panel.imshow(shares, cmap="Blues", vmin=0, vmax=100)
        if len(classes) <= _MOST_CLASSES_WITH_COUNTS:
            _write_counts(panel, counts, shares)
        names, size = list(map(_short, classes)), 9 if len(classes) < 40 else 6
        is_crowded = max(map(len, names)) * len(names) > 11 * side
        slanted = {"rotation": 45, "ha": "right"} if is_crowded else {}
        panel.set_xticks(range(len(names)), names, fontsize=size, **slanted)
        panel.set_yticks(range(len(names)), names, fontsize=size)
        panel.set(xlabel="Answer", ylabel="True class")
        canvas.colorbar(image, ax=panel, label="% of the true class", shrink=0.8)
        return titled(canvas, f"What {_short(best.name)} answered, over all the splits")


def _write_counts(panel: Any, counts: np.ndarray, shares: np.ndarray) -> None:
    for (i, j), count in np.ndenumerate(counts):
        text = f"{count:,}\n{shares[i, j]:.0f}%" if count else ""
        colour, size = "white" if shares[i, j] > 60 else "black", 9 if len(counts) < 6 else 7
        panel.text(j, i, text, ha="center", va="center", color=colour, fontsize=size)


def _in_natural_order(name: str) -> tuple[int, str]:
    return (int(name), "") if name.removeprefix("-").isdecimal() else (0, name)


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
