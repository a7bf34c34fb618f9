"""Read a network from a file of any supported format."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from ..model import graph6
from ..model.motifs import Motif
from ..support.errors import InputError, require_range
from ..support.limits import MAX_FILE_BYTES
from .atomic import PathLike
from .decoding import decode, split_lines
from .formats import MODULES
from .formats.graph6 import graphs_of_lines
from .formats.guards import zip_members
from .names import lookalike_notes
from .notes import Network, with_notes
from .options import ReadOptions

_SUFFIXES = {".g6": "graph6", ".s6": "graph6", ".graph6": "graph6", ".sparse6": "graph6"}


@contextmanager
def opened(path: PathLike) -> Iterator[BinaryIO]:
    """A file, or standard input for "-". Errors in the block are put to its name."""
    name = "standard input" if path == "-" else str(path)
    try:
        if path == "-":
            yield sys.stdin.buffer
        else:
            with Path(path).open("rb") as stream:
                yield stream
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None


def _read_all(stream: BinaryIO) -> bytes:
    if stream.seekable():
        start = stream.tell()
        require_range("the size in bytes", stream.seek(0, 2) - start, 0, MAX_FILE_BYTES)
        stream.seek(start)
    blocks: list[bytes] = []
    while block := stream.read(1 << 26):
        blocks.append(block)
        require_range("the size in bytes", sum(map(len, blocks)), 0, MAX_FILE_BYTES)
    return b"".join(blocks)


def _format_of(data: bytes, suffix: str) -> str:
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


def read_network(
    path: PathLike,
    *,
    format: str | None = None,
    kind: str | None = None,
    columns: str | None = None,
    header: bool | None = None,
    angles: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    table: str | None = None,
    repeats: str = "merge",
    frame: int | float | str | None = None,
) -> Network:
    """Read rods or a contact network from a file, or from standard input for "-".

    The options are those of `rgc-verify analyze`, described in docs/formats.md. Whatever had to be
    guessed is in the result's `warnings`.
    """
    frame = None if frame is None else str(frame)
    options = ReadOptions(
        format, kind, columns, header, angles, decimal, encoding, table, repeats, frame
    )
    with opened(path) as stream:
        data = _read_all(stream)
        module = MODULES[format or _format_of(data, Path(path).suffix.lower())]
        network = import_module(f".formats.{module}", __package__).read(data, options)
    return with_notes(network, lookalike_notes(network.names or ()))


def read_motifs(path: PathLike) -> list[Motif]:
    """A motif set: one graph6 or sparse6 line for each motif."""
    with opened(path) as stream:
        lines = split_lines(decode(_read_all(stream), None)[0])
        return [
            Motif(
                graph6.encode(order, edges) if order < 63 else f"on line {number}",
                order,
                tuple(edges),
            )
            for number, order, edges in graphs_of_lines(lines)
        ]
