"""Whatever a user's names and titles hold, they stay text and their run opens again."""

import csv
import json
from pathlib import Path

import pytest

from l01bench.reports.results import read_results


def config_with(text):
    claim = {"method": text, "methods": ["majority"], "metric": "mean_pct", "relation": "higher"}
    return {
        "name": "odd",
        "title": text,
        "notes": [text],
        "data": [{"generate": "line", "as": text}],
        "protocol": {"repeats": 2},
        "methods": [{"name": text, "use": "logistic", "about": text}, "majority"],
        "tables": [{"id": "1", "title": text, "metrics": ["mean_pct"]}],
        "paper": {
            "id": "ours",
            "title": text,
            "authors": text,
            "claims": [claim | {"text": text, "gist": text, "section": text}],
        },
    }


def test_markup_and_line_ends_stay_text_in_every_file(l01bench):
    text = 'a\r=2+2\r\n<u>x</u> *b* "c",\n# d\x1b[31m\x85\u2028\x1a Ã© '
    Path("odd.yaml").write_text(json.dumps(config_with(text)))
    printed = l01bench("run", "odd.yaml", "--debug") + l01bench("report")
    assert read_results(Path("runs/odd")).value(text, "rate=0.8", text, "mean_pct")
    assert " 0 moved" in l01bench("check", "runs/odd", "--jobs", 1) and "\x1b" not in printed
    for file in [*Path("runs").rglob("*.md"), Path("runs/report.html")]:
        written = file.read_text("utf-8")
        assert "<u>" not in written and "&lt;u&gt;" in written
        assert file.suffix == ".html" or not ("*b*" in written or "\n# d" in written)
    for file in Path("runs").rglob("*.csv"):
        with file.open(newline="", encoding="utf-8") as stream:
            assert len(set(map(len, csv.reader(stream)))) == 1


@pytest.mark.parametrize("text", ["a\0b", "a\ud800"], ids=["zero", "half of a pair"])
def test_what_no_file_can_hold_is_refused(l01bench, text):
    Path("odd.yaml").write_text(json.dumps(config_with(text), indent=1))
    assert "odd.yaml, line 3: " in l01bench("run", "odd.yaml", "--debug", status=2)


def test_an_emoji_as_json_spells_it_is_one_character(l01bench):
    Path("odd.yaml").write_text(json.dumps(config_with("a\U0001f600")))
    l01bench("run", "odd.yaml", "--debug")
    assert "a\U0001f600" in Path("runs/odd/table.csv").read_text("utf-8")
