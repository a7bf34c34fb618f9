"""The meetings of fibres in space, from the search for their contacts."""

from dataclasses import replace

import numpy as np

from ...model.fibres import Fibres
from ...model.numbers import as_float
from ...model.tied_fibres import FIXED_WALL, MOVED_WALL
from ...support.arrays import Flags, Floats, Ints
from ...support.errors import InputError
from ..domain import Domain
from ..space.candidates import Close, close_pairs
from ..space.contacts import corner_within_reach, pin_stretches, settle, stretches, within_reach
from ..space.exact import FIRST, LAST, as_point, minus
from ..space.framework import SpaceFramework
from ..space.nearest import approaches, moved
from ..space.pieces import Pieces
from ..space.sites import NO_SPOT, Sites, Spots, exact_approaches, wall_heights
from .closed import closings_of, may_touch_themselves
from .meetings import NEAREST, NO_SAY, SHALLOW, START, STOP, Meetings, Segments, dot

_MARGIN = 1e4  # times a piece's slack: enough for lines at a SHALLOW angle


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
    return places, sure


def _as_meetings(pieces: Pieces, domain: Domain, sites: Sites) -> Meetings:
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


def _once_at_closings(pieces: Pieces, sites: Sites, closings: Meetings) -> Sites:
    """A stretch that runs over the two ends of a closed fibre is found on both sides of them.

    On one side it only comes nearest at the end because the fibre seems to stop there.
    """
    closings = Meetings(*(c[pieces.following[closings.pairs[:, 1]] < 0] for c in closings))
    if len(closings.pairs) == 0:
        return sites
    (shares, _, gaps), false = _nearest(pieces, sites), np.zeros(len(sites.pairs), bool)
    for side, end in np.ndindex(2, 2):
        closing = np.full(len(pieces.body), -1)
        closing[closings.pairs[:, end]] = np.arange(len(closings.pairs))
        own = np.maximum(sites.pairs[:, side], 0)
        rows = np.flatnonzero(
            (closing[own] >= 0) & (shares[side] == end) & (sites.pairs[:, 1] >= 0)
        )
        which, own = closing[own[rows]], own[rows]
        tips = pieces.ends.reshape(-1, 2, 3)
        onward = tips[closings.pairs[which, 1 - end]]
        onward = onward - ((2 * end - 1) * closings.shifts[which] * pieces.periods)[:, None]
        other = tips[own, end] + (1 - 2 * side) * gaps.T[rows]
        step = (onward[:, end] - onward[:, 1 - end]).T
        beyond = dot((other - onward[:, 1 - end]).T, step)
        false[rows] |= beyond > 4 * pieces.slack[own] * np.sqrt(dot(step, step))
    return sites.only(np.flatnonzero(~false | (sites.spots != NO_SPOT)))


def _require_clear_of_images(
    fibres: Fibres, pieces: Pieces, rows: Ints, closings: Meetings
) -> None:
    spans = np.abs(pieces.ends[rows, 3:] - pieces.ends[rows, :3])
    spans += 2 * (pieces.radii + pieces.slack)[rows, None]
    for piece in rows[((spans >= pieces.periods) & (pieces.periods > 0)).any(axis=1)].tolist():
        twice = [piece, piece]
        close = close_pairs(
            pieces.ends[twice], (pieces.radii + pieces.slack)[twice], pieces.periods
        )
        shifts = close._replace(pairs=close.pairs * 0 + piece)
        shifts = close.shifts[within_reach(pieces, shifts) & close.shifts.any(axis=1)]
        if len(shifts) > 2 * (closings.pairs == piece).all(axis=1).sum():
            raise InputError(
                f"{fibres.where([int(pieces.body[piece])])}: the periodic box is too small, since "
                "a straight part of this touches its own image. If it is meant to run on through "
                "the box, let it end exactly at an image of its start"
            )


