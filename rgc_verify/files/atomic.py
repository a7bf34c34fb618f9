"""Output files that appear whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex

from ..support.errors import InputError

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike, suffixes: tuple[str, ...] = ()) -> None:
    """Refuse a bad destination before any work is done for it."""
    path = Path(path)
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: expected a name that ends in {', '.join(suffixes)}")
    if path.is_dir():
        raise InputError(f"{path} is a folder; expected a file name")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {path.parent} does not exist")


def make_folder(path: PathLike) -> Path:
    folder = Path(path)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; expected a folder")
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Give a scratch path with the same suffix; it becomes `path` if the block succeeds."""
    check_writable(path)
    if Path(path).exists() and not Path(path).is_file():  # a device or a pipe
        yield Path(path)
        return
    target = Path(path).resolve()
    scratch = target.with_name(f".{token_hex(6)}.part{target.suffix}")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")
