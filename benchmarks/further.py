"""The everyday comparison again, on data of other shapes."""

from benchmarks.everyday import compare
from benchmarks.workloads import FURTHER


def run() -> str:
    return compare(FURTHER)
