"""The meetings of fibres in space, from the search for their contacts."""

import numpy as np

from ...model.numbers import as_float
from ...model.tied_fibres import FIXED_WALL, MOVED_WALL
from ...support.arrays import Flags, Floats, Ints
from ...support.errors import InputError
from ..domain import Domain
from ..space.exact import FIRST, LAST, MIDDLE, as_point, minus
from ..space.framework import SpaceFramework
from ..space.nearest import approaches, moved, row_max
from ..space.pieces import Pieces
from ..space.sites import NO_SPOT, Sites, exact_approaches, wall_heights
from .closed import closings_of, may_touch_themselves
from .meetings import NEAREST, NO_SAY, SHALLOW, START, STOP, Gathered, Meetings, Segments, dot
from .returns import once_at_closings, own_sites

_MARGIN = 1e4  # times a piece's slack: enough for lines at a SHALLOW angle
_LYING = 8  # tolerances: a shorter piece near a wall may just be passing through it


def _nearest(pieces: Pieces, sites: Sites) -> tuple[Floats, Floats, Floats]:
    """[side, site] shares; [side, axis, site] steps; and the gap from first to second."""
    first = pieces.ends.take(sites.pairs[:, 0], axis=0)
    second = pieces.ends.take(np.maximum(sites.pairs[:, 1], 0), axis=0)
    second = moved(second, sites.shifts, pieces.periods)
    shares, both = approaches(first, second).T[:2], np.array([first.T, second.T])
    steps = both[:, 3:] - both[:, :3]
    feet = both[:, :3] + shares[:, None] * steps
    return shares, steps, feet[1] - feet[0]


def _places(pieces: Pieces, domain: Domain, sites: Sites) -> tuple[Ints, Flags]:
    """Which end of each piece is nearest, if either; and where floats are sure of that."""
    (shares, steps, gaps), (a, b) = _nearest(pieces, sites), sites.pairs.T
    margin = _MARGIN * (pieces.slack[a] + pieces.slack[np.maximum(b, 0)])
    lengths = np.sqrt((steps * steps).sum(axis=1))
    units = steps / np.maximum(lengths, 1e-300)[:, None]
    # An end is surely nearest if the other piece is clearly beyond it.
    ahead = np.array([dot(gaps, units[0]), -dot(gaps, units[1])])
    at_start, at_stop = (shares == 0) & (ahead < -margin), (shares == 1) & (ahead > margin)
    inside = np.minimum(shares, 1 - shares) * lengths > margin
    sure = (at_start | at_stop | inside).all(axis=0) & (1 - dot(*units) ** 2 > SHALLOW**2)
    places = np.select([at_start, at_stop], [START, STOP], NEAREST).T
    for wall in (FIXED_WALL, MOVED_WALL)[: len(domain.walls)]:
        rows, axis = np.flatnonzero(b == wall), domain.wall_axis
        place = pieces.frame.length(domain.walls[wall] - pieces.frame.origin[axis])
        low, high = np.sort(pieces.ends[a[rows], axis::3] - place).T
        places[rows], sure[rows] = (NEAREST, NO_SAY), np.minimum(-low, high) > margin[rows]
    return places, sure & (sites.which == MIDDLE)


def as_meetings(pieces: Pieces, domain: Domain, sites: Sites) -> Meetings:
    places, sure = _places(pieces, domain, sites)
    leaders, meeting = np.arange(len(sure)), np.flatnonzero(sites.spots != NO_SPOT)
    _, firsts, spots = np.unique(sites.spots[meeting], return_index=True, return_inverse=True)
    leaders[meeting] = meeting[firsts[spots]]
    meetings, rows = Meetings.of(sites.pairs, sites.shifts, places, leaders), np.flatnonzero(~sure)
    found = exact_approaches(pieces, domain, sites.only(rows))
    for row, (a, b), nearest in zip(rows.tolist(), sites.pairs[rows].tolist(), found, strict=True):
        pin = as_point(nearest.point(int(b >= 0)))  # midway, but a wall's is on the axis
        meetings.stated[row] = minus(pin, as_point(pieces.exact[a]))
    return meetings


