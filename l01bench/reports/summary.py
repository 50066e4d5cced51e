"""The scorecards as Markdown, and their claims and gaps as CSV."""

from collections import Counter
from math import isfinite
from typing import Any

from l01bench.reports.papers.claims import ClaimVerdict, JudgedClaim
from l01bench.reports.papers.findings import findings
from l01bench.reports.papers.gaps import GAP_POINTS, Gap
from l01bench.reports.papers.published_means import MeanVerdict, tally
from l01bench.reports.papers.scorecard import BASELINES, OWN, Scorecard, scorecards
from l01bench.reports.results import Results, as_csv
from l01bench.reports.stats.measurements import Question, question_of
from l01bench.reports.tables.formats import markdown_table, markdown_text
from l01bench.reports.tables.sheet import TableCell
from l01bench.wording import listed

HOW_TO_GET_DATA = (
    "The notes under each table say what its profile leaves out. For missing data, "
    "`l01bench data fetch --all` downloads it, or says where to put each file."
)
_RULE = (
    "A difference is the method's value less its rival's, in points, or their ratio (×). Its 95% "
    "interval is over repeats on the paper's data{}; the one for other data is over the data sets. "
    "A cell is ahead or behind if its interval leaves out zero and the difference is half a point "
    "or more, equal if the interval is within one point of zero, and else open. A claim is judged "
    "from its cells, under every listed reading of what the paper leaves open. For a published "
    "mean, better and worse describe ours."
)
EFFECT_COLUMNS = ["Against", "Ours", "For other data", "The paper's", "Cells", "Verdict"]
_VERDICTS = [verdict.capitalize() for verdict in MeanVerdict]
_CLAIM_COLUMNS = [
    "paper", "claim", "reading", "rival", "metric", "effect", "low", "high", "published", "verdict"
]  # fmt: skip


def rule(runs: list[Results]) -> str:
    papers = [run.config for run in runs if run.config.paper]
    names = [config.name for config in papers if question_of(config) is Question.NEW_ROWS]
    return _RULE.format(f", or in {listed(names)} for new rows" * bool(names))


def totals_table(cards: list[Scorecard]) -> str:
    """Two tables: the claims, and the published means."""
    groups = {card.paper: [card] for card in cards} | {"all": cards}
    found = {
        name: [c.verdict for card in group for c in card.claims] for name, group in groups.items()
    }
    verdicts = [
        each for each in ClaimVerdict if each is not ClaimVerdict.NOT_RUN or each in found["all"]
    ]
    claims = [[name, *map(own.count, verdicts)] for name, own in found.items()]
    means = [
        [card.paper, part, *tally(items).values()]
        for card in cards
        for part, items in card.parts.items()
    ]
    for part in (OWN, BASELINES):
        if items := [item for card in cards for item in card.parts.get(part, ())]:
            means.append(["all", part, *tally(items).values()])
    return (
        _table(["Claims", *(each.capitalize() for each in verdicts)], claims, 1)
        + "\n"
        + _table(["Published means", "Of", *_VERDICTS], means, 2)
    )


def claims_as_csv(cards: list[Scorecard]) -> str:
    """An effect is in points, or is a ratio, or against a bound is the measure itself."""
    rows = []
    for card in cards:
        for each in card.claims:
            for reading, rival in ((r, rival) for r in each.readings for rival in r.rivals):
                effect, names = (
                    rival.effect,
                    [card.paper, each.claim.text, reading.name, rival.rival],
                )
                values = [effect.mean + sign * effect.margin for sign in (0, -1, 1)]
                figures = [
                    ""
                    if value is None or not isfinite(value)
                    else float(f"{effect.scale.shown(value):.4g}")
                    for value in (*values, effect.published)
                ]
                rows.append([*names, rival.cells[0][0].metric, *figures, str(each.verdict)])
    return as_csv(_CLAIM_COLUMNS, rows)


