"""The one sentence under a brief table, on what it shows."""

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Claim, Table
from l01bench.reports.papers.claim_line import our_figure, tally
from l01bench.reports.papers.claims import ClaimVerdict, judge_claim
from l01bench.reports.papers.gaps import GAP_POINTS, columns_of
from l01bench.reports.papers.published_means import MeanVerdict, judge_paper
from l01bench.reports.results import Results

_VERDICTS = {
    ClaimVerdict.SUPPORTED: "supports the claim that",
    ClaimVerdict.CONTRADICTED: "contradicts the claim that",
    ClaimVerdict.NO_DIFFERENCE: "shows no difference where the paper claims that",
    ClaimVerdict.MIXED: "goes both ways on the claim that",
    ClaimVerdict.NOT_SHOWN: "cannot decide the claim that",
}


def conclusion(results: Results, table: Table, all_metrics: list[str]) -> str:
    """Of a claim that the table bears on, or else of the paper's figures, or else of its range."""
    return (
        _of_claim(results, table)
        or _of_probe(results, table)
        or _of_means(results, table)
        or _of_claim(results, table.model_copy(update={"metrics": all_metrics}))
        or _of_range(results, table)
    )


def _of_claim(results: Results, table: Table) -> str:
    for claim in results.config.paper.claims if results.config.paper else ():
        if (own := _within(claim, table)) and (judged := judge_claim([(own, results)])).readings:
            effect = judged.deciding_rival.effect
            paper = f", where the paper has {effect.beside_paper}" * (effect.published is not None)
            held = f"it {tally(judged)}, and " * (own.rivals == "most")
            found = f"{held}we find {our_figure(judged)}{paper}"
            return f"This table {_VERDICTS[judged.verdict]} {judged.gist}: {found}."
    return ""


def _within(claim: Claim, table: Table) -> Claim | None:
    """The claim on the table's data, if the table shows its measure and its methods."""
    methods = {claim.method, *claim.methods}
    if claim.metric not in table.metrics or not methods <= {*(table.methods or methods)}:
        return None
    if claim.datasets and table.datasets:
        return claim if set(claim.datasets) <= set(table.datasets) else None
    return claim.model_copy(update={"datasets": claim.datasets or table.datasets})


def _of_probe(results: Results, table: Table) -> str:
    for column in columns_of(judge_paper([results]), [results]):
        if not column.explanation.at_most and column.cells[0][0].key.metric in table.metrics:
            return (
                f"{column.explanation.row or 'This setting'} is within {GAP_POINTS:g} points of "
                f"{column.near} of the {len(column.cells)} published figures that it is tried on."
            )
    return ""


def _of_means(results: Results, table: Table) -> str:
    judged = [each for each in judge_paper([results]) if each.key.table == table.id]
    compared = [each.verdict for each in judged if each.margin is not None]
    differ = sum(verdict in (MeanVerdict.BETTER, MeanVerdict.WORSE) for verdict in compared)
    if not compared:
        return ""
    return f"Of these {len(compared)} published means, {differ} differ from ours beyond the noise."


def _of_range(results: Results, table: Table) -> str:
    means = [name for name in table.metrics if METRICS[name].is_mean] or table.metrics
    metric = next((name for name in means if METRICS[name].is_on_test_rows), means[0])
    found = [
        (value.value, key)
        for key, value in results.values.items()
        if (key.table, key.metric) == (table.id, metric)
        and (not key.method or table.covers(*key[1:4]))
    ]
    if not found:
        return ""
    varying = [k for k in (1, 2, 3) if len({key[k] for _, key in found}) > 1]
    low, high = (
        f"{value:,.4g}" + f" ({', '.join(key[k] for k in varying)})" * bool(varying)
        for value, key in (min(found), max(found))
    )
    is_one = min(found)[0] == max(found)[0]
    span = f"is {found[0][0]:,.4g} throughout" if is_one else f"runs from {low} to {high}"
    return f"{METRICS[metric].heading} {span}."
