"""Functions of `Lanes` that work on the bits of a float."""

from functools import cache
from math import factorial, log
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numpy.polynomial import Chebyshev, Polynomial

from l01bench.numerics.compiling import intrinsic
from l01bench.numerics.lanes import repeated

_DEGREES = {32: 5, 64: 11}
"""Of the polynomial for 2^f on |f| ≤ ½ that is as exact as a float of that many bits."""
_LEAST_POWERS = {32: -60, 64: -1000}
_INDEX_BITS = 2**20 - 1
_NEARLY_RECIPROCAL = 0x7FDE623822FC16E6
"""Less the bits of a positive double, this gives the bits of its reciprocal to about 5%."""
_EXACT = ("contract",)


@cache
def _series(bits: int) -> list[float]:
    """Taylor's series for 2^f, with its later terms folded into the earlier by Chebyshev's."""
    degree = _DEGREES[bits]
    slope = np.array([log(2) ** k / factorial(k) for k in range(1, degree + 7)])  # (2^f − 1) / f
    tail: Any = Polynomial(slope * (np.arange(len(slope)) >= degree))
    folded = tail.convert(kind=Chebyshev, domain=(-0.5, 0.5)).truncate(degree)
    return [1.0, *(slope[:degree] + folded.convert(kind=Polynomial).coef).tolist()]


def _bits_of(builder: Any, values: Any, width: int) -> Any:
    return builder.bitcast(values, ir.VectorType(ir.IntType(width), values.type.count))


@intrinsic
def exp2(typing: Any, powers: Any) -> Any:
    """2^v for v ≤ 0. The C library's exp is a call for each value, and several times slower.

    A larger v gives 1, and NaN gives 0. So does a result near the slow subnormal numbers.
    """
    bits = powers.dtype.bitwidth
    info = np.finfo(f"float{bits}")
    bias, least = info.maxexp - 1, _LEAST_POWERS[bits]

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (power,), vector = arguments, arguments[0].type
        matters = builder.fcmp_ordered(">", power, vector(least))
        power = builder.select(builder.fcmp_ordered("<", power, vector(0)), power, vector(0))
        # Adding this rounds to a whole number, and leaves its biased exponent in the last bits.
        rounder = vector(1.5 * 2.0**info.nmant + bias)
        rounded = builder.fadd(power, rounder, flags=_EXACT)
        rest = builder.fsub(power, builder.fsub(rounded, rounder, flags=_EXACT), flags=_EXACT)
        *others, value = map(vector, _series(bits))
        for term in reversed(others):
            value = builder.fadd(builder.fmul(value, rest, flags=_EXACT), term, flags=_EXACT)
        whole = _bits_of(builder, rounded, bits)
        scale = builder.bitcast(builder.shl(whole, whole.type(info.nmant)), vector)
        return builder.select(matters, builder.fmul(value, scale, flags=_EXACT), vector(0))

    return powers(powers), emit


@intrinsic
def rough_reciprocal(typing: Any, values: Any) -> Any:
    """Of positive doubles, by one subtraction. A division would cost ten times as much."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = _bits_of(builder, arguments[0], 64)
        return builder.bitcast(builder.sub(bits.type(_NEARLY_RECIPROCAL), bits), arguments[0].type)

    return values(values), emit


@intrinsic
def tagged(typing: Any, scores: Any, first: Any) -> Any:
    """Doubles with their last 20 bits replaced by their indices, counted from `first`.

    The largest of these is then an argmax too. An infinite score becomes NaN, except at index 0.
    `first` must be a multiple of the number of lanes.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = _bits_of(builder, arguments[0], 64)
        lanes = bits.type(list(range(scores.count)))
        index = builder.or_(repeated(builder, arguments[1], scores.count), lanes)
        kept = builder.and_(bits, bits.type(~_INDEX_BITS))
        return builder.bitcast(builder.or_(kept, index), arguments[0].type)

    return scores(scores, types.int64), emit


@intrinsic
def tag_of(typing: Any, score: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = ir.IntType(64)
        return builder.and_(builder.bitcast(arguments[0], whole), whole(_INDEX_BITS))

    return types.int64(types.float64), emit
