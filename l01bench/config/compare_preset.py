"""The config that compares the main methods on a user's data."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
import yaml

from l01bench.config.compare_costs import TUNING_FOLDS, Shape
from l01bench.config.schema import CONFIG_VERSION
from l01bench.config.settings import groups_of_each_class
from l01bench.data.dataset import Dataset
from l01bench.methods.builtin import SEARCH

TRAIN_RATE = 0.8
RARE_BELOW = 0.25
"""A class is rare if it has less than this share of the largest class's rows."""
# Seconds of one core over all the splits, up to 5,000 rows and 100 features, and ten times as many
# for 500,000 rows.
# No shape brings all the methods near these at once, so two cores finish within a minute.
_SECONDS_FOR_BOOSTING = 22.0
_SECONDS_FOR_EACH_OTHER = 18.0
_LIMIT_FOR_CLASSES, _LIMIT_FOR_AMOUNTS = 20, 40
"""Seconds for one split."""
_MOST_SURFACE_FEATURES = 30
_MOST_DENSE_CELLS = 50_000_000
_FULL_BOOSTING, _LEAST_BOOSTING = 100, 15
_LEAST_TUNING_ROWS, _MOST_FOR_CLASSES, _MOST_FOR_AMOUNTS = 2000, 10_000, 5000
"""Between the least and the most, tuning takes a tenth of the rows. An SVR has more to tune."""
_MOST_FOR_EXACT_SVC, _MOST_FOR_EXACT_SVR = 20_000, 8000
_LANDMARKS = 1000
ON_REQUEST = "ramp", "splitting"
"""These were never clearly ahead of the best of the others, even with wrong labels."""


class Candidate(NamedTuple):
    method: dict[str, Any]
    seconds: float = 0.0
    """For one split. 0 is for a method that always runs."""


def comparison_config(
    name: str, source: dict[str, Any], title: str, data: Dataset, wanted: Collection[str] = ()
) -> dict[str, Any]:
    """The config's values, whose notes say what was chosen. The `wanted` methods all stay in."""
    notes: list[str] = []
    if data.is_regression:
        counts, has_rare = np.array([len(data.y)]), False
    else:
        source, counts = _with_classes_that_split(source, data, notes)
        has_rare = bool(counts.min() < RARE_BELOW * counts.max())
    metric = "rmse" if data.is_regression else "balanced_pct" if has_rare else "mean_pct"
    if has_rare:
        notes.append(
            f"The smallest class is {counts.min() / counts.sum():.1%} of the rows, so all classes "
            "get equal weight, and methods are tuned and ranked on balanced accuracy."
        )

    rows, features = int(counts.sum()), data.X.shape[1]
    most = _MOST_FOR_AMOUNTS if data.is_regression else _MOST_FOR_CLASSES
    tuning_rows = int(np.clip(round(rows / 10, -3), _LEAST_TUNING_ROWS, most))
    shape = Shape(TRAIN_RATE * rows, features, max(2, len(counts)), tuning_rows)
    # A method with no class weights sees the rare classes' rows many times over.
    repeated = shape._replace(copies=len(counts) * counts.max() / rows if has_rare else 1)
    length, width = max(1, rows / 5000), max(1, features / 100)
    growth = length**0.5 * width
    is_slow = 10 * shape.boosting() > _SECONDS_FOR_BOOSTING or (data.is_regression and rows > 2000)
    repeats = 3 if rows > 5000 else 5 if is_slow else 10

    boosting = _boosting(shape, has_rare, growth * _SECONDS_FOR_BOOSTING / repeats, notes)
    if data.is_regression:
        candidates = _regressors(shape, boosting, notes)
        baseline = {"name": "mean", "about": "always answers the mean"}
    else:
        candidates = _classifiers(repeated, counts, boosting, notes)
        baseline = {"name": "majority", "about": "always answers the largest class"}
    methods, slow = list[dict[str, Any]](), []
    for method, seconds in candidates:
        if method["name"] in ON_REQUEST and method["name"] not in wanted:
            continue
        if seconds * repeats <= growth * _SECONDS_FOR_EACH_OTHER or method["name"] in wanted:
            methods.append(method | ({"balance": True} if has_rare else {}))
        else:
            slow.append(method["name"])
    if slow:
        notes.append(f"Left out as too slow on data of this shape: {', '.join(slow)}.")
    methods.append(baseline)
    limit = _LIMIT_FOR_AMOUNTS if data.is_regression else _LIMIT_FOR_CLASSES
    return {
        "version": CONFIG_VERSION,
        "name": name,
        "data": source,
        "scale": "symmetric" if isinstance(data.X, np.ndarray) else "max-abs",
        "protocol": {"kind": "holdout", "train_rates": [TRAIN_RATE], "repeats": repeats, "seed": 0},
        "tuning": {"folds": TUNING_FOLDS, "max_rows": tuning_rows, "metric": metric},
        "rank_by": metric,
        "time_limit": round(limit * width * min(length**2, 10 * length**0.5)),
        "methods": [method | {"may_time_out": [title]} for method in methods],
        "notes": notes,
    }


def _with_classes_that_split(
    source: dict[str, Any], data: Dataset, notes: list[str]
) -> tuple[dict[str, Any], np.ndarray]:
    """The data's keys, and the rows of each class that is kept."""
    classes, counts = np.unique(data.y, return_counts=True)
    splits = groups_of_each_class(data) > 1
    if splits.all() or splits.sum() < 2:
        return source, counts
    single = ", ".join(map(str, classes[~splits].tolist()))
    unit = "row" if data.groups is None else "group"
    notes.append(f"Left out: classes with one {unit}, which cannot be split ({single}).")
    return {"classes": classes[splits].tolist()} | source, counts[splits]


