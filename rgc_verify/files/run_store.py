"""The folder that holds a percolation run: `run.json` and `trials.csv`, a row for each trial.

Rows are only appended, and a row counts once its newline is there. So whatever stops a run leaves
at worst a torn last line, which the next writer cuts off.
"""

import errno
import json
import os
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from types import TracebackType

from filelock import BaseFileLock, FileLock, Timeout

from ..percolation.methods import METHODS
from ..percolation.study import MAX_SIZE, MIN_SIZE, Row, RowKey, Study, key_of
from ..percolation.throwing import SAMPLE_VERSION
from ..percolation.trial import Snapshot, Spanning
from ..support.errors import InputError
from ..support.version import __version__
from .atomic import write_text
from .destinations import PathLike, make_folder

FORMAT, VERSION = "rgc-verify percolation run", 1
SETTINGS, TRIALS, LOCK = "run.json", "trials.csv", ".writer.lock"
_ROW_TYPES: dict[str, type[Row]] = {"threshold": Spanning, "fixed-density": Snapshot}
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP)
_LOCK_SECONDS = 1  # a run that was just killed takes a moment to let go


@dataclass(frozen=True)
class StoredRun:
    seed: int
    mode: str
    sample_version: int
    rows: dict[RowKey, Row]
    whole_bytes: int  # the length of trials.csv without a torn last line


def _header(mode: str) -> str:
    return ",".join([*(field.name for field in fields(_ROW_TYPES[mode])), "density"]) + "\n"


def _lines(rows: Iterable[Row]) -> str:
    return "".join(",".join(map(str, astuple(row))) + f",{row.density:.7f}\n" for row in rows)


def _read_settings(path: Path) -> tuple[int, str, int]:
    try:
        settings = json.loads(path.read_bytes()[: 1 << 20])
    except FileNotFoundError:
        raise InputError(f"{path.parent} is not a percolation run: it has no {SETTINGS}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from None
    if not isinstance(settings, dict) or settings.get("format") != FORMAT:
        raise InputError(f'{path}: expected "format": "{FORMAT}"')
    if settings.get("version") != VERSION:
        raise InputError(
            f"{path} has format version {settings.get('version')!r}; this release reads {VERSION}"
        )
    seed, mode, sample = (settings.get(key) for key in ("seed", "mode", "sample_version"))
    if type(seed) is not int or type(sample) is not int or mode not in tuple(_ROW_TYPES):
        raise InputError(f"{path}: expected a whole seed and sample_version, and a known mode")
    return seed, str(mode), sample


def _parse_row(line: str, mode: str) -> Row:
    cells = line.split(",")
    row_type = _ROW_TYPES[mode]
    if len(cells) != len(fields(row_type)) + 1:
        raise ValueError(f"expected the columns {_header(mode).strip()}")
    size, trial, *counts = (int(cell) for cell in cells[:2] + cells[3:-1])
    if cells[2] not in METHODS:
        raise ValueError(f"unknown method {cells[2]!r}")
    in_range = MIN_SIZE <= size <= MAX_SIZE and trial >= 0 and counts[0] < 2**31
    if not in_range or min(counts) < 0 or counts[-1] > counts[0]:
        raise ValueError("a count is out of range")
    row = row_type(size, trial, cells[2], *counts)
    if isinstance(row, Snapshot) and row.spans > 1:
        raise ValueError("spans must be 0 or 1")
    if not abs(float(cells[-1]) - row.density) < 1e-6:
        raise ValueError("the density does not match the rods and the size")
    return row


def read_run(folder: PathLike) -> StoredRun:
    """Read a run without changing it. It may be in the middle of being written."""
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    seed, mode, sample_version = _read_settings(folder / SETTINGS)
    path = folder / TRIALS
    data = path.read_bytes() if path.exists() else b""
    data = data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
    lines = data.decode("utf-8-sig", "replace").splitlines()
    if lines and lines[0] + "\n" != _header(mode):
        raise InputError(f"{path}, line 1: expected the header {_header(mode).strip()}")
    rows: dict[RowKey, Row] = {}
    for number, line in enumerate(lines[1:], 2):
        if not line.strip():
            continue
        try:
            row = _parse_row(line, mode)
            if rows.setdefault(key_of(row), row) is not row:
                raise ValueError("this trial is there twice")
        except ValueError as error:
            raise InputError(
                f"{path}, line {number}: {error}. Delete the line and the trial is run again."
            ) from None
    return StoredRun(seed, mode, sample_version, rows, len(data))


def _try_locking(path: Path) -> None:
    """Without locks, filelock may fall back on a marker file, which a killed run leaves behind."""
    with suppress(ImportError, BlockingIOError), path.open("ab") as file:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _locked(folder: Path) -> BaseFileLock:
    lock = FileLock(folder / LOCK)
    try:
        _try_locking(folder / LOCK)
        lock.acquire(timeout=_LOCK_SECONDS)
    except Timeout:
        raise InputError(f"another run is writing to {folder}; wait for it to end") from None
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        raise InputError(
            f"the file system of {folder} has no file locks, which keep two runs from writing at "
            "once; use a folder on another disk"
        ) from None
    return lock


class RunWriter:
    """The one writer of a run's folder, as a context manager."""

    def __init__(self, folder: PathLike, study: Study) -> None:
        self._folder = make_folder(folder)
        self._path = self._folder / TRIALS
        self._mode = "fixed-density" if study.densities else "threshold"
        self._lock = _locked(self._folder)
        try:
            stored = self._open(study.seed)
            self._file = self._path.open("ab", buffering=0)
            self._file.truncate(stored.whole_bytes)
        except BaseException:
            self._lock.release()
            raise
        self.rows = stored.rows
        self._needs_header = stored.whole_bytes == 0
        self._synced = time.monotonic()

    def _open(self, seed: int) -> StoredRun:
        wanted = {"seed": seed, "mode": self._mode, "sample_version": SAMPLE_VERSION}
        if not (self._folder / SETTINGS).exists() and not self._path.exists():
            settings = {"format": FORMAT, "version": VERSION, **wanted, "written_by": __version__}
            write_text(self._folder / SETTINGS, json.dumps(settings, indent=1) + "\n")
        stored = read_run(self._folder)
        for name, value in wanted.items():
            if getattr(stored, name) != value:
                raise InputError(
                    f"{self._folder} holds a run with {name} {getattr(stored, name)}, not {value}; "
                    "use the same settings or another folder"
                )
        return stored

    def append(self, rows: Sequence[Row]) -> None:
        data = (_header(self._mode) * self._needs_header + _lines(rows)).encode()
        self._needs_header = False
        try:
            while data:
                data = data[self._file.write(data) :]
            if time.monotonic() - self._synced > 2:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            advice = f"{error.strerror}; finished trials are kept, and the same command resumes"
            raise OSError(error.errno, advice, str(self._path)) from None
        self.rows.update((key_of(row), row) for row in rows)

    def __enter__(self) -> "RunWriter":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        try:
            self._file.close()
            if kind is None and list(self.rows) != (keys := sorted(self.rows)):
                # Sorted, the file is the same whatever order the workers finished in.
                write_text(self._path, _header(self._mode) + _lines(self.rows[key] for key in keys))
        finally:
            self._lock.release()