def gaps_as_csv(cards: list[Scorecard]) -> str:
    return as_csv(Gap._fields, (gap for card in cards for gap in card.gaps))


def forest_file(card: Scorecard) -> str:
    return f"forest-{card.paper}.png"


def as_summary(runs: list[Results]) -> str:
    cards = scorecards(runs)
    profiles = ", ".join(sorted({run.record["profile"] for run in runs}))
    parts = [f"# Summary\n\n{len(runs)} experiments; profile: {markdown_text(profiles)}.\n"]
    parts += [totals_table(cards), markdown_text(rule(runs)) + "\n"] * bool(cards)
    for card in cards:
        parts += _paper(card)
    others = [markdown_text(run.config.name) for run in runs if run.config.paper is None]
    if others:
        parts.append(
            f"## Other experiments\n\nTheir tables are in their folders: {', '.join(others)}.\n"
        )
    return "\n".join(parts)


def _paper(card: Scorecard) -> list[str]:
    title, authors = map(markdown_text, (card.citation.title, card.citation.authors))
    parts = [f"## {title}\n\n{authors} (`{card.paper}`).\n"]
    if any(each.readings for each in card.claims):
        parts.append(f"![Each claim's differences, beside the paper's]({forest_file(card)})\n")
    parts.append(markdown_text(" ".join(findings(card))) + "\n")
    for each in card.claims:
        parts += _claim(each)
    if card.judged:
        parts.append("### Published means\n")
    if causes := causes_of(card):
        parts.append(_table([f"Cause of a gap of over {GAP_POINTS:g} points", "Means"], causes, 1))
    if card.judged:
        rows = [
            [name, *(counts[v] for v in MeanVerdict)] for name, counts in card.by_method().items()
        ]
        parts.append(_table(["Method", *_VERDICTS], rows, 1))
    parts.append(markdown_text(" ".join(remarks(card))) + "\n")
    if card.not_run:
        missing = markdown_text(f"Not run, in whole or part: {', '.join(card.not_run)}. ")
        parts.append(f"{missing}{HOW_TO_GET_DATA}\n")
    return parts


def remarks(card: Scorecard) -> list[str]:
    shares = "; ".join(f"{m} {done:,} of {fits:,}" for m, (done, fits) in card.convergence.items())
    order = f"Pairs of methods whose times are in the paper's order: {card.time_order}."
    return [f"Fits that converged: {shares}."] * bool(shares) + [order] * (card.time_order != "–")


def causes_of(card: Scorecard) -> list[list[Any]]:
    return [list(pair) for pair in Counter(gap.cause for gap in card.gaps).most_common()]


def _claim(evidence: JudgedClaim) -> list[str]:
    claim, on_paper = evidence.claim, evidence.on_paper
    words = [f"**{markdown_text(evidence.in_words[0].upper() + evidence.in_words[1:])}.**"]
    words += [markdown_text(f"In the paper: {claim.section}.")] * bool(claim.section)
    if on_paper.readings:
        words.append(
            markdown_text(f"On the paper's own figures, by the same rule: {on_paper.in_words}.")
        )
    parts = [f"### {markdown_text(claim.text)}\n", " ".join(words) + "\n"]
    is_named = any(reading.name for reading in evidence.readings)
    rows = [
        [
            *[f"{reading.name} ({reading.verdict})" * (k == 0)] * is_named, rival.rival,
            rival.effect, rival.effect.interval(rival.effect.margin_over_sets),
            rival.effect.beside_paper, rival.tally, rival.verdict,
        ]
        for reading in evidence.readings
        for k, rival in enumerate(reading.rivals)
    ]  # fmt: skip
    header = ["Reading"] * is_named + EFFECT_COLUMNS
    return parts + [_table(header, rows, len(header))] * bool(rows)


def _table(header: list[str], rows: list[list], labels: int) -> str:
    body = [[TableCell(str(cell)) for cell in row] for row in rows]
    return "\n".join(markdown_table(header, body, labels)) + "\n"
