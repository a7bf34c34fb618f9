"""The meetings of rods and fibres in the plane, from the search for their contacts."""

from dataclasses import replace

import numpy as np
from flint import fmpq

from ...model.fibres import Fibres, as_fibres
from ...model.numbers import as_float
from ...model.tied_fibres import FIXED_WALL
from ..domain import Domain
from ..plane.framework import Framework
from ..plane.rules import CROSSING
from ..segments import segment_points
from ..space.pieces import pieces_of
from .closed import closings_of, may_touch_themselves
from .meetings import NEAREST, NO_SAY, Gathered, Meetings, Segments
from .returns import own_sites
from .space import as_meetings


def _between_fibres(framework: Framework, segments: Segments, domain: Domain) -> Meetings:
    assert framework.search
    sites, leaders, owners, moves, rows, backwards = framework.search
    count, found, at = len(segments.owners), owners[sites[:, :2]], sites[:, 2].copy()
    shifts = np.zeros((len(sites), 2), np.int64)
    if any(domain.periods):
        shifts = moves.take(sites[:, 1], axis=0) - moves.take(sites[:, 0], axis=0)
    if rows is not None and backwards is not None:
        at ^= np.append(backwards, [False, False])[found[:, 0]] & (at != CROSSING)
        found = np.append(rows, count + np.arange(2))[found]
    pairs = np.where(found < count, found, found - count + FIXED_WALL)
    turned = np.flatnonzero(pairs[:, 0] < 0)
    pairs[turned] = pairs[turned, ::-1]
    # The search takes a wall for a rod. Its ends mean nothing, so the fibre's nearer end serves.
    for row in turned[at[turned] != CROSSING].tolist():
        along = segments.fibres.points[segments.points[pairs[row, 0]], 1 - domain.wall_axis]
        at[row] = along.argmax() if at[row] else along.argmin()
    shifts[pairs[:, 1] < 0] = 0
    first = np.where(at == CROSSING, NEAREST, at)
    second = np.where((at == CROSSING) & (pairs[:, 1] >= 0), NEAREST, NO_SAY)
    return Meetings.of(pairs, shifts, np.column_stack([first, second]), leaders)


def _with_themselves(segments: Segments, domain: Domain, closings: Meetings) -> Meetings:
    """By the rule for space, which can tell a fibre's return from its mere running on."""
    fibres, tolerance = segments.fibres, as_float(domain.tolerance)
    if not (suspects := may_touch_themselves(segments, domain, tolerance)).any():
        return closings.emptied()
    exact = fibres.exact_row
    lifted = Fibres(
        np.pad(fibres.points, ((0, 0), (0, 1))),
        fibres.starts,
        fibres.names,
        lines=fibres.lines,
        exact_row=exact and (lambda point: [*exact(point), fmpq(0)]),
    )
    domain = replace(domain, periods=(*domain.periods, fmpq(0)))
    pieces = pieces_of(lifted, domain, every_segment=True)
    # A fibre of zero length has a segment, but no piece.
    rows = np.flatnonzero(segments.points[:, 0] != segments.points[:, 1])
    closings = closings._replace(
        pairs=np.searchsorted(rows, closings.pairs),
        shifts=np.pad(closings.shifts, ((0, 0), (0, 1))),
    )
    found = as_meetings(pieces, domain, own_sites(lifted, pieces, suspects, closings))
    for row in np.flatnonzero(found.stated.astype(bool)).tolist():
        found.stated[row] = found.stated[row][:2]
    return found._replace(pairs=rows[found.pairs], shifts=found.shifts[:, :2])


def meetings_of(framework: Framework, domain: Domain) -> Gathered:
    fibres = as_fibres(framework.geometry)
    if fibres is framework.geometry:
        segments = Segments(fibres, *segment_points(fibres))
    else:
        segments = Segments(
            fibres, np.arange(2 * len(fibres)).reshape(-1, 2), fibres.starts[:-1] // 2
        )
    closings = closings_of(segments, domain)
    between = _between_fibres(framework, segments, domain)
    return Gathered(segments, between, _with_themselves(segments, domain, closings), closings)
