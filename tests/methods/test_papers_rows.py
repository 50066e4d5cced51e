"""A row that bears a paper's method name runs that paper's algorithm, and nothing of ours."""

import re
import sys
from pathlib import Path

import pytest
from oracles import blobs

from l01bench.config.extends import bundled_configs
from l01bench.config.load import PROFILES, load_experiment
from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import Method
from l01bench.config.settings import settings_of
from l01bench.reports.results import published

pytestmark = pytest.mark.filterwarnings("ignore")
OUR_QP = (
    "pairs options solve route augmented_lagrangian semismooth screening newton_systems merging "
    "coordinate working_set stored smo face rounds selection small_pairs path pivoting"
)
# For each printed name: the functions that must run, and the other solver files that may.
ALGORITHMS = {
    "sssnal": (
        "sssnal_paper.descend sssnal_paper.minimise breakpoints.project_by_breakpoints",
        "pairs options solve route dual_space newton_systems",
    ),
    "fapg": ("fapg.fapg", "pairs options solve route"),
    "p2gp": ("p2gp.p2gp", "pairs options solve route"),
    "libsvm|nusvm-.*": ("libsvm.train", ""),
    "newton": ("newton.newton", f"relaxation continuation {OUR_QP}"),
    "admm|[qk]?s?svm01": ("admm.admm", "newton_systems"),
    "spadmm": ("spadmm.spadmm", ""),
    "subgd": ("baselines.subgradient", ""),
    "dca|rsvm-rbf": ("dca.dca", f"baselines {OUR_QP}"),
    "hybrid": ("baselines.hybrid dca.dca spadmm.spadmm", OUR_QP),
    r"L\d-K\d": ("splitting.splitting", ""),
    "lssvm-.*": ("least_squares.least_squares", ""),
    "rshsvm-rbf": ("least_squares.robust_squared_hinge", ""),
    "qsmpm": ("minimax.minimax_probability", ""),
    # These name a convex model and no solver, so any that finds its optimum will do.
    "sqssvm|p?svm-.*": ("", f"libsvm {OUR_QP}"),
}
COMPILED = set()


def printed_rows():
    found = {}
    for name, path in bundled_configs().items():
        for profile in PROFILES:
            config = load_experiment(path, profile).config
            names = {key.method for key in published(config.paper.id)} if config.paper else ()
            for method in config.methods:
                if (printed := config.printed_name(method.name)) in names:
                    last = {key: values[len(values) // 2] for key, values in method.tune.items()}
                    swept = settings_of(config)[-1].params.items()
                    params = method.params | last
                    params |= {key: value for key, value in swept if key not in method.ignores}
                    row = method.model_copy(update={"params": params, "tune": {}})
                    found.setdefault(repr(row), (name, printed, row))
    return list(found.values())


def check_algorithm(printed, method):
    factory, implied = resolve(method, Path())
    model, called = factory.build(implied | method.params), set()
    X, y = blobs(60, 3, gap=1.5)
    X[40:] = X[:20]  # equal rows, which our own solver would merge

    def watch(frame, event, _):
        module = frame.f_globals.get("__name__", "")
        if event == "call" and module.startswith("l01bench.solvers."):
            called.add(f"{module.rpartition('.')[2]}.{frame.f_code.co_name}")

    if printed not in COMPILED:  # compiling is slow under the watch
        COMPILED.add(printed)
        model.fit(X, y)
    sys.setprofile(watch)
    try:
        model.fit(X, y)
    finally:
        sys.setprofile(None)
    ((needed, allowed),) = [
        both for name, both in ALGORITHMS.items() if re.fullmatch(name, printed)
    ]
    files = {name.partition(".")[0] for name in f"{needed} {allowed} solution watching".split()}
    assert called >= set(needed.split()), f"{method.name} does not run {printed}"
    assert {name.partition(".")[0] for name in called} <= files, f"{method.name} runs more"
    return model


def test_every_bundled_row():
    rows = printed_rows()
    assert len({printed for _, printed, _ in rows}) > 30
    for _, printed, method in rows:
        check_algorithm(printed, method)


def test_a_bundled_curve_is_of_the_method_that_its_row_names_and_times():
    drawn, (X, y) = set(), blobs(40, 3, gap=1.5)
    for path in bundled_configs().values():
        config = load_experiment(path).config
        wanted = {curve for figure in config.figures for curve in figure.curves}
        for method in config.methods if wanted else ():
            factory, implied = resolve(method, Path())
            params = implied | method.params | settings_of(config)[-1].params
            params |= {"max_iter": 30, "random_state": 0}
            timed, watched = (
                factory.build(params | {"record_history": each}).fit(X, y) for each in (False, True)
            )
            assert (watched.n_iter_, watched.objective_) == (timed.n_iter_, timed.objective_)
            if hasattr(timed, "solver"):
                named = "newton" if timed.solver == "auto" else timed.solver
                assert watched.solver_ == timed.solver_ == named, method.name
            assert wanted & set(watched.history_), method.name
            drawn |= wanted & set(watched.history_)
    assert drawn >= {"objective", "lagrangian", "equation", "step", "path_length"}


def test_the_newton_row_that_the_scorecard_counts_takes_newton_steps():
    config = load_experiment(bundled_configs()["iris"]).config
    counted = next(m for m in config.methods if config.printed_name(m.name) == "newton")
    model = check_algorithm("newton", counted)
    assert model.n_start_iter_ == 1 < model.n_solver_iter_


@pytest.mark.parametrize(
    ("printed", "method"),
    [
        ("sssnal", Method(name="sssnal")),
        ("admm", Method(name="admm", params={"start": "continuation"})),
    ],
)
def test_one_of_our_improvements_under_a_papers_name_is_caught(printed, method):
    with pytest.raises(AssertionError, match=r"does not run|runs more"):
        check_algorithm(printed, method)
