"""The file reader beside pandas and scikit-learn, on generated files of about 100 MB."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.datasets import dump_svmlight_file, load_svmlight_file

from benchmarks.measuring import Measured, measure, own_process, table
from l01bench import read_dataset

RANDOM = np.random.default_rng(0)


def numbers(rows: int, columns: int, digits: int | None = 6) -> pd.DataFrame:
    values = RANDOM.normal(size=(rows, columns))
    frame = pd.DataFrame(values if digits is None else values.round(digits)).add_prefix("x")
    return frame.assign(label=RANDOM.choice(["yes", "no"], rows))


def counts(rows: int, columns: int) -> pd.DataFrame:
    frame = pd.DataFrame(RANDOM.integers(256, size=(rows, columns))).add_prefix("x")
    return frame.assign(label=RANDOM.integers(10, size=rows))


def mixed(rows: int) -> pd.DataFrame:
    frame = numbers(rows, 10, 3)
    frame.iloc[:, :5] = frame.iloc[:, :5].mask(RANDOM.random((rows, 5)) < 0.05)
    return frame.assign(
        name=[f"Customer, {k}" for k in RANDOM.permutation(rows)],
        region=RANDOM.choice(["north", "south", "east", "west"], rows),
        plan=RANDOM.choice(["basic", "plus"], rows),
        since=pd.Timestamp("2015-01-01") + pd.to_timedelta(RANDOM.integers(3000, size=rows), "D"),
    )


def formatted(rows: int) -> pd.DataFrame:
    return numbers(rows, 8).assign(
        cost=[f"${value:,.2f}" for value in RANDOM.uniform(0, 50_000, rows)],
        at=pd.Timestamp("2015-01-01") + pd.to_timedelta(RANDOM.integers(10**8, size=rows), "s"),
    )


def pairs(path: Path, rows: int, columns: int, each: int, binary: bool) -> None:
    indices = np.sort(RANDOM.integers(columns // each, size=(rows, each)) * each + np.arange(each))
    values = np.ones(indices.size) if binary else RANDOM.normal(size=indices.size).round(6)
    starts = np.arange(0, indices.size + 1, each, dtype=np.int32)
    X = sparse.csr_matrix((values, indices.ravel().astype(np.int32), starts))
    dump_svmlight_file(X, RANDOM.choice([-1, 1], rows), str(path), zero_based=False)


def as_csv(make: Callable[[], pd.DataFrame], **options: str) -> Callable[[Path], None]:
    return lambda path: make().to_csv(path, index=False, **options)


TABLES = {
    "20 columns of 6 decimals": as_csv(lambda: numbers(520_000, 20)),
    "The same, with Windows line ends": as_csv(lambda: numbers(520_000, 20), lineterminator="\r\n"),
    "20 columns of 17 digits": as_csv(lambda: numbers(255_000, 20, None)),
    "2,000 columns of 6 decimals": as_csv(lambda: numbers(5_300, 2000)),
    "100 columns of small counts": as_csv(lambda: counts(280_000, 100)),
    "Numbers with gaps, names, categories and dates": as_csv(lambda: mixed(920_000)),
    "Money and times, nearly all different": as_csv(lambda: formatted(900_000)),
}
SPARSE = {
    "LIBSVM text, 14 ones a row": lambda path: pairs(path, 1_000_000, 126, 14, True),
    "LIBSVM text, 100 decimals a row": lambda path: pairs(path, 50_000, 50_000, 100, False),
}


def _read(reader: Callable[[str], object], path: str) -> Measured:
    return measure(lambda: reader(path) is None, budget=6, most=3)


def _in_own_process(reader: Callable[[str], object], path: Path) -> Measured:
    with own_process() as process:
        return process.submit(_read, reader, str(path)).result()


def run() -> str:
    rows = []
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "data.txt")
        for title, write in (TABLES | SPARSE).items():
            write(path)
            peer = _in_own_process(pd.read_csv if title in TABLES else load_svmlight_file, path)
            ours = _in_own_process(read_dataset, path)
            rows.append((
                title, f"{path.stat().st_size / 1e6:.0f}", f"{ours.seconds:.2f}",
                f"{peer.seconds:.2f}", f"{ours.seconds / peer.seconds:.1f}",
                f"{ours.megabytes:.0f}", f"{peer.megabytes:.0f}",
                f"{ours.megabytes / peer.megabytes:.1f}",
            ))  # fmt: skip
    header = ("File", "MB", "Our s", "Peer's s", "Ratio", "Our MB", "Peer's MB", "Ratio")
    return table(header, rows)