def _lying_in(pieces: Pieces, domain: Domain, wall: int) -> Flags:
    """The pieces of bent fibres that run along a wall, within the tolerance."""
    frame, axis, (top, bottom) = pieces.frame, domain.wall_axis, pieces.tolerance
    heights = pieces.ends[:, axis::3] - frame.length(domain.walls[wall] - frame.origin[axis])
    tolerance, widths = frame.length(domain.tolerance), pieces.ends[:, 3:] - pieces.ends[:, :3]
    lying = row_max(np.abs(heights)) <= tolerance + 2 * pieces.slack
    lying &= row_max(np.abs(widths)) > _LYING * tolerance
    lying &= np.bincount(pieces.body)[pieces.body] > 1
    for piece in np.flatnonzero(lying).tolist():
        start, stop, unit = wall_heights(pieces.exact[piece], domain, wall)
        lying[piece] = max(abs(start), abs(stop)) * bottom <= top * unit
    return lying


def _along_walls(pieces: Pieces, domain: Domain, sites: Sites) -> tuple[Sites, list[Sites]]:
    """A piece that lies in a wall is held at both ends, as a rod is, and not just at one point.

    Returns the sites that stay, and the new ones.
    """
    added: list[Sites] = []
    for wall in (FIXED_WALL, MOVED_WALL)[: len(domain.walls)]:
        lying = np.append(_lying_in(pieces, domain, wall), False)  # for -1, where none follows
        starts = np.flatnonzero(lying)
        stops = starts[~lying[pieces.following[starts]]]
        pairs = np.column_stack([np.append(starts, stops), np.full(len(starts) + len(stops), wall)])
        ends = Sites.plain(pairs, np.zeros((len(pairs), 3), np.int32))
        ends.which[: len(starts)], ends.which[len(starts) :] = FIRST, LAST
        # The stretch had its one pin on such a piece, or on a neighbour.
        beside = lying | np.append(lying[pieces.following], False)
        beside[pieces.following[starts]] = True
        kept = np.flatnonzero((sites.pairs[:, 1] != wall) | ~beside[sites.pairs[:, 0]])
        sites, added = sites.only(kept), [*added, ends]
    return sites, added


def _require_unfolded(segments: Segments) -> None:
    """The search takes a straight fibre as one piece, too short for one that turns back."""
    fibres = segments.fibres
    if len(fibres.points) == 2 * len(fibres) == 2 * len(segments.owners):
        return
    owners = np.arange(len(fibres)).repeat(np.diff(fibres.starts))
    steps = np.abs(np.diff(fibres.points, axis=0)).sum(axis=1) * (owners[1:] == owners[:-1])
    pieces = np.abs(np.diff(fibres.points[segments.points], axis=1)).sum(axis=(1, 2))
    typed = np.bincount(owners[1:], steps, len(fibres))
    if (folded := typed > (1 + 1e-9) * np.bincount(segments.owners, pieces, len(fibres))).any():
        raise InputError(
            f"{fibres.where(np.flatnonzero(folded))}: a straight fibre turns back along itself, so "
            "it is not one beam; give only its two outermost points"
        )


def meetings_of(framework: SpaceFramework, domain: Domain) -> Gathered:
    assert framework.every_site is not None
    fibres, pieces = framework.geometry, framework.pieces
    segments = Segments(fibres, pieces.exact.points, pieces.body)
    _require_unfolded(segments)
    closings = closings_of(segments, domain)
    sites = once_at_closings(pieces, framework.every_site, closings)
    sites, added = _along_walls(pieces, domain, sites)
    reach = np.full(len(fibres), as_float(domain.tolerance))
    reach += 0 if fibres.diameters is None else fibres.diameters
    if (suspects := may_touch_themselves(segments, domain, reach)).any():
        added.append(own_sites(fibres, pieces, suspects, closings))
    further = [as_meetings(pieces, domain, some) for some in added if len(some.pairs)]
    further.append(closings.emptied())
    return Gathered(
        segments, as_meetings(pieces, domain, sites), Meetings.joined(further), closings
    )
