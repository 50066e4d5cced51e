"""Every public name of `sklearn.svm`: write `from l01bench import svm` in its place.

`LinearSVC`, `LinearSVR` and `l1_min_c` are scikit-learn's own.
"""

from sklearn.svm import LinearSVC, LinearSVR, l1_min_c

from l01bench import SVC, SVR, NuSVC, NuSVR, OneClassSVM

__all__ = ["SVC", "SVR", "LinearSVC", "LinearSVR", "NuSVC", "NuSVR", "OneClassSVM", "l1_min_c"]
