"""SVCCV beside liquidSVM and GridSearchCV, on LIBSVM's grid with five folds and one thread."""

import os
import sysconfig
import warnings
from itertools import product
from time import process_time
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from sklearn import svm
from sklearn.model_selection import GridSearchCV, StratifiedKFold, train_test_split
from threadpoolctl import threadpool_limits

from benchmarks.everyday_data import data
from benchmarks.measuring import own_process, scaled, table
from l01bench import SVCCV
from l01bench.numerics.rows import Matrix

CS, GAMMAS = 2.0 ** np.arange(-5, 16, 2), 2.0 ** np.arange(-15, 4, 2)
SETS = {
    "wdbc": None, "pima": None, "vowel": None, "yeast": None, "digits": None, "segment": None,
    "a2a": None, "Rotten Tomatoes": 1500, "MNIST": 2000, "spambase": None, "w3a": None,
    "magic": 4000, "satimage": None, "letter": 10_000,
}  # fmt: skip
"""With the most rows to train on."""
_SPARSE = "a2a", "w3a"
_LARGEST_LEAD = 100
"""GridSearchCV is stopped once it is this far behind."""


class Rows(NamedTuple):
    X: Matrix
    X_test: Matrix
    y: np.ndarray
    y_test: np.ndarray


class Tuned(NamedTuple):
    seconds: float
    accuracy: float
    params: Any = None

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {100 * self.accuracy:.1f}%"


def rows_of(name: str) -> Rows:
    X, y = scaled(name, "none") if name in _SPARSE else data(name)
    X, y = sparse.csr_matrix(X) if name in _SPARSE else X, np.unique(y, return_inverse=True)[1]
    rows, most = Rows(*train_test_split(X, y, test_size=0.2, random_state=0)), SETS[name]
    return rows._replace(X=rows.X[:most], y=rows.y[:most])


def ours(rows: Rows, search: str) -> Tuned:
    began = process_time()
    model = SVCCV(CS, GAMMAS, search=search).fit(rows.X, rows.y)
    seconds = process_time() - began
    assert model.residual_ < 1e-6
    return Tuned(seconds, model.score(rows.X_test, rows.y_test), model.best_params_)


def liquid(rows: Rows) -> Tuned:
    """It takes only dense rows, so it is spared the columns that are empty."""
    os.environ["OMP_NUM_THREADS"] = "1"
    sysconfig.get_config_vars()["SO"] = sysconfig.get_config_var("EXT_SUFFIX")
    from liquidSVM import mcSVM

    X, X_test = rows.X, rows.X_test
    if sparse.issparse(X):
        used = np.unique(X.indices)
        X, X_test = X[:, used].toarray(), X_test[:, used].toarray()
    began = process_time()
    model = mcSVM(X, rows.y.astype(float), threads=1, grid_choice=-1)
    seconds, answers = process_time() - began, model.predict(X_test)
    return Tuned(seconds, float(np.mean(answers.reshape(len(X_test), -1)[:, 0] == rows.y_test)))


def scikit_learn(rows: Rows, limit: float, best: dict[str, float]) -> Tuned:
    """Five times the time of one fold. Its accuracy is at the point that the full search picks."""
    first, began = [next(StratifiedKFold(5).split(rows.X, rows.y))], process_time()
    for gamma, Cs in product(GAMMAS, np.array_split(CS, 3)):
        grid = {"C": Cs, "gamma": [gamma]}
        GridSearchCV(svm.SVC(), grid, cv=first, refit=False).fit(rows.X, rows.y)
        if (seconds := 5 * (process_time() - began)) > limit:
            break
    return Tuned(seconds, svm.SVC(**best).fit(rows.X, rows.y).score(rows.X_test, rows.y_test))


def run() -> str:
    warnings.simplefilter("ignore")
    lines, leads, losses = [], [], []
    with threadpool_limits(1), own_process() as process:
        for name in SETS:
            rows = rows_of(name)
            quick = ours(rows, "auto")
            quick = min(quick, ours(rows, "auto")) if quick.seconds < 30 else quick
            peer, full = process.submit(liquid, rows).result(), ours(rows, "full")
            limit = _LARGEST_LEAD * quick.seconds
            plain = scikit_learn(rows, limit, full.params)
            over = "over " * (plain.seconds > limit)
            leads.append((peer.seconds / quick.seconds, min(plain.seconds, limit) / quick.seconds))
            losses.append(100 * (quick.accuracy - full.accuracy))
            shape = "{:,} × {:,}".format(*rows.X.shape) + ", sparse" * sparse.issparse(rows.X)
            lines.append([
                name, shape, len(np.unique(rows.y)), quick, full, peer, f"{leads[-1][0]:.1f}×",
                f"{over}{plain}", f"{over}{leads[-1][1]:.0f}×",
            ])  # fmt: skip
            print(*lines[-1], sep=" | ", flush=True)
    (median, plain_median), least = np.median(leads, axis=0), np.min(leads, axis=0)[0]
    at_least = "over " * bool(plain_median > 0.999 * _LARGEST_LEAD)
    summary = (
        f"The median lead is {median:.1f}× over liquidSVM, and the least is {least:.1f}×. Over "
        f"GridSearchCV it is {at_least}{plain_median:.0f}×. On average, test accuracy differs from "
        f"the full search's by {np.mean(losses):+.2f} points.\n\n"
    )
    header = ["Data", "Training rows", "Classes", "`SVCCV`", '`search="full"`', "liquidSVM", "Lead"]
    return summary + table([*header, "GridSearchCV", "Lead"], lines)
