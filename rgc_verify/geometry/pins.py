"""Which contacts are one pin: those at one place along a rod that they share.

An entry is one rod's side of a contact: contact c has the entries 2c and 2c + 1.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise

import numpy as np
from flint import fmpq

from ..support.arrays import Floats, Ints
from ..support.errors import LimitError
from ..support.limits import MAX_EXACT_PAIRS

_NARROW = 2.0**-24
HAIRLINE = fmpq(1, 10**13)  # of a rod's length: a gap that is likely a rounding error


def require_few_exact(pairs: int) -> None:
    if pairs > MAX_EXACT_PAIRS:
        raise LimitError(
            f"{pairs:,} pairs of rods meet at an end or share a pin, and need exact arithmetic; "
            f"the limit is {MAX_EXACT_PAIRS:,}"
        )


def suspect_runs(rods: Ints, bounds: Floats) -> tuple[Ints, Ints]:
    """Runs of entries on one rod whose `bounds` along it overlap: the entries, and their runs."""
    count = int(rods.max(initial=0)) + 1
    # One float sorts by rod and place. Rounding the bounds outwards keeps it exact.
    step = float(np.spacing(4.0 * count))
    low = np.floor(np.clip(bounds[:, 0], 0, 1) / step) * step
    high = np.ceil(np.clip(bounds[:, 1], 0, 1) / step) * step
    starts = 2.0 * rods + low
    # Sorting values is far quicker than sorting positions, and clears nearly all rods.
    suspect, ordered = np.zeros(count, bool), np.sort(starts)
    suspect[rods[high - low > _NARROW]] = True
    suspect[(ordered[:-1][np.diff(ordered) <= _NARROW] // 2).astype(int)] = True
    entries = np.flatnonzero(suspect[rods])
    entries = entries[np.argsort(starts[entries])]
    reach = np.maximum.accumulate(2.0 * rods[entries] + high[entries])
    joined = np.concatenate([[False], starts[entries[1:]] <= reach[:-1], [False]])
    require_few_exact(int(joined.sum()) // 2)
    in_run = (joined[:-1] | joined[1:])[: len(entries)]
    return entries[in_run], np.cumsum(~joined[: len(entries)])[in_run]


def crowded_runs(entries: Ints, runs: Ints) -> list[list[int]]:
    """The entries of each run that has more than one. `runs` is sorted."""
    joined = np.concatenate([[False], runs[1:] == runs[:-1], [False]])
    edges = np.flatnonzero(np.diff(joined)).reshape(-1, 2)
    return [entries[first : last + 1].tolist() for first, last in edges.tolist()]


def neighbours_along(
    run: list[int], place_of: Callable[[int], fmpq]
) -> Iterator[tuple[int, int, fmpq]]:
    """Each two contacts of a run that are next to each other, and the share of the rod between."""
    for (before, one), (after, other) in pairwise(sorted((place_of(e), e // 2) for e in run)):
        yield one, other, after - before


def complete_pins(pairs: Ints, pins: Ints) -> tuple[Ints, Ints]:
    """Give each pin one contact for each pair of its rods, which snaps and overlaps can lack."""
    alone = np.bincount(pins)[pins] == 1
    rods_at = defaultdict(set)
    for pin, pair in zip(pins[~alone].tolist(), pairs[~alone].tolist(), strict=True):
        rods_at[pin].update(pair)
    require_few_exact(sum(len(rods) * (len(rods) - 1) // 2 for rods in rods_at.values()))
    rows = np.array(
        [(*pair, pin) for pin, rods in rods_at.items() for pair in combinations(sorted(rods), 2)]
    )
    return np.vstack([pairs[alone], rows[:, :2]]), np.concatenate([pins[alone], rows[:, 2]])
