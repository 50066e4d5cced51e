"""A digest changes with all the code that it stands for, and with no other."""

import shutil

import grimp
import pytest
from commands import ROOT

from l01bench import fingerprint
from l01bench.methods.builtin import METHODS
from l01bench.methods.factory import Factory


def forget():
    fingerprint.source_digest.cache_clear()
    fingerprint._source.cache_clear()
    fingerprint._file.cache_clear()


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A copy of the source, which the digests read."""
    copy = shutil.copytree(
        ROOT / "l01bench", tmp_path / "l01bench", ignore=shutil.ignore_patterns("__pycache__")
    )
    monkeypatch.setattr(fingerprint, "PACKAGE", copy)
    forget()
    yield copy
    forget()


def edit(file):
    file.write_text(file.read_text() + "# edited\n")
    fingerprint.source_digest.cache_clear()
    fingerprint._source.cache_clear()


def test_editing_a_solver_or_numerics_file_changes_just_the_methods_that_use_it(package):
    graph = grimp.build_graph("l01bench", exclude_type_checking_imports=True, cache_dir=None)
    targets = {method.estimator for method in METHODS.values() if "l01bench" in method.estimator}
    used = {target: graph.find_upstream_modules(target.partition(":")[0]) for target in targets}
    digests = {target: Factory(target).digest() for target in targets}
    for folder in ("solvers", "problems", "numerics"):
        for file in (package / folder).rglob("*.py"):
            name = ".".join(file.relative_to(package.parent).with_suffix("").parts)
            start = name.removesuffix("__init__") if file.stem == "__init__" else name + "."
            users = {t for t in targets if any(f"{m}.".startswith(start) for m in used[t])}
            edit(file)
            before, digests = digests, {target: Factory(target).digest() for target in targets}
            assert users and {t for t in targets if digests[t] != before[t]} == users, name


@pytest.mark.parametrize(
    ("statement", "followed"),
    [
        ("from l01bench.outer import value", True),
        ("from l01bench import outer", True),
        ("import l01bench.outer.inner as inner", True),
        ("from .outer.inner import (\n    value,  # (why)\n)", True),
        ("def late():\n try:\n  pass\n except OSError:\n  from . import outer", True),
        ("if TYPE_CHECKING:\n    from l01bench.outer import value", False),
        ("'from l01bench.outer import value'", False),
    ],
)
def test_every_form_of_import_is_followed_through_a_package(package, statement, followed):
    (package / "outer").mkdir()
    (package / "outer/__init__.py").write_text("from .inner import value\n")
    (package / "outer/inner.py").write_text("value = 1\n")
    (package / "user.py").write_text(statement + "\n")
    for name in ("inner.py", "__init__.py"):
        before = fingerprint.source_digest("l01bench.user")
        edit(package / "outer" / name)
        assert (fingerprint.source_digest("l01bench.user") != before) == followed
