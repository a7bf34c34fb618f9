"""Put rods and fibres in an order, and a direction, that their coordinates alone decide.

A tolerance and a periodic box leave choices: which of two equally steep crossings leads a pin,
which vertex is nearest, which pin of a loop round the box is torn. Made in this order, no choice
and no rounding of a float can depend on the order of a file's rows. Sorting by direction also finds
parallel rods, the commonest special position.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ...model.rods import Rods
from ...support.arrays import Flags, Floats, Ints, first_of_run, run_starts


class Ordered(NamedTuple):
    segments: Rods
    bodies: Ints  # of each segment, in the new order
    given: Ints  # for each body, its number as it was given
    rows: Ints  # likewise for each segment
    backwards: Flags


def _ties(sorted_rows: Floats) -> Ints:
    """The places of the rows that equal a neighbour."""
    opens = run_starts(*sorted_rows.T)
    return np.flatnonzero(~(opens & np.roll(opens, -1)))


def _row_order(rows: Floats) -> Ints:
    """Lexicographic. Sorting by all columns is slow, so it is done only where the first ties."""
    order = np.argsort(rows[:, 0])
    tied = _ties(rows[order, :1])
    order[tied] = order[tied][np.lexsort(rows[order[tied]].T[::-1])]
    return order


def by_coordinates(segments: Rods, bodies: Ints) -> Ordered:
    """By the floats of each body's two ends, and where those tie by all its exact points."""
    firsts = np.flatnonzero(run_starts(bodies))
    sizes = np.diff(firsts, append=len(bodies))

    def points(body: int) -> list[tuple[fmpq, ...]]:
        rows = [tuple(segments.exact(int(firsts[body]) + k)) for k in range(sizes[body])]
        return [rows[0][:2], *(row[2:] for row in rows)]

    tips = np.hstack([segments.ends[firsts, :2], segments.ends[firsts + sizes - 1, 2:]])
    # NumPy orders complex numbers by x and then by y. A body is turned to start at its lesser end.
    start, stop = tips.view(complex).T
    turned = stop < start
    for body in np.flatnonzero(stop == start).tolist():
        turned[body] = (run := points(body))[::-1] < run
    tips[turned] = np.roll(tips[turned], 2, axis=1)
    given = _row_order(tips)
    tied = _ties(tips[given])
    given[tied] = sorted(
        given[tied].tolist(),
        key=lambda body: (tips[body].tolist(), points(body)[:: -1 if turned[body] else 1]),
    )

    new_bodies = np.repeat(np.arange(len(given)), sizes[given])
    old, places = given[new_bodies], np.arange(len(bodies)) - first_of_run(run_starts(new_bodies))
    backwards = turned[old]
    rows = firsts[old] + np.where(backwards, sizes[old] - 1 - places, places)
    ends = segments.ends.take(rows, axis=0)
    ends[backwards] = np.roll(ends[backwards], 2, axis=1)

    def exact_row(segment: int) -> list[fmpq]:
        row = list(segments.exact(int(rows[segment])))
        return row[2:] + row[:2] if backwards[segment] else row

    ordered = Rods(ends, exact_row=segments.exact_row and exact_row)
    return Ordered(ordered, new_bodies, given, rows, backwards)


_MAX_EXACT_RODS = 50_000


def parallel_rods(rods: Rods) -> list[int]:
    """Rods that are exactly parallel to another: all of them, or many in a very large set.

    Floats pick the rods whose directions agree to within rounding, and exact slopes decide.
    """
    dx, dy = (rods.ends[:, 2:] - rods.ends[:, :2]).T
    angles, size = np.arctan2(dy, dx), max(rods.ends.max(initial=0), -rods.ends.min(initial=0))
    angles = np.where(angles < 0, angles + np.pi, angles)
    with np.errstate(all="ignore"):
        doubt = 2.0**-47 * (1 + size / (np.abs(dx) + np.abs(dy)))
    order = np.argsort(angles)
    # In order of angle, parallel rods are neighbours; the last is next to the first, half a turn
    # on.
    gaps = np.diff(angles[order], append=angles[order[:1]] + np.pi)
    doubt = doubt[order]
    close = np.flatnonzero(gaps <= 2 * np.maximum(doubt, np.roll(doubt, -1)))
    close = close[np.argsort(gaps[close], kind="stable")[:_MAX_EXACT_RODS]]
    by_slope = defaultdict(list)
    for rod in np.union1d(order[close], order[(close + 1) % max(len(order), 1)]).tolist():
        x1, y1, x2, y2 = rods.exact(rod)
        if (x1, y1) != (x2, y2):
            by_slope[None if x1 == x2 else (y2 - y1) / (x2 - x1)].append(rod)
    return sorted(rod for group in by_slope.values() if len(group) > 1 for rod in group)
