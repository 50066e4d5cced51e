"""The evidence behind the pages: every claim under every reading, and every gap."""

from collections.abc import Iterator
from math import isfinite

from l01bench.reports.papers.claims import AgainstRival, JudgedClaim
from l01bench.reports.papers.gaps import Gap
from l01bench.reports.papers.scorecard import Scorecard
from l01bench.reports.results import as_csv

_CLAIM_COLUMNS = [
    "paper", "claim", "reading", "rival", "metric", "effect", "low", "high", "published", "verdict",
    "is_main_reading", "reading_verdict", "rival_verdict", "cells", "low_for_other_data",
    "high_for_other_data", "verdict_on_published",
]  # fmt: skip


def claims_as_csv(cards: list[Scorecard]) -> str:
    """An effect is in points, or is a ratio, or against a bound is the measure itself."""
    rows = ([card.paper, *row] for card in cards for each in card.claims for row in _rows(each))
    return as_csv(_CLAIM_COLUMNS, rows)


def _rows(judged: JudgedClaim) -> Iterator[list[object]]:
    on_paper = {reading.choices: reading.verdict for reading in judged.on_paper}
    for k, reading in enumerate(judged.readings):
        for rival in reading.rivals:
            effect = rival.effect
            yield [
                judged.claim.text, reading.name, rival.rival, effect.metric,
                *_figures(rival, effect.mean, *_ends(rival, effect.margin), effect.published),
                judged.verdict, "no" if k else "yes", reading.verdict, rival.verdict, rival.tally,
                *_figures(rival, *_ends(rival, effect.margin_over_sets)),
                on_paper.get(reading.choices, ""),
            ]  # fmt: skip


def _ends(rival: AgainstRival, margin: float) -> tuple[float | None, float | None]:
    return rival.effect.ends(margin) if isfinite(margin) else (None, None)


def _figures(rival: AgainstRival, *values: float | None) -> list[float | str]:
    shown = rival.effect.scale.shown
    return ["" if value is None else float(f"{shown(value):.4g}") for value in values]


def gaps_as_csv(cards: list[Scorecard]) -> str:
    return as_csv(Gap._fields, (gap for card in cards for gap in card.gaps))
