"""The manual's examples run, and its links and lists are true."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from commands import ROOT

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Config, Data, Method

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TABLES = ROOT / "benchmarks/README.md"


def blocks(language):
    return [
        pytest.param(code, id=f"{page.name}-{k}")
        for page in PAGES
        for k, code in enumerate(re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S))
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "assert " in code
    exec(code, {"__name__": "__main__"})


@pytest.mark.parametrize("text", blocks("yaml"))
def test_yaml_examples(text, l01bench):
    Path("mine.yaml").write_text(text)
    assert "Written to runs/" in l01bench("run", "mine.yaml", "--jobs", 1)


@pytest.mark.slow
def test_the_readmes_commands(l01bench):
    shutil.copytree(ROOT / "examples", "examples")
    shell = "".join(re.findall("```sh\n(.*?)```", PAGES[0].read_text(), re.S))
    commands = re.findall(r"^l01bench (.*?)(?: +#.*)?$", shell, re.M)
    assert len(commands) >= 4
    for command in commands:
        assert l01bench(*shlex.split(command))
    header, *rows = Path("labels.csv").read_text().splitlines()
    assert header == "tray,outcome,score"
    assert [row.split(",")[0] for row in rows] == [f"T-{k}" for k in range(2001, 2009)]
    assert {row.split(",")[1] for row in rows} == {"grew", "wilted"}


@pytest.mark.parametrize("page", [*PAGES, TABLES], ids=lambda p: p.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (name or page.name)
        assert target.exists(), name
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_each_benchmark_has_one_block_to_write_into():
    benchmarks = runpy.run_path(str(TABLES.with_name("__main__.py")))
    assert benchmarks["PAGE"] == TABLES
    marks = re.findall("^<!-- (.*) -->$", TABLES.read_text(encoding="utf-8"), re.M)
    assert marks == [mark for name in benchmarks["NAMES"] for mark in (name, f"/{name}")]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}) |" not in readme] == []


def test_the_manual_lists_every_key_metric_and_folder():
    configs, layout = (
        (ROOT / "docs" / name).read_text() for name in ("configs.md", "architecture.md")
    )
    keys = [
        field.alias or name
        for model in (Config, Data, Method)
        for name, field in model.model_fields.items()
    ]
    assert [name for name in (*keys, *METRICS) if f"`{name}`" not in configs] == []
    packages = {
        f"{p.parent.relative_to(ROOT).as_posix()}/" for p in ROOT.glob("l01bench/*/**/__init__.py")
    }
    assert packages == set(re.findall(r"`(l01bench/[\w/]+/)`", layout))


@pytest.mark.slow
def test_the_way_from_a_table_to_onnx(l01bench):
    pytest.importorskip("onnxruntime")
    shutil.copytree(ROOT / "examples", "examples")
    page = (ROOT / "docs/your-data.md").read_text()
    for command in re.findall(r"^\$ l01bench (.*)", page, re.M):
        fewer = ["--set", "protocol.repeats=2", "--debug"] * command.startswith("compare")
        l01bench(*shlex.split(command), *fewer)
    scripts = re.findall(r"```python title=.*?\n(.*?)```", page, re.S)
    assert len(scripts) == 2
    for code in scripts:
        exec(code, {})
