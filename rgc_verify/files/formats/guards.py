"""Guards round the libraries that parse binary files."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from zipfile import ZipFile

from ...support.errors import InputError, require_range
from ...support.limits import MAX_FILE_BYTES


@contextmanager
def parsing(format_name: str) -> Iterator[None]:
    """Libraries fail on damaged files in any number of ways; all mean the same to the user."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"not a readable {format_name} file: {error}") from None


def zip_members(data: bytes) -> list[str]:
    with parsing("zip"), ZipFile(BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        require_range("the unpacked size in bytes", unpacked, 0, MAX_FILE_BYTES)
        return archive.namelist()
