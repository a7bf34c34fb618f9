"""Output files that appear whole or not at all, and streams that are only ever added to."""

import io
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from contextvars import ContextVar
from pathlib import Path
from secrets import token_hex
from typing import BinaryIO, TextIO

from ..support.errors import InputError
from .destinations import STANDARD, PathLike, check_writable, descriptor_of, is_stream, shown

scratch_listeners: list[Callable[[Path], None]] = []
"""Each is told of a scratch path before it is made, to remove it should this process be killed."""

_standard_output: ContextVar[TextIO | None] = ContextVar("standard_output")


@contextmanager
def reserving_standard_output() -> Iterator[None]:
    """Send prints to standard error, while "-" still leads to standard output."""
    token = _standard_output.set(_standard_output.get(sys.stdout))
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _standard_output.reset(token)


@contextmanager
def _blaming(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), shown(path)) from None


@contextmanager
def _scratch(folder: Path, suffix: str, mode: int) -> Iterator[Path]:
    scratch = folder / f".{token_hex(6)}.part{suffix}"
    for listener in scratch_listeners:
        listener(scratch)
    try:
        scratch.touch(mode, exist_ok=False)
        yield scratch
    finally:
        scratch.unlink(missing_ok=True)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """An empty temporary folder, which only this user can enter."""
    folder = Path(tempfile.gettempdir()) / f"rgc-verify-{token_hex(8)}"
    for listener in scratch_listeners:
        listener(folder)
    folder.mkdir(0o700)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _open_stream(path: PathLike) -> BinaryIO:
    descriptor = descriptor_of(path)
    if descriptor is None:
        return open(path, "ab")
    for earlier in filter(None, (_standard_output.get(sys.stdout), sys.stderr)):
        earlier.flush()
    # Opened anew, it would have a position of its own, and later prints would land on top.
    return open(descriptor, "wb", closefd=False)


def _inherit(scratch: Path, old: os.stat_result) -> None:
    """As far as this user and this file system allow."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(scratch, owner, group)
    with suppress(OSError):
        scratch.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Give a scratch path with the same suffix; its content goes to `path` if all succeeds."""
    check_writable(path)
    suffix = Path(path).suffix
    with _blaming(path):
        if is_stream(path):
            with _scratch(Path(tempfile.gettempdir()), suffix, 0o600) as scratch:
                yield scratch
                with scratch.open("rb") as written, _open_stream(path) as stream:
                    shutil.copyfileobj(written, stream)
            return
        target = Path(path).resolve()
        old = target.stat() if target.exists() else None
        with _scratch(target.parent, suffix, 0o600 if old else 0o666) as scratch:
            yield scratch
            # The content must be on the disk before the name points at it. The rename is atomic, as
            # the scratch file is in the same folder.
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            if old:
                _inherit(scratch, old)
            scratch.replace(target)


@contextmanager
def text_output(path: PathLike) -> Iterator[TextIO]:
    """UTF-8 to a file, to a stream, or to standard output for "-"."""
    check_writable(path)
    standard = _standard_output.get(sys.stdout)
    if path == STANDARD and standard is None:
        raise InputError("standard output is closed")
    with _blaming(path):
        if path == STANDARD and standard and standard is not sys.__stdout__:  # as in a notebook
            yield standard
            standard.flush()
        elif is_stream(path):
            with io.TextIOWrapper(_open_stream(path), "utf-8", newline="") as stream:
                yield stream
        else:
            with (
                replacing(path) as scratch,
                scratch.open("w", encoding="utf-8", newline="") as file,
            ):
                yield file


def write_text(path: PathLike, text: str) -> None:
    with text_output(path) as file:
        file.write(text)
