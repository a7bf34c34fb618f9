"""Whether a study fits in memory."""

from pathlib import Path

import psutil

from ..support.errors import LimitError, require_range
from .sample import area
from .study import MAX_SIZE, MIN_SIZE, Study

# Above the peak that benchmarks/percolation.py measures for any method, at density 7.
_BYTES_PER_CELL = 1_000
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> int:
    """Free memory, or a container's limit if that is lower."""
    limits = [psutil.virtual_memory().available]
    for name in _CGROUP_LIMITS:
        try:
            limits.append(int(Path(name).read_text()))
        except (OSError, ValueError):
            continue
    return min(limits)


def trials_that_fit(study: Study, memory: int, at_once: int = 1) -> int:
    """How many trials fit in `memory` together; refuse the study if fewer than `at_once`."""
    size = max(study.sizes)
    crowding = max(max(study.densities, default=0) / 7, 1)
    each = int(area(size) * _BYTES_PER_CELL * crowding**2)
    if each * at_once > memory:
        advice = "use a smaller size" + (" or fewer workers" if each <= memory else "")
        raise LimitError(
            f"size {size} needs about {each * at_once // 2**20:,} MiB of memory for {at_once} "
            f"trial(s) at a time, and {memory // 2**20:,} MiB is available; {advice}"
        )
    require_range("a size", size, MIN_SIZE, MAX_SIZE)
    return memory // each
