"""A user's methods on a Dask cluster whose workers cannot see the user's folder."""

import json
import sys

import pytest
from commands import finish, start, table, trials, wait_until, write_csv

FILES = {
    "mine.py": """
from pathlib import Path
from sklearn.linear_model import RidgeClassifier

class Mine(RidgeClassifier):
    def fit(self, X, y):
        from lib.tools import shrunk
        self.alpha = shrunk(self.alpha) * float(Path(__file__).with_name("factor.txt").read_text())
        return super().fit(X, y)

class Broken(Mine):
    def fit(self, X, y):
        return 1 / 0
""",
    "lib/tools.py": "def shrunk(value):\n    return value / 2\n",
    "factor.txt": "3",
    "wrap.sh": f'#!/bin/sh\nexec "{sys.executable}" nearest.py "$@"\n',
    "nearest.py": """
import sys
from distance import between
train, test = ([[*map(float, line.split(","))] for line in open(name)] for name in sys.argv[1:3])
for row in test:
    print(min(train, key=lambda other: between(row[1:], other[1:]))[0])
""",
    "distance.py": "from math import dist as between\n",
}
METHODS = [
    {"name": "own", "estimator": "mine.py:Mine", "files": "factor.txt", "tune": {"alpha": [1, 99]}},
    {"name": "dotted", "estimator": "mine:Mine", "files": "factor.txt"},
    {"name": "broken", "estimator": "mine.py:Broken"},
    {
        "name": "script",
        "command": {"format": "csv", "fit": "true", "predict": "./wrap.sh {train} {test}"},
    },
    {"name": "slow", "command": {"fit": "sleep 600", "predict": "true"}, "time_limit": 0.5},
]


@pytest.mark.skipif(sys.platform == "win32", reason="needs sh, and moves a folder that is in use")
@pytest.mark.slow
def test_estimators_and_commands_travel_with_their_files(tmp_path, cluster):
    home = tmp_path / "home"
    config = {"data": {"path": "rows.csv"}, "protocol": {"repeats": 2}, "methods": METHODS}
    for name, text in (FILES | {"c.yaml": json.dumps(config)}).items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    (home / "wrap.sh").chmod(0o755)
    write_csv(home / "rows.csv")
    local, remote = tmp_path / "local/c", tmp_path / "remote/c"
    finish(start("run", "c.yaml", "--out", local.parent, folder=home), 1)

    options = "--out", remote.parent, "--scheduler", cluster.address
    process = start("run", "c.yaml", *options, folder=home)
    wait_until((remote / "trials.jsonl").exists)
    home.rename(tmp_path / "out of sight")
    cluster.add_worker()
    assert "mine.py, line 13 (return 1 / 0)" in finish(process, 1)
    assert {row["method"]: row["status"] for row in trials(remote)} == {
        "own": "ok", "dotted": "ok", "broken": "error", "script": "ok", "slow": "timeout",
    }  # fmt: skip
    assert table(remote) == table(local)
    assert min(row.get("test_accuracy", 1) for row in trials(remote)) > 0.7
