"""The papers' main claims in one picture: the lead that each paper prints, and ours."""

from math import ceil, floor, inf, log
from textwrap import fill
from typing import Any, NamedTuple

from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from l01bench.reports.figures.canvas import COLOURS, styled
from l01bench.reports.papers.claim_cells import direction
from l01bench.reports.papers.scorecard import Scorecard

_OURS: dict[str, Any] = {"color": COLOURS[0], "marker": "o", "ms": 7, "lw": 2}
_PAPERS: dict[str, Any] = {"color": COLOURS[4], "marker": "D", "ms": 8, "lw": 0}
_INCHES_A_ROW, _WIDTH = 0.33, 6.4
_NAME = 0.8
"""The rows that a paper's name takes."""


class _Row(NamedTuple):
    """A lead is positive where it favours the claim."""

    paper: str
    label: str
    ours: float
    margin: float
    published: float | None


def draw_claims(cards: list[Scorecard]) -> Canvas | None:
    """Those that compare two methods, each against the rival on which its verdict turns."""
    groups: dict[bool, list[_Row]] = {False: [], True: []}
    for card in cards:
        for judged in card.main_claims:
            rival, sign = judged.deciding_rival, direction(judged.claim)
            if not (effect := rival.effect).is_a_value:
                published = None if effect.published is None else sign * effect.published
                margin = effect.margin if effect.margin < inf else 0.0
                row = _Row(card.citation.short, judged.gist, sign * effect.mean, margin, published)
                groups[effect.scale.is_ratio].append(row)
    if not (groups := {is_ratio: rows for is_ratio, rows in groups.items() if rows}):
        return None
    counts = [_places(rows)[-1] + 1 for rows in groups.values()]
    with styled():
        height = _INCHES_A_ROW * sum(counts) + 0.7 * len(groups) + 0.6
        canvas = Canvas(figsize=(_WIDTH, height), layout="constrained")
        axes = canvas.subplots(len(groups), 1, squeeze=False, height_ratios=counts)[:, 0]
        for panel, (is_ratio, rows) in zip(axes, groups.items(), strict=True):
            _draw_rows(panel, rows)
            (_as_ratios if is_ratio else _as_points)(panel)
        key = [
            Line2D([], [], label="the paper, where it has a figure", **_PAPERS),
            Line2D([], [], label="ours, with 95% interval", **_OURS),
        ]
        title = "Each claim against its deciding rival. Right of the line favours it"
        canvas.legend(handles=key, loc="outside upper right", ncols=2, title=title)
        return canvas


def _places(rows: list[_Row]) -> list[float]:
    """With room for each paper's name above its rows."""
    papers = list(dict.fromkeys(row.paper for row in rows))
    return [k + _NAME * (1 + papers.index(row.paper)) for k, row in enumerate(rows)]


def _draw_rows(panel: Any, rows: list[_Row]) -> None:
    panel.axvline(0, color="black", lw=1)
    places, named = _places(rows), set()
    for y, row in zip(places, rows, strict=True):
        if row.paper not in named:
            named.add(row.paper)
            style = {"ha": "right", "va": "center", "fontweight": "bold"}
            panel.text(-0.015, y - _NAME, row.paper, transform=panel.get_yaxis_transform(), **style)
        if row.published is not None:
            panel.plot([row.published, row.ours], [y, y], color="0.8", lw=1)
            panel.plot(row.published, y, **_PAPERS)
        ends = [row.ours - row.margin, row.ours + row.margin]
        panel.plot(ends, [y, y], color=_OURS["color"], lw=2)
        panel.plot(row.ours, y, **_OURS)
    labels = [fill(row.label, 44, break_on_hyphens=False) for row in rows]
    panel.set_yticks(places, labels, fontsize=8.5)
    panel.set_ylim(places[-1] + 0.5, -0.5)
    panel.margins(x=0.08)
    panel.tick_params(axis="y", length=0)
    panel.spines[["top", "right", "left"]].set_visible(False)


def _as_points(panel: Any) -> None:
    panel.locator_params(axis="x", nbins=6)
    panel.xaxis.set_major_formatter(
        lambda value, _: f"{value:+g}".replace("-", "−") if value else "0"
    )
    panel.set_xlabel("points better than the rival")


def _as_ratios(panel: Any) -> None:
    low, high = (end / log(10) for end in panel.get_xlim())
    powers = range(min(floor(low + 0.5), 0), max(ceil(high - 0.5), 0) + 1)
    ratios = [10.0**k for k in powers] if len(powers) > 2 else [1 / 3, 1, 3]
    names = [f"{each:g}×" if each >= 1 else f"1/{1 / each:g}" for each in ratios]
    panel.set_xticks([log(each) for each in ratios], names)
    panel.set_xlabel("times faster, sparser or lower")
