"""Record what the installed release offers and stores, for the tests beside this file.

Run it once for each release, at the release's commit: `python tests/released/record.py [VERSION]`.
A recording is never made again, since it stands for files that users already have.
"""

import inspect
import json
import pickle
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import click
import numpy as np
from scipy import sparse
from sklearn.base import is_regressor

import l01bench
from l01bench.cli import cli

ROOT = Path(l01bench.__file__).parent.parent
CONFIG = """\
version: 1
name: small
data:
  - {name: iris, classes: [versicolor, virginica]}
  - {generate: circle, rows: 60}
protocol: {kind: holdout, train_rates: [0.2], repeats: 3, seed: 0}
methods:
  - {name: newton, tune: {C: [100, 1000]}}
  - {name: sqssvm, params: {C: 1000}}
  - {name: sssnal, params: {C: 10}}
  - svm-poly
tables:
  - {id: III, metrics: [min_pct, mean_pct, var, cpu_s, converged_pct], beside: [mean_pct]}
paper:
  id: li-song-newton
  repeats: 50
  claims:
    - {text: Newton is the most accurate, method: newton, metric: mean_pct, relation: higher}
"""
JOINED = """\
extends: iris
add_methods:
  - {name: mine, estimator: "mine.py:Mine", tune: {shrink: [0, 0.5]}}
"""
MINE = """\
import numpy as np


class Mine:
    def __init__(self, shrink=0.0):
        self.shrink = shrink

    def fit(self, X, y):
        self.classes_ = np.unique(y)
        means = np.array([X[y == label].mean(axis=0) for label in self.classes_])
        self.means_ = means + self.shrink * (X.mean(axis=0) - means)
        return self

    def predict(self, X):
        return self.classes_[((X[:, None] - self.means_) ** 2).sum(axis=2).argmin(axis=1)]
"""
COMMANDS = (
    "run small.yaml",
    "run joined.yaml",
    "compare made-up-plants.csv --set protocol.repeats=2",
    "compare made-up-trays.csv --set protocol.repeats=2",
    "predict runs/compare-made-up-trays made-up-new-trays.csv --output predicted-trays.csv",
)
OUTPUTS = "predict", "decision_function", "predict_proba"
VARIANTS = {
    "SVC": [
        {"kernel": "linear"},
        {"kernel": "poly"},
        {"kernel": "precomputed"},
        {"probability": True},
    ],
    "SVR": [{"kernel": "linear"}],
    "SVCCV": [{"kernel": "linear"}, {"kernel": "precomputed"}, {"probability": True}],
    "SVRCV": [{"kernel": "linear"}, {"epsilon": 0.3, "search": "full", "Cs": 3, "gammas": 3}],
    "QuadraticSurfaceSVC": [{"loss": "hinge"}, {"solver": "admm", "start": "zero"}],
    "ZeroOneSVC": [{"kernel": "linear"}],
    "LibSVC": [{"kernel": "linear"}],
    "SplittingSVC": [{"kernel": "laplacian", "loss": "ramp", "max_iter": 200}],
}


def record_runs(folder):
    for name, text in {"small.yaml": CONFIG, "joined.yaml": JOINED, "mine.py": MINE}.items():
        (folder / name).write_text(text)
    for table in ROOT.glob("examples/*.csv"):
        shutil.copy(table, folder)
    for command in COMMANDS:
        subprocess.run([sys.executable, "-m", "l01bench", *command.split()], cwd=folder, check=True)
    (folder / "runs").rename(folder / "stored")
    for lock in folder.glob("stored/*/.lock"):
        lock.unlink()


def fitted_cases(name):
    """Fitted models, each with the rows that it was fitted to."""
    X = np.random.default_rng(0).standard_normal((24, 3)).round(2)
    X[X < -0.3] = 0
    score = X[:, 0] - X[:, 1] ** 2
    two, three = np.where(score > 0, "yes", "no"), np.digitize(score, [-0.2, 0.2])
    wide = sparse.csr_matrix(np.hstack([X, np.zeros((24, 20))]))
    cases = [({}, X, two), ({}, X, three), ({}, wide, two)]
    for options in VARIANTS.get(name, []):
        is_gram = options.get("kernel") == "precomputed"
        cases += [(options, X @ X.T if is_gram else X, two)]
        cases += [(options, wide, three)] * (options.get("kernel") == "linear")
    for options, rows, y in cases:
        model = getattr(l01bench, name)(**options)
        yield model.fit(rows, score if is_regressor(model) else y), rows


def record_pickles(folder):
    (folder / "pickles").mkdir()
    for name in (name for name in l01bench.__all__ if hasattr(getattr(l01bench, name), "fit")):
        cases = []
        for model, X in fitted_cases(name):
            methods = [method for method in OUTPUTS if hasattr(model, method)]
            fitted = [a for a in dir(model) if re.fullmatch(r"[^_].*_", a) and hasattr(model, a)]
            outputs = {method: getattr(model, method)(X) for method in methods}
            cases.append({"model": model, "X": X, "outputs": outputs, "attributes": fitted})
        (folder / f"pickles/{name}.pickle").write_bytes(pickle.dumps(cases, protocol=4))


def flags_of(command, words=()):
    if isinstance(command, click.Group):
        for name, inner in command.commands.items():
            yield from flags_of(inner, (*words, name))
    options = [parameter for parameter in command.params if isinstance(parameter, click.Option)]
    yield " ".join(words), [flag for o in options for flag in (*o.opts, *o.secondary_opts)]


def parameters_of(function):
    return [
        [name, parameter.kind.name, repr(parameter.default)]
        for name, parameter in inspect.signature(function).parameters.items()
    ]


def interface():
    """The names on offer. These imports are of internal modules, and follow them when they move."""
    from l01bench.config.extends import bundled_configs
    from l01bench.config.metrics import METRICS
    from l01bench.config.schema import Config
    from l01bench.data.catalogue.entries import catalogue
    from l01bench.data.generators import GENERATORS
    from l01bench.data.readers import READ_OPTIONS
    from l01bench.methods.builtin import METHODS

    schema = Config.model_json_schema()
    return {
        "signatures": {name: parameters_of(getattr(l01bench, name)) for name in l01bench.__all__},
        "methods": {name: [m.estimator, m.params] for name, m in METHODS.items()},
        "names": {
            **{f"flags of l01bench {command}".strip(): flags for command, flags in flags_of(cli)},
            **{
                f"keys of {section}": list(described["properties"])
                for section, described in {"Config": schema, **schema["$defs"]}.items()
            },
            **{
                f"values of {section}.{key}": about["enum"]
                for section, described in {"Config": schema, **schema["$defs"]}.items()
                for key, about in described["properties"].items()
                if "enum" in about
            },
            "metrics": list(METRICS),
            "reader options": list(READ_OPTIONS),
            "data sets": list(catalogue()),
            "generators": list(GENERATORS),
            "experiments": list(bundled_configs()),
        },
    }


def examples():
    text = "".join(page.read_text() for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*"))])
    return {kind: re.findall(f"```{kind}\n(.*?)```", text, re.S) for kind in ("python", "yaml")}


def as_json(values):
    """One entry a line."""
    sections = (
        f"{json.dumps(section)}: {{\n"
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for section, entries in values.items()
    )
    return "{" + ",\n".join(sections) + "}\n"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    release = Path(__file__).parent / (sys.argv[1:] or [l01bench.__version__])[0]
    release.mkdir()
    record_runs(release)
    record_pickles(release)
    shutil.copytree(ROOT / "configs", release / "configs")
    (release / "interface.json").write_text(as_json(interface() | {"examples": examples()}))
