"""Where each pin takes hold of its fibres. Meeting m has the holds 2m and 2m + 1."""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Flags, Floats, Ints, first_of_run, run_starts
from ...support.errors import InputError
from .layout import Layout
from .meetings import START, Meetings, dot


class Holds(NamedTuple):
    """That of a wall has its code for a segment, and nothing else of use."""

    segments: Ints
    shares: Floats
    arms: Floats  # [axis, hold]
    cells: Ints  # [hold, axis]: the periods by which the fibre is moved to its leader's pin


def _share_places(segments: Ints, shares: Floats, doubts: Floats) -> None:
    """Places on a segment that only rounding parts become one number."""
    keys = 2.0 * segments + shares
    order = np.argsort(keys)
    reach = doubts[order] + 2 * np.spacing(keys.max(initial=0))
    close = np.flatnonzero(np.diff(keys[order]) <= reach[1:] + reach[:-1])
    rows = np.union1d(order[close], order[close + 1])
    rows = rows[np.lexsort((shares[rows], segments[rows]))]
    opens = run_starts(segments[rows])
    opens[1:] |= np.diff(shares[rows]) > doubts[rows[1:]] + doubts[rows[:-1]]
    opens |= (shares[rows] == 1) & (np.roll(shares[rows], 1) < 1)  # an end stays where it is
    shares[rows] = shares[rows[first_of_run(opens)]]


def holds_of(layout: Layout, meetings: Meetings, offsets: Floats, errors: Floats) -> Holds:
    """Each is at the point of its segment that is nearest to the pin of the meeting's leader."""
    leaders, firsts = meetings.leaders, meetings.pairs[:, 0]
    on_wall = meetings.pairs.ravel() < 0
    segments = np.where(on_wall, firsts.repeat(2), meetings.pairs.ravel())
    starts = layout.ends(firsts, START)
    cells: Ints = np.zeros((len(firsts), 2, len(offsets)), np.int64)
    cells[:, 1] = layout.shifts_of(meetings)
    if len(led := np.flatnonzero(leaders != np.arange(len(leaders)))):
        # A meeting may have been found at another image of its leader's pin.
        gaps = (starts + offsets)[:, leaders[led]] - (starts + offsets)[:, led]
        turns = np.rint(gaps / np.where(layout.periods > 0, layout.periods, np.inf))
        cells[led] += turns.T[:, None].astype(np.int64)
        starts, offsets, errors = starts[:, leaders], offsets[:, leaders], errors[leaders]
    cells = cells.reshape(-1, len(offsets))
    arms = starts.repeat(2, axis=1) - layout.ends(segments, START) - layout.periods * cells.T
    arms += offsets.repeat(2, axis=1)
    steps, lengths = layout.steps.take(segments, axis=1), layout.lengths[segments]
    lengths, errors = np.maximum(lengths, 1e-150), errors.repeat(2) + layout.blurs[segments]
    shares, doubts = dot(arms, steps) / lengths**2, np.minimum(errors / lengths, 0.25)
    shares[shares <= doubts], shares[shares >= 1 - doubts] = 0, 1
    arms -= shares * steps
    arms[:, (dot(arms, arms) <= 4 * errors**2) | on_wall] = 0
    # A corner has one name: the start of the segment that follows.
    onward = np.flatnonzero((shares == 1) & ~layout.is_last[segments])
    segments[onward], shares[onward] = segments[onward] + 1, 0
    _share_places(segments, shares, doubts)
    return Holds(np.where(on_wall, meetings.pairs.ravel(), segments), shares, arms, cells)


def _distinct(layout: Layout, holds: Holds, rows: Ints, pins: Ints, closings: Meetings) -> Flags:
    """Of holds on one pin that are near each other along a fibre, the one with the shortest arm.

    A fibre that comes back to the pin, or whose image passes through it, is held again.
    """
    segments, cells, owners = holds.segments[rows], holds.cells[rows], layout.segments.owners
    fibres, along = owners[segments], np.cumsum(layout.lengths) - layout.lengths
    arcs = along[segments] + holds.shares[rows] * layout.lengths[segments]
    arms = np.sqrt(dot(holds.arms[:, rows], holds.arms[:, rows]))
    reach = 2 * arms + layout.length(layout.domain.tolerance) / 2 + 8 * np.spacing(arcs)
    # The end of a closed fibre is just before its start.
    closing = np.full(len(layout.segments.fibres), -1)
    closing[owners[closings.pairs[:, 0]]] = np.arange(len(closings.pairs))
    closed = np.flatnonzero(closing[fibres] >= 0)
    first, last = closings.pairs[closing[fibres[closed]]].T
    left = along[last] + layout.lengths[last] - arcs[closed]
    ending = left <= 2 * reach[closed]
    arcs[closed[ending]] = (along[first] - left)[ending]
    cells[closed[ending]] -= layout.shifts_of(closings)[closing[fibres[closed[ending]]]]
    keys = (*cells.T, fibres, pins)
    order = np.lexsort((arcs, *keys))
    opens = run_starts(*(key[order] for key in keys))
    opens[1:] |= np.diff(arcs[order]) > reach[order[1:]] + reach[order[:-1]]
    kept = np.zeros(len(rows), bool)
    kept[order[np.lexsort((arms[order], np.cumsum(opens)))][opens]] = True
    return kept


def pairs_to_tie(layout: Layout, meetings: Meetings, holds: Holds, closings: Meetings) -> Ints:
    """[tie, side]. On a shared pin, each hold is tied to the wall, or else to the first hold."""
    leaders = meetings.leaders
    alone = np.bincount(leaders)[leaders] == 1
    rows = (2 * np.flatnonzero(~alone)[:, None] + np.arange(2)).ravel()
    single = 2 * np.flatnonzero(alone)[:, None] + np.arange(2)
    if len(rows) == 0:
        return single
    on_wall = holds.segments[rows] < 0
    walls, rows = rows[on_wall], rows[~on_wall]
    rows = rows[_distinct(layout, holds, rows, leaders[rows // 2], closings)]
    walls = walls[np.unique(2 * leaders[walls // 2] + holds.segments[walls], return_index=True)[1]]
    if len(both := np.flatnonzero(np.diff(leaders[walls // 2]) == 0)):
        fibres = np.unique(layout.segments.owners[holds.segments[walls[both] - 1]])
        raise InputError(
            f"{layout.segments.fibres.where(fibres)}: the tolerance makes one joint that is on "
            "both walls, so nothing between them can give way; use a smaller --tolerance"
        )
    rows = np.append(walls, rows)
    rows = rows[np.argsort(leaders[rows // 2], kind="stable")]
    opens = run_starts(leaders[rows // 2])
    return np.vstack([single, np.column_stack([rows, rows[first_of_run(opens)]])[~opens]])
