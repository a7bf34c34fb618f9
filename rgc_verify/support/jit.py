"""How the hot loops are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.extending import intrinsic

from .kernel_cache import KernelCache

Kernel = Callable[..., Any]
_njit: Any = numba.njit  # its stubs lack the low-level options


def _compile(function: Kernel, **options: bool) -> Kernel:
    compiled = _njit(nogil=True, error_model="numpy", **options)(function)
    with suppress(RuntimeError, OSError):
        compiled._cache = KernelCache(function)
    return compiled


def kernel(function: Kernel) -> Kernel:
    """Compile a function that may allocate. It releases the GIL, so threads use all cores."""
    return _compile(function)


def lean_kernel(function: Kernel) -> Kernel:
    """Compile a function that allocates nothing, without costly reference counting."""
    return _compile(function, _nrt=False)


def inline_kernel(function: Kernel) -> Kernel:
    """Compile a small helper that allocates nothing into its callers."""
    return _njit(error_model="numpy", _nrt=False, forceinline=True, no_cpython_wrapper=True)(
        function
    )


def _lowest_bit(_context: Any, mask: Any) -> Any:
    """The position of the lowest set bit of a nonzero 64-bit mask."""

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.types.boolean, True))

    return numba.types.int64(numba.types.int64), emit


lowest_bit: Kernel = intrinsic(_lowest_bit)
