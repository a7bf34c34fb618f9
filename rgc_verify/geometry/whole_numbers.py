"""Exact crossings in machine integers, many at a time, for coordinates of few digits.

Pixels and lattices put most contacts at an end or on a shared pin, where floats cannot decide and
rationals are slow.
"""

from collections.abc import Callable
from math import lcm

import numpy as np

from ..support.arrays import Ints
from .touching import Segment

_MAX_SPAN = 2**30  # so that a cross product fits in 64 bits


def _scaled(segments: list[Segment]) -> Ints | None:
    """The segments shifted and scaled to whole numbers, or None if those are too large."""
    values = [value - segments[0][place % 2] for row in segments for place, value in enumerate(row)]
    scale = 1
    for denominator in {int(value.q) for value in values}:
        scale = lcm(scale, denominator)
        if scale.bit_length() > 2_000:
            return None
    whole = [int((value * scale).p) for value in values]
    return np.array(whole, np.int64).reshape(-1, 4) if max(whole) - min(whole) < _MAX_SPAN else None


def crossing_places(pairs: Ints, segment: Callable[[int], Segment]) -> tuple[Ints, Ints]:
    """Where the lines of each pair cross: a numerator along each rod, and their denominator.

    The denominator is positive, or 0 for no answer: parallel lines, or too many digits.
    """
    rods, places = np.unique(pairs, return_inverse=True)
    ends = _scaled([segment(rod) for rod in rods.tolist()]) if len(rods) else None
    if ends is None:
        return np.zeros((len(pairs), 2), np.int64), np.zeros(len(pairs), np.int64)
    a, b = places.reshape(-1, 2).T
    starts, steps = ends[:, :2], ends[:, 2:] - ends[:, :2]

    def cross(u: Ints, v: Ints) -> Ints:
        return u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]

    gap, turn = starts[b] - starts[a], cross(steps[a], steps[b])
    along = np.column_stack([cross(gap, steps[b]), cross(gap, steps[a])])
    return along * np.sign(turn)[:, None], np.abs(turn)
