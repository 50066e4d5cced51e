"""Timing, peak memory, and the Markdown that results are written in."""

import ctypes
import gc
import multiprocessing
import re
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import lru_cache
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from l01bench.data.catalogue.loading import Sources, load
from l01bench.data.preparation import Matrix, Scaling, prepare


class Measured(NamedTuple):
    result: Any
    seconds: float
    megabytes: float
    """The rise in resident memory during the first call."""
    total_megabytes: float


def _resident(field: str) -> float:
    found = re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())
    assert found
    return int(found[1]) / 1024


def measure(call: Callable[[], Any], budget: float = 1.5, most: int = 7) -> Measured:
    """The fastest of as many calls as fit in the budget. Memory is read the Linux way."""
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, times, peak = _resident("VmRSS"), [], 0.0
    while sum(times) < budget and len(times) < most:
        began = perf_counter()
        result = call()
        times.append(perf_counter() - began)
        peak = peak or _resident("VmHWM")
    return Measured(result, min(times), peak - before, peak)


def own_process() -> ProcessPoolExecutor:
    """So that one library's thread pools and memory do not count against another."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@lru_cache(maxsize=1)
def scaled(name: str, scale: Scaling = "unit") -> tuple[Matrix, np.ndarray]:
    data = load(name, Sources.from_env(), test=False)
    return prepare(data.X, data.X[:0], scale)[0], np.where(data.y == data.y.max(), 1.0, -1.0)


def table(header: Iterable[str], rows: Iterable[Iterable[Any]]) -> str:
    lines = [list(header), *map(list, rows)]
    lines.insert(1, ["---"] * len(lines[0]))
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"


def headlines(rows: Iterable[tuple[str, float]]) -> str:
    return table(
        ("Measure", "Result"),
        ((what, f"{value:,.0f}" if value >= 100 else f"{value:.3g}") for what, value in rows),
    )
