import socket
import subprocess
import sys

import psutil
import pytest


class Cluster:
    """A real Dask scheduler on this machine, whose processes run in a folder of their own."""

    def __init__(self, folder):
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self.address = f"tcp://127.0.0.1:{free.getsockname()[1]}"
        self.folder, self.processes = folder, []
        self._start("scheduler", "--host", self.address)

    def add_worker(self):
        return self._start("worker", self.address, "--nthreads=1", "--no-nanny", "--host=127.0.0.1")

    def _start(self, *arguments):
        local = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *local]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return psutil.Process(self.processes[-1].pid)


@pytest.fixture
def cluster(tmp_path_factory):
    pytest.importorskip("distributed")
    yield (started := Cluster(tmp_path_factory.mktemp("node")))
    for each in started.processes:
        each.kill()
        each.wait()
