"""The scorecards as Markdown."""

from l01bench.reports.judging.claims import Evidence, Ruling, UnderReading
from l01bench.reports.judging.findings import findings
from l01bench.reports.judging.scorecard import Scorecard, scorecards
from l01bench.reports.judging.verdicts import Verdict, tally
from l01bench.reports.results import Results
from l01bench.reports.tables.formats import markdown_table, markdown_text
from l01bench.reports.tables.sheet import Text

HOW_TO_GET_DATA = (
    "`l01bench data fetch --all` downloads the data, or says where to put each file; then run the "
    "experiments again."
)
RULE = (
    "Each distinct published mean is compared with ours by Student's t at the 5% level, and better "
    "and worse describe ours. One that is not clearly different matches if the margin is at most "
    "two points, and is inconclusive otherwise. A claim is judged against each rival in each data "
    "set, by paired differences, under every listed reading of what the paper leaves open."
)
_VERDICTS = [verdict.capitalize() for verdict in Verdict]
_CLAIM_COLUMNS = {
    "Supported": (Ruling.SUPPORTED,),
    "Contradicted": (Ruling.CONTRADICTED,),
    "Depends on a reading": (Ruling.DEPENDS,),
    "Not shown or mixed": (Ruling.NOT_SHOWN, Ruling.MIXED),
    "Not run": (Ruling.NOT_RUN,),
}
_MOST_RIVALS_NAMED = 4


def totals_table(cards: list[Scorecard]) -> str:
    """Two tables: the published means, and the claims."""
    groups = {card.paper: [card] for card in cards} | {"all": cards}
    means, claims = [], []
    for name, group in groups.items():
        means.append([name, *tally([item for card in group for item in card.judged]).values()])
        rulings = [claim.ruling for card in group for claim in card.claims]
        claims.append([name, *(sum(map(rulings.count, k)) for k in _CLAIM_COLUMNS.values())])
    return (
        _table(["Published means", *_VERDICTS], means, 1)
        + "\n"
        + _table(["Claims", *_CLAIM_COLUMNS], claims, 1)
    )


def as_summary(runs: list[Results]) -> str:
    cards = scorecards(runs)
    profiles = ", ".join(sorted({run.record["profile"] for run in runs}))
    parts = [f"# Summary\n\n{len(runs)} experiments; profile: {markdown_text(profiles)}.\n"]
    parts += [totals_table(cards), RULE + "\n"] * bool(cards)
    for card in cards:
        parts += _paper(card)
    others = [markdown_text(run.config.name) for run in runs if run.config.paper is None]
    if others:
        parts.append(
            f"## Other experiments\n\nTheir tables are in their folders: {', '.join(others)}.\n"
        )
    return "\n".join(parts)


def _paper(card: Scorecard) -> list[str]:
    parts = [
        f"## {card.citation.title}\n\n{card.citation.authors} (`{card.paper}`).\n",
        markdown_text(" ".join(findings(card))) + "\n",
    ]
    if card.claims:
        header = ["Claim", "Section", "Verdict", "On the paper's figures", "For / level / against"]
        parts.append(_table(header, [row for each in card.claims for row in _rows(each)], 5))
    if card.judged:
        rows = [[name, *(counts[v] for v in Verdict)] for name, counts in card.by_method().items()]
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


def _rows(evidence: Evidence) -> list[list[str]]:
    """The claim's row, and one for each reading if it has several."""
    claim, readings = evidence.claim, evidence.readings
    on_paper = evidence.on_paper.verdict if evidence.on_paper.readings else "–"
    head = [claim.text, claim.section, evidence.verdict, on_paper]
    if len(readings) == 1:
        return [[*head, by_rival(readings[0])]]
    return [[*head, ""], *([f"↳ {r.name}", "", r.verdict, "", by_rival(r)] for r in readings)]


def by_rival(reading: UnderReading) -> str:
    if len(reading.rivals) <= _MOST_RIVALS_NAMED:
        return "; ".join(f"{r.rival}: {'/'.join(map(str, r.tally))}" for r in reading.rivals)
    verdicts = [rival.verdict for rival in reading.rivals]
    return "rivals: " + ", ".join(f"{verdicts.count(v)} {v}" for v in Ruling if v in verdicts)


def _table(header: list[str], rows: list[list], labels: int) -> str:
    body = [[Text(str(cell)) for cell in row] for row in rows]
    return "\n".join(markdown_table(header, body, labels)) + "\n"
