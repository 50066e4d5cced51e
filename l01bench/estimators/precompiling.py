"""Building all the compiled code ahead of time, in several processes."""

import multiprocessing
import signal
from collections.abc import Iterator
from functools import partial

from l01bench.estimators.signatures import PARTS
from l01bench.numerics.compiling import notice
from l01bench.system.waiting import in_short_waits


def compile_all(processes: int, part: str) -> Iterator[int]:
    """Yields the size of each batch as it is done."""
    context = multiprocessing.get_context("spawn")
    with context.Pool(min(processes, len(PARTS[part])), _leave_ctrl_c_to_the_parent) as pool:
        done = pool.imap_unordered(partial(_build, part), range(len(PARTS[part])))
        for _ in PARTS[part]:
            yield in_short_waits(done.next, multiprocessing.TimeoutError)


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _build(part: str, batch: int) -> int:
    notice.is_due = False
    for function, *arguments in PARTS[part][batch]:
        function.compile(tuple(arguments))
    return len(PARTS[part][batch])
