import shutil
import subprocess
import sys

import pytest
from commands import ROOT, finish, start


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
