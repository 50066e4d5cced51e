"""The set-up takes packages from where pip is set to take them."""

import ast
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import make

LISTING = """\
:env:.timeout='9'
freeze.all='true'
global.find-links='\\nwheels/a\\nwheels/b'
global.index-url='http://localhost/other'
global.progress-bar='off'
install.index-url='http://localhost/simple?a=b'
install.timeout='7'
"""


def test_pips_settings_are_carried_over_in_their_order_of_precedence():
    flags = "index-url=http://localhost/simple?a=b", "find-links=wheels/a", "find-links=wheels/b"
    assert make.settings_for_uv(LISTING) == ([f"--{f}" for f in flags], {"UV_HTTP_TIMEOUT": "9"})
    assert make.settings_for_uv("") == ([], {})


@pytest.mark.parametrize(
    ("listing", "broken", "installers"),
    [
        (LISTING, None, ["uv"]),
        (LISTING, "uv", ["uv", "pip"]),
        (LISTING + ":env:.no-index='1'\n", None, ["pip"]),
        (LISTING + ":env:.index-url='http://me:secret@localhost/simple'\n", None, ["pip"]),
    ],
)
def test_pip_installs_when_uv_cannot(listing, broken, installers, tmp_path, monkeypatch):
    used = []

    def run(command, **_):
        if "--editable" in command:
            used.append(command[2])
        if command[2] == broken:
            raise subprocess.CalledProcessError(1, command)

    monkeypatch.setattr(make, "VENV", tmp_path)
    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(subprocess, "check_output", lambda *_, **__: listing)
    assert make.install() and not make.install()
    assert used == installers


@pytest.mark.parametrize(("version", "is_lent"), [("22.0.2", False), ("26.1", True), (None, False)])
def test_an_old_or_missing_pip_is_not_lent_to_the_environment(version, is_lent, monkeypatch):
    monkeypatch.setitem(sys.modules, "pip", version and SimpleNamespace(__version__=version))
    assert (f"--python={make.PYTHON}" in make.pip_command()) == is_lent


def test_a_clusters_old_python_gets_as_far_as_the_advice_to_upgrade():
    assert ast.parse(Path(make.__file__).read_text(), feature_version=(3, 6)).body
