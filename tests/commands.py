"""Running the real command in a process of its own, and reading what it wrote."""

import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
from oracles import blobs

ROOT = Path(__file__).parent.parent


def write_csv(name, labels=("yes", "no"), rows=60):
    X, y = blobs(rows, 2, gap=2.0)
    with open(name, "w", newline="") as file:
        lines = [
            (*x.round(3), "abc"[k % 3], labels[int(s < 0)])
            for k, (x, s) in enumerate(zip(X, y, strict=True))
        ]
        csv.writer(file).writerows([("u", "v", "site", "outcome"), *lines])


def start(*arguments, folder, env=None, **options):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "L01BENCH_OFFLINE": "1"} | (env or {})
    return subprocess.Popen(
        [sys.executable, "-m", "l01bench", *map(str, arguments)], cwd=folder, env=environment,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options,
    )  # fmt: skip


def finish(process, status=0):
    output = process.communicate(timeout=400)[0]
    assert process.returncode == status and "Traceback" not in output, output
    return output


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def all_gone(processes):
    def gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(gone, processes))


def stored_trials(folder):
    path = Path(folder) / "trials.jsonl"
    return path.read_bytes().count(b"\n") if path.exists() else 0


def trials(folder):
    return [json.loads(line) for line in (Path(folder) / "trials.jsonl").read_text().splitlines()]


def table(folder):
    """The rows of table.csv, times aside."""
    with (Path(folder) / "table.csv").open(newline="") as file:
        return [row for row in csv.DictReader(file) if not row["metric"].endswith("_s")]
