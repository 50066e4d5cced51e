"""Machines with no locks, no home or no UTF-8, and runs over several processors or drives."""

import errno
import json
import ntpath
import os
import sys
from pathlib import Path

import pytest
from commands import finish, start, trials

from l01bench.data.catalogue.loading import Sources
from l01bench.errors import InputError
from l01bench.numerics import jit_cache
from l01bench.system import paths
from l01bench.system.locks import LockedError, locked

CONFIG = "data: [iris, wine]\nprotocol: {repeats: 3}\nmethods: [majority, logistic]\n"


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.EAGAIN])
def test_a_file_system_without_locks_does_not_stop_a_run(l01bench, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    Path("c.yaml").write_text(CONFIG)
    for _ in range(2):
        assert "no file locks" in l01bench("run", "c.yaml", "--debug", "--set", "data=iris")
    assert len(list(Path("runs/c").glob("*.lock"))) <= 1


def test_a_lock_that_is_held_is_told_from_none(tmp_path):
    with locked(tmp_path / "a", wait=False) as has_lock:
        assert has_lock
        with pytest.raises(LockedError), locked(tmp_path / "a", wait=False):
            pass
    with locked(tmp_path / "a", wait=False) as has_lock:
        assert has_lock


def test_with_no_home_nothing_goes_to_a_relative_tilde(l01bench, monkeypatch):
    def nobody(_):
        raise KeyError

    monkeypatch.setattr(pytest.importorskip("pwd"), "getpwuid", nobody)
    for name in ("HOME", "XDG_CACHE_HOME", "L01BENCH_CACHE"):
        monkeypatch.delenv(name, raising=False)
    for folder in (Sources.from_env().cache, *jit_cache.roots()):
        assert folder.is_absolute() and "~" not in folder.parts
    with pytest.raises(InputError, match="there is none"):
        Sources.from_env(cache="~/data")
    assert "~/rows.csv" in l01bench("compare", "~/rows.csv", "--debug", status=2)
    assert not Path("~").exists()


def test_between_two_drives_a_path_stays_absolute(monkeypatch):
    monkeypatch.setattr(os.path, "relpath", ntpath.relpath)
    monkeypatch.setattr(paths, "absolute", lambda path: path)
    assert paths.relative(Path("D:/data/a.csv"), Path("C:/runs")) == "D:/data/a.csv"


def test_a_console_that_is_not_utf_8_keeps_every_sign(tmp_path):
    config = (
        CONFIG
        + "title: ρ ≥ 0\ncontrasts: [{id: 2, metric: mean_pct, pairs: [[majority, logistic]]}]"
    )
    (tmp_path / "c.yaml").write_text(config + "\nstatistics: []", encoding="utf-8")
    plain = {
        "PYTHONIOENCODING": "ascii",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
        "LC_ALL": "C",
    }
    output = finish(start("run", "c.yaml", "--debug", folder=tmp_path, env=plain))
    assert "rho >= 0" in output and "majority - logistic" in output and "?" not in output
    assert "ρ ≥ 0" in (tmp_path / "runs/c/table.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("moved", ["all of one method", "some of each"])
def test_no_times_are_compared_across_processors(l01bench, moved):
    def compared():
        l01bench("run", "c.yaml", "--debug")
        text = Path("runs/c/table.md").read_text(encoding="utf-8")
        return [
            "** |" in text,
            "Average ranks" in text,
            "× to " in text.partition("Table 2")[2].split("\n- ")[0],
        ], text

    Path("c.yaml").write_text(
        CONFIG + "tables: [{id: 1, metrics: [cpu_s], bold: [cpu_s]}]\n"
        "statistics: [{id: 3, metric: cpu_s}]\n"
        "contrasts: [{id: 2, metric: cpu_s, pairs: [[majority, logistic]]}]\n"
    )
    assert all(compared()[0])
    rows = trials("runs/c")
    for row in rows:
        if row["method"] == "logistic" if moved == "all of one method" else row["repeat"] == 0:
            row["cpu"] = "Another"
    Path("runs/c/trials.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    comparisons, text = compared()
    assert not any(comparisons) and "on Another" in text and "° |" in text


def test_a_folder_named_libsvm_gives_way_to_scikit_learns_copy(tmp_path, monkeypatch):
    from oracles import blobs

    from l01bench import LibSVC
    from l01bench.solvers.qp.published import libsvm

    X, y = blobs()
    expected = LibSVC().fit(X, y).decision_function(X)
    (tmp_path / "libsvm").mkdir()
    (tmp_path / "libsvm/__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    for name in ("libsvm", "libsvm.svm"):
        monkeypatch.setitem(sys.modules, name, None)  # so that each is put back
        del sys.modules[name]
    monkeypatch.setattr(libsvm, "_svm_problem", libsvm._svm_problem.__wrapped__)
    assert LibSVC().fit(X, y).decision_function(X) == pytest.approx(expected, abs=1e-2)
    assert sys.modules["libsvm"].__file__.startswith(str(tmp_path))
