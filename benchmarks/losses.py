"""What the 0/1 and ramp losses cost, over the hinge in the same space at the same C and γ."""

import warnings
from typing import Any

import numpy as np

from benchmarks.large_data import large
from benchmarks.measuring import measure, table
from l01bench import SVC, KernelRampSVC, QuadraticSurfaceSVC, ZeroOneSVC
from l01bench.numerics.rows import Matrix

_DATA = "magic", "a9a", "cod-rna", "ijcnn1", "w8a", "flights", "htru2", "phishing", "spambase"
_MOST_ROWS, _MOST_FEATURES_FOR_SURFACES = 50_000, 10
_PAIRS = {
    "0/1, RBF, C = 1": (ZeroOneSVC(), SVC()),
    "0/1, RBF, C = 10": (ZeroOneSVC(10), SVC(C=10)),
    "ramp, RBF, C = 10": (KernelRampSVC(10), SVC(C=10)),
    "0/1, 300 landmarks, C = 10": (ZeroOneSVC(10, landmarks=300), SVC(C=10, landmarks=300)),
    "0/1, linear, C = 1": (ZeroOneSVC(kernel="linear"), SVC(kernel="linear")),
    "0/1, surface, C = 1000": (QuadraticSurfaceSVC(1000), QuadraticSurfaceSVC(1000, loss="hinge")),
}


def _seconds(model: Any, X: Matrix, y: np.ndarray) -> float:
    model.fit(X[:1500], y[:1500])
    seconds = measure(lambda: model.fit(X, y), budget=1).seconds
    assert model.converged_ and (not hasattr(model, "certificate_") or model.certificate_.holds)
    return seconds


def run() -> str:
    warnings.simplefilter("ignore")
    rows, ratios = [], {title: [] for title in _PAIRS}
    for name in _DATA:
        X, y, *_ = large(name, _MOST_ROWS)
        rows.append([name, f"{len(y):,}"])
        for title, models in _PAIRS.items():
            if "surface" in title and X.shape[1] > _MOST_FEATURES_FOR_SURFACES:
                rows[-1].append("")
                continue
            seconds, of_hinge = (_seconds(model, X, y) for model in models)
            ratios[title].append(seconds / of_hinge)
            rows[-1].append(f"{seconds:.3g} s, {seconds / of_hinge:.1f}×")
        print(*rows[-1], sep=" | ", flush=True)
    medians = ["**Median**", "", *(f"**{np.median(each):.1f}×**" for each in ratios.values())]
    return table(["Data", "Rows", *_PAIRS], [medians, *rows])
