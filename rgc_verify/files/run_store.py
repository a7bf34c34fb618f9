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
from dataclasses import dataclass, fields
from functools import cache
from itertools import combinations_with_replacement
from math import isclose, isnan
from pathlib import Path
from types import TracebackType
from typing import Any

from filelock import BaseFileLock, FileLock, Timeout

from ..model.material import PLAIN, SCANNED, Material
from ..model.stiffness import load_names
from ..percolation.moduli import elastic_of
from ..percolation.rows import Elastic, Moduli, Row, RowKey, Snapshot, Spanning, key_of, of_material
from ..percolation.study import MAX_SIZE, MIN_SIZE, SAMPLE_VERSION, Study
from ..percolation.twins import require_boundary
from ..rod_models.trial_methods import methods_for
from ..support.errors import InputError, require_range
from ..support.limits import JOINTS
from ..support.version import __version__
from .atomic import write_text
from .destinations import PathLike, make_folder

FORMAT = "rgc-verify percolation run"
VERSIONS = 1, 2, 3  # 2 is for space and for materials, and 3 for moduli
MODULI = "moduli"  # the mode of version 3
SETTINGS, TRIALS, LOCK = "run.json", "trials.csv", ".writer.lock"
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP)
_LOCK_SECONDS = 1  # a run that was just killed takes a moment to let go
ROW_TYPES: dict[str, type[Spanning | Snapshot]] = {"threshold": Spanning, "fixed-density": Snapshot}
_MORE = {"threshold": ("largest_before", "bound"), "fixed-density": ("bound",)}
_with_variant = cache(Material.with_variant)


def _cell(value: float | None) -> str:
    return "" if value is None else repr(value).removesuffix(".0")


def _cells(line: str, columns: Sequence[str]) -> dict[str, str]:
    if line.count(",") != len(columns) - 1:
        raise ValueError(f"expected the columns {','.join(columns)}")
    return dict(zip(columns, line.split(","), strict=True))


def _require_density(cell: str, row: Row) -> None:
    if not abs(float(cell) - row.density) < 1e-6:
        raise ValueError("the density does not match the rods and the size")


class RowFormat:
    """The lines of `trials.csv`. `settings` is any one material of the run; None in version 1."""

    def __init__(self, mode: str, settings: Material | None) -> None:
        self._kind, self._settings = ROW_TYPES[mode], settings
        self._methods = methods_for(settings or PLAIN)
        self._own = [field.name for field in fields(self._kind)]
        self._scanned: tuple[str, ...] = SCANNED if settings else ()
        self._more: tuple[str, ...] = _MORE[mode] if settings else ()
        self._columns = (*self._scanned, *self._own, *self._more, "density")
        self.header = ",".join(self._columns) + "\n"

    def lines(self, rows: Iterable[Row]) -> str:
        def line(row: Row) -> str:
            cells = [_cell(getattr(row.material, name)) for name in self._scanned]
            values = [getattr(row, name, None) for name in (*self._own, *self._more)]
            cells += ["" if value is None else str(value) for value in values]
            return ",".join(cells) + f",{row.density:.7f}\n"

        return "".join(map(line, rows))

    def parse(self, line: str) -> Row:
        cells = _cells(line, self._columns)
        variant = tuple(float(cells[name] or 0) for name in self._scanned)
        material = _with_variant(self._settings, variant) if self._settings else PLAIN
        size, trial, *counts = (int(cells[name]) for name in self._own if name != "method")
        more = {name: int(cells[name]) for name in self._more if cells[name]}
        if cells["method"] not in self._methods:
            raise ValueError(f"unknown method {cells['method']!r}")
        in_range = MIN_SIZE <= size <= MAX_SIZE and trial >= 0 and counts[0] < 2**31
        largest = max(counts[-1], more.get("largest_before", 0))
        if not in_range or min(*counts, *more.values()) < 0 or largest > counts[0]:
            raise ValueError("a count is out of range")
        row = of_material(self._kind(size, trial, cells["method"], *counts), material, **more)
        if max(getattr(row, "spans", 0), more.get("bound", 0)) > 1:
            raise ValueError("spans and bound must be 0 or 1")
        _require_density(cells["density"], row)
        return row


