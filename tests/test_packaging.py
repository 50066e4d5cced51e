import shutil
import subprocess
import sys
from importlib.metadata import packages_distributions

import grimp
import pytest
from commands import ROOT, finish, start

import make


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.slow
def test_a_wheel_built_from_a_git_url_works_in_an_empty_folder(tmp_path):
    def pip(*arguments):
        options = "--no-deps", "--no-index", "-q"
        subprocess.run([sys.executable, "-m", "pip", *arguments, *options], check=True)

    # The working tree as a repository of its own, since pip would clone only what is committed.
    source = tmp_path / "source"
    git = "git", f"--git-dir={source}", f"--work-tree={ROOT}"
    subprocess.run(["git", "init", "-q", "--bare", source], check=True)
    subprocess.run([*git, "add", "--all"], cwd=ROOT, check=True)
    author = "-c", "user.name=tests", "-c", "user.email=", "-c", "commit.gpgsign=false"
    subprocess.run([*git, *author, "commit", "-qnm", "The working tree"], check=True)
    pip("wheel", f"git+{source.as_uri()}", "--no-build-isolation", "--wheel-dir", tmp_path)
    site, empty = tmp_path / "site", tmp_path / "empty"
    pip("install", *tmp_path.glob("l01bench-*.whl"), "--target", site)
    empty.mkdir()

    def command(*arguments):
        env = {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": ""}
        return finish(start(*arguments, folder=empty, env=env))

    # One method, since each solver would be compiled again for this copy.
    one = "--set", "methods=[svm-poly]"
    assert "88.15" in command("run", "iris", "--profile", "quick", "--jobs", 1, *one)
    assert "Wu, Yang and Ye" in command("report", "--stored")
    assert (site / "l01bench/py.typed").exists() and list(
        site.glob("l01bench/__pycache__/compiled/*")
    )


def test_every_package_that_we_import_is_required_with_a_lowest_version():
    imported = grimp.build_graph("l01bench", include_external_packages=True, cache_dir=None).modules
    outside = {name.partition(".")[0] for name in imported} - {"l01bench", *sys.stdlib_module_names}
    required = {floor.partition("==")[0] for floor in make.floors()}
    suppliers = packages_distributions()
    assert {"numpy", "urllib3"} <= outside
    for name in outside & suppliers.keys():
        assert required & {each.lower() for each in suppliers[name]}, name
