"""Explicit vectors for compiled code, where the compiler's own vectorising falls short.

A `Lanes` value holds as many floats as two of this CPU's widest registers do. It takes +, − and *
with another such value or with a number. LLVM turns these into the machine's own
instructions, so the same source runs on x86 and on ARM.

Offsets count from the start of a C-contiguous array of any shape, and are not checked.
"""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from l01bench.numerics.code_store import cpu_features
from l01bench.numerics.compiling import inner, intrinsic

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
