"""The pins of members that join only at the nodes that they share, in either dimension.

Nothing is searched for, and no coordinate decides a contact, but for those with the walls.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from flint import fmpq

from ..model.common import Unchecked
from ..model.components import connected_labels
from ..model.members import Members
from ..model.network import ContactNetwork, repeated
from ..model.numbers import as_float, as_typed
from ..support.arrays import Flags, Ints, batches, distinct, for_kernel, pairs_in_runs, run_starts
from ..support.limits import MAX_CONTACTS
from ..support.wording import listing
from .digits import typical_length
from .domain import Domain
from .plane.periodic import cells_of
from .segments import segment_points
from .space.exact import exact_points
from .wrapping import shifted

START, STOP, FIRST_WALL = 0, 1, 2
OF_TORN_NODES = "this answer assumes generic position at the nodes"
NO_NODE = -1


@dataclass(frozen=True, eq=False)
class NodePins:
    """Each pin is at the START or the STOP of a segment, or where that crosses FIRST_WALL + k."""

    members: Members
    network: ContactNetwork
    segments: Ints  # of each pin, numbered as by `segment_points`
    at: Ints
    nodes: Ints  # of each pin, or NO_NODE
    overlaps: int  # contacts that are only the second pin of two bars on the same nodes
    moved: int  # nodes, to lay a periodic network out

    def are_nodes(self, pins: Ints) -> bool:
        return bool((self.nodes[pins] != NO_NODE).all())

    @cached_property
    def _parsed(self) -> tuple[Ints, Flags]:
        shape = len(self.members.node_names), self.members.dimension + 1
        return np.empty(shape, object), np.zeros(shape[0], bool)

    def exact_nodes(self, pins: Ints) -> Ints:
        """Of pins at nodes, as homogeneous points in whole numbers. Each node is parsed once."""
        (table, known), nodes = self._parsed, self.nodes[pins]
        points = _a_point_at_each_node(self.members)
        for new in batches(distinct(nodes[~known[nodes]])[0]):
            whole = [exact_points(self.members, [point]) for point in points[new].tolist()]
            table[new], known[new] = np.array(whole, object), True
        return table[nodes]

    def about_moved(self) -> str:
        """For the end of a phrase such as "at the true positions"."""
        text = f", but for {self.moved:,} node(s) at the edge of the box, which are moved at random"
        return text if self.moved else ""


def _owners(members: Members) -> Ints:
    return np.repeat(np.arange(len(members), dtype=np.int32), np.diff(members.starts))


def _a_point_at_each_node(members: Members) -> Ints:
    points = np.zeros(len(members.node_names), np.int64)
    points[members.nodes] = np.arange(len(members.nodes))
    return points


def _laid_out(members: Members, domain: Domain) -> tuple[Ints, Flags]:
    """The periods by which to move each point, and the nodes that this leaves at several places.

    A connected part that does not wind round the box is unrolled whole, and put with its lowest
    corner in the box. In any other, each member is put so. Neither depends on the order of rows.
    """
    box, owners, nodes = np.array([*map(as_float, domain.periods)]), _owners(members), members.nodes
    shares = np.divide(members.points, box, out=np.zeros(members.points.shape), where=box > 0)
    some_point = _a_point_at_each_node(members)
    # The cell of each point. Going by one point of its node keeps rounding from parting them.
    base = shares[some_point[nodes]]
    cells = (np.floor(base + 1e-9) + np.rint(shares - base)).astype(np.int64)
    moves = -np.minimum.reduceat(cells, members.starts[:-1])[owners]
    # In the graph of members and nodes, each point is an edge that steps by its cell.
    count, links = len(members) + len(some_point), np.column_stack([owners, len(members) + nodes])
    further, loose = cells_of(count, links, cells + moves)
    part = connected_labels(count, for_kernel(links))[owners]
    whole = ~np.isin(part, part[loose])
    moves[whole] += further[owners[whole]]
    lowest = np.full((count, members.dimension), np.iinfo(np.int64).max)
    np.minimum.at(lowest, part, cells + moves)
    moves -= lowest[part]
    cells += moves
    torn = np.zeros(len(some_point), bool)
    torn[nodes[(cells != cells[some_point[nodes]]).any(axis=1)]] = True
    return moves, torn


def unrolled(members: Members, domain: Domain) -> tuple[Members, Flags]:
    """An unwrapped network in open space, and which of its nodes had to be moved at random.

    No position can close a loop round the box, so the nodes at which such loops are cut are made
    generic. They keep their distance from the walls.
    """
    moves, torn = _laid_out(members, domain)
    laid = shifted(members, moves, domain.periods)
    if not torn.any():
        return laid, torn
    points, nodes = laid.points.copy(), members.nodes
    moving, places = torn[nodes], np.full((len(torn), members.dimension), np.inf)
    np.minimum.at(places, nodes[moving], points[moving])
    places += typical_length(members) * np.random.default_rng(0).uniform(-0.3, 0.3, places.shape)
    free = np.arange(members.dimension) != (domain.wall_axis if domain.walls else -1)
    points[np.ix_(moving, free)] = places[np.ix_(nodes[moving], free)]

    def exact_row(point: int) -> list[fmpq]:
        row = zip(laid.exact(point), points[point].tolist(), free & moving[point], strict=True)
        return [as_typed(new) if is_new else old for old, new, is_new in row]

    shown = listing(np.flatnonzero(torn), lambda node: str(members.node_names[node]))
    note = (
        f"{OF_TORN_NODES} {shown}: they close loops round the periodic box, which no position in "
        "open space can. It does not say whether the box itself resists strain; stiffness does"
    )
    return replace(laid, points=points, exact_row=exact_row, warnings=(*laid.warnings, note)), torn


def wall_sides(members: Members, domain: Domain, wall: int) -> Ints:
    """For each point, 0 if it is within the tolerance of the wall, and else the side it is on."""
    along, place = members.points[:, domain.wall_axis], domain.walls[wall]
    heights, reach = along - as_float(place), as_float(domain.tolerance)
    sides = np.sign(heights).astype(np.int8)
    close = np.abs(heights) <= reach + 2.0**-50 * (np.abs(along) + abs(as_float(place)) + reach)
    for point in np.flatnonzero(close).tolist():
        height = members.exact(point)[domain.wall_axis] - place
        sides[point] = 0 if abs(height) <= domain.tolerance else 1 if height > 0 else -1
    return sides


def ends_at_points(members: Members, ends: Ints, owners: Ints) -> tuple[Ints, Flags]:
    """For each point, one of these segments that has an end there; and if that is its STOP."""
    following = np.searchsorted(ends[:, 0], np.arange(len(members.points)))
    is_last = np.append(owners, -1)[following] != _owners(members)
    return following - is_last, is_last


def _warnings(members: Members, twins: Ints, contacts: int) -> list[str]:
    notes = []
    if len(twins):
        notes.append(f"{members.where(np.unique(twins))}: bars on the same two nodes are one body")
    if contacts == 0 and len(members) > 1:
        notes.append(
            "no two members share a node; to pin them wherever they touch, use --junctions touching"
        )
    return notes


def node_pins(members: Members, domain: Domain, moved: int = 0) -> NodePins:
    """Walls, if there are any, become the last two bodies.

    A wall holds each node that is on it, and each segment at the point where that crosses it.
    """
    count, owners, (ends, segment_owners) = len(members), _owners(members), segment_points(members)
    # A place is a node, or a crossing of a wall. First list the bodies at each.
    places, bodies = [members.nodes.astype(np.int64)], [owners]
    segments, at = np.zeros((2, len(members.node_names)), np.int32)
    segments[members.nodes], at[members.nodes] = ends_at_points(members, ends, segment_owners)
    for wall in range(len(domain.walls)):
        sides = wall_sides(members, domain, wall)
        crossing = np.flatnonzero(sides[ends[:, 0]] * sides[ends[:, 1]] < 0)
        new = len(segments) + np.arange(len(crossing))
        held = np.append(members.nodes[sides == 0], new)
        places += [new, held]
        bodies += [segment_owners[crossing], np.full(len(held), count + wall)]
        segments = np.append(segments, crossing)
        at = np.append(at, np.full(len(crossing), FIRST_WALL + wall))
    joints = np.sort(np.concatenate(places) << 32 | np.concatenate(bodies))
    joints = joints[run_starts(joints)]
    opens = run_starts(joints >> 32)
    joints = joints[~(opens & np.roll(opens, -1))]  # a place with one body is no pin
    opens, body = run_starts(joints >> 32), joints.astype(np.int32)
    rows = pairs_in_runs(opens, MAX_CONTACTS)
    pairs, pins = body[rows], (np.cumsum(opens, dtype=np.int32) - 1)[rows[:, 0]]
    del rows
    twins, is_bar = pairs[repeated(pairs)], np.append(np.diff(members.starts) == 2, [True, True])
    twins = twins[is_bar[twins].all(axis=1)]
    names = members.names
    if domain.walls:
        names = Unchecked((*(range(count) if names is None else names), "wall 1", "wall 2"))
    notes = _warnings(members, twins[twins[:, 1] < count], int((pairs[:, 1] < count).sum()))
    network = ContactNetwork(
        count + len(domain.walls),
        pairs,
        names,
        pins if len(pins) > opens.sum() else None,
        (*members.warnings, *notes),
    )
    place = joints[opens] >> 32
    nodes = np.where(place < len(members.node_names), place, NO_NODE)
    return NodePins(members, network, segments[place], at[place], nodes, len(twins), moved)
