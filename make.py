"""Sets up .venv, and then does one job. It is the Makefile's set-up, and needs no make.

python make.py iris       runs Li and Song's iris table
python make.py test       runs all but the slow tests; any further arguments go to pytest
python make.py test-slow  runs the slow ones
python make.py lowest     runs every test with the lowest versions that pyproject.toml allows
python make.py compile    only compiles every solver
python make.py dev        only installs the tools for development
"""

import ast
import hashlib
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Settings of pip that uv takes as a flag of the same name, takes as a variable, or can do without.
AS_FLAGS = "index-url", "extra-index-url", "find-links", "constraint", "trusted-host"
AS_VARIABLES = {
    "cert": "SSL_CERT_FILE",
    "timeout": "UV_HTTP_TIMEOUT",
    "default-timeout": "UV_HTTP_TIMEOUT",
}
COSMETIC = "disable-pip-version-check", "progress-bar", "no-color", "root-user-action"


def python(*arguments: str, **variables: str) -> None:
    """Installing writes no bytecode, so Python is left to write it for just what is used."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    subprocess.run([PYTHON, *arguments], cwd=ROOT, env=environment | variables, check=True)


def can_lend_pip() -> bool:
    """A new environment takes some seconds to get its own. Before 23, pip may lack --python."""
    try:
        import pip
    except ImportError:
        return False
    return int(pip.__version__.partition(".")[0]) >= 23


def pip_command() -> "list[str]":
    if can_lend_pip():
        return [sys.executable, "-m", "pip", f"--python={PYTHON}"]
    return [str(PYTHON), "-m", "pip"]


def pip_install(*requirements: str) -> None:
    command = [*pip_command(), "install", "--quiet", "--no-compile", *requirements]
    subprocess.run(command, cwd=ROOT, check=True)


def settings_for_uv(listing: str) -> "tuple[list[str], dict[str, str]] | None":
    """uv reads none of pip's settings. These flags and variables say what `pip config list` does.

    None if one has no counterpart here, since packages must come from where the user says.
    """
    lines = [line.partition("=") for line in listing.splitlines()]
    settings = {
        key.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")  # the last one wins
        for key, _, value in lines
        if key.startswith(section)
    }
    if settings.keys() - {*AS_FLAGS, *AS_VARIABLES, *COSMETIC}:
        return None
    flags = [f"--{name}={each}" for name in AS_FLAGS for each in settings.get(name, "").split()]
    if any("@" in flag for flag in flags):  # a password, and all users can read a command line
        return None
    return flags, {to: settings[name] for name, to in AS_VARIABLES.items() if name in settings}


def installed_by_uv(*requirements: str) -> bool:
    """uv takes seconds where pip takes half a minute."""
    try:
        listing = subprocess.check_output([*pip_command(), "config", "list"], text=True)
        settings = settings_for_uv(listing)
        if settings is None:
            return False
        flags, variables = settings
        if not any(PYTHON.parent.glob("uv*")):
            pip_install("--only-binary=uv", "uv")
        as_pip_does = "--no-config", "--index-strategy=unsafe-best-match"
        command = "-m", "uv", "pip", "install", "--quiet", f"--python={PYTHON}"
        python(*command, *as_pip_does, *flags, *requirements, **variables)
    except subprocess.CalledProcessError:
        print("uv could not install it, so pip will", flush=True)
        return False
    return True


def install(extras: str = "", *pins: str) -> bool:
    """False if it was done already, for this pyproject.toml."""
    stamps = [VENV / "installed-base", *[VENV / "installed-dev"] * bool(extras)]
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).digest()
    if stamps[-1].is_file() and stamps[-1].read_bytes() == wanted:
        return False
    print(f"Installing l01bench{extras} in {VENV}", flush=True)
    if not stamps[0].is_file():
        subprocess.run(
            [sys.executable, "-m", "venv", VENV, *["--without-pip"] * can_lend_pip()], check=True
        )
    requirements = "pip", "--editable", f".{extras}", *pins
    if not installed_by_uv(*requirements):
        pip_install(*requirements)
    for stamp in stamps:
        stamp.write_bytes(wanted)
    return True


def iris(*arguments: str) -> None:
    if install():
        with ThreadPoolExecutor() as meanwhile:  # or the run and its workers each make the bytecode
            meanwhile.submit(python, "-c", "import l01bench.runner.session")
            python("-m", "l01bench", "compile", "--only", "surfaces")
    python("-m", "l01bench", "run", "configs/iris.yaml", *arguments)


def dev() -> None:
    install("[dev,cluster,offline]")


def compile_solvers() -> None:
    install()
    python("-m", "l01bench", "compile")


def test(*arguments: str) -> None:
    dev()
    run_tests("-m", "not slow", *arguments)


def test_slow(*arguments: str) -> None:
    test("-m", "slow", *arguments)


def run_tests(*arguments: str) -> None:
    compile_solvers()
    python("-m", "pytest", "-n", "auto", "--dist", "worksteal", *arguments)


def floors() -> "list[str]":
    """Each requirement that users get, held to its lowest version."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = [*project["dependencies"], *extras["cluster"], *extras["onnx"]]
    return [each.replace(">=", "==") for each in wanted if ">=" in each]


def lowest(*arguments: str) -> None:
    """In an environment of its own. Some of these versions have wheels only for Python 3.11."""
    global VENV, PYTHON
    VENV, PYTHON = VENV / "lowest", VENV / "lowest" / PYTHON.relative_to(VENV)
    install("[test,cluster,offline]", *floors())  # the linters need newer ones
    run_tests(*arguments)


JOBS = {
    "iris": iris,
    "test": test,
    "test-slow": test_slow,
    "lowest": lowest,
    "compile": compile_solvers,
    "dev": dev,
}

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
