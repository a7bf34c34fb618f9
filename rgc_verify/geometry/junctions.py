"""Which points are one node, and which branches are one fibre."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from math import radians

import numpy as np
from flint import fmpq

from ..model.components import connected_labels, renumbered
from ..model.fibres import Fibres
from ..model.members import Members, Nodes, members_through
from ..model.numbers import as_float
from ..support.arrays import Floats, Ints, for_kernel, pairs_in_runs, run_starts
from ..support.errors import require_range
from ..support.limits import MAX_CONTACTS
from ..support.wording import listing
from .digits import last_digit, rounded_up
from .domain import Domain
from .segments import hinged_labels, segment_points
from .wrapping import require_short_segments

_MOST_AVERAGED = 5  # segments, for the direction in which a finely traced branch ends


def _on_nodes(fibres: Fibres, path: Ints, firsts: Ints, names: Sequence[Hashable]) -> Members:
    """Point k becomes the node `path[k]`, which lies where the point `firsts[path[k]]` does."""
    exact = fibres.exact_row
    nodes = Nodes(fibres.points[firsts], names, exact and (lambda node: exact(int(firsts[node]))))
    return members_through(
        nodes,
        path,
        fibres.starts,
        names=fibres.names,
        diameters=fibres.diameters,
        lines=fibres.lines,
        warnings=fibres.warnings,
        repeats="double",
        junctions="touching",
    )


def with_named_nodes(fibres: Fibres, names: Sequence[Hashable]) -> Members:
    """Members that join at nodes, from the name of the node at each point."""
    places: dict[Hashable, int] = {}
    path = np.array([places.setdefault(name, len(places)) for name in names], np.int32)
    members = _on_nodes(fibres, path, np.unique(path, return_index=True)[1], list(places))
    if len(members) == len(fibres) and (members.points != fibres.points).any():
        note = "some nodes are given at several places, as in a periodic box; the first was taken"
        members = replace(members, warnings=(*members.warnings, note))
    return replace(members, junctions="nodes")


def with_nodes(fibres: Fibres, domain: Domain) -> Members:
    """Points with equal coordinates are one node. The nodes count from 0, as they first appear."""
    if any(periods := domain.periods):
        require_short_segments(fibres, periods)
        seen: dict[tuple[fmpq, ...], int] = {}
        rows = (zip(fibres.exact(k), periods, strict=True) for k in range(len(fibres.points)))
        keys = (tuple(at - (at / box).floor() * box if box else at for at, box in r) for r in rows)
        path = np.array([seen.setdefault(key, len(seen)) for key in keys], np.int32)
    else:
        path = renumbered(fibres.points)
    firsts = np.unique(path, return_index=True)[1]
    return _on_nodes(fibres, path, firsts, range(len(firsts)))


def near_nodes(points: Floats, reach: float, periods: Sequence[fmpq]) -> tuple[Ints, Floats]:
    """The pairs within reach, and their distances."""
    from scipy.spatial import KDTree

    points = points - points.min(axis=0)
    unit = max(float(points.max()), reach)  # so that squares neither overflow nor underflow
    points, reach, box = points / unit, reach / unit, np.array([*map(as_float, periods)]) / unit
    if periodic := box.any():
        box = np.where(box > 0, box, 4)  # too wide to wrap
        points = points % box
    tree = KDTree(points, balanced_tree=False, boxsize=box if periodic else None)
    count = (int(tree.count_neighbors(tree, reach)) - len(points)) // 2
    require_range("the pairs of nodes within the tolerance", count, 0, MAX_CONTACTS)
    pairs = tree.query_pairs(reach, output_type="ndarray") if count else np.empty((0, 2), int)
    gaps = np.abs(points[pairs[:, 0]] - points[pairs[:, 1]])
    return pairs, unit * np.linalg.norm(np.minimum(gaps, box - gaps) if periodic else gaps, axis=1)


def within_tolerance(one: Sequence[fmpq], other: Sequence[fmpq], domain: Domain) -> bool:
    gaps = (
        a - b - ((a - b) / side + fmpq(1, 2)).floor() * side if side else a - b
        for a, b, side in zip(one, other, domain.periods, strict=True)
    )
    return bool(sum(gap * gap for gap in gaps) <= domain.tolerance**2)


def _named_pairs(members: Members, pairs: Ints) -> str:
    pairs = pairs[np.lexsort(pairs.T[::-1])]
    return listing(pairs, lambda pair: " and ".join(str(members.node_names[n]) for n in pair), 5)


def with_near_nodes_merged(members: Members, domain: Domain) -> Members:
    """Nodes within the tolerance become the least of them by coordinates, whatever their order.

    With no tolerance nothing moves, and a warning names those that only rounding keeps apart.
    """
    if len(members) == 0:
        return members
    used, firsts, path = np.unique(members.nodes, return_index=True, return_inverse=True)
    points = members.points[firsts]
    rounding = 4 * float(np.spacing(np.abs(points).max()))
    reach = (as_float(domain.tolerance) or 2 * last_digit(members)) + rounding
    pairs, distances = near_nodes(points, reach, domain.periods)
    if domain.tolerance:  # floats decide where they are sure
        near = distances < reach - 2 * rounding
        for row in np.flatnonzero(~near).tolist():
            one, other = map(members.exact, firsts[pairs[row]].tolist())
            near[row] = within_tolerance(one, other, domain)
        pairs = pairs[near]
    if len(pairs) == 0:
        return members
    shown = _named_pairs(members, used[pairs])
    if not domain.tolerance:
        note = (
            f"nodes lie at one place, to within their last digit, but count as separate: {shown}. "
            f"If they are meant to be one, set --tolerance {rounded_up(reach):g}"
        )
        return replace(members, warnings=(*members.warnings, note))
    labels, order = connected_labels(len(used), for_kernel(pairs)), np.lexsort(points.T[::-1])
    least = order[np.unique(labels[order], return_index=True)[1]]
    note = f"nodes within the tolerance of each other were made one: {shown}"
    noted = replace(members, warnings=(*members.warnings, note))
    names = [members.node_names[node] for node in used[least].tolist()]
    merged = _on_nodes(noted, labels[path], firsts[least], names)
    return replace(merged, junctions=members.junctions, snapped=True)


def hinged_members(members: Members) -> Members:
    """Each segment as a bar of its own: "7:0" is the first of member 7."""
    if len(members.points) == 2 * len(members):
        return members
    pairs, owner = segment_points(members)
    # A repeated point makes no segment. The bars on either side of it must still share a node.
    follows = np.flatnonzero(owner[1:] == owner[:-1])
    links = members.nodes[np.column_stack([pairs[follows, 1], pairs[follows + 1, 0]])]
    labels = connected_labels(len(members.node_names), for_kernel(links))
    nodes = np.unique(labels, return_index=True)[1][labels[members.nodes]]
    return replace(members, nodes=nodes).of_points(
        pairs.ravel(),
        2 * np.arange(len(pairs) + 1),
        diameters=None if members.diameters is None else members.diameters[owner],
        **hinged_labels(members, owner),
    )


def _partners(members: Members, degrees: float) -> Ints:
    """Member k has the ends 2k and 2k + 1. Each gets the end that it runs on into, or -1."""
    first, last = members.starts[:-1], members.starts[1:] - 1
    inward = np.minimum(-((first - last) // 4), _MOST_AVERAGED)
    tips = np.column_stack([first, last]).ravel()
    steps = members.points[np.column_stack([first + inward, last - inward]).ravel()]
    steps = steps - members.points[tips]
    with np.errstate(invalid="ignore"):  # an end with no direction joins nothing
        steps /= np.abs(steps).max(axis=1, keepdims=True)
        steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    # Ends are sorted by their directions, and then by the rest of their members, so that equal
    # turns are taken in an order that does not depend on the rows.
    far, sizes = np.column_stack([last, first]).ravel(), np.diff(members.starts).repeat(2)
    reach = members.points[far] - members.points[tips]
    bulge = np.add.reduceat(members.points, first).repeat(2, axis=0) / sizes[:, None]
    bulge = (bulge - members.points[tips]).astype(np.float32)  # so the order of the sum is lost
    ends = np.lexsort((members.nodes[far], *bulge.T, *reach.T, *steps.T, members.nodes[tips]))
    one, other = ends[pairs_in_runs(run_starts(members.nodes[tips[ends]]), MAX_CONTACTS)].T
    # Two unit vectors that are opposite but for a turn t have a sum of length 2 sin(t / 2).
    turns = np.linalg.norm(steps[one] + steps[other], axis=1).round(12)
    fitting = np.flatnonzero(
        (turns <= 2 * np.sin(radians(degrees) / 2) + 1e-9) & (one // 2 != other // 2)
    )
    fitting, partners = fitting[np.argsort(turns[fitting], kind="stable")], [-1] * len(tips)
    for a, b in zip(one[fitting].tolist(), other[fitting].tolist(), strict=True):
        if partners[a] < 0 and partners[b] < 0:
            partners[a], partners[b] = b, a
    return np.array(partners, np.int64)


def chains_of(partners: Sequence[int]) -> list[list[int]]:
    """The ends at which each chain enters its parts in turn. Part k has the ends 2k and 2k + 1."""
    used, chains = [False] * (len(partners) // 2), []

    def beyond(end: int) -> list[int]:
        entered = []
        while (end := partners[end]) >= 0 and not used[end // 2]:
            entered.append(end)
            used[end // 2], end = True, end ^ 1
        return entered

    for part in range(len(used)):
        if not used[part]:
            used[part] = True
            after, before = beyond(2 * part + 1), beyond(2 * part)
            chains.append([*(end ^ 1 for end in reversed(before)), 2 * part, *after])
    return chains


def _mean_diameters(members: Members, parts: Ints, firsts: Ints) -> tuple[Floats | None, list[str]]:
    if members.diameters is None:
        return None, []
    own = members.diameters[parts]
    steady = np.maximum.reduceat(own, firsts) == np.minimum.reduceat(own, firsts)
    means = np.add.reduceat(own, firsts) / np.diff(firsts, append=len(parts))
    note = "some joined branches differ in diameter, and their fibre was given the mean"
    return np.where(steady, own[firsts], means), [] if steady.all() else [note]


def joined(members: Members, degrees: float) -> Members:
    """Branches that end at one node and turn there by at most so much become one fibre.

    The straightest pairs go first. A fibre is named by its branches, as in "3+7+4". In a periodic
    box the members must be unwrapped before, and again after.
    """
    chains = chains_of(_partners(members, degrees).tolist())
    if len(chains) == len(members):
        note = (
            f"no two branches meet with a turn of at most {degrees:g} degrees, so none was joined"
        )
        return replace(members, warnings=(*members.warnings, note))
    entries = np.array([end for chain in chains for end in chain])
    firsts = np.cumsum([0, *map(len, chains[:-1])])
    parts, backwards, shared = entries // 2, entries % 2, np.ones(len(entries), np.int64)
    shared[firsts] = 0  # the point at which a branch is entered is there already, but for the first
    counts = np.diff(members.starts)[parts] - shared
    offsets = np.cumsum(counts) - counts
    along = np.arange(counts.sum()) - (offsets - shared).repeat(counts)
    entry = (members.starts[parts + backwards] - backwards).repeat(counts)
    own = range(len(members)) if members.names is None else members.names
    names = [
        own[chain[0] // 2] if len(chain) == 1 else "+".join(str(own[end // 2]) for end in chain)
        for chain in chains
    ]
    diameters, notes = _mean_diameters(members, parts, firsts)
    return members.of_points(
        entry + along * (1 - 2 * backwards).repeat(counts),
        np.append(offsets[firsts], counts.sum()),
        names=names,
        diameters=diameters,
        lines=None if members.lines is None else members.lines[parts[firsts]],
        warnings=(*members.warnings, *notes),
    )
