"""The wait for the compiler, from an empty store of compiled code."""

import os
import subprocess
import sys
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.measuring import headlines

FIRST_FIT = """
from time import perf_counter
from sklearn.datasets import load_breast_cancer
from sklearn.preprocessing import minmax_scale
from l01bench import SVC
X, y = load_breast_cancer(return_X_y=True)
X, began = minmax_scale(X), perf_counter()
model = SVC().fit(X, y)
fitted = perf_counter()
model.predict(X)
print(fitted - began, perf_counter() - fitted)
"""


def python(store: str, *arguments: str) -> str:
    environment = os.environ | {"NUMBA_CACHE_DIR": store}
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, env=environment, check=True, capture_output=True, text=True
    ).stdout


def run() -> str:
    with TemporaryDirectory() as first, TemporaryDirectory() as second:
        fit, predict = map(float, python(first, "-c", FIRST_FIT).split())
        began = perf_counter()
        python(second, "-m", "l01bench", "compile", "--jobs", "2")
        everything = perf_counter() - began
        warm = float(python(second, "-c", FIRST_FIT).split()[0])
    return headlines(
        [
            ("The first fit, s", fit),
            ("The first prediction after it, s", predict),
            ("`l01bench compile` on two cores, s", everything),
            ("A new process's first fit after that, s", warm),
        ]
    )
