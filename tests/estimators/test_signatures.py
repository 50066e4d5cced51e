"""Odd types of input reach compiled code in a listed form; conftest.py checks each test for it."""

import os
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from commands import ROOT
from oracles import blobs
from scipy import sparse
from sklearn.base import clone

import l01bench
from l01bench.methods.builtin import METHODS
from l01bench.methods.factory import Factory

pytestmark = pytest.mark.filterwarnings("ignore")
MODELS = {
    **{name: Factory(m.estimator).build(m.params) for name, m in METHODS.items() if name[0] != "L"},
    **{
        f"{name}-{kernel}-{solver}": getattr(l01bench, name)(kernel=kernel, solver=solver)
        for name, kernel, solver in product(
            ("SVC", "SVR", "OneClassSVM"), ("linear", "laplacian"), ("sssnal", "sssnal-paper")
        )
    },
    "zero-one": l01bench.ZeroOneSVC(),
}


def frozen(X):
    X = np.asfortranarray(X)
    X.flags.writeable = False
    return X


@pytest.mark.parametrize("name", [n for n in MODELS if not n.startswith(("boosting", "logistic"))])
def test_odd_inputs(name):
    X, y = blobs(40, 4, gap=3.0)
    wide = sparse.csr_array(np.hstack([X, np.zeros((40, 60))]).astype(np.float32))
    numbers = {k: v for k, v in MODELS[name].get_params().items() if type(v) in (int, float)}
    odd = {k: np.int32(v) if v == int(v) else np.float32(v) for k, v in numbers.items()}
    for rows, params in ((frozen(X), odd), (wide[:, :20], {}), (X.round().astype(int), {})):
        model = clone(MODELS[name]).set_params(**params).fit(rows, frozen(y))
        assert len(model.predict(rows)) == 40 and len(model.predict(rows[:1])) == 1


@pytest.mark.slow
def test_compiling_only_the_surfaces_is_enough_for_iris(tmp_path):
    program = (
        "from l01bench import run_experiment; from l01bench.numerics.compiling import requested\n"
        "from l01bench.estimators.signatures import SURFACES\n"
        "run_experiment('iris', overrides={'protocol.repeats': 1}, debug=True)\n"
        "listed = {(call[0].__wrapped__, call[1:]) for (call,) in SURFACES}\n"
        "assert len(requested) > 10 and set(requested) <= listed, set(requested) - listed"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=environment, check=True)