class ModuliFormat:
    """The lines of `trials.csv` in version 3."""

    def __init__(self, settings: Material, elastic: Elastic) -> None:
        self._settings, self._elastic = settings, elastic
        self._strains = len(load_names(settings.dimension, False))
        places = combinations_with_replacement(range(1, self._strains + 1), 2)
        self._entries = [f"c{row}{column}" for row, column in places]
        own = "size", "trial", "joints", "rods", "seed", "rank", "error", "shear_error", "shear"
        self._columns = (*SCANNED, *own, *self._entries, "density")
        self.header = ",".join(self._columns) + "\n"

    def lines(self, rows: Iterable[Any]) -> str:
        def line(row: Moduli) -> str:
            cells = [_cell(getattr(row.material, name)) for name in SCANNED]
            cells += map(str, (row.size, row.trial, row.method, row.rods, row.seed, row.rank))
            cells += _cell(row.error), _cell(row.shear_error), f"{row.averages.shear:.6g}"
            cells += *map(_cell, row.entries), _cell(round(row.density, 9))
            return ",".join(cells) + "\n"

        return "".join(map(line, rows))

    def parse(self, line: str) -> Row:
        cells = _cells(line, self._columns)
        material = _with_variant(self._settings, tuple(float(cells[name] or 0) for name in SCANNED))
        counts = (int(cells[name]) for name in ("size", "trial", "rods", "seed", "rank"))
        size, trial, rods, seed, rank = counts
        entries = tuple(float(cells[name]) for name in self._entries)
        error, shear_error, shear = (float(cells[n]) for n in ("error", "shear_error", "shear"))
        if cells["joints"] not in JOINTS:
            raise ValueError(f"unknown joints {cells['joints']!r}")
        in_range = MIN_SIZE <= size <= MAX_SIZE and rods < 2**31 and rank <= self._strains
        if not in_range or min(trial, rods, seed, rank) < 0:
            raise ValueError("a count is out of range")
        if not (error >= 0 and shear_error >= 0):
            raise ValueError("an error must be a number that is not negative")
        if not rank and any(entries):
            raise ValueError("the rank is 0, and the matrix is not")
        found = rank, entries, error, shear_error
        row = Moduli(size, trial, cells["joints"], rods, seed, *found, material, self._elastic)
        unsolved = isnan(row.averages.shear) and not row.accurate
        if not (unsolved or isclose(shear, row.averages.shear, rel_tol=1e-5)):
            raise ValueError("the shear modulus does not match the matrix")
        _require_density(cells["density"], row)
        return row


def _form(
    mode: str, settings: Material | None, elastic: Elastic | None
) -> RowFormat | ModuliFormat:
    return ModuliFormat(settings, elastic) if settings and elastic else RowFormat(mode, settings)


@dataclass(frozen=True)
class StoredRun:
    seed: int
    mode: str
    sample_version: int
    settings: Material | None  # one material of the run; None in version 1
    rows: dict[RowKey, Row]
    whole_bytes: int  # the length of trials.csv without a torn last line
    elastic: Elastic | None = None  # in version 3


def _fixed(material: Material) -> dict[str, Any]:
    """The settings that all materials of one run share."""
    return {name: value for name, value in material.to_json().items() if name not in SCANNED}


def _read_material(path: Path, data: Any, of_moduli: bool) -> Material:
    try:
        aspect = 2 if data["dimension"] == 3 and not data["like"] else None  # each row has its own
        material = Material.from_json(data | {"aspect": aspect})
        if _fixed(material) != data:
            raise ValueError(f"expected {', '.join(_fixed(material))}")
        if not of_moduli:
            require_boundary(material)
        elif material.boundary != "periodic":
            raise ValueError("moduli need a periodic boundary")
        if material.like:
            require_range("the excluded volume", material.like.excluded_volume, 1e-6, 1e300)
            require_range("a fibre's volume", material.like.fibre_volume, 0, 1e300)
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: the material is damaged: {error}") from None
    return material


def _read_elastic(path: Path, data: Any, material: Material) -> Elastic:
    try:
        return elastic_of(material, **data)
    except (TypeError, ValueError) as error:
        raise InputError(f"{path}: the beams are damaged: {error}") from None


