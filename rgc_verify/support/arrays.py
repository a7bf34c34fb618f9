"""Names for the array types used throughout."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Floats = NDArray[Any]
Flags = NDArray[np.bool_]

# Widens an integer inside a kernel; typed so that the result passes for a Python int.
wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]


def frozen(values: Any, dtype: type) -> NDArray[Any]:
    """A read-only copy."""
    array: NDArray[Any] = np.array(values, dtype, order="C")
    array.flags.writeable = False
    return array


def for_kernel(values: Any, dtype: type = np.int32) -> NDArray[Any]:
    """The one array type that kernels are compiled for; another would compile them again."""
    return np.require(values, dtype, ["C", "W"])
