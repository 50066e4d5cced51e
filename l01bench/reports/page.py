"""The report as one HTML page that needs no other file."""

import base64
import re
from pathlib import Path
from typing import Any

import jinja2

from l01bench.reports.judging import scorecard
from l01bench.reports.judging.verdicts import Verdict
from l01bench.reports.results import Results
from l01bench.reports.summary import HOW_TO_GET_DATA, RULE
from l01bench.reports.tables.layout import sheets_of, shown
from l01bench.reports.tables.notes import protocol_notes

_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"]


def as_page(runs: dict[Path, Results]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("l01bench.reports"), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True,
    )  # fmt: skip
    environment.filters["shown"] = shown
    ordered = sorted(runs.items(), key=lambda item: _place_in_paper(item[1]))
    return environment.get_template("report.html").render(
        cards=scorecard.scorecards([run for _, run in ordered]),
        experiments=[_experiment(folder, run) for folder, run in ordered],
        verdicts=list(Verdict),
        shares=scorecard.convergence_shares,
        rule=RULE,
        how_to_get_data=HOW_TO_GET_DATA,
    )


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
        "sheets": sheets_of(run),
        "notes": protocol_notes(run),
        "figures": {
            path.stem.replace("-", " ", 1): base64.b64encode(path.read_bytes()).decode()
            for path in pictures
            if path.suffix == ".png" and path.is_file()
        },
    }
