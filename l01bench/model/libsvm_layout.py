"""A stored model as a LIBSVM model file, and rows as its input."""

import io
from itertools import combinations
from types import SimpleNamespace

import numpy as np
from scipy import sparse
from sklearn.datasets import dump_svmlight_file

from l01bench.errors import InputError
from l01bench.estimators.libsvm_file import model_text
from l01bench.model.functions import KernelSum, Linear, Predictor, Trees
from l01bench.numerics.rows import Matrix


def as_libsvm(predictor: Predictor, labels: np.ndarray) -> str:
    """`labels` are the whole numbers that stand for the classes."""
    functions, intercepts, count = predictor.functions, predictor.intercepts, len(labels)
    if isinstance(functions, Linear):
        vectors = functions.weights
        if predictor.link == "chances" and count > 2:  # the likeliest class wins all its pairs
            firsts, seconds = np.triu_indices(count, 1)
            vectors = vectors[firsts] - vectors[seconds]
            intercepts = intercepts[firsts] - intercepts[seconds]
        functions = KernelSum("linear", 1.0, 0.0, 1, vectors, sparse.identity(len(intercepts)))
    if not isinstance(functions, KernelSum):
        what = "trees" if isinstance(functions, Trees) else "each pair's own surface or kernel"
        raise InputError(f"LIBSVM's format holds one linear or kernel model, and not {what}")
    chosen, coefficients, sizes = _by_class(sparse.csc_matrix(functions.weights), max(2, count))
    fitted = SimpleNamespace(
        kernel=functions.kernel, _kernel=functions, classes_=labels, intercept_=intercepts,
        dual_coef_=coefficients, support_vectors_=functions.centres[chosen], n_support_=sizes,
        probA_=(), break_ties=predictor.link == "votes-then-values",
    )  # fmt: skip
    return model_text(fitted, "c_svc" if count else "epsilon_svr")


def _by_class(weights: sparse.csc_matrix, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The centres that are the support vectors, their coefficients, and how many each class has.

    There a vector belongs to a class, and serves only its pairs. A centre that serves pairs with no
    class in common, as a landmark does, gets a copy in the first class of each.
    """
    pairs, entries = np.array(list(combinations(range(count), 2))), weights.tocoo()
    members, centres, size = pairs[entries.row], entries.col, weights.shape[1]
    served = np.zeros((size, count), int)
    np.add.at(served, (centres[:, None], members), 1)
    has_home = served.max(axis=1) == np.bincount(centres, minlength=size)
    homes = np.where(has_home[centres], served.argmax(axis=1)[centres], members[:, 0])
    rivals = members.sum(axis=1) - homes
    vectors, places = np.unique(homes * size + centres, return_inverse=True)
    coefficients = np.zeros((count - 1, len(vectors)))
    coefficients[rivals - (rivals > homes), places] = entries.data
    return vectors % size, coefficients, np.bincount(vectors // size, minlength=count)


def rows_as_libsvm(X: Matrix) -> bytes:
    """Each with the label 0."""
    text = io.BytesIO()
    dump_svmlight_file(X, np.zeros(X.shape[0], int), text, zero_based=False)
    return text.getvalue()
