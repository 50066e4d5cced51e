"""SVMs with 0/1, ramp and hinge losses, and the experiments of five papers on them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from l01bench.forking import no_fork
from l01bench.system.garbage import no_collection

if TYPE_CHECKING:
    from l01bench.data.readers import read_dataset
    from l01bench.estimators.baselines import (
        KernelRampSVC,
        LeastSquaresSVC,
        PinballSVC,
        RobustSquaredHingeSVC,
    )
    from l01bench.estimators.cv import SVCCV, SVRCV
    from l01bench.estimators.libsvm import LibSVC
    from l01bench.estimators.minimax import QuadraticMPM
    from l01bench.estimators.nu import NuSVC, NuSVR
    from l01bench.estimators.one_class import OneClassSVM
    from l01bench.estimators.ramp import RampSVC
    from l01bench.estimators.splitting import SplittingSVC
    from l01bench.estimators.surface import QuadraticSurfaceSVC
    from l01bench.estimators.svc import SVC
    from l01bench.estimators.svr import SVR
    from l01bench.estimators.zero_one import ZeroOneSVC
    from l01bench.history import History
    from l01bench.model.storing import load_model
    from l01bench.notebook import Run, load_run, run_experiment

__version__ = "0.4.0"

# Imported on first use, so that the command line starts without loading numpy.
_HOMES = {
    "QuadraticSurfaceSVC": "l01bench.estimators.surface",
    "SVC": "l01bench.estimators.svc",
    "SVR": "l01bench.estimators.svr",
    "SVCCV": "l01bench.estimators.cv",
    "SVRCV": "l01bench.estimators.cv",
    "NuSVC": "l01bench.estimators.nu",
    "NuSVR": "l01bench.estimators.nu",
    "OneClassSVM": "l01bench.estimators.one_class",
    "ZeroOneSVC": "l01bench.estimators.zero_one",
    "RampSVC": "l01bench.estimators.ramp",
    "SplittingSVC": "l01bench.estimators.splitting",
    "LibSVC": "l01bench.estimators.libsvm",
    "PinballSVC": "l01bench.estimators.baselines",
    "LeastSquaresSVC": "l01bench.estimators.baselines",
    "KernelRampSVC": "l01bench.estimators.baselines",
    "RobustSquaredHingeSVC": "l01bench.estimators.baselines",
    "QuadraticMPM": "l01bench.estimators.minimax",
    "read_dataset": "l01bench.data.readers",
    "History": "l01bench.history",
    "load_model": "l01bench.model.storing",
    "Run": "l01bench.notebook",
    "load_run": "l01bench.notebook",
    "run_experiment": "l01bench.notebook",
}
__all__ = [
    "SVC",
    "SVCCV",
    "SVR",
    "SVRCV",
    "History",
    "KernelRampSVC",
    "LeastSquaresSVC",
    "LibSVC",
    "NuSVC",
    "NuSVR",
    "OneClassSVM",
    "PinballSVC",
    "QuadraticMPM",
    "QuadraticSurfaceSVC",
    "RampSVC",
    "RobustSquaredHingeSVC",
    "Run",
    "SplittingSVC",
    "ZeroOneSVC",
    "load_model",
    "load_run",
    "read_dataset",
    "run_experiment",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def __getattr__(name: str) -> Any:
    if name == "svm":
        return import_module("l01bench.svm")
    if name not in _HOMES:
        raise AttributeError(f"module 'l01bench' has no attribute {name!r}")
    with no_fork, no_collection():
        globals()[name] = found = getattr(import_module(_HOMES[name]), name)
    return found
