"""The report as one HTML page that needs no other file."""

import base64
import re
from pathlib import Path
from typing import Any

import jinja2

from l01bench.reports.figures.agreement import draw_agreement
from l01bench.reports.figures.canvas import as_files, as_png
from l01bench.reports.figures.forest import draw_forest
from l01bench.reports.papers import scorecard
from l01bench.reports.papers.claim_cells import ClaimCell
from l01bench.reports.papers.findings import findings
from l01bench.reports.papers.published_means import MeanVerdict, tally
from l01bench.reports.results import Results
from l01bench.reports.summary import EFFECT_COLUMNS, HOW_TO_GET_DATA, forest_file, remarks, rule
from l01bench.reports.tables.layout import sheets_of, shown
from l01bench.reports.tables.notes import protocol_notes
from l01bench.reports.tables.sanity_checks import suspects_sheet

_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"]


def as_page(runs: dict[Path, Results], forests: dict[str, bytes] | None = None) -> str:
    """`forests` holds the papers' plots by their files' names, if they are drawn already."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("l01bench.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    ordered = sorted(runs.items(), key=lambda item: _place_in_paper(item[1]))
    experiments = [_experiment(folder, run) for folder, run in ordered]
    links = _Links(experiments)

    def _forest(card: scorecard.Scorecard) -> str:
        drawn = forest_of(card) if forests is None else forests
        return base64.b64encode(drawn.get(forest_file(card), b"")).decode()

    environment.filters |= {"shown": shown, "forest": _forest, "plot": _agreement, "tally": tally}
    environment.filters |= {"findings": findings, "remarks": remarks, "link": links.to_cell}
    return environment.get_template("report.html").render(
        cards=scorecard.scorecards([run for _, run in ordered]),
        experiments=experiments,
        anchors=links.anchors,
        verdicts=list(MeanVerdict),
        rule=rule([*runs.values()]),
        effect_columns=EFFECT_COLUMNS,
        how_to_get_data=HOW_TO_GET_DATA,
    )


class _Links:
    """An anchor for the first entry of a table that shows each of our values."""

    def __init__(self, experiments: list[dict[str, Any]]) -> None:
        self.anchors: dict[tuple[str, int, int, int], str] = {}
        """By experiment, sheet, row and column."""
        self._of_value: dict[tuple[str, ...], str] = {}
        self._of_run = {run["name"]: run["anchor"] for run in experiments}
        for run in experiments:
            for s, sheet in enumerate(run["sheets"]):
                for r, row in enumerate(sheet.body):
                    for c, entry in enumerate(row):
                        value = run["name"], *entry.shows
                        if entry.shows and run["paper"] and value not in self._of_value:
                            anchor = self._of_value[value] = f"v{len(self.anchors)}"
                            self.anchors[run["name"], s, r, c] = anchor

    def to_cell(self, cell: ClaimCell, method: str) -> str:
        """A value that no table shows leads to its experiment."""
        value = cell.experiment, cell.dataset, cell.setting, method, cell.metric
        return "#" + self._of_value.get(value, self._of_run[cell.experiment])


def forest_of(card: scorecard.Scorecard, pdf: bool = False) -> dict[str, bytes]:
    canvas = draw_forest(f"The claims of {card.citation.authors}", card.claims)
    return as_files(canvas, forest_file(card).removesuffix(".png"), pdf) if canvas else {}


def _agreement(card: scorecard.Scorecard) -> str:
    picture = draw_agreement(card.judged)
    return base64.b64encode(as_png(picture)).decode() if picture else ""


def _place_in_paper(run: Results) -> tuple[int, str]:
    """Numbered tables first, in their order."""
    name = run.config.tables[0].id if run.config.tables else ""
    number = int(name) if name.isdecimal() else _ROMAN.index(name) + 1 if name in _ROMAN else 99
    return number, run.config.name


def _experiment(folder: Path, run: Results) -> dict[str, Any]:
    pictures = [folder / Path(name).name for name in run.record.get("figures", ())]
    return {
        "name": run.config.name,
        "anchor": "run-" + re.sub(r"\W", "-", run.config.name),
        "paper": run.config.paper.id if run.config.paper else None,
        "record": run.record,
        "sheets": [*sheets_of(run), *filter(None, [suspects_sheet(run)])],
        "notes": protocol_notes(run),
        "figures": {
            path.stem.replace("-", " ", 1): base64.b64encode(path.read_bytes()).decode()
            for path in pictures
            if path.suffix == ".png" and path.is_file()
        },
    }
