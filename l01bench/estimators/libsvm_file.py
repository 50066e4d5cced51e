"""A fitted `KernelMachine` in the format of LIBSVM's model files."""

import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from scipy import sparse

from l01bench.errors import InputError
from l01bench.estimators.voting import warn_if_ties_differ
from l01bench.numerics.rows import dense

_KERNELS = {
    "linear": "linear", "poly": "polynomial", "rbf": "rbf", "sigmoid": "sigmoid",
    "precomputed": "precomputed",
}  # fmt: skip


def model_text(model: Any, svm_type: str) -> str:
    if callable(model.kernel) or model.kernel not in _KERNELS:
        raise InputError(f"LIBSVM has the kernels {', '.join(_KERNELS)}, and not {model.kernel!r}")
    classes = getattr(model, "classes_", ())
    warn_if_ties_differ(model, "LIBSVM")
    # LIBSVM's values favour the first of two classes, and scikit-learn's the second.
    sign = -1.0 if len(classes) == 2 else 1.0
    fields: dict[str, Iterable[Any]] = {
        # The two predict alike, and LIBSVM's Python package overruns a buffer on "nu_svc".
        "svm_type": ["c_svc" if svm_type == "nu_svc" else svm_type],
        "kernel_type": [_KERNELS[model.kernel]],
    }
    if model.kernel in ("poly", "rbf", "sigmoid"):
        fields["gamma"] = [model._kernel.gamma]
    if model.kernel == "poly":
        fields["degree"] = [model._kernel.degree]
    if model.kernel in ("poly", "sigmoid"):
        fields["coef0"] = [model._kernel.coef0]
    fields |= {
        "nr_class": [len(classes) or 2],
        "total_sv": [model.dual_coef_.shape[1]],
        "rho": (-sign * model.intercept_).tolist(),
    }
    if len(classes):
        fields["label"] = _labels(model.classes_)
        if len(model.probA_):
            fields |= {"probA": model.probA_.tolist(), "probB": model.probB_.tolist()}
        fields["nr_sv"] = model.n_support_.tolist()
    lines = [_joined([name, *values]) for name, values in fields.items()]
    coefficients = (sign * dense(model.dual_coef_)).T.tolist()
    vectors = (_joined([*own, *row]) for own, row in zip(coefficients, _rows(model), strict=True))
    return "\n".join([*lines, "SV", *vectors, ""])


def _joined(values: Iterable[Any]) -> str:
    return " ".join(map(str, values))


def _labels(classes: np.ndarray) -> list[int]:
    """LIBSVM's are 32-bit integers."""
    try:
        numbers = classes.astype(float)
    except (TypeError, ValueError):
        numbers = np.full(len(classes), np.nan)
    are_whole = (np.abs(numbers) < 2**31) & (numbers == np.rint(numbers))
    if are_whole.all() and len(set(numbers)) == len(classes):
        return numbers.astype(int).tolist()
    message = "LIBSVM's labels are whole numbers, so each class is saved as its place in classes_"
    warnings.warn(message, UserWarning, stacklevel=4)
    return list(range(len(classes)))


def _rows(model: Any) -> Iterator[list[str]]:
    """LIBSVM counts features, and the rows of a precomputed kernel, from 1."""
    if model.kernel == "precomputed":
        yield from ([f"0:{row + 1}"] for row in model.support_.tolist())
        return
    rows = sparse.csr_matrix(model.support_vectors_, copy=True)
    rows.sum_duplicates()
    for first, last in zip(rows.indptr[:-1], rows.indptr[1:], strict=True):
        columns, values = rows.indices[first:last].tolist(), rows.data[first:last].tolist()
        yield [f"{column + 1}:{value}" for column, value in zip(columns, values, strict=True)]
