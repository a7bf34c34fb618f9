"""Where fibres in space touch each other and the walls, with one pin for each stretch.

Floats decide where they are sure, and exact numbers elsewhere. A stretch is a connected set of
pairs of points, one on each fibre, that are within reach. Those of two pieces form a convex set, so
stretches are joined only over the fibres' corners.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ...model.components import connected_labels
from ...model.fibres import Fibres
from ...model.network import pair_keys
from ...model.numbers import as_typed
from ...support.arrays import Flags, Floats, Ints, batches, distinct, for_kernel, run_starts
from ...support.work import worker_count
from ..digits import last_digit
from ..domain import Domain
from ..plane.pins import require_few_exact
from .blocks import Runs, pairs_that_matter
from .candidates import Close, close_pairs
from .exact import FIRST, LAST, approach, stop_of
from .pieces import Pieces, pieces_of
from .sites import NO_SPOT, Sites, Spots, middle_nearest, wall_sites

LOOK_BEYOND = 0.02  # of the reach, to tell whether a slightly larger diameter would matter


class Touches(NamedTuple):
    sites: Sites
    misses: Close  # pieces that are only just out of reach
    hairlines: Close  # pieces with no thickness that miss by a rounding error
    gaps: Floats  # between the axes, at each site
    near: Close  # pieces whose axes touch within the tolerance alone
    grazing: int  # pairs of pieces whose axes meet, or all but, other than at a fibre's own joints


def _both(values: Floats, pairs: Ints) -> Floats:
    return values[pairs[:, 0]] + values[pairs[:, 1]]


def _listed(close: Close, rows: Ints) -> Iterator[tuple[int, int, int, list[int]]]:
    """Each row with its two pieces and their shift, for exact arithmetic."""
    require_few_exact(len(rows))
    return zip(
        rows.tolist(), *close.pairs[rows].T.tolist(), close.shifts[rows].tolist(), strict=True
    )


def settle(pieces: Pieces, close: Close, spots: Spots) -> tuple[Flags, Flags, Ints]:
    """Which pairs touch; which axes all but meet; the first and last spot that they share."""
    reach, slack = _both(pieces.radii, close.pairs), _both(pieces.slack, close.pairs)
    touch, grazing = close.distances < reach, close.distances <= slack
    # A floating-point filter: a distance is right to within the slack, so only one that near the
    # reach, or near zero, needs exact numbers.
    doubtful = np.flatnonzero(grazing | (np.abs(close.distances - reach) <= slack))
    require_few_exact(len(doubtful))
    shared, exact = np.full((len(touch), 2), NO_SPOT, np.int32), pieces.exact
    for rows in batches(doubtful):
        for row, a, b, shift in _listed(close, rows):
            first, second = exact[a], exact.shifted(b, shift)
            found = approach(first, second, FIRST)
            touch[row] = pieces.within_reach(a, b, found)
            if not any(found.gap):
                shared[row, 0] = spots.number(found)
                if found.stretch:
                    shared[row, 1] = spots.number(approach(first, second, LAST))
    return touch, grazing, shared


def within_reach(pieces: Pieces, close: Close) -> Flags:
    excess = close.distances - _both(pieces.radii, close.pairs)
    near, exact = excess < 0, pieces.exact
    doubtful = np.flatnonzero(np.abs(excess) <= _both(pieces.slack, close.pairs))
    for row, a, b, shift in _listed(close, doubtful):
        near[row] = pieces.within_reach(a, b, approach(exact[a], exact.shifted(b, shift)))
    return near


def corner_within_reach(pieces: Pieces, close: Close) -> Flags:
    """Is the stop of each first piece within reach of the second?"""
    distances = pieces.gaps_from(close.pairs[:, 0], 1, close.pairs[:, 1], close.shifts)
    excess = distances - _both(pieces.radii, close.pairs)
    near, exact = excess < 0, pieces.exact
    doubtful = np.flatnonzero(np.abs(excess) <= _both(pieces.slack, close.pairs))
    for row, one, other, shift in _listed(close, doubtful):
        found = approach(stop_of(exact[one]), exact.shifted(other, shift))
        near[row] = pieces.within_reach(one, other, found)
    return near


def stretches(close: Close, following: Ints, corner_touches: Callable[[Close], Flags]) -> Ints:
    """Number the stretch of each touching pair of pieces. `following` has the next piece, or -1."""
    links = []
    # The pairs (a, b) and (next a, b) are one stretch if the corner between is within reach of b.
    # Likewise with the two fibres exchanged.
    for side, seen in enumerate((close, Close(close.pairs[:, ::-1], close[1], -close.shifts))):
        rows = np.flatnonzero(following[seen.pairs[:, 0]] >= 0)
        rows = rows[corner_touches(seen.only(rows))]
        onward = close.pairs[rows]
        onward[:, side] = following[onward[:, side]]
        # The next piece shares that corner, so it touches too, and sorts beside its pair's row.
        keys = [np.append(pair_keys(close.pairs), pair_keys(onward))]
        if close.shifts.any():
            keys += list(np.vstack([close.shifts, close.shifts[rows]]).T)
        order = np.lexsort(keys)
        again = np.flatnonzero(~run_starts(*(key[order] for key in keys)))
        source = np.append(np.arange(len(close.pairs)), rows)[order]
        links.append(np.column_stack([source[again - 1], source[again]]))
    return connected_labels(len(close.pairs), for_kernel(np.vstack(links)))


def nearest_of_each(pieces: Pieces, close: Close, stretch: Ints, rows: Ints) -> Ints:
    """Of these rows, the one in each stretch where the axes come nearest."""
    distances, slack = close.distances[rows], _both(pieces.slack, close.pairs[rows])
    # Floats rule out the rows that are surely not nearest; exact numbers choose among the rest.
    least = np.full(len(stretch), np.inf)
    np.minimum.at(least, stretch[rows], distances + slack)
    rows = rows[distances - slack <= least[stretch[rows]]]
    alone = np.bincount(stretch[rows])[stretch[rows]] == 1
    tied = rows[~alone][np.argsort(stretch[rows[~alone]], kind="stable")]
    chosen, exact = [], pieces.exact
    for _, group in groupby(_listed(close, tied), lambda each: stretch[each[0]]):
        rivals = list(group)
        segments = [(exact[a], exact.shifted(b, shift)) for _, a, b, shift in rivals]
        found = [approach(*two) for two in segments]
        chosen.append(rivals[middle_nearest(found, segments, pieces.hinged)][0])
    return np.append(rows[alone], np.array(chosen, int))


def pin_stretches(
    pieces: Pieces, close: Close, shared: Ints, known: Ints | None
) -> tuple[Sites, Floats]:
    """An overlap of axes is pinned at its ends, and any other stretch where it is nearest.

    `known` has the stretch of each pair, if the search found that. Also returns the sites' gaps.
    """
    overlap, stretch = shared[:, 1] != NO_SPOT, np.arange(len(shared))
    single = ~overlap
    if (pieces.following >= 0).any():
        corner_touches = partial(corner_within_reach, pieces)
        stretch = stretches(close, pieces.following, corner_touches) if known is None else known
        # Hinged segments are rods of their own, and keep every point at which their axes meet.
        fixed = shared[:, 0] != NO_SPOT if pieces.hinged else overlap
        open_rows = np.flatnonzero(~np.isin(stretch, stretch[fixed]))
        single &= fixed
        single[nearest_of_each(pieces, close, stretch, open_rows)] = True
    sites = Sites.plain(close.pairs, close.shifts, shared[:, 0])
    if single.all():
        return sites, close.distances
    # Two sites for each overlap. All but the first of a stretch are further pins of its weld.
    rows = np.repeat(np.flatnonzero(overlap), 2)
    ends = sites.only(rows)
    ends.which[:], ends.spots[:] = np.tile([FIRST, LAST], len(rows) // 2), shared[overlap].ravel()
    ends.further[:] = True
    ends.further[np.unique(rows if pieces.hinged else stretch[rows], return_index=True)[1]] = False
    gaps = np.append(close.distances[single], close.distances[rows])
    return Sites.joined([sites.only(np.flatnonzero(single)), ends]), gaps


def _search(pieces: Pieces, looks: Floats) -> tuple[Close, Ints | None]:
    """The pairs of pieces in sight of each other, in order, and their stretches if those are known.

    Of finely divided fibres, only the pairs that can matter.
    """
    search = partial(close_pairs, pieces.ends, periods=pieces.periods, workers=worker_count(None))
    runs = Runs(pieces) if (pieces.following >= 0).any() else None
    if runs is None or not runs.are_long():
        close = search(looks, groups=pieces.body)
        return close.only(np.argsort(pair_keys(close.pairs))), None
    tests = (partial(test, pieces) for test in (within_reach, corner_within_reach))
    close, stretch = pairs_that_matter(runs, looks, *tests)
    if pieces.hinged:
        # Runs pair only different fibres, so the hinges within one are sought apart.
        own = search(pieces.slack)
        own = own.only(np.flatnonzero(np.equal(*pieces.chain[own.pairs.T])))
        close = Close.joined([close, own])
        stretch = np.append(stretch, len(stretch) + np.arange(len(own.pairs)))
    order = np.argsort(pair_keys(close.pairs))
    return close.only(order), stretch[order]


def find_touches(pieces: Pieces, spots: Spots, blur: float = 0.0) -> Touches:
    """`blur` is the widest gap that rounding can open between axes, in the pieces' frame."""
    looks = pieces.radii * (1 + LOOK_BEYOND)
    close, stretch = _search(pieces, np.maximum(looks, blur / 2) + pieces.slack)
    touch, grazing, shared = settle(pieces, close, spots)
    missed = ~touch
    if pieces.hinged:
        apart = pieces.chain[close.pairs[:, 0]] != pieces.chain[close.pairs[:, 1]]
        # Segments of one fibre are always within reach at a hinge; only meeting axes count.
        touch, missed = touch & (apart | (shared[:, 0] != NO_SPOT)), missed & apart
        grazing &= apart
    rows = np.flatnonzero(touch)
    touching, known = close.only(rows), None if stretch is None else distinct(stretch[rows])[1]
    sites, gaps = pin_stretches(pieces, touching, shared.take(rows, axis=0), known)
    misses = close.only(np.flatnonzero(missed))
    thin = (_both(pieces.radii, misses.pairs) == 0) | (misses.distances <= blur)
    near = np.zeros(0, bool)
    if pieces.tolerance[0]:
        near = touching.distances <= pieces.leeway(touching.pairs)
    return Touches(
        sites,
        misses.only(np.flatnonzero(~thin)),
        misses.only(np.flatnonzero(thin)),
        gaps,
        touching.only(np.flatnonzero(near)),
        int((grazing & touch).sum()),
    )


