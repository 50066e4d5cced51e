"""Building all the compiled code ahead of time, in several processes."""

import multiprocessing
import signal
from collections.abc import Iterator
from functools import partial

from l01bench.estimators.signatures import PARTS
from l01bench.numerics.compiling import notice


def compile_all(processes: int, part: str) -> Iterator[int]:
    """Yields the size of each batch as it is done."""
    context = multiprocessing.get_context("spawn")
    with context.Pool(min(processes, len(PARTS[part])), _leave_ctrl_c_to_the_parent) as pool:
        done = pool.imap_unordered(partial(_build, part), range(len(PARTS[part])))
        while True:
            try:
                yield done.next(timeout=0.2)  # on Windows, Ctrl-C ends no wait
            except multiprocessing.TimeoutError:
                continue
            except StopIteration:
                return


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _build(part: str, batch: int) -> int:
    notice.is_due = False
    for function, *arguments in PARTS[part][batch]:
        function.compile(tuple(arguments))
    return len(PARTS[part][batch])
