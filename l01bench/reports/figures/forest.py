"""A paper's claims as a forest plot: our difference from each rival, beside the paper's."""

from math import exp, inf
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from l01bench.config.metrics import METRICS
from l01bench.reports.figures.canvas import COLOURS, styled, titled
from l01bench.reports.papers.claim_cells import ClaimEffect
from l01bench.reports.papers.claims import JudgedClaim

_INCHES_A_LINE, _INCHES_AROUND, _WIDTH = 0.085, 1.0, 5.4
_FARTHEST = 3.0
"""A paper's figure is drawn at the edge if it is this many spans of ours beyond them."""
_RATIOS = [digit * 10.0**power for power in range(-6, 7) for digit in (1, 2, 5)]


def draw_forest(title: str, claims: list[JudgedClaim]) -> Canvas | None:
    claims = [each for each in claims if each.readings]
    if not claims:
        return None
    heights = np.array([_height(each) for each in claims])
    first = int(np.abs(2 * heights.cumsum() - heights.sum()).argmin()) + 1
    columns = [part for part in (slice(first), slice(first, None)) if claims[part]]
    tallest = max(heights[part].sum() for part in columns)
    with styled():
        canvas = Figure(figsize=(_WIDTH * len(columns), tallest + 0.7), layout="constrained")
        for column, part in zip(
            np.array(canvas.subfigures(1, len(columns))).flat, columns, strict=True
        ):
            ratios = heights[part] - 0.75 * _INCHES_AROUND
            axes = column.subplots(len(ratios), 1, squeeze=False, height_ratios=ratios)
            for panel, evidence in zip(axes[:, 0], claims[part], strict=True):
                _draw_claim(panel, evidence)
        key: dict[str, dict[str, Any]] = {
            "ours, with the 95% interval on these data": {
                "color": COLOURS[0],
                "lw": 2.5,
                "marker": "o",
            },
            "the interval for other data": {"color": COLOURS[0], "lw": 0.7},
            "the paper's": {"color": "black", "lw": 0, "marker": "D"},
            "too small to matter": {"color": "0.9", "lw": 8},
        }
        lines = [Line2D([], [], ms=4, label=label, **style) for label, style in key.items()]
        canvas.legend(handles=lines, loc="outside lower center", ncols=2 * len(columns))
        return titled(canvas, title)


def _rivals(evidence: JudgedClaim) -> list[str]:
    return list(dict.fromkeys(r.rival for reading in evidence.readings for r in reading.rivals))


def _height(evidence: JudgedClaim) -> float:
    readings, rivals = len(evidence.readings), _rivals(evidence)
    most = max(
        sum(any(r.rival == name for r in each.rivals) for each in evidence.readings)
        for name in rivals
    )
    lines = max(len(rivals) * (most + 1), 2.2 * (readings + 1) * (readings > 1), 3)
    return _INCHES_AROUND + _INCHES_A_LINE * lines


