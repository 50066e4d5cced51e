"""The RBF SVM on landmarks beside Snap ML and scikit-learn's Nystroem, up to a million rows."""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from sklearn.kernel_approximation import Nystroem
from sklearn.pipeline import make_pipeline
from sklearn.svm import LinearSVC
from threadpoolctl import threadpool_limits

from benchmarks.large_data import large
from benchmarks.measuring import headlines, measure, own_process, table
from l01bench import SVC, ZeroOneSVC
from l01bench.estimators.kernel_model import resolve_kernel
from l01bench.numerics.rows import dense
from l01bench.reports.figures.canvas import as_png, panels, plain_log_ticks, styled

_ROWS = {"flights": 100_000, "generated": 100_000}
_DATA = "flights", "Fashion-MNIST", "skin", "cod-rna", "ijcnn1", "w8a", "generated"
_OURS, _SNAP, _NYSTROEM, _EXACT = "l01bench", "Snap ML", "Nystroem + LinearSVC", "l01bench, exact"
_COUNTS = 100, 300, 1000
_MILLION = 1_000_000
PICTURE = Path(__file__).with_name("landmarks.png")


class Fitted(NamedTuple):
    seconds: float
    accuracy: float
    megabytes: float


def _model(library: str, count: int, gamma: float) -> Any:
    if library == _SNAP:
        from snapml import SupportVectorMachine

        options = {"n_components": count, "fit_intercept": True, "random_state": 0}
        return SupportVectorMachine(kernel="rbf", gamma=gamma, **options)
    if library == _NYSTROEM:
        mapping = Nystroem(gamma=gamma, n_components=count, random_state=0)
        return make_pipeline(mapping, LinearSVC(loss="hinge", random_state=0))
    kind = ZeroOneSVC if library == "0/1" else SVC
    return kind(gamma=gamma, landmarks=None if library == _EXACT else count)


def _fit(library: str, name: str, count: int, rows: int | None, threads: int) -> Fitted:
    warnings.simplefilter("ignore")
    X, y, X_test, y_test = large(name, rows)
    model = _model(library, count, resolve_kernel(SVC(), X).gamma)
    if library == _SNAP:  # it takes no sparse rows, and works in single precision
        X, X_test = (dense(each).astype(np.float32) for each in (X, X_test))
    with threadpool_limits(threads):
        _model(library, 50, 0.1).fit(X[:3000], y[:3000])
        found = measure(lambda: model.fit(X, y), budget=2, most=3)
    assert getattr(model, "converged_", True)
    return Fitted(found.seconds, 100 * np.mean(model.predict(X_test) == y_test), found.megabytes)


def _picture(found: dict[tuple[str, str, int], Fitted]) -> bytes:
    with styled():
        canvas, axes = panels(len(_DATA), 4, (2.9, 2.4))
        for panel, name in zip(axes, _DATA, strict=True):
            for library in (_OURS, _SNAP, _NYSTROEM, _EXACT):
                points = [each for key, each in found.items() if key[:2] == (name, library)]
                style = "*" if library == _EXACT else "o-"
                panel.plot(*list(zip(*points, strict=True))[:2], style, lw=1, label=library)
            panel.set(title=name, xscale="log", xlabel="Seconds, on one thread", ylabel="Test %")
            plain_log_ticks(panel.xaxis)
            panel.grid(alpha=0.25)
        title = "100, 300 and 1,000 centres"
        canvas.legend(*axes[0].get_legend_handles_labels(), loc="center", title=title,
                      bbox_to_anchor=(0.88, 0.28))  # fmt: skip
        return as_png(canvas)


def _against_peers() -> str:
    found: dict[tuple[str, str, int], Fitted] = {}
    for library in (_OURS, _SNAP, _NYSTROEM, _EXACT):
        with own_process() as process:
            for name in _DATA:
                for count in (0,) if library == _EXACT else _COUNTS:
                    job = process.submit(_fit, library, name, count, _ROWS.get(name), 1)
                    found[name, library, count] = job.result()
                    print(name, library, count, found[name, library, count], flush=True)
    PICTURE.write_bytes(_picture(found))

    rows, summary = [], []
    for count in _COUNTS[1:]:
        fits = [[found[name, each, count] for each in (_OURS, _SNAP, _NYSTROEM)] for name in _DATA]
        leads = np.array([[peer.seconds / ours.seconds for peer in peers] for ours, *peers in fits])
        for peer, lead in zip((_SNAP, _NYSTROEM), np.median(leads, axis=0), strict=True):
            summary.append((f"Median lead over {peer}, {count:,} centres", lead))
        for name, line, lead in zip(_DATA, fits, leads, strict=True):
            entries = (f"{each.seconds:.3g} s, {each.accuracy:.2f}%" for each in line)
            rows.append([name, f"{count:,}", *entries, *(f"{each:.1f}×" for each in lead)])
    header = "Data", "Centres", _OURS, _SNAP, _NYSTROEM, "Lead over Snap ML", "Over Nystroem"
    return headlines(summary) + "\n" + table(header, rows)


def _growth() -> str:
    cases = [
        (_OURS, _MILLION // 10, 1), (_OURS, _MILLION, 1), (_OURS, _MILLION, 2),
        (_SNAP, _MILLION, 1), ("0/1", _MILLION, 2),
    ]  # fmt: skip
    rows = []
    for library, count, threads in cases:
        with own_process() as process:
            fit = process.submit(_fit, library, "generated", 1000, count, threads).result()
        title = {_OURS: "`SVC`", "0/1": "`ZeroOneSVC`"}.get(library, library)
        figures = f"{fit.seconds:.3g}", f"{fit.megabytes:,.0f}", f"{fit.accuracy:.2f}"
        rows.append([title, f"{count:,}", threads, *figures])
        print(*rows[-1], flush=True)
    return table(("1,000 centres", "Rows", "Threads", "Seconds", "MB", "Test %"), rows)


def run() -> str:
    return _against_peers() + "\n" + _growth()
