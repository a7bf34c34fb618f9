"""The meetings of members that join only at their nodes. Nothing is unrolled, so none is moved."""

import numpy as np

from ...model.members import Members
from ...model.tied_fibres import FIXED_WALL
from ...support.arrays import first_of_run, run_starts
from ..domain import Domain
from ..nodes import ends_at_points, wall_sides
from ..segments import segment_points
from .closed import closings_at, periods_in
from .meetings import NEAREST, NO_SAY, Gathered, Meetings, Segments


def meetings_of(members: Members, domain: Domain) -> Gathered:
    segments = Segments(members, *segment_points(members))
    segment, end = ends_at_points(members, *segments[1:])
    first, last = members.starts[:-1], members.starts[1:] - 1
    closed = np.flatnonzero((members.nodes[first] == members.nodes[last]) & (first < last))
    # The first point at each node meets each other point there, and any wall that is there.
    order = np.argsort(members.nodes, kind="stable")
    order = order[~np.isin(order, last[closed])]  # its closing holds that
    opens = run_starts(members.nodes[order])
    firsts, others = order[first_of_run(opens)][~opens], order[~opens]
    shifts = periods_in(members.points[firsts] - members.points[others], domain)[0]
    seconds, crossings = segment[others], []
    for wall in range(len(domain.walls)):
        sides = wall_sides(members, domain, wall)
        held = order[opens & (sides[order] == 0)]
        firsts, seconds = (
            np.append(firsts, held),
            np.append(seconds, [FIXED_WALL + wall] * len(held)),
        )
        crossing = np.flatnonzero(sides[segments.points].prod(axis=1) < 0)
        pairs = np.column_stack([crossing, np.full(len(crossing), FIXED_WALL + wall)])
        none = np.zeros((len(pairs), members.dimension))
        crossings.append(Meetings.of(pairs, none, np.array([NEAREST, NO_SAY])))
    _, leading, node = np.unique(firsts, return_index=True, return_inverse=True)
    at_nodes = Meetings.of(
        np.column_stack([segment[firsts], seconds]),
        np.pad(shifts, ((0, len(firsts) - len(shifts)), (0, 0))),
        np.column_stack([end[firsts], np.full(len(firsts), NO_SAY)]),
        leading[node],
    )
    closings = closings_at(segments, closed, domain)
    return Gathered(segments, Meetings.joined([at_nodes, *crossings]), closings.emptied(), closings)
