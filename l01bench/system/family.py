"""A child process that ends, with all that it starts, when its parent says so or dies."""

import os
import shutil
import signal
import subprocess
import sys
import uuid
from contextlib import suppress
from typing import Any

from l01bench.system import windows_jobs


class Family:
    """The child gets one more argument, which it must pass to `join`. Ctrl-C does not reach it."""

    def __init__(self, command: list[str], **options: Any) -> None:
        self.process: subprocess.Popen[bytes]
        if sys.platform == "win32":
            self._job = windows_jobs.Job(name := f"l01bench-{uuid.uuid4().hex}")
            options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
            self.process = subprocess.Popen([*command, name], **options)
        else:
            theirs, ours = os.pipe()
            self._lifeline = os.fdopen(ours, "wb")
            with os.fdopen(theirs, "rb"):
                options |= {"start_new_session": True, "pass_fds": [theirs]}
                self.process = subprocess.Popen([*command, str(theirs)], **options)

    def kill(self) -> None:
        """From any thread, and as often as need be."""
        if sys.platform == "win32":
            self._job.close()
            self.process.kill()
        elif not self._lifeline.closed:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self._lifeline.close()


def join(token: str, scratch: str) -> None:
    """In the child, before it has any thread.

    The watch for the parent's death is kept by another process, since C code may never let a
    thread of this one run. It is forked twice so that it is no child, whose time would be counted.
    """
    if sys.platform == "win32":
        windows_jobs.join(token)
    else:
        lifeline = int(token)
        if (between := os.fork()) == 0:
            try:
                if os.fork() == 0:
                    os.closerange(0, 3)
                    os.read(lifeline, 1)
                    shutil.rmtree(scratch, ignore_errors=True)
                    os.killpg(0, signal.SIGKILL)
            finally:
                os._exit(0)
        os.waitpid(between, 0)
        os.close(lifeline)


def how_it_ended(status: int) -> str:
    if status < 0:
        return signal.strsignal(-status) or f"signal {-status}"
    return f"exit status {status:#X}" if status > 2**16 else f"exit status {status}"
