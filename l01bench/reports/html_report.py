"""The report as one HTML page that needs no other file."""

import base64
import re
from pathlib import Path
from typing import Any

import jinja2

from l01bench.reports import summary
from l01bench.reports.figures.agreement import draw_agreement
from l01bench.reports.figures.canvas import as_png
from l01bench.reports.figures.claims import draw_claims
from l01bench.reports.papers.answers import answer_of, claim_lines
from l01bench.reports.papers.scorecard import Scorecard, scorecards
from l01bench.reports.results import Results
from l01bench.reports.tables.layout import sheets_of
from l01bench.reports.tables.notes import protocol_notes
from l01bench.reports.tables.sanity_checks import suspects_sheet


def as_page(runs: dict[Path, Results], cards: list[Scorecard] | None = None) -> str:
    """`cards` are those of these runs, if they are made already."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("l01bench.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    cards = scorecards([*runs.values()]) if cards is None else cards
    experiments = {id(run): _experiment(folder, run) for folder, run in runs.items()}
    return environment.get_template("report.html").render(
        overview=summary.overview(cards),
        picture=_encoded(draw_claims(cards)),
        papers=[_paper(card, [experiments[id(run)] for run in card.runs]) for card in cards],
        others=[experiments[id(run)] for run in runs.values() if run.config.paper is None],
        how_to_read=summary.HOW_TO_READ,
        provenance=summary.provenance([*runs.values()]),
    )


def _paper(card: Scorecard, experiments: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "id": card.paper,
        "citation": card.citation,
        "answer": answer_of(card),
        "claims": claim_lines(card),
        "figures": " ".join(summary.about_figures(card)),
        "causes": summary.causes_of(card),
        "agreement": _encoded(draw_agreement(card.judged)),
        "experiments": experiments,
    }


def _encoded(canvas: Any) -> str:
    return base64.b64encode(as_png(canvas)).decode() if canvas else ""


def _experiment(folder: Path, run: Results) -> dict[str, Any]:
    pictures = [folder / Path(name).name for name in run.record.get("figures", ())]
    return {
        "name": run.config.name,
        "anchor": "run-" + re.sub(r"\W", "-", run.config.name),
        "config": run.config,
        "record": run.record,
        "sheets": [*sheets_of(run), *filter(None, [suspects_sheet(run)])],
        "notes": protocol_notes(run),
        "figures": {
            path.stem.replace("-", " ", 1): base64.b64encode(path.read_bytes()).decode()
            for path in pictures
            if path.suffix == ".png" and path.is_file()
        },
    }
