"""Where trials run: in local worker processes, or through them on a Dask cluster."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any, Protocol

from l01bench.errors import TrialError
from l01bench.runner.worker_process import attempt
from l01bench.runner.workers import Worker
from l01bench.system.machine import usable_cores
from l01bench.trial.cell import Trial
from l01bench.trial_rows import Row

Deliver = Callable[[Trial, Row | BaseException], None]


class Executor(Protocol):
    def workers(self) -> int:
        """How many trials run at once."""

    def window(self) -> int:
        """How many trials to keep in flight."""

    def submit(self, trial: Trial, source: Any, deliver: Deliver) -> None:
        """Start the trial; `deliver` is later called with its row, from any thread."""

    def close(self) -> None: ...


class LocalExecutor:
    """Each thread waits on a worker process of its own."""

    def __init__(self, jobs: int | None = None) -> None:
        self.jobs = jobs or usable_cores()
        self._workers: list[Worker] = []
        self._own = threading.local()
        self._threads = ThreadPoolExecutor(self.jobs, initializer=self._add_worker)

    def _add_worker(self) -> None:
        self._own.worker = Worker(may_idle=True)
        self._workers.append(self._own.worker)

    def workers(self) -> int:
        return self.jobs

    def window(self) -> int:
        return 2 * self.jobs

    def submit(self, trial: Trial, source: Any, deliver: Deliver) -> None:
        def finished(future: Future[Row]) -> None:
            if not future.cancelled():
                deliver(trial, future.exception() or future.result())

        self._threads.submit(lambda: self._own.worker.run(trial, source)).add_done_callback(
            finished
        )

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.close()


class DebugExecutor:
    """Trials in this process, where a debugger works. No time limit applies."""

    def workers(self) -> int:
        return 1

    def window(self) -> int:
        return 1

    def submit(self, trial: Trial, source: Any, deliver: Deliver) -> None:
        from threadpoolctl import threadpool_limits

        unlimited = trial._replace(cell=replace(trial.cell, time_limit=None))
        with threadpool_limits(1):
            row = trial.labels() | attempt(unlimited, source)
        if row["status"] != "ok":
            where = ", ".join(filter(None, (row["dataset"], row["setting"])))
            raise TrialError(
                f"{row['traceback']}\n{row['method']} failed on {where}, in repeat {trial.repeat}"
                + (f", at {row['where']}" if "where" in row else "")
            )
        deliver(trial, row)

    def close(self) -> None:
        pass
