"""A table's own file holds what a manuscript should print, and a real TeX compiles it."""

import json
import shutil
import subprocess
import unicodedata
from pathlib import Path

import pytest
from commands import ROOT

from l01bench.reports.tables.latex import latex_files
from l01bench.reports.tables.latex_text import latex_caption, latex_text
from l01bench.reports.tables.sheet import Sheet

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
NAMES = ["ℓ₁-SVM", "[ω = 2]", "*Δ-margin, C = ∞", "Erdős–Łącki σ̂²", "支持 Ж 😀 a_b^c #1 {50%"]
CAPTION = r"Accuracy (%) of $\ell_{0/1}$ & $λ ≤ 10^{-3}$, as in Table~\ref{tab:a_b}"


def write(**table):
    config = {
        "data": {"generate": "line", "rows": 30},
        "protocol": {"repeats": 2},
        "noise": {"rates": [0, 0.2]},
        "methods": [{"name": name, "use": "majority"} for name in NAMES],
        "tables": [{"id": "A", "metrics": ["mean_pct", "cpu_s"]} | table],
    }
    Path("mine.yaml").write_text(json.dumps(config))
    return "mine.yaml"


def compiled(body):
    """TeX's log."""
    preamble = r"\documentclass{article}\usepackage{booktabs,adjustbox}"
    Path("paper.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}", "utf-8")
    command = ["pdflatex", "-halt-on-error", "-draftmode", "paper.tex"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-1500:]
    return Path("paper.log").read_text(errors="replace")


def test_a_float_has_its_caption_and_digits_and_no_diagnostics(l01bench):
    l01bench("run", write(caption=CAPTION, digits={"mean_pct": 3}), "--debug")
    text = Path("runs/mine/table-A.tex").read_text("utf-8")
    assert text == Path("runs/mine/table.tex").read_text("utf-8")
    assert r"\caption{Accuracy (\%) of $\ell_{0/1}$ \& $\lambda  \leq  10^{-3}$, as in" in text
    assert r"\ref{tab:a_b}}\label{tab:mine-A}" in text
    assert "\nclean & " in text and "Throughout, rate=0.8." in text and " 50.000 & " in text

    l01bench("run", write(id="B", digits=0), "--debug")
    assert [path.name for path in Path("runs/mine").glob("table-*")] == ["table-B.tex"]
    assert " 50 & " in Path("runs/mine/table-B.tex").read_text("utf-8")


@needs_tex
def test_names_and_a_caption_compile_and_so_do_a_papers_tables(l01bench):
    l01bench("run", write(caption=CAPTION, bold=["mean_pct"]), "--debug")
    shutil.copy(ROOT / "results/wu-admm/wu-benchmarks/table.tex", "stored.tex")
    log = compiled(r"\input{runs/mine/table-A}\input{stored}")
    assert "Missing character" not in log and "Float too large" not in log


@needs_tex
def test_no_character_stops_tex(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    codes = [*range(0x20, 0x500), *range(0x1D00, 0x2B00), *range(0xFF00, 0xFF60), 0x1D6FC]
    letters = [chr(code) for code in codes if unicodedata.category(chr(code)) != "Cn"]
    lines = ["".join(letters[k : k + 20]) for k in range(0, len(letters), 20)]
    formulas = [latex_caption(f"$x{line}$") for line in lines if not line[0].isascii()]
    assert "Missing character" not in compiled("\n\n".join([*map(latex_text, lines), *formulas]))


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("Δφ", r"$\Delta$$\varphi$"),
        ("e\u0301ï", r"\'{e}\"{\i}"),
        ("x⁻ᵀ", r"x${}^{-}$${}^{\mathrm{T}}$"),
        ("µ≠", r"$\mu$$\neq$"),
        ("Ж", r"{\ifdefined\Umathchar Ж\else[U+0416]\fi}"),
    ],
)
def test_a_character_is_set_as_itself_or_shown_to_be_missing(text, latex):
    assert latex_text(text) == latex


def test_no_two_tables_share_a_file():
    titles = "Table a.", "Table a, in full.", "Table A-2.", "Table ω. Title", "Table 支."
    files = latex_files([Sheet(title, ["x"], [], 1, [], []) for title in titles], "mine")
    keys = "a", "a-2", "A-2-2", "omega", "0"
    assert list(files) == [*(f"table-{key}.tex" for key in keys), "table.tex"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"caption": "costs $5"}, "a dollar sign is"),
        ({"caption": "$$x$$"}, "a formula in a caption"),
        ({"caption": r"\emph{open"}, "braces do not match"),
        ({"caption": "$\beta$"}, "use single quotes"),
        ({"digits": {"auc": 2}}, "unknown metric of this table: 'auc'"),
        ({"digits": 12}, "digits"),
    ],
)
def test_a_mistake_in_a_caption_or_digits_is_named(l01bench, keys, message):
    output = l01bench("run", write(**keys), status=2)
    assert "mine.yaml, line 1: " in output and message in output
