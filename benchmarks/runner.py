"""The command line's own speed: start-up, two cores, the cost of a trial, and many trials."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.measuring import headlines, table

NOTHING = """
class Nothing:
    def fit(self, X, y):
        self.label = y[0]

    def predict(self, X):
        return [self.label] * len(X)
"""
CONFIG = """
name: nothing
data: iris
methods: [{name: nothing, estimator: "nothing.py:Nothing"}]
"""


def run() -> str:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "nothing.py").write_text(NOTHING)
        (folder / "nothing.yaml").write_text(CONFIG)

        def seconds(command: str) -> float:
            began, words = perf_counter(), [sys.executable, "-m", "l01bench", *command.split()]
            subprocess.run(words, cwd=folder, check=True, capture_output=True)
            return perf_counter() - began

        seconds("run iris diabetes --profile quick")  # compiles
        many = "run nothing.yaml --fresh --jobs 1 --set protocol.repeats="
        helped = min(seconds("--help") for _ in range(3))
        iris = seconds("run iris --fresh --jobs 2")
        again = min(seconds("run iris") for _ in range(3))
        times = {
            "diabetes, one process": seconds("run diabetes --fresh --jobs 1"),
            "diabetes, two processes": seconds("run diabetes --fresh --jobs 2"),
            "10,000 trials": seconds(f"{many}10000"),
            "100,000 trials": seconds(f"{many}100000"),
        }
    one, two, few, lots = times.values()
    summary = [
        ("`l01bench --help`, s", helped),
        ("The iris table, s", iris),
        ("A finished iris run again, s", again),
        ("Two processes against one, on diabetes", one / two),
        ("The runner's own cost for a trial, ms", 1000 * (lots - few) / 90_000),
        ("Time for ten times the trials", lots / few),
    ]
    rows = [(title, f"{value:.3g}") for title, value in times.items()]
    return headlines(summary) + "\n" + table(("Command", "Seconds"), rows)
