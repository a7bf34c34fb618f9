"""The rows of `coq/Unknowns.v` and `coq/Bounds.v`, with the same unknowns, in the same order."""

from collections.abc import Iterable, Sequence

from .elimination import Row
from .scene import AXES, Bar, Vector, cross, minus

ALL_SIX = [tuple(int(i == j) for j in range(6)) for i in range(6)]
OUT_OF_PLANE = ALL_SIX[2:5]


def unknowns_of(twist: int) -> range:
    return range(8 * twist + 8, 8 * twist + 14)


def extra(number: int) -> int:
    return 8 * number + 14


def is_of_a_twist(unknown: int) -> bool:
    return unknown % 8 < 6


def twist_row(twist: int, bar: Bar) -> Row:
    return {u: a for u, a in zip(unknowns_of(twist), bar, strict=True) if a}


def tie(first: int, second: int, bar: Bar) -> Row:
    return twist_row(first, bar) | {u: -a for u, a in twist_row(second, bar).items()}


def corner_bars(corners: Iterable[Vector]) -> list[Bar]:
    return [(*axis, *cross(corner, axis)) for corner in corners for axis in AXES]


def steadying(corners: Sequence[Vector], planar: bool) -> list[Bar]:
    """Bars that stop what leaves the plane, or else the spin about a line that has all corners."""
    if planar:
        return OUT_OF_PLANE
    axis = minus(corners[1], corners[0])
    if any(any(cross(axis, minus(corner, corners[0]))) for corner in corners[2:]):
        return []
    return [(0, 0, 0, *axis)]
