"""A worker process: it reads requests from `worker.py`, and runs their trials."""

import gc
import os
import pickle
import sys
import tempfile
import threading
from typing import Any

from l01bench.errors import InputError
from l01bench.runner.workers import IDLE_SECONDS
from l01bench.system import processes
from l01bench.system.garbage import no_collection
from l01bench.system.processes import SCRATCH_VARIABLE


def attempt(trial: Any, source: Any) -> dict[str, Any]:
    """Run the trial in this process."""
    from l01bench.methods.tracebacks import described
    from l01bench.system.machine import processor
    from l01bench.trial.run import run_trial

    try:
        found = run_trial(trial.cell, trial.repeat, trial.fold, source)
    except (Exception, SystemExit) as error:  # whatever an estimator raises is that trial's result
        return {"status": "error"} | described(error)
    return {"status": "ok", "cpu": processor()} | found


def _serve(token: str) -> None:
    processes.join(token, scratch := os.environ[SCRATCH_VARIABLE])
    own = os.getpid()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What an estimator prints or reads must not touch the pipes.
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    writing = threading.Lock()

    def reply(message: Any) -> None:
        if os.getpid() == own:  # and not in a process that an estimator forked
            with writing:
                replies.write(pickle.dumps(message))
                replies.flush()

    with no_collection():  # before any request
        from l01bench.numerics.compiling import notice
        from l01bench.trial import (
            run,  # noqa: F401
            timing,
        )

        gc.freeze()

    notice.repeats, timing.limit.tell = False, reply
    sources: dict[str, Any] = {}
    expiry = threading.Timer(IDLE_SECONDS, os._exit, [0])
    while requests.peek(1):
        request, *details = pickle.load(requests)
        expiry.cancel()
        if request == "settle":
            os.chdir(details[0])
            os.environ.clear()
            os.environ.update(details[1] | {SCRATCH_VARIABLE: scratch})
        elif request == "idle":
            sources = {}
            os.chdir(tempfile.gettempdir())  # Windows cannot remove a folder that a process is in
            expiry = threading.Timer(IDLE_SECONDS, os._exit, [0])
            expiry.daemon = True
            expiry.start()
        else:
            each, source, held = details
            sources = {name: sources.get(name, source) for name in held}
            reply(attempt(each, sources[each.cell.data_fingerprint]))


if __name__ == "__main__":
    try:
        _serve(sys.argv[1])
    except InputError:  # from an import, which the parent makes too and reports
        os._exit(2)
    except (OSError, EOFError, pickle.UnpicklingError) as error:
        if getattr(error, "filename", None):
            raise
        os._exit(1)  # the parent died with a message half sent, and its user needs no traceback
