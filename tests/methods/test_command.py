"""Methods that are programs."""

import json
import shutil
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest
from commands import all_gone, trials, wait_until
from scipy import sparse
from sklearn.datasets import load_svmlight_file

from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import Method
from l01bench.methods.command import CommandError
from l01bench.trial.timing import timed_fit

PYTHON = sys.executable
X, Y = np.array([[0.1 + 0.2, 0.0], [0.0, 0.0], [-1e-300, 0.0]]), np.array(["b", "a", "b"])
SPIN = "import time\nwhile time.process_time() < 0.2: pass\n"


def built(script, fit=(), predict=(), params=None, **command):
    Path("p.py").write_text("import json, shutil, sys\na = sys.argv[1:]\n" + script)
    steps = {"fit": [PYTHON, "p.py", *fit], "predict": [PYTHON, "p.py", *predict]}
    method = Method.model_validate({"name": "p", "command": steps | command})
    return resolve(method, Path())[0].build(params or {})


def write_config(*methods, **keys):
    config = {"data": "iris", "protocol": {"repeats": 1}, "methods": methods} | keys
    Path("c.yaml").write_text(json.dumps(config, indent=1))
    return "c.yaml"


def test_each_value_is_one_argument_and_no_shell_reads_it(l01bench):
    params = {"a": "two words; $(echo) > x '\"", "b": 1e4, "c": 1e-7, "d": True}
    fit = ["{a}", "--b={b}", "{c}", "{d}", "{seed}", "{features}", "{{b}}"]
    model = built("json.dump(a, open('got', 'w'))", fit, params=params)
    model.random_state = 2**31 + 5
    model.fit(X, Y)
    expected = [params["a"], "--b=10000", "1e-07", "true", "5", "2", "{b}"]
    assert json.loads(Path("got").read_text()) == expected and not Path("x").exists()


@pytest.mark.parametrize("rows", [X, sparse.csr_matrix(X)], ids=["dense", "sparse"])
@pytest.mark.parametrize("format", ["libsvm", "csv"])
def test_the_files_hold_the_rows_exactly_and_no_test_label(l01bench, format, rows):
    script = "shutil.copy(a[0], a[1]); print('1\\n-1\\n+1.0')"
    model = built(script, ["{train}", "train"], ["{test}", "test"], format=format)
    assert model.fit(rows, Y).predict(rows).tolist() == Y.tolist()
    for name, labels in (("train", [1, -1, 1]), ("test", [0, 0, 0])):
        if format == "csv":
            table = np.loadtxt(name, delimiter=",")
            found, y = table[:, 1:], table[:, 0]
        else:
            found, y = load_svmlight_file(name, zero_based=False)
        assert sparse.csr_matrix(found).toarray().tolist() == X.tolist() and y.tolist() == labels


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (
            "print('noise\\n' * 999, 'the cause', file=sys.stderr); exit(3)",
            r"status 3\): (.|\n)*the cause$",
        ),
        ("", "wrote nothing to {predictions}"),
        (
            "a and open(a[0], 'w').write('1\\n' * 10**6)",
            "2,000,000 bytes are too many for 3 labels",
        ),
        ("a and open(a[0], 'w').write('x' * 10**7)", "10,000,000 bytes are too many for 3 labels"),
        ("a and open(a[0], 'w').write('1\\n1\\n')", "2 labels for 3 rows"),
        (
            "a and open(a[0], 'w').write('1\\n0\\n1\\n')",
            "line 2: '0' is not a class, which is -1 or 1",
        ),
    ],
)
def test_a_failure_says_what_the_program_did(l01bench, script, message):
    with pytest.raises(CommandError, match=message):
        built(script, predict=["{predictions}"]).fit(X, Y).predict(X)


