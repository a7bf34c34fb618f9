"""MATLAB files."""

from io import BytesIO
from math import prod

from ...support.errors import InputError, require_range
from ...support.limits import MAX_FILE_BYTES
from ..options import ReadOptions
from ..tables.from_arrays import network_of_variables
from ..tables.to_network import Network
from .guards import parsing


def read(data: bytes, options: ReadOptions) -> Network:
    from scipy.io import loadmat, whosmat

    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("MATLAB 7.3 files are not read; save it again with save(..., '-v7')")
    with parsing("MATLAB"):
        entries = sum(prod(shape) for _, shape, kind in whosmat(BytesIO(data)) if kind != "sparse")
        require_range("the number of entries", entries, 0, MAX_FILE_BYTES // 8)
        variables = {}
        for name, value in loadmat(BytesIO(data)).items():
            if name.startswith("__"):
                continue
            if value.dtype.names and value.size == 1:  # one struct: its fields are the variables
                variables.update({field: value[field].item() for field in value.dtype.names})
            else:
                variables[name] = value
        for value in variables.values():
            if hasattr(value, "check_format"):
                value.check_format()
    return network_of_variables(variables, options)
