"""A disk cache of compiled kernels that is never stale and never fatal.

numba's own cache watches only the file that defines a kernel, trusts what it reads back, and lets
a failed write end the program.
"""

import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.serialize import dumps

_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _source(path: Path) -> str:
    """Read once, as its module is imported: a later upgrade must not vouch for running code."""
    return path.read_text("utf-8")


@cache
def _imported_by(path: Path) -> set[Path]:
    found = set()
    for dots, module, names in _IMPORT.findall(_source(path)):
        base = path.parents[len(dots) - 1].joinpath(*module.split("."))
        candidates = [base, *(base / name for name in re.findall(r"\w+", names))]
        found |= {file for each in candidates if (file := each.with_suffix(".py")).is_file()}
    return found


def sources_of(path: Path) -> set[Path]:
    """A module and all of ours that it imports, however indirectly: all that a kernel can see."""
    found, waiting = {path}, [path]
    while waiting:
        new = _imported_by(waiting.pop()) - found
        found |= new
        waiting += new
    return found


@cache
def _fingerprint(path: Path) -> str:
    return sha256("\0".join(map(_source, sorted(sources_of(path)))).encode()).hexdigest()


class _CheckedFiles(IndexDataCacheFile):
    """Each entry carries its own stamp, key and checksum, as the index is written before it."""

    def _load_index(self) -> Any:
        try:
            return dict(super()._load_index())
        except Exception:
            return {}

    def save(self, key: Any, data: Any) -> None:
        packed = dumps((self._source_stamp, key, data))
        super().save(key, (sha256(packed).digest(), packed))

    def load(self, key: Any) -> Any:
        with suppress(Exception):
            checksum, packed = super().load(key)
            if sha256(packed).digest() == checksum:
                stamp, stored_key, data = pickle.loads(packed)
                return data if (stamp, stored_key) == (self._source_stamp, key) else None
        return None


class KernelCache(FunctionCache):
    """Raises RuntimeError or OSError where there is nowhere to keep it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = _fingerprint(Path(function.__code__.co_filename))
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def is_empty(self) -> bool:
        return not self._cache_file._load_index()

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, data)
