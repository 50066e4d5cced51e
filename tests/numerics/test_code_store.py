"""Compiled code is kept when it can be, and is never a reason to fail."""

import os
import subprocess
import sys

import pytest
from commands import ROOT

PROGRAM = (
    "import numpy as np; from numba.core import event; from l01bench.numerics.lapack import norm\n"
    "with event.install_recorder('numba:compile') as built: value = norm(np.array([3.0, 4.0]))\n"
    "print(value, bool(built.buffer))"
)


def start(cache):
    return subprocess.Popen(
        [sys.executable, "-c", PROGRAM], cwd=ROOT, env=os.environ | {"NUMBA_CACHE_DIR": str(cache)},
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
    )  # fmt: skip


def run(cache):
    return start(cache).communicate(timeout=120)


def test_of_several_processes_one_compiles_and_then_none(tmp_path):
    outputs = [process.communicate(timeout=120) for process in [start(tmp_path) for _ in range(3)]]
    assert sorted(out for out, _ in outputs) == ["5.0 False\n", "5.0 False\n", "5.0 True\n"]
    assert max(error.count("\n") for _, error in outputs) == 1
    assert run(tmp_path) == ("5.0 False\n", "")


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_damaged_code_is_rebuilt(tmp_path, ending):
    run(tmp_path)
    (file,) = tmp_path.rglob(f"*.{ending}")
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)
    assert [run(tmp_path)[0] for _ in range(2)] == ["5.0 True\n", "5.0 False\n"]


def test_with_nowhere_to_write_it_compiles_in_memory(tmp_path):
    (tmp_path / "file").touch()
    out, error = run(tmp_path / "file")
    assert out == "5.0 True\n" and "compiling" in error and "NUMBA_CACHE_DIR" in error
