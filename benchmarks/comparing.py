"""The time of `l01bench compare` on generated tables of many shapes, with the solvers compiled."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import numpy as np
from sklearn.datasets import make_classification, make_friedman1

from benchmarks.measuring import table

SHAPES = [
    (900, 5, 2, None), (1500, 30, 2, None), (1000, 30, 3, None), (2000, 12, 6, None),
    (5000, 5, 2, None), (5000, 18, 2, None), (5000, 30, 2, None), (5000, 100, 2, None),
    (5000, 20, 2, 0.015), (5000, 100, 2, 0.03), (5000, 16, 10, None), (5000, 100, 10, None),
    (5000, 100, 26, None), (5000, 100, 100, None), (5000, 5, 0, None), (5000, 20, 0, None),
    (5000, 100, 0, None), (25_000, 20, 2, None), (10_000, 20, 0, None), (500_000, 20, 2, None),
    (500_000, 50, 7, None), (500_000, 20, 0, None),
]  # fmt: skip
"""Rows, features, classes or 0 for regression, and the share of a rare class."""


def made_up(rows: int, features: int, classes: int, rare: float | None) -> tuple[Any, Any]:
    if not classes:
        return make_friedman1(rows, features, noise=1, random_state=1)
    return make_classification(
        rows, features, n_informative=max(4, features // 3), n_redundant=0, n_classes=classes,
        weights=rare and [1 - rare], flip_y=0.005 if rare else 0.1, random_state=1,
    )  # fmt: skip


def compare(folder: Path, rows: int, features: int, classes: int, rare: float | None) -> list[str]:
    X, y = made_up(rows, features, classes, rare)
    name = f"made-up-{rows}-{features}-{classes}-{bool(rare)}"
    np.savetxt(folder / f"{name}.csv", np.c_[X, y], "%.5g", ",")
    began, command = perf_counter(), [sys.executable, "-m", "l01bench", "compare", f"{name}.csv"]
    subprocess.run([*command, "--jobs", "2"], cwd=folder, check=True, capture_output=True)
    seconds = perf_counter() - began
    record = json.loads((folder / f"runs/compare-{name}/run.json").read_text())
    late = [cell["method"] for cell in record["cells"] if cell.get("failures")]
    task = f"{classes or 'regression'}" + (f", one of {rare:.1%}" if rare else "")
    return [
        f"{rows:,}", str(features), task, f"{seconds:.0f}", str(len(record["cells"])),
        str(record["config"]["protocol"]["repeats"]), ", ".join(late),
    ]  # fmt: skip


def run() -> str:
    with TemporaryDirectory() as scratch:
        for classes in (3, 0):  # compiles
            compare(Path(scratch), 300, 6, classes, None)
        rows = [compare(Path(scratch), *shape) for shape in SHAPES]
    header = ("Rows", "Features", "Classes", "Seconds", "Methods", "Splits", "Over the limit")
    return table(header, rows)
