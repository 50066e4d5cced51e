"""The method registry: the estimator and parameters that each name stands for."""

from dataclasses import dataclass, field
from typing import Any

SEARCH = "search"
"""In `tune`, it stands for the values that `SVCCV` or `SVRCV` would try."""
_SEARCHABLE = {"SVC": ("C", "gamma"), "SVR": ("C", "gamma", "epsilon")}


def searched(target: str, grid: dict[str, list[Any]]) -> list[str]:
    """The parameters of this estimator that the grid leaves to our search."""
    module, _, kind = target.partition(":")
    names = _SEARCHABLE.get(kind, ()) if module.partition(".")[0] == "l01bench" else ()
    return [name for name in names if grid.get(name) == [SEARCH]]


@dataclass(frozen=True)
class Registered:
    estimator: str
    summary: str
    params: dict[str, Any] = field(default_factory=dict)


def _method(estimator: str, summary: str, **params: Any) -> Registered:
    return Registered(f"l01bench.estimators.{estimator}", summary, params)


_SURFACE = "surface:QuadraticSurfaceSVC"
_ZERO_ONE = "zero_one:ZeroOneSVC"
_RAMP = "ramp:RampSVC"
_SPLITTING = "splitting:SplittingSVC"
_QUADRATIC_KERNEL: dict[str, Any] = {"kernel": "poly", "degree": 2, "gamma": 1.0, "coef0": 1.0}
_ADMM_FROM_ZERO = {"solver": "admm", "start": "zero"}


def _with_each_kernel(
    name: str, estimator: str, summary: str, **params: Any
) -> dict[str, Registered]:
    kernels: dict[str, Any] = {kernel: {"kernel": kernel} for kernel in ("linear", "rbf")}
    kernels["poly"] = _QUADRATIC_KERNEL
    return {
        f"{name}-{kernel}": _method(estimator, summary.format(kernel), **options, **params)
        for kernel, options in kernels.items()
    }


METHODS: dict[str, Registered] = {
    "newton": _method(_SURFACE, "Quadratic surface, 0/1 loss: Newton from the continuation start"),
    "newton-hinge": _method(_SURFACE, "The same from the hinge solution", start="hinge", tau=0.99),
    "newton-zero": _method(_SURFACE, "The same from zero", start="zero"),
    "newton-search": _method(_SURFACE, "newton, then a search with 50 restarts", restarts=50),
    "exact": _method(_SURFACE, "Quadratic surface, 0/1 loss: branch and bound", solver="exact"),
    "admm": _method(_SURFACE, "Quadratic surface, 0/1 loss: ADMM from zero", **_ADMM_FROM_ZERO),
    "sqssvm": _method(_SURFACE, "Quadratic surface, hinge loss: our solver", loss="hinge"),
    "sqssvm-libsvm": _method(_SURFACE, "The same by LIBSVM", loss="hinge", solver="libsvm"),
    "svm-poly": _method("libsvm:LibSVC", "C-SVC, polynomial kernel: LIBSVM", **_QUADRATIC_KERNEL),
    "sssnal": _method("svc:SVC", "C-SVC: our solver, which picks SMO, working sets or SSsNAL"),
    "sssnal-paper": _method("svc:SVC", "C-SVC: SSsNAL as published", solver="sssnal-paper"),
    "fapg": _method("svc:SVC", "C-SVC: fast accelerated proximal gradient", solver="fapg"),
    "p2gp": _method("svc:SVC", "C-SVC: two-phase gradient projection", solver="p2gp"),
    "libsvm": _method("libsvm:LibSVC", "C-SVC: LIBSVM"),
    "libsvm-loose": _method(
        "libsvm:LibSVC", "C-SVC: LIBSVM at the loosest tolerance with R_KKT < 1e-3", kkt_tol=1e-3
    ),
    "subgd": _method(_RAMP, "ρ-margin loss: the subgradient method", solver="subgradient"),
    "dca": _method(_RAMP, "ρ-margin loss: DCA", solver="dca"),
    "spadmm": _method(_RAMP, "ρ-margin loss: semi-proximal ADMM", solver="spadmm"),
    "hybrid": _method(_RAMP, "ρ-margin loss: DCA, then SpADMM", solver="hybrid"),
    "splitting": _method(_SPLITTING, "Any loss in an RKHS: splitting from several starts"),
    **{
        f"L{k}-{short}": _method(
            _SPLITTING, f"Splitting: {loss} loss, {kernel} kernel", loss=loss, kernel=kernel
        )
        for short, kernel in (("K1", "rbf"), ("K2", "laplacian"))
        for k, loss in enumerate(("hinge", "piecewise-linear", "logarithmic", "ramp"), 1)
    },
    "qssvm01": _method(_SURFACE, "Wu, Yang and Ye's name for admm", **_ADMM_FROM_ZERO),
    "svm01": _method(
        _ZERO_ONE, "Linear, 0/1 loss: ADMM from zero", kernel="linear", **_ADMM_FROM_ZERO
    ),
    "ksvm01": _method(_ZERO_ONE, "RBF kernel, 0/1 loss: ADMM from zero", **_ADMM_FROM_ZERO),
    "svm-linear": _method("svc:SVC", "C-SVC, linear kernel: our solver", kernel="linear"),
    "svm-rbf": _method("svc:SVC", "C-SVC, RBF kernel: our solver"),
    **_with_each_kernel("nusvm", "libsvm:LibSVC", "ν-SVC, {} kernel: LIBSVM", nu=0.5),
    **_with_each_kernel("psvm", "baselines:PinballSVC", "Pinball loss, {} kernel: our solver"),
    **_with_each_kernel("lssvm", "baselines:LeastSquaresSVC", "Least squares, {} kernel"),
    "rsvm-rbf": _method("baselines:KernelRampSVC", "Ramp loss, RBF kernel: DCA"),
    "rshsvm-rbf": _method("baselines:RobustSquaredHingeSVC", "Robust squared hinge, RBF kernel"),
    "majority": Registered(
        "sklearn.dummy:DummyClassifier",
        "Always answers the largest class",
        {"strategy": "most_frequent"},
    ),
    "logistic": Registered(
        "sklearn.linear_model:LogisticRegression",
        "Logistic regression: scikit-learn",
        {"max_iter": 1000},
    ),
    "boosting": _method("boosting:Boosting", "Gradient-boosted trees: scikit-learn"),
    "svr-linear": _method("svr:SVR", "Regression, linear ε-SVR: our solver", kernel="linear"),
    "svr-rbf": _method("svr:SVR", "Regression, ε-SVR with the RBF kernel: our solver"),
    "ridge": Registered("sklearn.linear_model:Ridge", "Regression, ridge: scikit-learn"),
    "boosting-regressor": _method(
        "boosting:BoostingRegressor", "Regression, gradient-boosted trees: scikit-learn"
    ),
    "mean": Registered("sklearn.dummy:DummyRegressor", "Regression: always answers the mean"),
    "qsmpm": _method("minimax:QuadraticMPM", "Quadratic-surface minimax probability machine"),
}
