"""The cores and memory of a container or a batch job, on made-up control groups."""

import pytest
from threadpoolctl import threadpool_limits

from l01bench.numerics.threads import _blas, own_threads
from l01bench.runner.executors import LocalExecutor
from l01bench.system import machine

MB = 2**20


@pytest.fixture(autouse=True)
def measured_again():
    for each in (machine._memory_limits, machine.usable_cores):
        each.cache_clear()
    yield
    for each in (machine._memory_limits, machine.usable_cores):
        each.cache_clear()


@pytest.mark.parametrize(
    ("own", "files", "left"),
    [
        (
            "0::/slurm/job_7/step_0",
            {
                "slurm/job_7/step_0/memory.max": "max", "slurm/job_7/memory.max": 100 * MB,
                "slurm/job_7/memory.current": 60 * MB, "slurm/job_8/memory.max": MB,
                "slurm/job_7/memory.stat": f"anon 5\nactive_file {5 * MB}\ninactive_file {15 * MB}",
            },
            60,
        ),
        (
            "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7",
            {
                "memory/slurm/job_7/memory.limit_in_bytes": 100 * MB,
                "memory/slurm/job_7/memory.usage_in_bytes": 10 * MB,
                "memory/slurm/memory.limit_in_bytes": 200 * MB,
                "memory/slurm/memory.usage_in_bytes": 170 * MB,
                "memory/memory.limit_in_bytes": 2**63 - 4096,
            },
            30,
        ),
        ("0::/seen/from/the/host", {"memory.max": 50 * MB, "memory.current": 70 * MB}, 0),
    ],
    ids=["slurm-2", "slurm-1", "container"],
)  # fmt: skip
def test_the_tightest_group_counts_less_what_it_uses(tmp_path, monkeypatch, own, files, left):
    for name, content in (files | {"own": own}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    assert machine.available_bytes() == left * MB


def test_a_quota_limits_workers_and_threads_unless_more_are_asked_for(monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 1)
    assert LocalExecutor().workers() == 1
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        monkeypatch.delenv(name)
    with threadpool_limits(2):
        with own_threads() as threads:
            assert {threads, *(each.num_threads for each in _blas().lib_controllers)} == {1}
        monkeypatch.setenv("OMP_NUM_THREADS", "2")
        with own_threads() as threads:
            assert threads == 2
