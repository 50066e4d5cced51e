import importlib
from pathlib import Path

import pytest
import sklearn

from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import Method
from l01bench.methods import find_files, packages
from l01bench.methods.builtin import METHODS


@pytest.fixture
def install(l01bench, monkeypatch):
    """Puts a package in a folder that counts as site-packages."""
    site = Path("site").absolute()
    site.mkdir()
    monkeypatch.syspath_prepend(site)
    folders = [site, *find_files._installed_folders()]
    monkeypatch.setattr(find_files, "_installed_folders", lambda: folders)

    def installed(name, module, version, requires=()):
        (site / f"{module}.py").write_text("from math import hypot\nclass Model: ...")
        (about := site / f"{name.replace('-', '_')}.dist-info").mkdir(exist_ok=True)
        lines = [f"Name: {name}", f"Version: {version}", *(f"Requires-Dist: {r}" for r in requires)]
        (about / "METADATA").write_text("\n".join(lines))
        (about / "top_level.txt").write_text(module)
        importlib.invalidate_caches()
        packages.forget_versions()

    yield installed
    packages.forget_versions()


def digest(**method):
    return resolve(Method(**{"name": "m"} | method), Path())[0].digest()


def test_a_new_scikit_learn_changes_every_method(monkeypatch):
    before = {name: digest(name=name) for name in METHODS}
    monkeypatch.setattr(sklearn, "__version__", sklearn.__version__ + "0")
    assert [name for name in METHODS if digest(name=name) == before[name]] == []


@pytest.mark.parametrize(
    "method",
    [
        {"estimator": "mine.py:Mine"},
        {"estimator": "made_up_trees:Model"},
        {"command": {"fit": "sh mine.sh {train} {model}", "predict": "cat {model} {test}"}},
    ],
    ids=["file", "package", "command"],
)
def test_what_a_method_imports_counts_with_all_that_it_requires(install, method):
    Path("mine.py").write_text("class Mine:\n    def fit(self):\n        import made_up_trees")
    Path("mine.sh").write_text("python mine.py")
    requires = ["Made_Up.Core>=1", "made-up-plots; extra == 'plots'"]
    install("made-up-trees-cpu", "made_up_trees", "1", requires)
    install("made-up-core", "made_up_core", "1")
    seen = [digest(**method)]
    install("made-up-plots", "made_up_plots", "1")
    assert digest(**method) == seen[0]
    install("made-up-trees-cpu", "made_up_trees", "2", requires)
    seen.append(digest(**method))
    install("made-up-core", "made_up_core", "2")
    assert len({*seen, digest(**method)}) == 3


def test_a_method_that_builds_on_ours_follows_our_code(l01bench, monkeypatch):
    Path("mine.py").write_text("from l01bench import SVC as Mine")
    before = digest(estimator="mine.py:Mine")
    monkeypatch.setattr("l01bench.methods.factory.source_digest", lambda *_: "edited")
    assert digest(estimator="mine.py:Mine") != before
