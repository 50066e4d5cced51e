"""Scalar functions written so that loops over them vectorise."""

from math import factorial, log
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from l01bench.numerics.compiling import compiled

# Taylor's series for 2^f, which at this degree is exact to rounding for |f| ≤ ½.
_SERIES = tuple(log(2) ** k / factorial(k) for k in range(13))


def _reinterpret(source: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(target))

    return intrinsic(lambda context, value: (target(source), generate))


bits_of = _reinterpret(types.float64, types.int64)
float_of = _reinterpret(types.int64, types.float64)


@compiled
def exp2_in_place(values: np.ndarray) -> None:
    """2^v for v ≤ 0. The C library's exp is a call per element, several times slower.

    Results below 2^-1000 become 0, which keeps clear of the slow subnormal numbers.
    """
    c = _SERIES
    for i in range(len(values)):
        power = values[i] if values[i] > -1000.0 else -1023.0  # whose scale has the bits of 0
        power = power if power < 0.0 else 0.0
        whole = np.rint(power)
        f = power - whole
        f2 = f * f
        even = c[2] + f2 * (c[4] + f2 * (c[6] + f2 * (c[8] + f2 * (c[10] + f2 * c[12]))))
        odd = c[1] + f2 * (c[3] + f2 * (c[5] + f2 * (c[7] + f2 * (c[9] + f2 * c[11]))))
        scale = float_of(np.int64(np.int32(whole) + 1023) << 52)
        values[i] = (1.0 + f * (odd + f * even)) * scale


@compiled
def tagged(score: float, index: int) -> int:
    """An integer that orders like the positive `score` and carries `index` in its low 20 bits.

    The maximum of these is an argmax that vectorises. A negative score gives a negative integer.
    """
    return (bits_of(score) & ~0xFFFFF) | index
