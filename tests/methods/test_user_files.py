"""A user's files: which are found, how they are imported, and where they fail."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from commands import ROOT, trials

from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import Method
from l01bench.methods import user_imports

CONSTANT = """{}
class Mine:
    def fit(self, X, y):
        {}
    def predict(self, X):
        return [self.answer] * len(X)
"""
CONFIG = "data: iris\nprotocol: {repeats: 2}\nmethods:\n"


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def config(**estimators):
    lines = (f'  - {{name: {name}, estimator: "{each}"}}\n' for name, each in estimators.items())
    return {"c.yaml": CONFIG + "".join(lines)}


def accuracies():
    return {row["method"]: round(row["test_accuracy"], 2) for row in trials("runs/c")}


@pytest.fixture(autouse=True)
def forgotten():
    yield
    user_imports.forget()


def test_each_method_has_its_own_helper_and_an_edit_retrains_it_alone(l01bench):
    def steps():
        return {row["method"]: row["iterations"] for row in trials("runs/c")}

    late = CONSTANT.format("", "import helper; self.answer, self.n_iter_ = y[0], helper.STEPS")
    write({"a/mine.py": late, "a/helper.py": "STEPS = 1", "b/mine.py": late})
    write({"b/helper.py": "STEPS = 2"} | config(a="a/mine.py:Mine", b="b/mine.py:Mine"))
    l01bench("run", "c.yaml", "--jobs", 1)
    assert steps() == {"a": 1, "b": 2}
    before = os.stat("b/helper.py")
    write({"b/helper.py": "STEPS = 3"})  # of the same size, at the same time
    os.utime("b/helper.py", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "4 trials, 2 reused" in l01bench("run", "c.yaml", "--debug")
    assert steps() == {"a": 1, "b": 3} and "helper" not in sys.modules


@pytest.mark.parametrize(
    ("target", "files"),
    [
        ("mine.py", {"mine.py": "import one", "one.py": "def f():\n from last import x"}),
        ("mine", {"mine.py": "from pack import last", "pack/last.py": ""}),
        (
            "pack.mine",
            {"pack/__init__.py": "", "pack/mine.py": "from . import last", "pack/last.py": ""},
        ),
        (
            "pack/mine.py",
            {"pack/__init__.py": "", "pack/mine.py": "from .last import *", "pack/last.py": ""},
        ),
        ("mine.py", {"mine.py": "import importlib\nimportlib.import_module('last')"}),
        (
            "mine.py",
            {"mine.py": "import sys\nsys.path.append('lib')\nimport last", "lib/last.py": ""},
        ),
        (
            "mine.py",
            {"mine.py": "run(['Rscript', 'one.R'])", "one.R": 'source("last.R")', "last.R": ""},
        ),
        ("mine.py", {"mine.py": "run('octave one.m')", "one.m": "x = last(1)", "last.m": ""}),
    ],
)
def test_the_digest_follows_all_that_the_code_reaches_and_nothing_else(l01bench, target, files):
    def digest():
        return resolve(Method(name="m", estimator=f"{target}:Mine"), Path())[0].digest()

    last = next((name for name in files if "last" in name), "last.py")
    write({last: ""} | files)
    before = digest()
    write({"other.py": "x = 1", "notes.txt": "x"})
    assert digest() == before
    write({last: "# edited"})
    assert digest() != before


def test_a_package_in_development_counts_too(l01bench, monkeypatch):
    write(
        {
            "src/devpack/__init__.py": "from .inner import Mine",
            "src/devpack/inner.py": "Mine = dict",
        }
    )
    monkeypatch.syspath_prepend("src")
    method = Method(name="m", estimator="devpack:Mine")
    before = resolve(method, Path())[0].digest()
    write({"src/devpack/inner.py": "Mine = dict  # edited"})
    assert resolve(method, Path())[0].digest() != before


def test_a_module_that_reading_cannot_find_is_never_served_stale(l01bench):
    hidden = CONSTANT.format("", "self.answer = __import__('hel' + 'per').ANSWER")
    write({"mine.py": hidden, "helper.py": "ANSWER = 'setosa'"} | config(m="mine.py:Mine"))
    assert "m imported helper.py" in l01bench("run", "c.yaml", "--debug")
    assert "reused," not in l01bench("run", "c.yaml", "--debug")
    for expected in ("2 trials, ", "2 trials, 2 reused"):
        output = l01bench("run", "c.yaml", "--debug", "--set", "methods.m.files=[helper.py]")
        assert expected in output and "imported" not in output


def test_a_file_may_bear_the_name_of_the_library_that_it_wraps(l01bench):
    write({"sklearn.py": "from sklearn.naive_bayes import GaussianNB as Mine"})
    write({"select.py": "import select\nfrom sklearn.dummy import DummyClassifier as Mine"})
    write(config(a="sklearn.py:Mine", b="select.py:Mine"))
    l01bench("run", "c.yaml", "--debug")
    assert accuracies()["a"] > 0.9 and accuracies()["b"] == 0.33


def test_code_that_is_gone_or_edited_runs_from_the_runs_copy(l01bench):
    write({"m/mine.py": "from helper import Mine", "m/helper.py": "def Mine(): return 'as read'"})
    factory = resolve(Method(name="m", estimator="m/mine.py:Mine"), Path())[0]
    shutil.rmtree("m")
    assert factory.build({}) == "as read"


def test_a_failure_names_the_users_line_and_keeps_its_traceback(l01bench):
    helper = "import numpy\ndef solve():\n    numpy.linalg.inv([[0.0]])\n"
    write({"mine.py": CONSTANT.format("import helper", "helper.solve()"), "helper.py": helper})
    write({"stops.py": CONSTANT.format("", "breakpoint(); self.answer = y[0]")})
    write(config(m="mine.py:Mine", s="stops.py:Mine"))
    output = l01bench("run", "c.yaml", "--jobs", 1, status=1)
    assert "at helper.py, line 3 (numpy.linalg.inv" in output and "Traceback" not in output
    assert "it needs --debug" in output and 'mine.py", line 4' in trials("runs/c")[0]["traceback"]
    output = l01bench("run", "c.yaml", "--debug", "--fresh", status=1)
    assert output.count("Traceback") == 1 and not trials("runs/c")


def test_a_breakpoint_works_under_debug(l01bench):
    write(
        {"mine.py": CONSTANT.format("", "breakpoint(); self.answer = y[0]")}
        | config(m="mine.py:Mine")
    )
    done = subprocess.run(
        [sys.executable, "-m", "l01bench", "run", "c.yaml", "--debug"], capture_output=True,
        input=b"p X.shape\n" + b"c\n" * 5, env=os.environ | {"PYTHONPATH": str(ROOT)}, timeout=200,
    )  # fmt: skip
    assert b"(120, 4)" in done.stdout and done.returncode == 0


@pytest.mark.parametrize(
    ("helper", "message"),
    [
        ("x = (", "helper.py, line 1 (x = (): SyntaxError"),
        ("\nimport nosuch", "helper.py, line 2 (import nosuch): ModuleNotFoundError"),
        ("def Mine():\n    return 1 / 0", "helper.py, line 2 (return 1 / 0): division by zero"),
    ],
)
def test_an_error_before_any_trial_has_both_lines(l01bench, helper, message):
    write({"mine.py": "from helper import Mine", "helper.py": helper} | config(m="mine.py:Mine"))
    output = l01bench("run", "c.yaml", status=2)
    assert "c.yaml, line 4" in output and message in output
