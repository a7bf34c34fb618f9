"""From rods to their contacts and pins: floats where they are sure, exact numbers elsewhere."""

from dataclasses import dataclass
from functools import lru_cache
from math import frexp, isqrt

import numpy as np
from flint import fmpq

from ..model.network import pair_keys, repeated
from ..model.numbers import Point, as_float
from ..model.partition import connected_labels
from ..model.rods import Rods
from ..support.arrays import Floats, Ints, for_kernel
from ..support.errors import LimitError
from ..support.limits import MAX_CONTACTS
from . import segment_grid
from .pins import (
    HAIRLINE,
    complete_pins,
    crowded_runs,
    neighbours_along,
    require_few_exact,
    suspect_runs,
)
from .touching import near_miss, nearest_place, squared_distance, touching_points
from .whole_numbers import crossing_places

_RODS_A_TILE = 64


@dataclass(frozen=True)
class Touches:
    """The contacts of some rods. Two that overlap have one at each end of the overlap."""

    pairs: Ints
    pins: Ints | None  # None when no pin holds more than one contact
    points: dict[int, Point]  # of each contact that may not be where its rods' lines cross
    zero_length: Ints
    hairlines: Ints  # rods that miss a rod or a pin by no more than floats can show


@dataclass(frozen=True)
class _Working:
    """Floats for the filter: the rods shifted, scaled, and sorted so that neighbours are near."""

    ends: Floats
    source: Ints  # the rod in each row
    tolerance: float
    floor: float


