"""Explicit vectors for compiled code, where the compiler's own vectorising falls short.

A `Lanes` value holds as many floats as two of this CPU's widest registers do. It takes +, − and *
with another such value or with a number. LLVM turns these into the machine's own
instructions, so the same source runs on x86 and on ARM.

Offsets count from the start of a C-contiguous array of any shape, and are not checked.
"""

import operator
from collections.abc import Callable
from functools import cache
from math import factorial, log
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.polynomial import Chebyshev, Polynomial

from l01bench.numerics.compiling import inner, intrinsic
from l01bench.numerics.jit_cache import cpu_features

_CACHE_LINE = 64


@cache
def _bits_in_lanes() -> int:
    return 1024 if "+avx512f" in cpu_features().split(",") else 512


class Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype, self.count = dtype, _bits_in_lanes() // dtype.bitwidth
        super().__init__(f"Lanes({dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, kind.count))


def repeated(builder: Any, value: Any, count: int) -> Any:
    """For code that emits instructions: `value` in each of `count` lanes."""
    index = ir.IntType(32)
    one = builder.insert_element(ir.VectorType(value.type, count)(ir.Undefined), value, index(0))
    return builder.shuffle_vector(one, one, ir.VectorType(index, count)(None))


def _as_lanes(context: Any, builder: Any, value: Any, given: Any, wanted: Lanes) -> Any:
    if isinstance(given, Lanes):
        return value
    return repeated(builder, context.cast(builder, value, given, wanted.dtype), wanted.count)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Call one of LLVM's own functions. `{}` in its name stands for the vector's type."""
    kinds = [argument.type for argument in arguments]
    vector = next(kind for kind in (result, *kinds) if isinstance(kind, ir.VectorType))
    name = name.format(f"v{vector.count}{vector.element.intrinsic_name}")
    module, kind = builder.module, ir.FunctionType(result, kinds)
    return builder.call(module.globals.get(name) or ir.Function(module, kind, name), arguments)


def _define(function: Callable[..., Any], emit: Callable[[Any, Any, Any], Any]) -> None:
    """Give a function of two arguments its meaning for a vector, and a vector or a number."""

    @type_callable(function)
    def result_type(context: Any) -> Any:
        def of(left, right):  # type: ignore[no-untyped-def]  # numba reads this signature
            fits = isinstance(left, Lanes) and (right == left or isinstance(right, types.Number))
            return left if fits else None

        return of

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        right = _as_lanes(context, builder, arguments[1], signature.args[1], signature.args[0])
        return emit(builder, arguments[0], right)

    lower_builtin(function, Lanes, Lanes)(lower)
    lower_builtin(function, Lanes, types.Number)(lower)


def larger(left: Any, right: Any) -> Any:
    """Lane by lane, in compiled code. A NaN in `left` loses."""
    raise NotImplementedError


def smaller(left: Any, right: Any) -> Any:
    """Lane by lane, in compiled code. A NaN in `left` loses."""
    raise NotImplementedError


# The flag lets a product and a sum fuse. It also keeps numba from adding flags that reorder sums.
_FUSING = ("contract",)
_define(operator.add, lambda builder, a, b: builder.fadd(a, b, flags=_FUSING))
_define(operator.sub, lambda builder, a, b: builder.fsub(a, b, flags=_FUSING))
_define(operator.mul, lambda builder, a, b: builder.fmul(a, b, flags=_FUSING))
_define(larger, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
_define(smaller, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))


@intrinsic
def magnitude(typing: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call(builder, "llvm.fabs.{}", arguments[0].type, arguments[0])

    return values(values), emit


@intrinsic
def largest(typing: Any, values: Any) -> Any:
    """Of the lanes, none of which may be NaN."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        found = _call(builder, "llvm.vector.reduce.fmax.{}", arguments[0].type.element, *arguments)
        found.fastmath.add("nnan")
        return found

    return values.dtype(values), emit


@intrinsic
def lane_count(typing: Any, array: Any) -> Any:
    """How many of this array's entries a vector holds. It is a constant to the compiler."""
    return types.intp(array), lambda context, *_: context.get_constant(
        types.intp, Lanes(array.dtype).count
    )


@intrinsic
def splat(typing: Any, array: Any, value: Any) -> Any:
    """`value` in every lane, in the precision of `array`."""
    kind = Lanes(array.dtype)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_lanes(context, builder, arguments[1], value, kind)

    return kind(array, value), emit


def _as_bytes(context: Any, builder: Any, pointer: Any) -> Any:
    return builder.bitcast(pointer, context.get_value_type(types.voidptr))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = signature.args[0]
    data = context.make_array(array)(context, builder, arguments[0]).data
    vector = context.get_value_type(Lanes(array.dtype))
    return builder.bitcast(builder.gep(data, [arguments[1]]), vector.as_pointer())


@intrinsic
def load(typing: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return Lanes(array.dtype)(array, types.intp), emit


@intrinsic
def load_within(typing: Any, array: Any, offset: Any) -> Any:
    """As `load`, with zeros for the lanes that lie beyond the array's end."""
    kind = Lanes(array.dtype)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address, vector = (
            _address(context, builder, signature, arguments),
            context.get_value_type(kind),
        )
        left = builder.sub(
            context.make_array(array)(context, builder, arguments[0]).nitems, arguments[1]
        )
        with builder.goto_entry_block():  # or else a loop would use up the stack
            result, spare = builder.alloca(vector), builder.alloca(vector)
        fits = builder.icmp_signed(">=", left, left.type(kind.count))
        with builder.if_else(fits, likely=True) as (whole, part):
            with whole:
                builder.store(builder.load(address, align=1), result)
            with part:
                builder.store(vector(None), spare)
                ends = [_as_bytes(context, builder, each) for each in (spare, address)]
                size = builder.mul(left, left.type(array.dtype.bitwidth // 8))
                kinds = [each.type for each in (*ends, size)]
                copy = builder.module.declare_intrinsic("llvm.memcpy", kinds)
                builder.call(copy, [*ends, size, ir.IntType(1)(0)])
                builder.store(builder.load(spare), result)
        return builder.load(result)

    return kind(array, types.intp), emit


@intrinsic
def store(typing: Any, array: Any, offset: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(array, types.intp, Lanes(array.dtype)), emit


@intrinsic
def prefetch(typing: Any, array: Any, offset: Any) -> Any:
    """Start to bring this entry's cache line from memory. It is harmless beyond the array's end."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = _as_bytes(context, builder, builder.gep(data, [arguments[1]]))
        to_read, into_every_cache, as_data = map(ir.IntType(32), (0, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[to_read.type] * 3])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, to_read, into_every_cache, as_data])

    return types.void(array, types.intp), emit


@inner
def padded(count: int, like: np.ndarray) -> int:
    """`count`, rounded up to whole vectors in the precision of `like`."""
    return -(-count // lane_count(like)) * lane_count(like)


@inner
def from_cache_line(array: np.ndarray) -> np.ndarray:
    """The array from the first start of a cache line. A vector across two lines costs two loads."""
    return array[-np.int64(array.ctypes.data) % _CACHE_LINE // array.itemsize :]


@inner
def aligned(count: int, like: np.ndarray) -> np.ndarray:
    """An empty array that starts on a cache line."""
    return from_cache_line(np.empty(count + _CACHE_LINE // like.itemsize, like.dtype))[:count]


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
