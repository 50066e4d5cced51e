"""Sets up .venv, and then does one job. It is the Makefile's set-up, and needs no make.

python make.py iris      runs Li and Song's iris table
python make.py test      runs the tests; any further arguments go to pytest
python make.py compile   only compiles every solver
python make.py dev       only installs the tools for development
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: str) -> None:
    """pip is told to write no bytecode, so that Python writes it for just what is used."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    subprocess.run([PYTHON, *arguments], cwd=ROOT, env=environment, check=True)


def install(extras: str = "") -> bool:
    """False if it was done already, for this pyproject.toml."""
    stamps = [VENV / "installed-base", *[VENV / "installed-dev"] * bool(extras)]
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).digest()
    if stamps[-1].is_file() and stamps[-1].read_bytes() == wanted:
        return False
    print(f"Installing l01bench{extras} in {VENV}", flush=True)
    if not stamps[0].is_file():
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    python("-m", "pip", "install", "--quiet", "--no-compile", "--editable", f".{extras}")
    for stamp in stamps:
        stamp.write_bytes(wanted)
    return True


def iris(*arguments: str) -> None:
    if install():
        python("-m", "l01bench", "compile", "--only", "surfaces")
    python("-m", "l01bench", "run", "configs/iris.yaml", *arguments)


def dev() -> None:
    install("[dev,cluster,offline]")


def compile_solvers() -> None:
    install()
    python("-m", "l01bench", "compile")


def test(*arguments: str) -> None:
    dev()
    compile_solvers()
    python("-m", "pytest", "-n", "auto", "--dist", "worksteal", *arguments)


JOBS = {"iris": iris, "test": test, "compile": compile_solvers, "dev": dev}

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("l01bench needs Python 3.11 or later")
    if sys.argv[1:2] == [] or sys.argv[1] not in JOBS:
        sys.exit(__doc__)
    try:
        JOBS[sys.argv[1]](*sys.argv[2:])  # type: ignore[operator]
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)
    except KeyboardInterrupt:
        sys.exit(130)
