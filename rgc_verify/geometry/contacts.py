"""From rods to their contacts and pins: floats where they are sure, exact numbers elsewhere."""

from dataclasses import dataclass
from math import isqrt

import numpy as np

from ..model.network import pair_keys
from ..model.partition import connected_labels
from ..support.arrays import Floats, Ints, batches, for_kernel, run_starts
from ..support.errors import LimitError
from ..support.limits import MAX_CONTACTS
from . import segment_grid, touching
from .coordinates import ExactCoordinates, Pairs, RoughCoordinates, Segment
from .pins import HAIRLINE, find_links, require_few_exact
from .rough import NO
from .sites import rough_values
from .touching import CROSSING, NOWHERE

_RODS_A_TILE = 64
_THINNING, _THINNED_SAMPLES = 16, 4


@dataclass(frozen=True)
class Touches:
    """The contacts of some rods. Two that overlap have one at each end of the overlap."""

    pairs: Ints
    sites: Ints
    pins: Ints | None  # None when no pin holds more than one contact
    leaders: Ints  # for each pin, the contact whose site it takes
    snapped: bool
    zero_length: Ints
    hairlines: Ints  # rods that miss a rod or a pin by no more than floats can show


def _tile_order(ends: Floats) -> Ints:
    side = min(isqrt(len(ends) // _RODS_A_TILE), 255)
    x, y = ((side * (at - at.min()) / (np.ptp(at) or 1)).astype(np.uint16) for at in ends.T[:2])
    return np.argsort(x << 8 | y, kind="stable")


def _close_pairs(rough: RoughCoordinates, ends: Floats, most: int) -> Ints:
    """The codes of `segment_grid.close_pairs`, each once; over `most` if it was cut short."""
    reach = min(rough.tolerance, 4.0) * (1 + 1e-9)
    codes = segment_grid.close_pairs(ends, reach, rough.floor, most)
    if len(codes) > most:
        return codes
    codes.sort()
    return codes[run_starts(codes)]


def _surely_too_crowded(rough: RoughCoordinates, ends: Floats) -> bool:
    """Count in a few random subsets first: one rod in k keeps one contact in k squared."""
    if len(ends) ** 2 < 2 * MAX_CONTACTS:
        return False
    subset = np.random.default_rng(0).integers(_THINNING, size=len(ends))
    enough = int(1.2 * MAX_CONTACTS / _THINNING**2)
    return all(
        len(_close_pairs(rough, ends[subset == number], 16 * enough)) > enough
        for number in range(_THINNED_SAMPLES)
    )


def _candidates(rough: RoughCoordinates, active: Ints) -> tuple[Ints, Floats, Ints]:
    """The pairs that surely just cross, bounds on where along each rod, and other close pairs."""
    if len(active):
        active = active[_tile_order(rough.ends[active])]
    ends, most = rough.ends.take(active, axis=0), 2 * MAX_CONTACTS  # a pair is seen in each cell
    if _surely_too_crowded(rough, ends) or len(codes := _close_pairs(rough, ends, most)) > most:
        raise LimitError(f"the rods are too crowded: the limit is {MAX_CONTACTS:,} contacts")
    pairs = np.column_stack([codes >> 33, codes >> 1 & 0xFFFFFFFF]).astype(np.int32)
    unsure = (codes & 1).astype(bool)
    sure = pairs[~unsure]
    return (
        active[sure],
        segment_grid.crossing_intervals(ends, sure, rough.floor),
        active[pairs[unsure]],
    )


def _zero_length(rough: RoughCoordinates, exact: ExactCoordinates) -> Ints:
    x1, y1, x2, y2 = rough.ends.T
    blurred = np.flatnonzero((x1 == x2) & (y1 == y2))
    step = exact.of(np.column_stack([blurred, blurred]), 1).a.step()
    return blurred[(step.x == 0) & (step.y == 0)]


def _settle(rough: RoughCoordinates, exact: ExactCoordinates, pairs: Ints) -> Ints:
    """Where each pair is pinned. Without a tolerance, floats have had their say already."""
    pinned, doubtful = np.empty((len(pairs), 2), np.int8), np.ones(len(pairs), bool)
    for which in batches(np.arange(len(pairs))) if rough.snapping else ():
        pinned[which], doubtful[which] = touching.decide(rough, pairs[which], rough.ends, True)
    require_few_exact(int(doubtful.sum()))
    for which in batches(np.flatnonzero(doubtful)):
        pinned[which] = touching.decide(exact, pairs[which], rough.ends, rough.snapping).pinned
    return pinned


def _any_snapped(
    rough: RoughCoordinates, exact: ExactCoordinates, pairs: Ints, pinned: Ints
) -> bool:
    """Would any of these contacts have another number of pins without the tolerance?"""
    strict = exact.without_tolerance()
    for which in batches(np.flatnonzero(pinned[:, 0] != NOWHERE), 2048):
        strictly = touching.decide(strict, pairs[which], rough.ends, False).pinned
        if ((strictly == NOWHERE) != (pinned[which] == NOWHERE)).any():
            return True
    return False


def _hairline_misses(exact: ExactCoordinates, pairs: Ints) -> Ints:
    """The pairs that floats would call touching, when measured from the first rod in its length."""
    found = np.zeros(len(pairs), bool)
    for which in batches(np.arange(len(pairs))):
        a, b, *_ = exact.of(pairs[which], 1)
        step = a.step()
        size = abs(step.x) + abs(step.y)
        limit = size * 10**60 if size.dtype == object else np.iinfo(np.int64).max
        ends = [np.clip(n, -limit, limit) / size for end in (*a, *b) for n in end.minus(a.start)]
        one, other = (Segment.of(*np.array(half, float)) for half in (ends[:4], ends[4:]))
        found[which] = (touching.near_ends(Pairs(one, other, HAIRLINE, 1)) != NO).any(axis=0)
    return pairs[found]


def _leaders(rough: RoughCoordinates, sites: Ints, pins: Ints) -> Ints:
    """The steepest crossing of each pin: it is on all the rods' lines if any point is."""
    leaders = np.empty(pins.max() + 1, np.int64)
    leaders[pins] = np.arange(len(pins))
    if rough.snapping:
        shared = np.flatnonzero(np.bincount(pins)[pins] > 1)
        u, v = (np.diff(rough.ends[rods].view(complex)).ravel() for rods in sites[shared, :2].T)
        sines = np.abs(np.sin(np.angle(u) - np.angle(v)))
        best_last = shared[np.argsort(np.where(sites[shared, 2] == CROSSING, sines, -1))]
        leaders[pins[best_last]] = best_last
    return leaders


def find_touches(rough: RoughCoordinates, exact: ExactCoordinates, owners: Ints) -> Touches:
    """All contacts of closed segments. In a periodic box several are images of one of `owners`."""
    zero_length = _zero_length(rough, exact)
    active = np.delete(np.arange(len(owners), dtype=np.int32), zero_length)
    sure, bounds, unsure = _candidates(rough, active)
    pinned = _settle(rough, exact, unsure)
    missed = pinned[:, 0] == NOWHERE
    snapped = rough.snapping and _any_snapped(rough, exact, unsure, pinned)
    hairlines = _hairline_misses(exact, unsure[missed & (not rough.snapping)])
    unsure, pinned = unsure[~missed], pinned[~missed]
    if len(owners) > owners.max(initial=-1) + 1:
        kept = np.zeros(len(sure) + len(unsure), bool)
        kept[np.unique(pair_keys(owners[np.vstack([sure, unsure])]), return_index=True)[1]] = True
        first, rest = kept[: len(sure)], kept[len(sure) :]
        sure, bounds, unsure, pinned = sure[first], bounds[first], unsure[rest], pinned[rest]
    settled = touching.sites_of(unsure, pinned)
    sites = np.vstack([np.pad(sure, ((0, 0), (0, 1)), constant_values=CROSSING), settled])
    places, errors = rough_values(touching.places, rough, settled)
    bounds = np.vstack([bounds, np.stack([places - errors, places + errors], axis=2)])
    links = find_links(sites, bounds.reshape(-1, 2), owners, rough, exact)
    pins, leaders = None, np.arange(len(sites))
    if len(links.contacts):
        pins = connected_labels(len(sites), for_kernel(links.contacts))
        leaders = _leaders(rough, sites, pins)
    first, second = owners[sites[:, 0]], owners[sites[:, 1]]
    pairs = np.column_stack([np.minimum(first, second), np.maximum(first, second)])
    hairlines = np.append(hairlines, sites[links.hairlines >> 1, links.hairlines & 1])
    flagged = (np.unique(owners[rods]) for rods in (zero_length, hairlines))
    return Touches(pairs, sites, pins, leaders, snapped or links.snapped, *flagged)
