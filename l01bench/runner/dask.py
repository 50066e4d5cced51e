"""Running trials on a Dask cluster.

Each Dask thread keeps a `Worker` process, as a local run does, so time limits and crashes are
handled alike. A data set is sent to the cluster once, and from there to each worker once.
"""

import atexit
import threading
import time
import uuid
from collections import Counter
from contextlib import suppress
from typing import Any

from l01bench.errors import InputError
from l01bench.runner.executors import Deliver
from l01bench.runner.workers import Worker
from l01bench.trial.cell import Trial, own_digest
from l01bench.trial_rows import Row

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 3600
_ATTEMPTS = 4
_NOTICING_SECONDS = 0.2
"""For the scheduler to notice a dead worker."""
_workers: dict[tuple[str, int], Worker] = {}


class ClusterExecutor:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
            from distributed.comm import get_address_host
        except ImportError:
            raise InputError("--scheduler needs Dask: install l01bench[cluster]") from None
        try:
            get_address_host(address)  # a client that fails on its address cannot be closed
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        self._run = uuid.uuid4().hex
        self._data: dict[str, Any] = {}
        self._running: dict[str, Any] = {}
        self._attempts: Counter[str] = Counter()
        self._window, self._asked, self._closed = 0, 0, False
        self._sending = threading.Lock()

    def workers(self) -> int:
        return max(1, sum(self._client.nthreads().values()))

    def window(self) -> int:
        """Follows the cluster's size, since workers from a batch queue arrive over time."""
        if self._asked % 200 == 0:
            self._window = 4 * self.workers()
        self._asked += 1
        return self._window

    def submit(self, trial: Trial, source: Any, deliver: Deliver) -> None:
        self._attempts[trial.key] += 1
        name = f"trial-{trial.key}-{self._run}-{self._attempts[trial.key]}"
        data = self._on_cluster(trial.cell.data_fingerprint, source)
        future = self._client.submit(_run, _Parcel(trial), data, self._run, own_digest(), key=name)
        self._running[name] = future

        def finished(future: Any) -> None:
            self._running.pop(name, None)
            try:
                deliver(trial, self._row_or_retry(future, trial, source, deliver))
            except _Resubmitted:
                pass
            except Exception as error:  # the runner raises it in the main thread
                deliver(trial, error)

        future.add_done_callback(finished)

    def _row_or_retry(self, future: Any, trial: Trial, source: Any, deliver: Deliver) -> Row:
        try:
            return future.result()
        except InputError:
            raise
        except BaseException as error:  # Dask's cancellation is not always an Exception
            if self._closed or self._client.status != "running":
                raise InputError("the connection to the Dask scheduler was lost") from None
            if self._attempts[trial.key] >= _ATTEMPTS:
                return trial.labels() | {"status": "crashed", "error": f"on the cluster: {error!r}"}
        # A dead worker took the trial with it, or the only copy of its data.
        self.submit(trial, source, deliver)
        raise _Resubmitted

    def _on_cluster(self, fingerprint: str, source: Any) -> Any:
        with self._sending:
            if fingerprint not in self._data or self._data[fingerprint].status != "finished":
                self._data[fingerprint] = self._sent(source)
            return self._data[fingerprint]

    def _sent(self, source: Any, attempts: int = _ATTEMPTS) -> Any:
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError("no worker joined the Dask scheduler in an hour") from None
        try:
            return self._client.scatter([_Parcel(source)], hash=False)[0]
        except OSError:  # the worker that was to hold it has died, and another may take it
            if attempts == 1 or self._client.status != "running":
                raise
        time.sleep(_NOTICING_SECONDS)
        return self._sent(source, attempts - 1)

    def close(self) -> None:
        self._closed = True
        with suppress(Exception):  # the cluster may be gone already
            self._client.cancel(list(self._running.values()))
            self._client.run(_close_workers, self._run)
        self._client.close()


class _Resubmitted(Exception):
    """The trial's row will come from a later attempt."""


class _Parcel:
    """Dask takes tuples and dataclasses apart to look for futures; this it leaves whole."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _run(trial: _Parcel, source: _Parcel, run: str, code: str) -> Row:
    if own_digest() != code:
        raise InputError("a Dask worker has another version of l01bench; install the same on all")
    key = run, threading.get_ident()
    if key not in _workers:
        _workers[key] = Worker()
    return _workers[key].run(trial.content, source.content)


@atexit.register
def _close_workers(run: str | None = None) -> None:
    for key in [key for key in list(_workers) if run in (None, key[0])]:
        _workers.pop(key).close()
