"""The BLAS and LAPACK routines that compiled code needs and numba does not expose.

All matrices are C-contiguous, so Fortran sees their transposes. A symmetric matrix is held in
its upper triangle.
"""

from typing import Any

import numpy as np
from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address

from l01bench.numerics.compiling import compiled, inner


def _routine(module: str, name: str, arguments: int) -> Any:
    # Linking by name, not by address, keeps the callers cacheable.
    symbol = f"l01bench_{name}"
    binding.add_symbol(symbol, get_cython_function_address(f"scipy.linalg.{module}", name))
    return types.ExternalFunction(symbol, types.void(*[types.voidptr] * arguments))


_dsyrk = _routine("cython_blas", "dsyrk", 10)
_dtrsv = _routine("cython_blas", "dtrsv", 8)
_dpotrf = _routine("cython_lapack", "dpotrf", 5)
_dpotri = _routine("cython_lapack", "dpotri", 5)
_dpstrf = _routine("cython_lapack", "dpstrf", 9)
_LETTERS = np.frombuffer(b"LNT", np.uint8).copy()
SMALL = 40
"""Up to this size a plain loop beats LAPACK, whose every call costs a microsecond or two."""


@compiled
def add_products(block: np.ndarray, weight: float, of_rows: bool, out: np.ndarray) -> None:
    """out += weight * block @ block.T if `of_rows`, else weight * block.T @ block."""
    if block.size == 0:
        return
    rows, columns = block.shape
    sizes = np.array([len(out), columns if of_rows else rows, columns], np.int32)
    scalars = np.array([weight, 1.0])
    _dsyrk(
        _LETTERS.ctypes, _LETTERS[2 if of_rows else 1 :].ctypes, sizes.ctypes, sizes[1:].ctypes,
        scalars.ctypes, block.ctypes, sizes[2:].ctypes, scalars[1:].ctypes, out.ctypes,
        sizes.ctypes,
    )  # fmt: skip


@compiled
def cholesky(matrix: np.ndarray, shift: float) -> np.ndarray:
    """The Cholesky factor of matrix + shift * I, for a positive semidefinite matrix.

    Where rounding has made the sum indefinite, the diagonal is raised until it factors.
    """
    size = len(matrix)
    factor = np.empty((size, size))
    raised = 0.0
    for _ in range(40):
        for i in range(size):
            copy_into(matrix[i, i:], factor[i, i:])
            factor[i, i] += shift + raised * (abs(matrix[i, i]) + shift)
        if _factor_by_loops(factor) if size <= SMALL else factor_in_place(factor):
            break
        raised = max(1e-14, 30 * raised)
    return factor


@compiled
def factor_in_place(matrix: np.ndarray) -> bool:
    """Cholesky, and whether the matrix is definite. Unlike scipy's, it lets other threads run."""
    return factor_corner(matrix, len(matrix))


@inner
def factor_corner(matrix: np.ndarray, size: int) -> bool:
    """The same, for the first rows and columns of a square array."""
    numbers = np.array([size, len(matrix), 0], np.int32)
    _dpotrf(_LETTERS.ctypes, numbers.ctypes, matrix.ctypes, numbers[1:].ctypes, numbers[2:].ctypes)
    return numbers[2] == 0


@compiled
def invert_in_place(factor: np.ndarray) -> None:
    """Turn a Cholesky factor into the inverse of the matrix that it came from."""
    numbers = np.array([len(factor), 0], np.int32)
    _dpotri(_LETTERS.ctypes, numbers.ctypes, factor.ctypes, numbers.ctypes, numbers[1:].ctypes)


@compiled
def factor_with_pivots(matrix: np.ndarray, pivots: np.ndarray) -> int:
    """Cholesky in place, for a semidefinite matrix. Returns its rank. The pivots count from 1."""
    numbers, work = np.array([len(matrix), 0, 0], np.int32), np.full(2 * len(matrix) + 1, -1.0)
    _dpstrf(
        _LETTERS.ctypes, numbers.ctypes, matrix.ctypes, numbers.ctypes, pivots.ctypes,
        numbers[1:].ctypes, work.ctypes, work[1:].ctypes, numbers[2:].ctypes,
    )  # fmt: skip
    return numbers[1]


@compiled
def _factor_by_loops(matrix: np.ndarray) -> bool:
    """In place, as LAPACK does it. Unsigned indices spare numba's test for a negative one."""
    size = np.uint64(len(matrix))
    for i in range(size):
        for k in range(i):
            weight = matrix[k, i]
            for j in range(i, size):
                matrix[i, j] -= weight * matrix[k, j]
        if not matrix[i, i] > 0:
            return False
        scale = 1 / np.sqrt(matrix[i, i])
        for j in range(i, size):
            matrix[i, j] *= scale
    return True


@compiled
def cholesky_solve(factor: np.ndarray, right: np.ndarray) -> np.ndarray:
    solution, size = right.copy(), len(right)
    if size <= SMALL:
        for i in range(size):
            solution[i] /= factor[i, i]
            for j in range(np.uint64(i + 1), np.uint64(size)):
                solution[j] -= solution[i] * factor[i, j]
        for i in range(size - 1, -1, -1):
            total = solution[i]
            for j in range(np.uint64(i + 1), np.uint64(size)):
                total -= factor[i, j] * solution[j]
            solution[i] = total / factor[i, i]
        return solution
    numbers = np.array([size, 1], np.int32)
    for transpose in range(1, 3):
        _dtrsv(
            _LETTERS.ctypes, _LETTERS[transpose:].ctypes, _LETTERS[1:].ctypes, numbers.ctypes,
            factor.ctypes, numbers.ctypes, solution.ctypes, numbers[1:].ctypes,
        )  # fmt: skip
    return solution


@compiled
def dot(left: np.ndarray, right: np.ndarray) -> float:
    """An inner product that never wakes the BLAS threads."""
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@compiled
def norm(vector: np.ndarray) -> float:
    return np.sqrt(dot(vector, vector))


@compiled
def add_multiple(weight: float, vector: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(vector)):
        out[i] += weight * vector[i]


@compiled
def copy_into(vector: np.ndarray, out: np.ndarray) -> None:
    """out[:] = vector, which numba is slow both to compile and to run."""
    for i in range(len(vector)):
        out[i] = vector[i]


@compiled
def bordered_solve(factor: np.ndarray, border: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The t that solves M t + μ border = right and border·t = 0, given M's Cholesky factor."""
    solution = cholesky_solve(factor, right)
    along = cholesky_solve(factor, border)
    curvature = dot(border, along)
    if curvature > 0:
        add_multiple(-dot(border, solution) / curvature, along, solution)
    return solution
