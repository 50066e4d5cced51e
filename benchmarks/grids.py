"""Wu, Yang and Ye's whole grids on one fold of bupa: the search beside a cold fit at each point."""

import warnings
from itertools import product
from time import process_time
from typing import Any

import numpy as np
from sklearn.model_selection import StratifiedKFold
from threadpoolctl import threadpool_limits

from benchmarks.measuring import scaled, table
from l01bench.config.load import load_experiment
from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import Method
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold, Folds
from l01bench.estimators.tuning.search import Search
from l01bench.resources import bundled

CONFIGS = bundled("configs")


class _Cold:
    """Hides a model from the search."""

    def __init__(self, model: Any) -> None:
        self.fit, self.predict = model.fit, model.predict


def _accuracy(fit: Fit, fold: Fold) -> float:
    answers = fit.answers() if fit.answers else fit.model().predict(fold.X_held)
    return float(np.mean(answers == fold.y_held))


def _scores(method: Method, is_cold: bool, step: int = 1) -> tuple[float, dict[Any, Any]]:
    (X, y), (factory, implied) = scaled("bupa", "symmetric"), resolve(method, CONFIGS)
    split = next(StratifiedKFold(10, shuffle=True, random_state=0).split(X, y))
    names = sorted(method.tune, key=lambda name: (name not in ("gamma", "coef0"), name == "C"))

    def build(params: dict[str, Any]) -> Any:
        model = factory.build(implied | method.params | params)
        return _Cold(model) if is_cold else model

    search = Search(
        Folds(X, y, [split]), lambda place: dict(zip(names, place, strict=True)), build, _accuracy
    )
    began = process_time()
    search.run([(0, list(product(*(method.tune[name][::step] for name in names))))])
    return process_time() - began, search.scores


def run() -> str:
    warnings.simplefilter("ignore")
    rows, methods = [], load_experiment(CONFIGS / "wu-admm" / "wu-benchmarks.yaml").config.methods
    with threadpool_limits(1):
        for method in (method for method in methods if method.tune):
            for is_cold in (False, True):
                _scores(method, is_cold, step=7)  # compiles
            (shared, found), (cold, plain) = _scores(method, False), _scores(method, True)
            unlike = sum(found[place] != plain[place] for place in plain)
            times = f"{shared:.3g}", f"{cold:.3g}", f"{cold / shared:.1f}×"
            rows.append([method.name, f"{len(plain):,}", *times, unlike])
            print(*rows[-1], sep=" | ", flush=True)
    header = ["Method", "Points", "Search, s", "Cold fits, s", "Lead", "Scores that differ"]
    return table(header, rows)