ROUNDED_APART = 2  # last digits: two points that were one differ by at most the root of 3


class Contacts(NamedTuple):
    fibres: Fibres
    domain: Domain
    pieces: Pieces
    straight: Flags  # for each body, walls included
    touches: Touches
    sites: Sites  # those of `touches`, and then those on the walls
    near_walls: Ints  # pieces that miss a wall by a rounding error
    digit: float  # the unit of the last digit, if some fibres have no thickness to cover it

    def of_two_straight(self) -> Flags:
        """For each site of `touches`."""
        bodies = self.pieces.body[self.touches.sites.pairs]
        return self.straight[bodies[:, 0]] & self.straight[bodies[:, 1]]


def find_contacts(
    fibres: Fibres, domain: Domain, shape: str | None, digit: float | None = None
) -> Contacts:
    pieces, count = pieces_of(fibres, domain), len(fibres) + len(domain.walls)
    sizes, is_fibre = np.bincount(pieces.body, minlength=count), np.arange(count) < len(fibres)
    straight = is_fibre & (sizes <= 1 if shape is None else shape == "straight")
    if digit is None:
        digit = 0.0 if pieces.diameters.all() else last_digit(fibres)
    blur: fmpq = ROUNDED_APART * as_typed(digit)
    blurred = pieces.frame.length(blur) if blur > domain.tolerance else 0.0
    spots = Spots(pieces)
    touches = find_touches(pieces, spots, blurred)
    sites, near_walls = touches.sites, np.empty(0, int)
    if domain.walls:
        meeting = pieces.body[sites.pairs[sites.spots != NO_SPOT]]
        meets = np.bincount(meeting.ravel(), minlength=count) > 0
        on_walls, near_walls = wall_sites(pieces, domain, spots, meets, blurred)
        sites = Sites.joined([sites, on_walls])
    return Contacts(fibres, domain, pieces, straight, touches, sites, near_walls, digit)
