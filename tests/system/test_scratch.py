import os

import pytest

from l01bench.system.processes import ScratchFolder


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_folder_goes_with_its_object_but_not_with_a_forks_copy():
    scratch = ScratchFolder()
    path = scratch.path
    if (child := os.fork()) == 0:
        del scratch
        os._exit(0)
    os.waitpid(child, 0)
    assert path.is_dir()
    del scratch
    assert not path.exists()
