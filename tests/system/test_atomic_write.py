import os
import re
import stat
import sys
from contextlib import contextmanager

import pytest
from commands import ROOT
from oracles import blobs

from l01bench import SVC
from l01bench.system.atomic_write import write_output, write_whole

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs limits, links and pipes")


@contextmanager
def full_disk(room):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_leaves_the_model_that_was_there_and_nothing_else(tmp_path):
    model, path = SVC().fit(*blobs(300, 5, gap=0.5)), tmp_path / "a.model"
    model.save_libsvm(path)
    before = path.read_bytes()
    with full_disk(len(before) // 2), pytest.raises(OSError, match=r"a\.model"):
        model.save_libsvm(path)
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


def test_a_private_file_stays_private(tmp_path):
    path = tmp_path / ("long" * 60)
    path.touch(mode=0o600)
    write_whole(path, "é")
    assert path.read_bytes() == "é".encode() and stat.S_IMODE(path.stat().st_mode) == 0o600


def test_an_output_goes_through_a_link_and_into_a_pipe(tmp_path):
    link, pipe = tmp_path / "link", tmp_path / "pipe"
    link.symlink_to("target")
    write_output(link, "one")
    assert link.is_symlink() and (tmp_path / "target").read_text() == "one"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_output(pipe, "two")
    assert os.read(reader, 10) == b"two"
    os.close(reader)


def test_no_other_module_writes_a_file_in_place():
    in_place = re.compile(r"\.write_(text|bytes)\(|shutil\.copy|\bopen\((\w+, )?\"w")
    found = {
        path.name for path in (ROOT / "l01bench").rglob("*.py") if in_place.search(path.read_text())
    }
    assert found == {"atomic_write.py", "command.py"}  # a program's input files are scratch
