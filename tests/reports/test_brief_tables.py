"""A bundled run prints the paper's own table, and keeps the rest in its files."""

import io
import shutil
from pathlib import Path

import pytest
from commands import ROOT, table
from rich.console import Console

from l01bench.config.extends import find_configs
from l01bench.config.load import load_experiment
from l01bench.reports.results import find_results, read_results
from l01bench.reports.tables.formats import print_sheet
from l01bench.reports.tables.layout import sheets_of

STORED = find_results(ROOT / "results")
QUICK = "--jobs", 1, "--set", "protocol.repeats=2"


def printed(sheet):
    console = Console(file=io.StringIO(), width=100)
    print_sheet(sheet, console, wraps=True)
    return console.file.getvalue().splitlines()


def test_iris_prints_the_papers_table_on_one_screen_and_stores_every_row(l01bench):
    lines = l01bench("run", ROOT / "configs/iris.yaml", *QUICK).splitlines()
    lines = lines[next(k for k, line in enumerate(lines) if "Written to" in line) :]
    assert len(lines) <= 40 and max(map(len, lines)) <= 100
    rows = [line.split()[-11:] for line in lines if line.count(".") >= 7]
    assert [row[0] for row in rows] == ["newton-hinge", "admm", "sqssvm", "svm-poly"] * 4
    assert rows[0][2::2] == ["46.25", "97.50", "89.93", "0.094", "0.004"]
    assert "This table " in " ".join(lines[-3:]) and lines[-1].rstrip().endswith(".")
    assert len({row["method"] for row in table("runs/iris")}) == 9
    first, second = Path("runs/iris/table.md").read_text().split("## Table III, in full.")
    assert "newton-zero" not in first and "newton-zero" in second and "Converged %" in second
    assert "newton-zero" in l01bench("run", "iris", *QUICK, "--set", "brief=false")


@pytest.mark.parametrize("name", STORED)
def test_every_bundled_table_keeps_to_100_columns_and_ends_on_a_sentence(name):
    sheets = [each for each in sheets_of(read_results(STORED[name])) if not each.is_aside]
    assert sheets
    for sheet in sheets:
        assert sheet.conclusion.endswith(".") and max(map(len, printed(sheet))) <= 100


def test_the_papers_tables_run_before_the_probes_and_the_studies():
    folders = [path.parent.name for path in find_configs(["all"])]
    first = folders.index("probes")
    assert "studies" not in folders[:first] and set(folders[first:]) == {"probes", "studies"}


def test_a_probe_is_found_by_its_released_name_and_path(l01bench):
    old = ROOT / "configs/wu-admm/wu-heart.yaml"
    assert find_configs([str(old)]) == find_configs(["wu-heart"]) != [old]
    assert find_configs(["wu-heart"])[0] in find_configs(["wu-admm"])
    Path("mine.yaml").write_text(f"extends: {old.with_stem('wu-ties').as_posix()}\n")
    assert "trials to do" in l01bench("run", "mine.yaml", "--dry-run")


def test_a_copy_is_flat_unless_it_is_asked_for_by_paper(l01bench):
    for name in ("niu-small", "niu-w7a"):
        shutil.copytree(STORED[name], f"runs/{name}")
    l01bench("report", "--copy-to", "flat")
    l01bench("report", "--copy-to", "sorted", "--by-paper")
    assert find_results(Path("flat"))["niu-w7a"] == Path("flat/niu-w7a")
    assert find_results(Path("sorted"))["niu-w7a"] == Path("sorted/niu-sssnal/probes/niu-w7a")
    assert "(niu-sssnal/niu-small/table.md)" in Path("sorted/niu-sssnal.md").read_text()


def test_a_config_that_narrows_our_metrics_loses_the_published_columns_with_them(l01bench):
    Path("mine.yaml").write_text("extends: iris\ntables.0.metrics: [mean_pct]\n")
    assert load_experiment(Path("mine.yaml")).config.tables[0].beside == ["mean_pct"]
    Path("mine.yaml").write_text("extends: iris\ntables.0: {metrics: [mean_pct], beside: [var]}\n")
    assert "unknown metric of this table: 'var'" in l01bench("run", "mine.yaml", status=2)
