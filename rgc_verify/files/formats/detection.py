"""Which format a file is in."""

from ...support.errors import InputError
from .guards import zip_members

_SUFFIXES = {".g6": "graph6", ".s6": "graph6", ".graph6": "graph6", ".sparse6": "graph6"}


def format_of(data: bytes, suffix: str) -> str:
    """By content, since suffixes mislead."""
    if data.startswith(b"\x93NUMPY"):
        return "npy"
    if data.startswith(b"PK\x03\x04"):
        members = zip_members(data)
        if "xl/workbook.xml" in members:
            return "xlsx"
        if members and all(name.endswith(".npy") for name in members):
            return "npz"
        raise InputError("a zip archive that is neither .xlsx nor .npz; unpack it, or save as CSV")
    if data.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise InputError("old .xls and gzip files are not read; save as .xlsx or CSV, or unpack it")
    head = data[:2000].replace(b"\0", b"")
    if data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.0 MAT", b"MATLAB 7.3 MAT", b"\x89HDF")) or (
        suffix == ".mat" and 0 in data[:20]
    ):
        return "mat"
    if b"<graphml" in head or suffix == ".graphml":
        return "graphml"
    return _SUFFIXES.get(suffix, "text")
