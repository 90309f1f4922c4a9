"""What the kernels share: their decorators, argument types and operations on packed words."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.extending import intrinsic

from verifier.distance import packing

Function = TypeVar("Function", bound=Callable[..., Any])

INT = types.int64
MASKS = types.UniTuple(types.uint64, 6)


def ints(axes: int) -> Any:
    return types.Array(types.int64, axes, "C")


def words(axes: int) -> Any:
    return types.Array(types.uint64, axes, "C")


def kernel(*argument_types: Any) -> Callable[[Function], Function]:
    compile_now = numba.njit([argument_types], cache=True, nogil=True, error_model="numpy")
    return cast(Callable[[Function], Function], compile_now)


def inline(function: Function) -> Function:
    return cast(Function, numba.njit(forceinline=True, error_model="numpy")(function))


def _popcount(_context: Any, _word: Any) -> Any:
    return INT(types.uint64), lambda _, builder, __, arguments: builder.ctpop(arguments[0])


popcount: Callable[[Any], int] = cast(Any, intrinsic)(_popcount)
add_words = inline(packing.add_words)


@inline
def word_weight(word: Any, masks: packing.Masks) -> int:
    """Adding a symbol's lower bits to all ones carries into its top bit unless they are zero."""
    lower, tops = masks[4], masks[5]
    return popcount((((word & lower) + lower) | word) & tops)
