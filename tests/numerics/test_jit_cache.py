"""Compiled code is kept when it can be, and is never a reason to fail."""

import os
import re
import subprocess
import sys

import commands
import pytest
from commands import ROOT

PROGRAM = (
    "import numpy as np; from numba.core import event; from l01bench.numerics.lapack import norm\n"
    "with event.install_recorder('numba:compile') as built: value = norm(np.array([3.0, 4.0]))\n"
    "print(value, bool(built.buffer))"
)


def start(cache, program=PROGRAM, **variables):
    return subprocess.Popen(
        [sys.executable, "-c", program], cwd=ROOT,
        env=os.environ | {"NUMBA_CACHE_DIR": str(cache)} | variables,
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
    )  # fmt: skip


def run(cache, **options):
    return start(cache, **options).communicate(timeout=120)


@pytest.mark.slow
def test_of_several_processes_one_compiles_and_then_none(tmp_path):
    outputs = [process.communicate(timeout=120) for process in [start(tmp_path) for _ in range(3)]]
    assert sorted(out for out, _ in outputs) == ["5.0 False\n", "5.0 False\n", "5.0 True\n"]
    assert max(error.count("\n") for _, error in outputs) == 1
    assert run(tmp_path) == ("5.0 False\n", "")


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.slow
def test_damaged_code_is_rebuilt(tmp_path, ending):
    run(tmp_path)
    (file,) = tmp_path.rglob(f"*.{ending}")
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)
    assert [run(tmp_path)[0] for _ in range(2)] == ["5.0 True\n", "5.0 False\n"]


@pytest.mark.slow
def test_with_nowhere_to_write_it_compiles_in_memory(tmp_path):
    (tmp_path / "file").touch()
    out, error = run(tmp_path / "file")
    assert out == "5.0 True\n" and "compiling" in error and "NUMBA_CACHE_DIR" in error


@pytest.mark.slow
def test_code_that_was_built_with_other_options_is_not_served(tmp_path):
    assert run(tmp_path, NUMBA_OPT="0")[0] == run(tmp_path)[0] == "5.0 True\n"
    assert run(tmp_path, NUMBA_NUM_THREADS="1")[0] == "5.0 False\n"


def test_without_a_compiler_the_error_says_so(tmp_path):
    process = commands.start("run", "iris", folder=tmp_path, env={"NUMBA_DISABLE_JIT": "1"})
    assert "NUMBA_DISABLE_JIT is set" in commands.finish(process, 2)


@pytest.mark.slow
def test_numbas_public_interface_alone_compiles_and_keeps_vector_code(tmp_path):
    program = (
        "import numpy as np; from numba.core import event\n"
        "from l01bench.problems.kernels import Kernel; from l01bench.numerics import compiling\n"
        "X = np.random.default_rng(0).random((37, 5))\n"
        "with event.install_recorder('numba:compile') as built: K = Kernel('rbf', 0.5).gram(X)\n"
        "exact = np.exp(-0.5 * ((X[:, None] - X) ** 2).sum(2))\n"
        "print(type(compiling._numba).__name__, np.allclose(K, exact), bool(built.buffer))"
    )
    assert run(tmp_path, program=program, L01BENCH_PLAIN_NUMBA="1")[0] == "Public True True\n"
    moved = "import numba, sys; sys.modules['numba.core.cpu'] = None\n"
    moved += "import l01bench.numerics.compiling; del sys.modules['numba.core.cpu']\n"
    assert run(tmp_path, program=moved + program)[0] == "Public True False\n"


def test_one_module_holds_numbas_private_names():
    private = re.compile(r"numba\.core(?! import event)|dispatcher\._|_nrt|_wrapper\b")
    files = (ROOT / "l01bench").rglob("*.py")
    assert [f.name for f in files if private.search(f.read_text("utf-8"))] == ["jit_cache.py"]
