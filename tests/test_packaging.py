import shutil
import subprocess
import sys
from importlib.metadata import packages_distributions

import grimp
import pytest
from commands import ROOT, finish, start

import make


@pytest.mark.skipif(
    not ((ROOT / ".git").exists() and shutil.which("git")), reason="needs a git checkout"
)
def test_a_wheel_built_from_a_git_url_works_in_an_empty_folder(tmp_path):
    def pip(*arguments):
        command = [
            sys.executable,
            "-m",
            "pip",
            *map(str, arguments),
            "--no-deps",
            "--no-index",
            "-q",
        ]
        subprocess.run(command, check=True, capture_output=True)

    pip("wheel", f"git+{ROOT.as_uri()}", "--no-build-isolation", "--wheel-dir", tmp_path)
    site, empty = tmp_path / "site", tmp_path / "empty"
    pip("install", *tmp_path.glob("l01bench-*.whl"), "--target", site)
    empty.mkdir()

    def command(*arguments):
        return finish(start(*arguments, folder=empty, env={"PYTHONPATH": str(site)}))

    # One method, since each solver would be compiled again for this copy.
    one = "--set", "methods=[svm-poly]"
    assert "88.15" in command("run", "iris", "--profile", "quick", "--jobs", 1, *one)
    assert "wu-admm" in command("report", "--stored")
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
