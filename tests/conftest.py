import gc
import os
import signal

# Set before numpy loads: the tests already run in as many processes as there are cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("PYTHONUTF8", "1")  # for the files of the tests, in the processes to come

import pytest
from click.testing import CliRunner
from hypothesis import settings

from l01bench.cli import cli

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would every command that a test starts from it.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks through all the libraries


@pytest.fixture
def mirrored():
    """Loads a catalogued data set, or skips the test if no mirror has it."""
    from l01bench.data.catalogue.loading import Sources, available, load

    def get(name, **options):
        sources = Sources.from_env(offline=True)
        if not available(name, sources):
            pytest.skip(f"{name} needs L01BENCH_MIRROR")
        return load(name, sources, **options)

    return get


@pytest.fixture
def l01bench(tmp_path, monkeypatch):
    """Runs the command line in an empty folder with no mirror and no network."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("L01BENCH_MIRROR", raising=False)
    monkeypatch.setenv("L01BENCH_OFFLINE", "1")
    monkeypatch.setenv("L01BENCH_CACHE", str(tmp_path / "cache"))

    def invoke(*arguments, status=0):
        result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.output

    return invoke
