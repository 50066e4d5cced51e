"""The scorecards as Markdown."""

from l01bench.reports.judging.claims import Evidence
from l01bench.reports.judging.scorecard import Scorecard, convergence_shares, scorecards
from l01bench.reports.judging.verdicts import Verdict, tally
from l01bench.reports.results import Results
from l01bench.reports.tables.formats import markdown_table, markdown_text
from l01bench.reports.tables.layout import Text

HOW_TO_GET_DATA = (
    "`l01bench data fetch --all` downloads the data, or says where to put each file; then run the "
    "experiments again."
)
RULE = (
    "A figure matches when it differs from ours by no more than two standard errors, or half a "
    "point if that is more. Times from other hardware get no verdict; the order of the methods is "
    "compared."
)


def totals_table(cards: list[Scorecard]) -> str:
    header = [
        "Paper",
        *(verdict.capitalize() for verdict in Verdict),
        "Claims supported",
        "Times in the same order",
    ]
    rows = [
        [card.paper, *card.counts.values(), _supported(card.claims), card.time_order]
        for card in cards
    ]
    everything = tally([item for card in cards for item in card.judged])
    rows.append(
        ["all", *everything.values(), _supported([c for card in cards for c in card.claims]), ""]
    )
    return _table(header, rows)


def _supported(claims: list[Evidence]) -> str:
    return f"{sum(claim.verdict == 'supported' for claim in claims)} of {len(claims)}"


def _table(header: list[str], rows: list[list]) -> str:
    body = [[Text(str(cell)) for cell in row] for row in rows]
    return "\n".join(markdown_table(header, body, 1)) + "\n"


def as_summary(runs: list[Results]) -> str:
    cards = scorecards(runs)
    profiles = ", ".join(sorted({run.record["profile"] for run in runs}))
    parts = [f"# Summary\n\n{len(runs)} experiments; profile: {markdown_text(profiles)}.\n"]
    parts += [totals_table(cards), RULE + "\n"] * bool(cards)
    for card in cards:
        parts.append(f"## {card.paper}\n\n{card.citation}.\n")
        if card.claims:
            rows = [[c.text, c.verdict, c.wins, c.level, c.losses] for c in card.claims]
            parts.append(_table(["Claim", "Verdict", "For", "Level", "Against"], rows))
        if card.judged:
            rows = [[method, *counts.values()] for method, counts in card.by_method().items()]
            parts.append(_table(["Method", *(verdict.capitalize() for verdict in Verdict)], rows))
        shares = "; ".join(f"{m} {share}" for m, share in convergence_shares(card.runs).items())
        parts.append(markdown_text(f"Fits that converged: {shares}.") + "\n")
        if card.not_run:
            parts.append(
                markdown_text(f"Not run, in whole or part: {', '.join(card.not_run)}. ")
                + HOW_TO_GET_DATA
                + "\n"
            )
    others = [markdown_text(run.config.name) for run in runs if run.config.paper is None]
    if others:
        parts.append(
            f"## Other experiments\n\nTheir tables are in their folders: {', '.join(others)}.\n"
        )
    return "\n".join(parts)
