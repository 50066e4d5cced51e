"""The manual's page on a method of one's own, from its first file to its last command."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from commands import ROOT

import l01bench as package

PAGE = (ROOT / "docs/your-method.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r'```\w+ title="(.+?)"\n(.*?)```', PAGE, re.S))
COMMANDS = "".join(re.findall("```sh\n(.*?)```", PAGE, re.S)).splitlines()
NEED_PROGRAMS = "pdflatex -halt-on-error paper.tex", "l01bench run programs.yaml"


@pytest.fixture
def typed(l01bench):
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")

    def enter(command):
        assert command in COMMANDS
        program, *arguments = shlex.split(command)
        if program == "l01bench":
            return l01bench(*arguments)
        return subprocess.run([program, *arguments], check=True, capture_output=True, text=True)

    return enter


@pytest.mark.slow
def test_from_an_estimator_to_a_compiled_table_and_a_verdict(typed):
    said = {command: typed(command) for command in COMMANDS if command not in NEED_PROGRAMS}
    assert re.search(r"\nmine has rank \d+ of 10 .*\n$", said["l01bench run mine.yaml"])
    assert " 0 moved" in said["l01bench check runs/mine"]
    exec(FILES["explore.py"], {})
    assert Path("runs/curves/figure-time.pdf").read_bytes().startswith(b"%PDF")
    assert ",Ours beats a constant answer," in Path("runs/claims.csv").read_text(encoding="utf-8")
    assert "A made-up paper on the squared hinge" in Path("runs/report.html").read_text("utf-8")
    assert FILES["mine.yaml"] in (ROOT / "README.md").read_text(encoding="utf-8")
    assert "$\\ell_2$" in Path("runs/noisy/table-noise.tex").read_text("utf-8")
    if shutil.which("pdflatex") and sys.platform == "linux":
        typed(NEED_PROGRAMS[0])
        assert "undefined" not in typed(NEED_PROGRAMS[0]).stdout and Path("paper.pdf").exists()


@pytest.mark.skipif(not all(map(shutil.which, ("svm-train", "octave"))), reason="needs programs")
def test_the_methods_in_other_languages(typed):
    typed(NEED_PROGRAMS[1])
    scores = package.load_run("runs/programs").trials.groupby("method").test_accuracy.mean()
    assert len(scores) == 2 and scores.min() >= 0.85
