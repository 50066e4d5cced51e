"""The scorecards as Markdown: one page of answers, and a page of claims for each paper."""

from collections import Counter
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from l01bench.reports.papers.answers import about_means, answer_of, claim_lines
from l01bench.reports.papers.claims import ClaimVerdict
from l01bench.reports.papers.gaps import GAP_POINTS
from l01bench.reports.papers.scorecard import Scorecard
from l01bench.reports.results import Results
from l01bench.reports.stats.effect_size import TIME_TIE
from l01bench.reports.tables.formats import markdown_table, markdown_text
from l01bench.reports.tables.sheet import TableCell

PICTURE = "claims"
HOW_TO_READ = (
    "Ours has its 95% interval in brackets, and × marks a ratio. A claim against several rivals "
    "shows the one on which its verdict turns, and the paper's figure is against the same one. "
    "A cell is one data set in one setting. "
    f"A tie is within a point of accuracy, or {TIME_TIE:g}× in time."
)
_OVERVIEW = ["Paper", "Main claims that hold", "Not borne out"]
Links = Mapping[str, str]
"""Each run's folder, from that of the pages."""


def overview(cards: list[Scorecard]) -> list[tuple[str, str, str]]:
    """For each paper, its main claims that hold and those that do not."""

    def gists(card: Scorecard, holds: bool) -> str:
        found = [
            each.gist + " (undecided)" * (each.verdict is ClaimVerdict.NOT_SHOWN)
            for each in card.main_claims
            if (each.verdict is ClaimVerdict.SUPPORTED) is holds
        ]
        return "; ".join(found) or "–"

    return [(card.citation.short, gists(card, True), gists(card, False)) for card in cards]


def provenance(runs: list[Results]) -> str:
    profiles = ", ".join(sorted({run.record["profile"] for run in runs}))
    missing = ", ".join(dict.fromkeys(name for run in runs for name in run.record["missing"]))
    lacking = f" Not run, for want of the data: {missing}." * bool(missing)
    return f"From {len(runs)} experiment{'s' * (len(runs) > 1)} (profile: {profiles}).{lacking}"


def pages_of(
    runs: list[Results], cards: list[Scorecard], links: Links, has_picture: bool
) -> dict[str, str]:
    pages = {_page_name(card): _paper_page(card, links) for card in cards}
    return pages | {"summary.md": _summary(runs, cards, links, has_picture)}


def _page_name(card: Scorecard) -> str:
    """No paper's id may take the summary's place."""
    return f"{card.paper}{'-paper' * (card.paper.casefold() == 'summary')}.md"


def _summary(runs: list[Results], cards: list[Scorecard], links: Links, has_picture: bool) -> str:
    parts = ["# Summary\n", *[_table(_OVERVIEW, overview(cards), 3)] * bool(cards)]
    alt = "The lead that each paper prints for its main claims, and ours"
    parts += [f"![{alt}]({PICTURE}.png)\n"] * has_picture
    for card in cards:
        parts += [f"## [{markdown_text(card.citation.short)}]({quote(_page_name(card))})\n"]
        parts += [_answer(card)]
    others = [_link(run, links) for run in runs if run.config.paper is None]
    ending = [markdown_text(provenance(runs))]
    ending += ["Each heading links to all of that paper's claims."] * bool(cards)
    ending += [f"Other experiments: {', '.join(others)}."] * bool(others)
    return "\n".join([*parts, *["---\n"] * bool(cards), " ".join(ending) + "\n"])


def _answer(card: Scorecard) -> str:
    answer = answer_of(card)
    headline = f"**{markdown_text(answer.headline)}** " * bool(answer.headline)
    return f"{headline}{markdown_text(answer.text)}\n"


def _paper_page(card: Scorecard, links: Links) -> str:
    authors, title = map(markdown_text, card.citation)
    parts = [f"# {authors}\n", f"*{title}*\n", _answer(card)]
    if card.claims:
        lines = claim_lines(card)
        body = [[TableCell(t, bold=k == 3) for k, t in enumerate(line)] for line in lines]
        table = markdown_table(["Claim", "Paper", "Ours", "Verdict", "Remarks"], body, 5)
        more = "[claims.csv](claims.csv) has every reading and rival."
        parts += ["## Claims\n", "\n".join(table) + "\n", f"{markdown_text(HOW_TO_READ)} {more}\n"]
    parts += ["## Published figures\n", markdown_text(" ".join(about_figures(card))) + "\n"]
    if causes := causes_of(card):
        parts.append(_table([f"Cause of a gap of over {GAP_POINTS:g} points", "Gaps"], causes, 1))
        parts.append("[gaps.csv](gaps.csv) lists them. No cause says what the authors did.\n")
    for heading, is_scored in (("Tables and figures", True), ("Probes", False)):
        own = [r for r in card.runs if r.config.paper and r.config.paper.scored is is_scored]
        items = (f"- {_link(run, links)}: {markdown_text(run.config.title)}\n" for run in own)
        parts += [f"## {heading}\n", "".join(items)] * bool(own)
    return "\n".join(parts)


def about_figures(card: Scorecard) -> list[str]:
    alike, pairs = card.time_order
    order = f"Our times put {alike} of {pairs} pairs of methods in the paper's order."
    missing = f"Not run, in whole or part: {', '.join(card.not_run)}."
    return about_means(card) + [order] * bool(pairs) + [missing] * bool(card.not_run)


def causes_of(card: Scorecard) -> list[tuple[str, int]]:
    return Counter(gap.cause for gap in card.gaps).most_common()


def _link(run: Results, links: Links) -> str:
    return f"[{markdown_text(run.config.name)}]({quote(links[run.config.name])}/table.md)"


def _table(header: list[str], rows: list[Any], labels: int) -> str:
    body = [[TableCell(str(cell)) for cell in row] for row in rows]
    return "\n".join(markdown_table(header, body, labels)) + "\n"
