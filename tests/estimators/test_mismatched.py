"""The SVM that is trained with one γ and used with another."""

import numpy as np
import pytest
from oracles import blobs
from sklearn import svm
from sklearn.metrics.pairwise import rbf_kernel

from l01bench.estimators.mismatched import MismatchedSVC


@pytest.mark.parametrize(("gamma", "is_solved"), [(2.0, True), (0.01, False)])
def test_it_uses_libsvms_multipliers_with_the_other_gamma(gamma, is_solved):
    X, y = blobs(80)
    ours = MismatchedSVC(10, gamma=gamma, trained_gamma=2).fit(X, y)
    theirs = svm.SVC(C=10, gamma=2, tol=1e-6).fit(X, y)
    sums = rbf_kernel(X, theirs.support_vectors_, gamma=gamma) @ theirs.dual_coef_[0]
    free = theirs.support_[np.abs(theirs.dual_coef_[0]) < 10]
    assert ours.decision_function(X) == pytest.approx(sums + np.mean((y - sums)[free]), abs=0.02)
    assert (ours.residual_ < 1e-3) == is_solved