def own_meetings(
    fibres: Fibres, pieces: Pieces, domain: Domain, suspects: Flags, closings: Meetings
) -> Meetings:
    """One for each stretch along which a fibre has come back to itself, or to an image."""
    rows, count = np.flatnonzero(suspects[pieces.body]), len(pieces.body)
    _require_clear_of_images(fibres, pieces, rows, closings)
    close = close_pairs(pieces.ends[rows], (pieces.radii + pieces.slack)[rows], pieces.periods)
    close = close._replace(pairs=rows[close.pairs].astype(np.int32))
    close = close.only(np.flatnonzero(np.equal(*pieces.body[close.pairs.T])))
    (a, b), closing = close.pairs.T, np.full(count, -1)
    neighbours = (b == a + 1) & ~close.shifts.any(axis=1)
    closing[closings.pairs[:, 0]] = np.arange(len(closings.pairs))
    ends = np.flatnonzero(closing[a] >= 0)
    same = (closings.shifts[closing[a[ends]]] == close.shifts[ends]).all(axis=1)
    neighbours[ends[same & (closings.pairs[closing[a[ends]], 1] == b[ends])]] = True
    touch = neighbours.copy()
    touch[~neighbours] = within_reach(pieces, close.only(np.flatnonzero(~neighbours)))
    close, neighbours = close.only(np.flatnonzero(touch)), neighbours[touch]
    # Stretches are found between the fibres and copies of them, so each is there both ways round.
    mirrored = Close.joined([close, Close(close.pairs[:, ::-1], close.distances, -close.shifts)])
    following = np.append(
        pieces.following, np.where(pieces.following < 0, -1, pieces.following + count)
    )
    labels = stretches(
        mirrored._replace(pairs=mirrored.pairs + np.array([0, count])),
        following,
        lambda some: corner_within_reach(pieces, some._replace(pairs=some.pairs % count)),
    )
    labels = labels.reshape(2, -1).min(axis=0)
    returns = np.flatnonzero(~np.isin(labels, labels[neighbours]))
    close, labels = close.only(returns), np.unique(labels[returns], return_inverse=True)[1]
    shared = settle(pieces, close, Spots(pieces))[2]
    sites = pin_stretches(replace(pieces, hinged=False), close, shared, labels)[0]
    return _as_meetings(pieces, domain, _once_at_closings(pieces, sites, closings))


def _lying_in_walls(pieces: Pieces, domain: Domain, sites: Sites) -> Sites:
    """A piece of a bent fibre that lies in a wall is held at both ends, as a rod is."""
    bent, axis = np.bincount(pieces.body)[pieces.body] > 1, domain.wall_axis
    for wall in (FIXED_WALL, MOVED_WALL)[: len(domain.walls) * bent.any()]:
        place = pieces.frame.length(domain.walls[wall] - pieces.frame.origin[axis])
        lying = bent & (np.abs(pieces.ends[:, axis::3] - place).max(axis=1) <= 2 * pieces.slack)
        for piece in np.flatnonzero(lying).tolist():
            lying[piece] = not any(wall_heights(pieces.exact[piece], domain, wall)[:2])
        starts = np.flatnonzero(lying)
        stops = starts[~np.append(lying, False)[pieces.following[starts]]]
        pairs = np.column_stack([np.append(starts, stops), np.full(len(starts) + len(stops), wall)])
        ends = Sites.plain(pairs, np.zeros((len(pairs), 3), np.int32))
        ends.which[: len(starts)], ends.which[len(starts) :] = FIRST, LAST
        kept = np.flatnonzero((sites.pairs[:, 1] != wall) | ~lying[sites.pairs[:, 0]])
        sites = Sites.joined([sites.only(kept), ends])
    return sites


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


def meetings_of(
    framework: SpaceFramework, domain: Domain
) -> tuple[Segments, Meetings, Meetings, Meetings]:
    """Those of two fibres or with a wall; of a fibre with itself; and of a closed one's ends."""
    assert framework.every_site is not None
    fibres, pieces = framework.geometry, framework.pieces
    segments = Segments(fibres, pieces.exact.points, pieces.body)
    _require_unfolded(segments)
    closings = closings_of(segments, domain)
    sites = _once_at_closings(pieces, framework.every_site, closings)
    between = _as_meetings(pieces, domain, _lying_in_walls(pieces, domain, sites))
    reach = np.full(len(fibres), as_float(domain.tolerance))
    reach += 0 if fibres.diameters is None else fibres.diameters
    own = Meetings(*(column[:0] for column in closings))
    if (suspects := may_touch_themselves(segments, domain, reach)).any():
        own = own_meetings(fibres, pieces, domain, suspects, closings)
    return segments, between, own, closings
