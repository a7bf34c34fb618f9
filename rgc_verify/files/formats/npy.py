"""One NumPy array. Nothing is unpickled."""

from io import BytesIO

import numpy as np

from ..notes import Network
from ..options import ReadOptions
from ..tables.from_arrays import network_of_array
from ..tables.from_variables import network_of_variables, with_fields
from .guards import parsing


def read(data: bytes, options: ReadOptions) -> Network:
    with parsing("NumPy"):
        array = np.lib.format.read_array(BytesIO(data), allow_pickle=False)
    if array.dtype.names:
        return network_of_variables(with_fields("", array), options)
    return network_of_array(array, options)