def _read_settings(path: Path) -> tuple[int, str, int, Material | None, Elastic | None]:
    try:
        settings = json.loads(path.read_bytes()[: 1 << 20])
    except FileNotFoundError:
        raise InputError(f"{path.parent} is not a percolation run: it has no {SETTINGS}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from None
    if not isinstance(settings, dict) or settings.get("format") != FORMAT:
        raise InputError(f'{path}: expected "format": "{FORMAT}"')
    if (version := settings.get("version")) not in VERSIONS:
        raise InputError(f"{path} has format version {version!r}; this release reads 1 to 3")
    seed, mode, sample = (settings.get(key) for key in ("seed", "mode", "sample_version"))
    modes = (MODULI,) if version == 3 else tuple(ROW_TYPES)
    if type(seed) is not int or type(sample) is not int or mode not in modes:
        raise InputError(f"{path}: expected a whole seed and sample_version, and a known mode")
    if version == 1:
        return seed, str(mode), sample, None, None
    material = _read_material(path, settings.get("material"), mode == MODULI)
    elastic = _read_elastic(path, settings.get("beams"), material) if mode == MODULI else None
    return seed, str(mode), sample, material, elastic


def read_run(folder: PathLike) -> StoredRun:
    """Read a run without changing it. It may be in the middle of being written."""
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    seed, mode, sample_version, settings, elastic = _read_settings(folder / SETTINGS)
    path, form = folder / TRIALS, _form(mode, settings, elastic)
    data = path.read_bytes() if path.exists() else b""
    data = data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
    lines = data.decode("utf-8-sig", "replace").splitlines()
    if lines and lines[0] + "\n" != form.header:
        raise InputError(f"{path}, line 1: expected the header {form.header.strip()}")
    rows: dict[RowKey, Row] = {}
    for number, line in enumerate(lines[1:], 2):
        if not line.strip():
            continue
        try:
            row = form.parse(line)
            if rows.setdefault(key_of(row), row) is not row:
                raise ValueError("this trial is there twice")
        except ValueError as error:
            raise InputError(
                f"{path}, line {number}: {error}. Delete the line and the trial is run again."
            ) from None
    return StoredRun(seed, mode, sample_version, settings, rows, len(data), elastic)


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
        self._mode = (
            MODULI if study.elastic else "fixed-density" if study.densities else "threshold"
        )
        self._lock = _locked(self._folder)
        try:
            stored = self._open(study)
            self._file = self._path.open("ab", buffering=0)
            self._file.truncate(stored.whole_bytes)
        except BaseException:
            self._lock.release()
            raise
        self.rows, self._form = stored.rows, _form(self._mode, stored.settings, stored.elastic)
        self._needs_header = stored.whole_bytes == 0
        self._synced = time.monotonic()

    def _open(self, study: Study) -> StoredRun:
        wanted = {"seed": study.seed, "mode": self._mode, "sample_version": SAMPLE_VERSION}
        fixed = _fixed(study.materials[0])
        beams = study.elastic._asdict() if study.elastic else {}
        if not (self._folder / SETTINGS).exists() and not self._path.exists():
            more = {} if study.is_plain else {"version": 2, "material": fixed}
            more |= {"version": 3, "beams": beams} if beams else {}
            settings = {"format": FORMAT, "version": 1, **wanted, **more, "written_by": __version__}
            write_text(self._folder / SETTINGS, json.dumps(settings, indent=1) + "\n")
        stored = read_run(self._folder)
        if stored.settings is None and not study.is_plain and not beams:
            raise InputError(
                f"{self._folder} holds a run of plain rods in the plane; use another folder"
            )
        found = vars(stored) | (_fixed(stored.settings) if stored.settings else fixed)
        found |= stored.elastic._asdict() if stored.elastic else {}
        for name, value in (wanted | fixed | beams).items():
            if found[name] != value:
                what = "other fibres" if name == "like" else f"{name} {found[name]}, not {value}"
                raise InputError(
                    f"{self._folder} holds a run with {what}; use the same settings or another "
                    f"folder"
                )
        return stored

    def append(self, rows: Sequence[Row]) -> None:
        header = self._form.header if self._needs_header else ""
        data = (header + self._form.lines(rows)).encode()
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
                write_text(
                    self._path, self._form.header + self._form.lines(self.rows[key] for key in keys)
                )
        finally:
            self._lock.release()
