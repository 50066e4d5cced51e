"""Building all the compiled code ahead of time, in several processes."""

import multiprocessing
import signal
from collections.abc import Iterator

from l01bench.estimators.signatures import BATCHES
from l01bench.numerics.compiling import notice


def compile_all(processes: int) -> Iterator[int]:
    """Yields the size of each batch as it is done."""
    context = multiprocessing.get_context("spawn")
    with context.Pool(min(processes, len(BATCHES)), _leave_ctrl_c_to_the_parent) as pool:
        yield from pool.imap_unordered(_build, range(len(BATCHES)))


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _build(batch: int) -> int:
    notice.is_due = False
    for function, *arguments in BATCHES[batch]:
        function.compile(tuple(arguments))
    return len(BATCHES[batch])
