"""Stretches of contact that the search leaves out or splits, because a fibre comes back to itself.

As there, a stretch is a connected set of pairs of points within reach, and it gets one pin.
"""

import numpy as np

from ...model.components import connected_labels
from ...model.fibres import Fibres
from ...model.network import pair_keys, repeated
from ...support.arrays import Flags, Ints, distinct, for_kernel, run_starts
from ...support.errors import InputError
from ..space.candidates import Close, close_pairs
from ..space.contacts import (
    corner_within_reach,
    nearest_of_each,
    pin_stretches,
    settle,
    within_reach,
)
from ..space.nearest import approaches, moved
from ..space.pieces import Pieces
from ..space.sites import NO_SPOT, Sites, Spots
from .meetings import Meetings


def _search(pieces: Pieces, rows: Ints, groups: Ints | None = None) -> Close:
    reach = (pieces.radii + pieces.slack)[rows]
    close = close_pairs(pieces.ends[rows], reach, pieces.periods, groups=groups)
    return close._replace(pairs=rows[close.pairs])


def _mirrored(close: Close) -> Close:
    return Close(close.pairs[:, ::-1], close.distances, -close.shifts)


def _onward(pieces: Pieces, close: Close, closings: Meetings) -> Close:
    """Each pair with the piece that follows its first, round a closed fibre too; or with -1."""
    following, turns = pieces.following.copy(), np.zeros((len(pieces.body), 3), np.int64)
    following[closings.pairs[:, 1]], turns[closings.pairs[:, 1]] = (
        closings.pairs[:, 0],
        closings.shifts,
    )
    a, b = close.pairs.T
    return Close(np.column_stack([following[a], b]), close.distances, close.shifts + turns[a])


def _is_one_piece(close: Close) -> Flags:
    return np.equal(*close.pairs.T) & ~close.shifts.any(axis=1)


def _numbered(close: Close) -> Ints:
    """Equal numbers for equal pairs, either way round."""
    signs = np.where(close.pairs[:, :1] > close.pairs[:, 1:], -1, 1)
    keys = (*(signs * close.shifts).T, pair_keys(close.pairs))
    order, numbers = np.lexsort(keys), np.empty(len(signs), np.int64)
    numbers[order] = np.cumsum(run_starts(*(key[order] for key in keys))) - 1
    return numbers


def _stretches(pieces: Pieces, close: Close, closings: Meetings) -> Ints:
    """Two pairs are in one stretch if the corner between them is within reach."""
    sources, parts, count = [], [close], len(close.pairs)
    for seen in (close, _mirrored(close)):
        onward = _onward(pieces, seen, closings)
        rows = np.flatnonzero((onward.pairs[:, 0] >= 0) & ~_is_one_piece(onward))
        sources.append(rows[corner_within_reach(pieces, seen.only(rows))])
        parts.append(onward.only(sources[-1]))
    numbers = _numbered(Close.joined(parts))
    links = np.column_stack([numbers[np.concatenate(sources)], numbers[count:]])
    return distinct(connected_labels(len(numbers), for_kernel(links))[numbers[:count]])[1]


def once_at_closings(pieces: Pieces, sites: Sites, closings: Meetings) -> Sites:
    """A stretch that runs over the two ends of a closed fibre may be pinned on both sides."""
    unseen = pieces.body[closings.pairs[pieces.following[closings.pairs[:, 1]] < 0, 0]]
    if len(unseen) == 0:
        return sites
    bodies = pieces.body[np.maximum(sites.pairs, 0)]
    rows = np.flatnonzero(np.isin(bodies, unseen).any(axis=1) & (sites.pairs[:, 1] >= 0))
    keys = pair_keys(bodies[rows])
    rows = rows[np.isin(keys, keys[repeated(bodies[rows])])]
    if (sites.spots[rows] != NO_SPOT).all():
        return sites
    among = np.flatnonzero(np.isin(pieces.body, bodies[rows]))
    close = _search(pieces, among, pieces.body[among])
    first, second = pieces.ends[sites.pairs[rows].T]
    gaps = approaches(first, moved(second, sites.shifts[rows], pieces.periods))[:, 2]
    pinned = Close(sites.pairs[rows], gaps, sites.shifts[rows])
    close = Close.joined([pinned, close.only(np.flatnonzero(within_reach(pieces, close)))])
    stretch = _stretches(pieces, close, closings)
    nearest = rows[nearest_of_each(pieces, close, stretch, np.arange(len(rows)))]
    further = np.setdiff1d(rows[sites.spots[rows] == NO_SPOT], nearest)
    return sites.only(np.delete(np.arange(len(sites.pairs)), further))


def _require_clear_of_images(
    fibres: Fibres, pieces: Pieces, rows: Ints, closings: Meetings
) -> None:
    spans = np.abs(pieces.ends[rows, 3:] - pieces.ends[rows, :3])
    spans += 2 * (pieces.radii + pieces.slack)[rows, None]
    for piece in rows[((spans >= pieces.periods) & (pieces.periods > 0)).any(axis=1)].tolist():
        close = _search(pieces, np.array([piece, piece]))
        shifts = close.shifts[within_reach(pieces, close) & close.shifts.any(axis=1)]
        # A closed fibre of one piece meets an image at each end.
        if len(shifts) > 2 * (closings.pairs == piece).all(axis=1).sum():
            raise InputError(
                f"{fibres.where([int(pieces.body[piece])])}: the periodic box is too small, since "
                "a straight part of this touches its own image. If it is meant to run on through "
                "the box, let it end exactly at an image of its start"
            )


def own_sites(fibres: Fibres, pieces: Pieces, suspects: Flags, closings: Meetings) -> Sites:
    """Where any of the suspects touches itself, or an image of itself."""
    rows = np.flatnonzero(suspects[pieces.body])
    _require_clear_of_images(fibres, pieces, rows, closings)
    close = _search(pieces, rows)
    close = close.only(np.flatnonzero(np.equal(*pieces.body[close.pairs.T])))
    ways = (_is_one_piece(_onward(pieces, seen, closings)) for seen in (close, _mirrored(close)))
    neighbours = np.logical_or(*ways)
    touch = neighbours.copy()
    touch[~neighbours] = within_reach(pieces, close.only(np.flatnonzero(~neighbours)))
    close, neighbours = close.only(np.flatnonzero(touch)), neighbours[touch]
    # A fibre is within reach of itself all along. That stretch is no contact.
    stretch = _stretches(pieces, close, closings)
    returns = np.flatnonzero(~np.isin(stretch, stretch[neighbours]))
    close = close.only(returns)
    shared = settle(pieces, close, Spots(pieces))[2]
    return pin_stretches(pieces, close, shared, distinct(stretch[returns])[1])[0]
