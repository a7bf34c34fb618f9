"""Where two segments meet, in terms that floats, fractions and residues can all follow."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...model.fibres import Fibres
from ...model.tied_fibres import FIXED_WALL
from ...support.arrays import Ints, batches
from ..plane.error_bounds import Numbers

# Where a meeting takes each segment: at an end, or wherever its line comes nearest to the other.
# The pin is midway between the two places, or at the first if the second segment has NO_SAY.
START, STOP, NEAREST, NO_SAY = range(4)
SHALLOW = 0.03  # the sine of an angle under which floats lose too many digits of a crossing


class Segments(NamedTuple):
    """In the order of their fibres. A fibre of zero length may have none."""

    fibres: Fibres
    points: Ints  # [segment, end], rows of the fibres' points
    owners: Ints

    def first_and_last(self) -> tuple[Ints, Ints]:
        """Of each fibre. With no segment, the last is before the first."""
        bounds = np.searchsorted(self.owners, np.arange(len(self.fibres) + 1))
        return bounds[:-1], bounds[1:] - 1


class Meetings(NamedTuple):
    pairs: Ints  # segments; the second may be FIXED_WALL or MOVED_WALL, which has NO_SAY
    shifts: Ints  # the periods by which the second is moved to meet the first
    places: Ints  # [meeting, side]
    leaders: Ints  # the meeting whose pin each shares, which is often itself
    stated: Ints  # None, or if `places` cannot say it, the exact pin from the first one's start

    @classmethod
    def of(cls, pairs: Ints, shifts: Ints, places: Ints, leaders: Ints | None = None) -> "Meetings":
        count = len(pairs)
        return cls(
            np.asarray(pairs, np.int64),
            np.asarray(shifts, np.int64),
            np.asarray(np.broadcast_to(places, (count, 2)), np.int8),
            np.arange(count) if leaders is None else leaders,
            np.full(count, None),
        )

    @classmethod
    def joined(cls, parts: Sequence["Meetings"]) -> "Meetings":
        firsts = np.cumsum([0, *(len(part.pairs) for part in parts)])
        renumbered = [
            part._replace(leaders=part.leaders + first)
            for part, first in zip(parts, firsts, strict=False)
        ]
        return cls(*map(np.concatenate, zip(*renumbered, strict=True)))

    def emptied(self) -> "Meetings":
        return Meetings(*(column[:0] for column in self))


class Gathered(NamedTuple):
    segments: Segments
    between: Meetings  # the contacts of rigid bodies, or all that is at nodes
    further: Meetings  # of a fibre with itself, or along a wall
    closings: Meetings  # of a closed fibre's start with its end


class Coordinates(NamedTuple):
    """In one kind of number."""

    ends: Callable[[Ints, Ints | int], Numbers]  # [axis, segment], for a START or STOP of each
    periods: Numbers  # [axis, 1]
    walls: Numbers
    wall_axis: int


def dot(u: Numbers, v: Numbers) -> Numbers:
    return (u * v).sum(axis=0)


def _offsets(at: Coordinates, pairs: Ints, shifts: Ints, first: int, second: int) -> Numbers:
    a, b = pairs.T
    start = at.ends(a, START)
    u = at.ends(a, STOP) - start
    if second == NO_SAY and first != NEAREST:
        return u * first
    if second == NO_SAY:
        return u * ((at.walls[b - FIXED_WALL] - start[at.wall_axis]) / u[at.wall_axis])
    other = at.ends(b, START)
    v = at.ends(b, STOP) - other
    w = other - start + at.periods * shifts.T
    if second != NEAREST:
        w = w + v * second
        return (u * (dot(u, w) / dot(u, u) if first == NEAREST else first) + w) / 2
    squared = dot(v, v)
    if first == NEAREST:
        # Seen along v, the second line is a point. In floats, a determinant would lose more digits.
        across, apart = (each * squared - v * dot(each, v) for each in (u, w))
        on_first = u * (dot(across, apart) / dot(across, across))
    else:
        on_first = u * first
    return (on_first + w + v * (dot(on_first - w, v) / squared)) / 2


def pin_offsets(at: Coordinates, meetings: Meetings, rows: Ints) -> Iterator[tuple[Ints, Numbers]]:
    """Places in `rows`, and those meetings' pins from their first segments' starts: [axis, pin]."""
    kinds = 4 * meetings.places[rows, 0] + meetings.places[rows, 1]
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        for which in batches(np.flatnonzero(kinds == kind)):
            pairs, shifts = (column.take(rows[which], axis=0) for column in meetings[:2])
            yield which, _offsets(at, pairs, shifts, *divmod(kind, 4))