def _candidate(name: str, about: str, seconds: float = 0.0, **keys: Any) -> Candidate:
    return Candidate({"name": name, "about": about, **keys}, seconds)


def _rbf(name: str, about: str, is_large: bool, notes: list[str], *more: str) -> Candidate:
    tune = dict.fromkeys(("gamma", "C", *more), SEARCH)
    if not is_large:
        return _candidate(name, about, tune=tune)
    notes.append(f"To save time, {name} has {_LANDMARKS:,} landmarks; more may do better.")
    return _candidate(name, about, params={"landmarks": _LANDMARKS}, tune=tune)


def _regressors(shape: Shape, boosting: Candidate, notes: list[str]) -> list[Candidate]:
    is_large = shape.rows > _MOST_FOR_EXACT_SVR
    return [
        _candidate("svr-linear", "SVR with a flat fit", tune={"C": SEARCH, "epsilon": SEARCH}),
        _rbf("svr-rbf", "SVR with a freely curved fit", is_large, notes, "epsilon"),
        _candidate("ridge", "ridge regression", tune={"alpha": [0.001, 0.01, 0.1, 1, 10, 100]}),
        boosting._replace(method=boosting.method | {"use": "boosting-regressor"}),
    ]


def _classifiers(
    shape: Shape, counts: np.ndarray, boosting: Candidate, notes: list[str]
) -> list[Candidate]:
    # Splitting cycles when rho times a fit's rows is below about 4, and slows in proportion above.
    # The smallest fit is a tuning fold, with about half the rows of the two smallest classes.
    # rho stays at or below its default, or one tiny class would slow every larger pair.
    pair = 2 * counts.max() if shape.copies > 1 else np.sort(counts)[:2].sum()
    rho = round(10 / max(200, min(int(pair), 1250)), 4)
    is_narrow = shape.features <= _MOST_SURFACE_FEATURES
    is_small = shape.rows * shape.features <= _MOST_DENSE_CELLS
    return [
        _candidate("svm-linear", "SVM with a flat boundary", tune={"C": [0.1, 1, 10]}),
        _rbf(
            "svm-rbf", "SVM with a freely curved boundary", shape.rows > _MOST_FOR_EXACT_SVC, notes
        ),
        _candidate(
            "sqssvm",
            "SVM with a quadratic boundary",
            shape.quadratic() if is_narrow else np.inf,
            tune={"C": [100, 1000, 10000]},
        ),
        _candidate(
            "newton",
            "SVM with a quadratic boundary, counting each mistake the same",
            shape.newton() if is_narrow else np.inf,
            tune={"C": [100, 1000, 10000]},
        ),
        _candidate(
            "ramp",
            "SVM with a flat boundary, capping what an outlier costs",
            shape.ramp() if is_small else np.inf,
            use="dca",
            tune={"c": [0.1, 1, 10]},
        ),
        # The paper's random starts and a tight tolerance take 10 to 100 times the steps. The
        # objective is the same to four digits, or lower, from zero.
        _candidate(
            "splitting",
            "SVM with a freely curved boundary, easing what an outlier costs",
            shape.splitting(),
            params={"start": "zero", "tol": 1e-3, "max_iter": 1000, "rho": rho},
            tune={"lam": [0.0001, 0.001, 0.01]},
        ),
        _candidate("logistic", "logistic regression", tune={"C": [0.1, 1, 10, 100]}),
        boosting,
    ]


def _boosting(shape: Shape, has_rare: bool, seconds: float, notes: list[str]) -> Candidate:
    """scikit-learn's defaults where there is time, and the trees' size tuned if there is more."""
    about = "gradient-boosted trees"
    params: dict[str, Any] = {"min_samples_leaf": int(np.clip(shape.rows // 20, 1, 20))}
    if shape.rows * shape.features > _MOST_DENSE_CELLS:
        return _candidate("boosting", about, np.inf)
    # A small sample would choose trees that are too small for all the rows.
    is_like_sample = shape.rows <= 10 * shape.tuning_rows
    if shape.boosting(tuned=True) <= seconds and (is_like_sample or has_rare):
        return _candidate("boosting", about, params=params, tune={"max_leaf_nodes": [4, 31]})
    if has_rare or shape.boosting() > seconds:
        params["max_leaf_nodes"] = 8  # larger trees learn a small class by heart
    if shape.boosting() > seconds:
        # Small trees and coarse bins take a third of the time. Fewer rounds take longer steps.
        rounds = int(np.clip(300 * seconds / shape.boosting(), _LEAST_BOOSTING, _FULL_BOOSTING))
        rate = round(min(0.3, 10 / rounds), 2)
        params |= {
            "max_bins": 31,
            "max_iter": rounds,
            "learning_rate": rate,
            "l2_regularization": 5,
        }
        notes.append(
            f"To save time, boosting has {rounds} rounds of small trees; more may do better."
        )
    return _candidate("boosting", about, params=params)


class _Dumper(yaml.SafeDumper):
    """Quotes all text that is not a plain word, since 1e3 is text to PyYAML and a number to us."""

    def represent_str(self, data: str) -> yaml.ScalarNode:
        plain = data[:1].isalpha() and data.replace("-", "_").isidentifier()
        plain = plain and data.lower() not in ("true", "false", "null")
        return self.represent_scalar("tag:yaml.org,2002:str", data, style=None if plain else '"')


_Dumper.add_representer(str, _Dumper.represent_str)


def as_yaml(config: dict[str, Any]) -> str:
    text = yaml.dump(
        config,
        Dumper=_Dumper,
        sort_keys=False,
        default_flow_style=None,
        width=100,
        allow_unicode=True,
    )
    return "# Written by `l01bench compare`. Edit it, and pass it to `l01bench run`.\n" + text
