"""Runs scikit-learn's own tests of `sklearn.svm`, as installed, on `l01bench.svm`.

    python tests/sklearn_suite.py [pytest's arguments]

The lists below are of scikit-learn 1.9. A test that differs only in the wording of an error or in
last digits must still pass with that check eased. Those in `DIFFERENCES` must fail.
"""

import os
import sys
from collections import Counter
from functools import partial
from types import ModuleType, SimpleNamespace

import numpy as np
import pytest
import sklearn
import sklearn.svm

from l01bench import svm

WORDING = (
    "test_negative_sample_weights_mask_all_samples",
    "test_negative_weights_svc_leave_just_one_label",
    "test_svc_nonfinite_params",
    "test_sparse_precomputed",
    "test_hasattr_predict_proba",
)
DIGITS = (
    "test_libsvm_parameters",
    "test_precomputed",
    "test_svm_classifier_sided_sample_weight[estimator1]",
)
DIFFERENCES = {
    "max_iter counts outer steps": ("test_timeout", "test_libsvm_convergence_warnings"),
    "private attributes": ("test_tweak_params", "test_svc_raises_error_internal_representation"),
    "probability is not deprecated": (
        "test_probability_raises_futurewarning",
        "test_svc_nusvc_probA_probB_deprecated",
    ),
    "a dense model predicts sparse rows": ("test_bad_input",),
    "fit refuses a kernel of the wrong shape": ("test_svr_errors",),
}
BY_ROUNDING = ("test_svc_ovr_tie_breaking[42-NuSVC]", "test_custom_kernel_not_array_input[SVR]")
"""These may pass or fail. One turns on the sign of a zero intercept, and one on == of two fits."""
_CLOSE = 1e-6


class Swap:
    def __init__(self):
        self.counts = Counter()

    @pytest.hookimpl(wrapper=True)
    def pytest_collection(self):
        """Only the tests' imports see our module, since the sigmoid kernel needs the real one."""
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
                if _is_among(item, names):
                    item.add_marker(pytest.mark.xfail(reason=reason, strict=True))
            if _is_among(item, BY_ROUNDING):
                item.add_marker(pytest.mark.xfail(reason="rounding error decides", strict=False))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item):
        eased = SimpleNamespace(**vars(pytest))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(item.module, "pytest", eased)
            if _is_among(item, WORDING):
                self.counts["wording"] += 1
                eased.raises = lambda kind, match=None: pytest.raises(kind)
            if _is_among(item, DIGITS):
                self.counts["digits"] += 1
                eased.approx = partial(pytest.approx, abs=_CLOSE)
                close = partial(np.testing.assert_allclose, atol=_CLOSE)
                patch.setattr(item.module, "assert_array_equal", close)
            return (yield)

    def pytest_terminal_summary(self, terminalreporter):
        terminalreporter.write_line(f"Tests with a check eased: {dict(self.counts)}")


def _is_among(item, names):
    return item.name in names or item.originalname in names


if __name__ == "__main__":
    folder = sklearn.svm.__path__[0]
    alone = ["-c", os.devnull, "--rootdir", folder, "-p", "no:cacheprovider", "-W", "ignore"]
    sys.exit(pytest.main(["-q", *alone, folder, *sys.argv[1:]], plugins=[Swap()]))
