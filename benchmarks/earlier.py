"""This checkout beside an earlier commit, so that a slip in speed or in objective is seen."""

import io
import os
import pickle
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import gettempdir

import numpy as np

from benchmarks.large_data import large
from benchmarks.measuring import table
from benchmarks.workloads import Workload
from l01bench.errors import InputError

LAST_RELEASE = "7c29570"
_ROOT = Path(__file__).resolve().parents[1]
_TIE = 1.5
_WORKLOADS = (
    *((Workload(name, {"C": C}), 20_000) for name in ("w8a", "a9a", "magic") for C in (1, 10)),
    (Workload("letter", {"C": 10}), 16_000),
    (Workload("flights", {"kernel": "linear"}), 250_000),
    (Workload("cod-rna", {}, "KernelRampSVC"), 40_000),
    (Workload("cod-rna", {"kernel": "linear"}, "ZeroOneSVC"), 40_000),
    (Workload("cod-rna", {"C": 1000}, "QuadraticSurfaceSVC"), 40_000),
    *(
        (Workload(name, {"C": C}, "ZeroOneSVC"), 2000)
        for name in ("magic", "a9a", "cod-rna", "ijcnn1", "w8a")
        for C in (1, 10)
    ),
)
"""With the rows of each. The earlier 0/1 kernel SVM needs minutes for more."""

# It imports nothing else of ours, since the other commit's modules may have other names.
_TIMER = """
import pickle, sys, time, warnings, l01bench
warnings.simplefilter("ignore")
while sys.stdin.buffer.peek(1):
    estimator, arguments, X, y = pickle.load(sys.stdin.buffer)
    model, times = getattr(l01bench, estimator)(**arguments), []
    model.fit(X[:300], y[:300])
    while sum(times) < 2 and len(times) < 5:
        began = time.perf_counter()
        model.fit(X, y)
        times.append(time.perf_counter() - began)
    print(min(times), model.objective_, flush=True)
"""


def _exported(commit: str) -> Path:
    """It is kept, with the code that it compiles."""
    found = subprocess.run(["git", "rev-parse", "--verify", f"{commit}^{{commit}}"], cwd=_ROOT,
                           capture_output=True, text=True)  # fmt: skip
    if found.returncode:
        raise InputError(f"git knows no commit {commit!r} here")
    folder = Path(gettempdir(), f"l01bench-{found.stdout[:12]}")
    if not folder.is_dir():
        archive = subprocess.check_output(["git", "archive", commit], cwd=_ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder


@contextmanager
def _timer(folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder)}}
    subprocess.run([sys.executable, "-m", "l01bench", "compile"], check=True, **options)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", _TIMER], **pipes, **options) as process:
        yield process


def _timed(process: subprocess.Popen[bytes], workload: Workload, rows: int) -> list[float]:
    X, y, *_ = large(workload.data, rows)
    pickle.dump((workload.estimator, workload.arguments, X, y), process.stdin)
    process.stdin.flush()
    return [float(word) for word in process.stdout.readline().split()]


def run(commit: str = LAST_RELEASE) -> str:
    rows, leads = [], []
    with _timer(_ROOT) as ours, _timer(_exported(commit)) as theirs:
        for workload, count in _WORKLOADS:
            now, then = (_timed(each, workload, count) for each in (ours, theirs))
            leads.append(then[0] / now[0])
            lead = f"{leads[-1]:.1f}×" if leads[-1] > 1 / _TIE else f"**{leads[-1]:.2f}×**"
            times, change = (f"{each[0]:.3g}" for each in (now, then)), now[1] / then[1] - 1
            change = 100 * round(change, 4) + 0.0
            rows.append([workload.title, f"{count:,}", *times, lead, f"{change:+.2f}%"])
            print(*rows[-1], sep=" | ", flush=True)
    slips = np.count_nonzero(np.array(leads) <= 1 / _TIE) or "none"
    header = "Workload", "Rows, at most", "Seconds now", f"At {commit}", "Lead", "Objective"
    return f"Of these {len(rows)} workloads we have slipped on {slips}.\n\n" + table(header, rows)
