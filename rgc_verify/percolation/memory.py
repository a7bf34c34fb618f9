"""Whether a study fits in memory."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

from ..geometry.materials import segments_each
from ..support.errors import LimitError, require_range
from ..support.limits import MAX_RODS
from .moduli import methods_in
from .study import MAX_SIZE, MIN_SIZE, Study, Task

# Above the peak that benchmarks/percolation.py measures for any method, at density 7.
_BYTES_PER_CELL = 1_000
_BYTES_PER_SEGMENT, _BYTES_PER_CONTACT = 700, 200  # likewise, for all but the paper's model

# The files of a cgroup's limit and usage, and the prefix of its totals in memory.stat.
_V1 = ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
_V2 = ("memory.max", "memory.current", "")


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8", "surrogateescape")
    except OSError:
        return ""


def _mounts(root: Path) -> list[tuple[str, str]]:
    """For each cgroup mount, the cgroup at its top and its folder; failing that, the usual ones."""
    found = re.findall(
        r"^\S+ \S+ \S+ (\S+) (\S+) .* - (?:cgroup2 |cgroup \S+ \S*\bmemory\b)",
        _text(root / "proc/self/mountinfo"),
        re.MULTILINE,
    )
    return found or [("/", "/sys/fs/cgroup"), ("/", "/sys/fs/cgroup/memory")]


def _cgroups(root: Path) -> Iterator[tuple[Path, tuple[str, str, str]]]:
    """The folders that may hold this process's memory cgroup, and those of its ancestors."""
    memberships = re.findall(r"^\d+:([^:]*):(.*)", _text(root / "proc/self/cgroup"), re.MULTILINE)
    for controllers, name in memberships or [("", "/"), ("memory", "/")]:
        if controllers and "memory" not in controllers.split(","):
            continue
        own = PurePosixPath(name)
        for top, folder in _mounts(root):
            # A container may see only its own part of the tree.
            inside = own.relative_to(top) if own.is_relative_to(top) else PurePosixPath()
            for each in (inside, *inside.parents):
                yield root / folder.lstrip("/") / each, _V1 if controllers else _V2


def _cgroup_room(root: Path) -> Iterator[int]:
    for folder, (limit_file, usage_file, prefix) in _cgroups(root):
        with suppress(ValueError):  # no such file, or "max"
            limit, usage = int(_text(folder / limit_file)), int(_text(folder / usage_file) or 0)
            # Cached files count as usage, but give way when the memory is wanted.
            cached = re.findall(
                rf"^{prefix}(?:in)?active_file (\d+)", _text(folder / "memory.stat"), re.MULTILINE
            )
            yield limit - max(usage - sum(map(int, cached)), 0)


def _rlimit_room() -> Iterator[int]:
    try:
        import resource
    except ImportError:  # Windows
        return
    used = psutil.Process().memory_info()
    for kind, field in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - getattr(used, field, used.rss)


def available_bytes(root: Path = Path("/")) -> int:
    """Free memory, or what a container, a batch job or `ulimit` leaves if that is less."""
    return max(min([psutil.virtual_memory().available, *_cgroup_room(root), *_rlimit_room()]), 0)


def _bytes_of_a_trial(task: Task) -> int:
    if task.material.is_plain and not task.elastic:
        cells = task.material.volume(task.size)
        crowding = max((task.rods or 0) / cells / 7, 1)
        return int(cells * _BYTES_PER_CELL * crowding**2)
    methods = {name: methods_in(task.material, task.elastic)[name] for name in task.methods}
    fibres, contacts = max(map(task.expected, methods.values()))
    segments = fibres * segments_each(task.material, task.library)
    who = f"at size {task.size}, the number of"
    most = min(each.max_rods for each in methods.values()) if task.elastic else MAX_RODS
    require_range(f"{who} segments", round(segments), 0, most)
    for name, method in methods.items():
        require_range(f"for {name} {who} rods", round(fibres), 0, method.max_rods)
    per_rod = _BYTES_PER_CONTACT * contacts + max(each.bytes_per_rod for each in methods.values())
    return int(_BYTES_PER_SEGMENT * segments + per_rod * fibres)


def trials_that_fit(study: Study, memory: int, at_once: int = 1) -> int:
    """How many trials fit in `memory` together; refuse the study if fewer than `at_once`."""
    size = max(study.sizes)
    each = max(1, *map(_bytes_of_a_trial, study.largest_tasks()))
    if each * at_once > memory:
        advice = "use a smaller size" + (" or fewer workers" if each <= memory else "")
        raise LimitError(
            f"size {size} needs about {each * at_once // 2**20:,} MiB of memory for {at_once} "
            f"trial(s) at a time, and {memory // 2**20:,} MiB is available; {advice}"
        )
    require_range("a size", size, MIN_SIZE, MAX_SIZE)
    return memory // each