def test_the_time_of_child_processes_counts_whether_or_not_they_have_ended(l01bench):
    import subprocess

    class Pool:
        def fit(self, X, y):
            program = SPIN + "print(flush=True); input()"
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            started.append(subprocess.Popen([PYTHON, "-c", program], **pipes))
            started[-1].stdout.readline()

    started = []
    grandchild = f"import subprocess; subprocess.run([sys.executable, '-c', {SPIN!r}])"
    try:
        assert timed_fit(lambda: built(grandchild), X, Y)[1] >= 0.19
        assert timed_fit(Pool, X, Y)[1] >= 0.15
    finally:
        for each in started:
            each.communicate(b"\n")


def test_a_time_limit_stops_the_program_and_leaves_no_files(l01bench):
    Path("p.py").write_text(
        "import os, sys, time\n"
        "print(os.getpid(), sys.argv[1], file=open('seen', 'w'), flush=True); time.sleep(600)\n"
    )
    command = {"fit": [PYTHON, "p.py", "{train}"], "predict": [PYTHON]}
    l01bench("run", write_config({"name": "p", "command": command}, time_limit=2), status=1)
    pid, train = Path("seen").read_text().strip().split(" ", 1)
    assert trials("runs/c")[0]["status"] == "timeout" and not Path(train).exists()
    wait_until(lambda: not psutil.pid_exists(int(pid)) or all_gone([psutil.Process(int(pid))]), 5)


def test_editing_a_script_or_its_helper_retrains_that_method_alone(l01bench):
    Path("p.py").write_text("import sys, helper\nfor _ in open(sys.argv[1]): print(helper.LABEL)")
    command = {"fit": [PYTHON, "p.py", "{train}"], "predict": [PYTHON, "p.py", "{test}"]}
    config = write_config({"name": "p", "command": command}, "majority")
    for label, reused in ((1, 0), (1, 2), (2, 1)):
        Path("helper.py").write_text(f"LABEL = {label}")
        assert f"and {reused} to reuse" in l01bench("run", config, "--dry-run")
        l01bench("run", config, "--debug")


@pytest.mark.skipif(not shutil.which("svm-train"), reason="needs LIBSVM's programs")
def test_the_real_svm_train_scores_as_libsvm_does_in_the_same_search(l01bench):
    command = {
        "fit": "svm-train -q -c {C} -g {gamma} {train} {model}",
        "predict": "svm-predict -q {test} {model} {predictions}",
    }
    grid = {"params": {"gamma": 0.5}, "tune": {"C": [0.01, 1]}}
    methods = {"name": "p", "command": command} | grid, {"name": "libsvm"} | grid
    l01bench("run", write_config(*methods, data=["iris", "wine"]), "--debug")
    found = [(row["chosen"], row["test_accuracy"], row["tuning_score"]) for row in trials("runs/c")]
    assert found[::2] == found[1::2] and min(score for _, score, _ in found) > 0.85


@pytest.mark.parametrize(
    ("fit", "more", "message"),
    [
        ("no-such-program {train}", "", "line 5: the program 'no-such-program' is not on the PATH"),
        ("PYTHON {train} > {model}", "", "line 5: no shell is involved"),
        (
            "PYTHON {trian}",
            "",
            "line 5: {trian} has no value in params or tune; did you mean 'train'",
        ),
        ("PYTHON {test}", "", "line 5: only predict is given {test}"),
        ("PYTHON 'open", "", "line 5: methods.command.fit: no closing quotation"),
        ("PYTHON", "params: {C: 1}", "line 7: {C} is in neither command"),
        ("PYTHON", "files: [lost.txt]", "line 7: no file in"),
        ("PYTHON", "use: newton", "line 3: give use or command, not both"),
    ],
)
def test_a_mistake_in_a_command_is_refused_with_its_line(l01bench, fit, more, message):
    text = f"data: iris\nmethods:\n- name: p\n  command:\n    fit: {fit}\n    predict: PYTHON\n"
    text += f"  {more}"
    Path("c.yaml").write_text(text.replace("PYTHON", PYTHON))
    assert f"c.yaml, {message}" in l01bench("run", "c.yaml", status=2)
