"""Runs scikit-learn's own tests of `sklearn.svm`, as installed, on `l01bench.svm`.

`python tests/sklearn_suite.py` fails if any test fails but those listed here. Further arguments
go to pytest. The list is of scikit-learn 1.9.
"""

import os
import sys
from types import ModuleType

import pytest
import sklearn
import sklearn.svm

from l01bench import svm

DIFFERENCES = {}


class Swap:
    """Only the tests' imports see our module, since the sigmoid kernel needs the real one."""

    @pytest.hookimpl(wrapper=True)
    def pytest_collection(self):
        ours = ModuleType("sklearn.svm")
        vars(ours).update(vars(sklearn.svm), **{name: getattr(svm, name) for name in svm.__all__})
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sklearn, "svm", ours)
            patch.setitem(sys.modules, "sklearn.svm", ours)
            return (yield)

    def pytest_collection_modifyitems(self, items):
        for item in items:
            assert getattr(item.module, "svm", svm).SVC is svm.SVC
            for reason, names in DIFFERENCES.items():
                if item.name.startswith(names):
                    item.add_marker(pytest.mark.xfail(reason=reason, strict=True))


if __name__ == "__main__":
    folder = sklearn.svm.__path__[0]
    options = ["-q", "-c", os.devnull, "--rootdir", folder, "-p", "no:cacheprovider", "-W", "ignore"]
    sys.exit(pytest.main([*options, folder, *sys.argv[1:]], plugins=[Swap()]))
