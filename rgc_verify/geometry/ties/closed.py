"""Fibres that close on themselves, or that could touch themselves. No rigid body feels either."""

import numpy as np

from ...model.numbers import as_float
from ...support.arrays import Flags, Floats, Ints
from ..domain import Domain
from ..junctions import within_tolerance
from ..space.nearest import row_max
from .meetings import NO_SAY, START, Meetings, Segments

_LOOP = 4  # tolerances: a shorter fibre is not closed just because its ends are near


def periods_in(gaps: Floats, domain: Domain) -> tuple[Ints, Floats]:
    """The nearest whole periods to some vectors, and what is left of those."""
    box = np.array([*map(as_float, domain.periods)])
    shifts = np.rint(gaps / np.where(box > 0, box, np.inf))
    return shifts.astype(np.int64), gaps - shifts * box


def _steps(segments: Segments) -> Floats:
    starts, stops = (segments.fibres.points.take(end, axis=0) for end in segments.points.T)
    return stops - starts


def closings_at(segments: Segments, closed: Ints, domain: Domain) -> Meetings:
    """The start of each of these fibres meets its end, or an image of that."""
    pairs = np.column_stack(segments.first_and_last())[closed]
    starts, stops = (segments.fibres.points[segments.points[pairs[:, k], k]] for k in (0, 1))
    return Meetings.of(pairs, periods_in(starts - stops, domain)[0], np.array([START, NO_SAY]))


def closings_of(segments: Segments, domain: Domain) -> Meetings:
    """Of the fibres that end within the tolerance of their start, or of an image of it."""
    fibres, tolerance = segments.fibres, as_float(domain.tolerance)
    first, last = fibres.starts[:-1], fibres.starts[1:] - 1
    starts, stops = fibres.points.take(first, axis=0), fibres.points.take(last, axis=0)
    rounding = 2.0**-48 * (row_max(np.abs(starts)) + row_max(np.abs(stops)))
    near = row_max(np.abs(periods_in(starts - stops, domain)[1])) <= 2 * tolerance + rounding
    if near.any():
        lengths = np.hypot.reduce(np.abs(_steps(segments)), axis=1)
        near &= np.bincount(segments.owners, lengths, len(fibres)) > _LOOP * tolerance
    closed = [
        fibre
        for fibre in np.flatnonzero(near).tolist()
        if within_tolerance(fibres.exact(int(first[fibre])), fibres.exact(int(last[fibre])), domain)
    ]
    return closings_at(segments, np.array(closed, int), domain)


def may_touch_themselves(segments: Segments, domain: Domain, reach: float | Floats) -> Flags:
    """For each fibre. One that turns by less than a right angle only gets further from itself."""
    count, owners, steps = len(segments.fibres), segments.owners, _steps(segments)
    suspects = np.zeros(count, bool)
    if len(corners := np.flatnonzero(owners[1:] == owners[:-1])):
        with np.errstate(all="ignore"):  # a step that floats cannot see makes its fibre a suspect
            units = steps / np.hypot.reduce(np.abs(steps), axis=1, keepdims=True)
            turns = np.arccos(np.clip((units[corners] * units[corners + 1]).sum(axis=1), -1, 1))
        suspects = ~(np.bincount(owners[corners], turns, count) < 1.5)
    for axis, period in enumerate(domain.periods):
        if period:
            extents = np.bincount(owners, np.abs(steps[:, axis]), count)
            suspects |= extents + reach >= 0.99 * as_float(period)
    return suspects