def _draw_claim(panel: Any, evidence: JudgedClaim) -> None:
    rivals, readings, claim = _rivals(evidence), evidence.readings, evidence.claim
    effects = [rival.effect for reading in readings for rival in reading.rivals]
    scale, origin = effects[0].scale, claim.bound or 0.0
    low, high = _limits(effects, origin)
    panel.axvline(origin, color="black", linewidth=0.8)
    panel.axvspan(origin - scale.least, origin + scale.least, color="0.9", linewidth=0)
    for place, name in enumerate(rivals):
        drawn = [
            (k, r.effect) for k, each in enumerate(readings) for r in each.rivals if r.rival == name
        ]
        for turn, (k, effect) in enumerate(drawn):
            y, colour = place + (turn + 1) / (len(drawn) + 1) - 0.5, COLOURS[k % len(COLOURS)]
            for margin, width in ((effect.margin_over_sets, 0.7), (effect.margin, 2.5)):
                if margin < inf:
                    ends = [effect.mean - margin, effect.mean + margin]
                    panel.plot(ends, [y, y], color=colour, lw=width, solid_capstyle="butt")
            panel.plot(effect.mean, y, "o", color=colour, ms=3.5)
        figures = {
            effect.text(effect.published): effect.published
            for _, effect in drawn
            if effect.published is not None
        }
        for text, value in figures.items():
            at = float(np.clip(value, low + 0.02 * (high - low), high - 0.02 * (high - low)))
            marker = "D" if low <= value <= high else ">" if value > high else "<"
            panel.plot(at, place, marker, color="black", ms=5, zorder=1.5)
            if marker != "D":
                side, gap = ("right", -6) if value > high else ("left", 6)
                panel.annotate(
                    text,
                    (at, place),
                    (gap, 0),
                    textcoords="offset points",
                    ha=side,
                    va="center",
                    bbox={"color": "white", "pad": 0.5},
                    fontsize=8,
                )
    panel.set(xlim=(low, high), ylim=(len(rivals) - 0.5, -0.5))
    panel.set_yticks(range(len(rivals)), [fill(name, 16) for name in rivals], fontsize=8)
    if scale.is_ratio:
        ticks = _ratios_between(exp(low), exp(high))
        panel.set_xticks(np.log(ticks), [f"{tick:g}×" for tick in ticks])
    else:
        panel.locator_params(axis="x", nbins=6)
    panel.tick_params(axis="x", labelsize=8)
    panel.set_xlabel(_axis_label(evidence), fontsize=8)
    gist = claim.gist or claim.text
    verdict = evidence.in_words.replace(evidence.verdict, evidence.verdict.upper())
    panel.set_title(fill(f"{gist[0].upper()}{gist[1:]}: {verdict}", 58), loc="left", fontsize=9)
    if len(readings) > 1:
        choices = readings[0].choices
        names = [
            ", ".join(
                value if len(r.choices) == 1 else f"{name}: {value}" for name, value in r.choices
            )
            for r in readings
        ]
        lines = [Line2D([], [], color=COLOURS[k % len(COLOURS)], lw=2.5) for k in range(len(names))]
        panel.legend(
            lines, [fill(name, 24) for name in names], loc="center left", bbox_to_anchor=(1, 0.5),
            fontsize=7, handlelength=1, labelspacing=0.25, title_fontsize=7, alignment="left",
            title=choices[0][0] if len(choices) == 1 else None,
        )  # fmt: skip


def _limits(effects: list[ClaimEffect], origin: float) -> tuple[float, float]:
    within = effects[0].scale.within
    ends = [origin - within, origin + within]
    for effect in effects:
        ends += [
            effect.mean + sign * (effect.margin if effect.margin < inf else 0) for sign in (-1, 1)
        ]
    low, high = min(ends), max(ends)
    reach = _FARTHEST * (high - low)
    figures = [effect.published for effect in effects if effect.published is not None]
    ends += [value for value in figures if low - reach <= value <= high + reach]
    pad = 0.15 * (max(ends) - min(ends)) or 1.0
    return min(ends) - pad, max(ends) + pad


def _ratios_between(low: float, high: float) -> list[float]:
    """The coarsest round ones of which there are three."""
    fine = [0.5, 0.7, 1, 1.4, 2], [0.8, 0.9, 1, 1.1, 1.25], [0.98, 0.99, 1, 1.01, 1.02]
    candidates = _RATIOS[::6], _RATIOS[::3], _RATIOS, *fine
    inside = [[tick for tick in each if low <= tick <= high] for each in candidates]
    return next((ticks for ticks in inside if len(ticks) >= 3), max(inside, key=len))


def _axis_label(evidence: JudgedClaim) -> str:
    claim, rival = evidence.claim, evidence.readings[0].rivals[0]
    metrics = dict.fromkeys(r.cells[0][0].metric for each in evidence.readings for r in each.rivals)
    about = METRICS[next(iter(metrics))]
    name = (
        "time"
        if about.kind == "time"
        else "accuracy"
        if about.kind == "accuracy"
        else about.heading
    )
    name = "standard deviation" if about.is_spread else name
    whose = (
        rival.cells[0][0].setting
        if claim.parameters
        else claim.method
        if claim.rivals == "some"
        else "its"
    )
    if claim.bound is not None:
        measure = about.heading
    elif rival.effect.scale.is_ratio:
        measure = f"{name}, over the rival's"
    else:
        measure = f"{name if whose == 'its' else whose} less the rival's, points"
    side = "right" if claim.relation in ("higher", "rising") else "left"
    return f"{measure} (the claim: {side})"