def _working_copy(rods: Rods, tolerance: fmpq, floor: float) -> _Working:
    ends = rods.ends
    if max(np.ptp(ends.T[axis::2].copy()) for axis in (0, 1)) < 1e-6 * np.abs(ends).max():
        # So far from the origin that rounding has blurred the rods: round again, after a shift.
        ends, size = rods.rescaled()
        tolerance, floor = tolerance / size, 0.0
    power = frexp(max(np.abs(ends).max(), floor))[1]
    reach = as_float(min(tolerance * fmpq(2) ** -power, fmpq(4))) * (1 + 1e-9)
    ends = np.ldexp(ends, -power)
    side = min(isqrt(len(ends) // _RODS_A_TILE), 255)
    x, y = ((side * (at - at.min()) / (np.ptp(at) or 1)).astype(np.uint16) for at in ends.T[:2])
    source = np.argsort(x << 8 | y, kind="stable").astype(np.int32)
    return _Working(ends.take(source, axis=0), source, reach, float(np.ldexp(floor, -power)))


def _close_pairs(working: _Working, active: Ints) -> tuple[Ints, Ints]:
    """The pairs that surely cross, and those that floats cannot decide."""
    most = 2 * MAX_CONTACTS  # a pair is seen once in each cell that it shares
    codes = segment_grid.close_pairs(working.ends, active, working.tolerance, working.floor, most)
    if len(codes) > most:
        raise LimitError(f"the rods are too crowded: the limit is {MAX_CONTACTS:,} contacts")
    codes.sort()
    codes = codes[np.diff(codes, prepend=-1) != 0]
    pairs = np.column_stack([codes >> 33, codes >> 1 & 0xFFFFFFFF]).astype(np.int32)
    unsure = (codes & 1).astype(bool)
    return pairs[~unsure], pairs[unsure]


class _Search:
    """The stages of `find_touches`. Until the last, contacts join rows of the working copy."""

    def __init__(self, rods: Rods, tolerance: fmpq, floor: float) -> None:
        self.tolerance, self.working = tolerance, _working_copy(rods, tolerance, floor)
        self.segment = lru_cache(1 << 16)(lambda row: rods.exact(int(self.working.source[row])))
        x1, y1, x2, y2 = self.working.ends.T
        blurred = np.flatnonzero((x1 == x2) & (y1 == y2)).tolist()
        self.zero_length = [r for r in blurred if self.segment(r)[:2] == self.segment(r)[2:]]
        self.points: dict[int, Point] = {}
        self.hairlines: set[int] = set()
        self.pairs, self.bounds = self._contacts()

    def _settle(self, a: int, b: int) -> list[Point]:
        one, other = self.segment(a), self.segment(b)
        if found := touching_points(one, other):
            return found
        if self.tolerance:
            return near_miss(one, other, self.tolerance)
        if near_miss(one, other, HAIRLINE * (abs(one[2] - one[0]) + abs(one[3] - one[1]))):
            self.hairlines.update((a, b))
        return []

    def _contacts(self) -> tuple[Ints, Floats]:
        """The contacts, and bounds on the place of each along each of its rods."""
        working = self.working
        active = np.delete(np.arange(len(working.ends), dtype=np.int32), self.zero_length)
        sure, unsure = _close_pairs(working, active)
        require_few_exact(len(unsure))
        along, whole = crossing_places(unsure, self.segment)
        meet = (whole > 0) & (along.min(axis=1) >= 0) & (along.max(axis=1) <= whole)
        settled: list[list[int]] = unsure[meet].tolist()
        places: list[float] = (along[meet] / whole[meet, None]).ravel().tolist()
        for a, b in unsure[~meet].tolist():
            for point in self._settle(a, b):
                self.points[len(sure) + len(settled)] = point
                settled.append([a, b])
                places += [as_float(nearest_place(self.segment(row), point)) for row in (a, b)]
        pairs = np.vstack([sure, np.array(settled, np.int32).reshape(-1, 2)])
        bounds = segment_grid.crossing_intervals(working.ends, pairs, working.floor)
        bounds[len(sure) :] = np.reshape(places, (-1, 2, 1)) + np.array([-1e-15, 1e-15])
        if working.tolerance:
            lengths = np.hypot(*(working.ends[:, 2:] - working.ends[:, :2]).T)
            reach = working.tolerance / np.maximum(lengths - 1e-14, 1e-300)
            bounds += reach[pairs][..., None] * [-1, 1]
        return pairs, bounds

    def point(self, contact: int) -> Point:
        if contact not in self.points:
            pair = self.pairs[contact].tolist()
            self.points[contact] = touching_points(*map(self.segment, pair))[0]
        return self.points[contact]

    def _place_of(self, entry: int) -> fmpq:
        return nearest_place(self.segment(int(self.pairs.flat[entry])), self.point(entry // 2))

    def _first_at_same_place(self, entries: Ints, runs: Ints) -> Ints:
        """For each entry, one of its run that whole numbers show to be at its place, or itself."""
        along, whole = crossing_places(self.pairs[entries // 2], self.segment)
        known = np.flatnonzero((whole > 0) & ~np.isin(entries // 2, list(self.points)))
        top, bottom = along[known, entries[known] % 2], whole[known]
        divisor = np.gcd(top, bottom)
        keys = np.stack([top // divisor, bottom // divisor, runs[known]])
        order = np.lexsort(keys)
        is_new = np.diff(keys[:, order], prepend=-1).any(axis=0)
        known, first = known[order], entries.copy()
        first[known] = entries[known[is_new]][np.cumsum(is_new) - 1]
        return first

    def drop_periodic_copies(self, owner: Ints) -> None:
        """Keep one image of each contact. Those of overlapping rods differ in their places."""
        keys, image_keys = pair_keys(owner[self.pairs]), pair_keys(self.pairs)
        places: dict[tuple[int, fmpq], int] = {}
        for contact in np.flatnonzero(
            np.isin(image_keys, image_keys[repeated(self.pairs)])
        ).tolist():
            place = self._place_of(2 * contact + int(owner[self.pairs[contact]].argmin()))
            keys[contact] = -1 - places.setdefault((keys[contact], place), len(places))
        kept = np.sort(np.unique(keys, return_index=True)[1])
        self.pairs, self.bounds = self.pairs[kept], self.bounds[kept]
        self.points = {
            new: self.points[old] for new, old in enumerate(kept.tolist()) if old in self.points
        }

    def pins(self, owner: Ints) -> Ints | None:
        entries, runs = suspect_runs(owner[self.pairs.ravel()], self.bounds.reshape(-1, 2))
        first = self._first_at_same_place(entries, runs)
        left, same = first == entries, []
        at_once = np.column_stack([entries, first])[~left] // 2
        for run in crowded_runs(entries[left], runs[left]):
            row = int(self.pairs.flat[run[0]])
            segment = self.segment(row)
            squared_length = squared_distance(tuple(segment[:2]), tuple(segment[2:]))
            for one, other, gap in neighbours_along(run, self._place_of):
                if not gap or gap**2 * squared_length <= self.tolerance**2:
                    same.append((one, other))
                elif gap < HAIRLINE:
                    self.hairlines.add(row)
        links = np.vstack([at_once, for_kernel(same).reshape(-1, 2)])
        return connected_labels(len(self.pairs), for_kernel(links)) if len(links) else None


def find_touches(
    rods: Rods, tolerance: fmpq, owners: Ints | None = None, floor: float = 0.0
) -> Touches:
    """All contacts of closed segments.

    In a periodic box `rods` are images, `owners` has the rod that each stands for, and `floor` is
    the size of the sums that moved them.
    """
    if len(rods) == 0:
        return Touches(np.empty((0, 2), np.int32), None, {}, np.empty(0, int), np.empty(0, int))
    search = _Search(rods, tolerance, floor)
    owner = search.working.source if owners is None else owners[search.working.source]
    if owners is not None:
        search.drop_periodic_copies(owner)
    pins, points = search.pins(owner), search.points
    first, second = owner[search.pairs.T]
    pairs = np.column_stack([np.minimum(first, second), np.maximum(first, second)])
    if pins is not None and (tolerance or len(repeated(pairs))):
        _, firsts, sizes = np.unique(pins, return_index=True, return_counts=True)
        pin_points = {pins[first]: search.point(first) for first in firsts[sizes > 1].tolist()}
        for contact, point in points.items():
            pin_points[pins[contact]] = min(pin_points.get(pins[contact], point), point)
        pairs, pins = complete_pins(pairs, pins)
        points = {c: pin_points[pin] for c, pin in enumerate(pins.tolist()) if pin in pin_points}
    flagged = (np.unique(owner[list(rows)]) for rows in (search.zero_length, search.hairlines))
    return Touches(pairs, pins, points, *flagged)
