"""One NumPy array. Nothing is unpickled."""

from io import BytesIO

import numpy as np

from ..options import ReadOptions
from ..tables.from_arrays import network_of_array
from ..tables.to_network import Network
from .guards import parsing


def read(data: bytes, options: ReadOptions) -> Network:
    with parsing("NumPy"):
        array = np.lib.format.read_array(BytesIO(data), allow_pickle=False)
    return network_of_array(array, options)
