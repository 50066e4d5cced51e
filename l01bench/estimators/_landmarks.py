"""The `landmarks` argument: which centres it means, and what is refused before any work."""

from typing import Any

import numpy as np
from scipy import sparse
from sklearn.utils import check_array, check_random_state

from l01bench.estimators.parameters import COUNT, NONE, ParameterError, Rule
from l01bench.numerics.duplicates import group_duplicates
from l01bench.numerics.rows import Matrix, as_rows, dense
from l01bench.problems.kernels import KERNELS, Kernel
from l01bench.problems.landmarks import Landmarks
from l01bench.system.machine import available_bytes

_SQUARES = 40
"""A fit on m landmarks holds up to so many times m² values, mostly for the rows near the margin."""
_FEW = 200


def _is_matrix(value: Any) -> bool:
    is_nested = isinstance(value, list | tuple) and all(np.ndim(row) == 1 for row in value)
    return getattr(value, "ndim", 0) == 2 or (is_nested and len(value) > 0)


LANDMARKS = NONE | COUNT | Rule(_is_matrix, "a matrix with a row for each landmark")


def check_kernel(model: Any) -> None:
    if getattr(model, "landmarks", None) is not None and model.kernel not in KERNELS:
        message = f"landmarks need one of the kernels {', '.join(KERNELS)}, not {model.kernel!r}"
        raise ParameterError("landmarks", f"{type(model).__name__}: {message}")


def landmarks_of(
    model: Any, kernel: Kernel | None, X: Matrix, weights: np.ndarray | None = None
) -> Landmarks | None:
    """A count is of distinct training rows, drawn at random from those that have any weight."""
    if kernel is None or (wanted := getattr(model, "landmarks", None)) is None:
        return None
    if not np.isscalar(wanted):
        centres = _given(model, X)
        _refuse_too_many(model, centres.shape[0], X.shape[0])
        return Landmarks(kernel, centres)
    _refuse_too_many(model, min(model.landmarks, X.shape[0]), X.shape[0])
    order = check_random_state(model.random_state or 0).permutation(X.shape[0])
    order = order if weights is None else order[weights[order] > 0]
    groups = group_duplicates(as_rows(X), np.zeros(X.shape[0]))[1]
    firsts = np.sort(np.unique(groups[order], return_index=True)[1])
    places = np.sort(order[firsts[: model.landmarks]])
    return Landmarks(kernel, X[places], places)


def _given(model: Any, X: Matrix) -> Matrix:
    """In the layout of X."""
    name = type(model).__name__
    try:
        centres = check_array(model.landmarks, "csr", dtype=float, input_name="landmarks")
    except ValueError as error:
        raise ParameterError("landmarks", f"{name}: landmarks: {error}".splitlines()[0]) from None
    if centres.shape[1] != X.shape[1]:
        message = f"the landmarks have {centres.shape[1]} features, and X has {X.shape[1]}"
        raise ParameterError("landmarks", f"{name}: {message}")
    return type(X)(centres) if sparse.issparse(X) else dense(centres)


def _refuse_too_many(model: Any, count: int, rows: int) -> None:
    needed = 8 * count * min(_SQUARES * count, 5 * count + 3 * rows)
    if count > _FEW and needed > (free := available_bytes()):
        raise ParameterError(
            "landmarks",
            f"{type(model).__name__} needs {needed / 2**30:,.1f} GiB for {count:,} landmarks, but "
            f"{free / 2**30:.1f} GiB are free. {int((free / 8 / _SQUARES) ** 0.5):,} would fit.",
        )
