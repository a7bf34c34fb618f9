"""The corners of fibres and the pins of their meetings: in floats, and modulo a prime."""

from functools import cached_property
from math import frexp

import numpy as np
from flint import fmpq

from ...model.numbers import as_float, as_typed
from ...model.rods import decimals_of, shortest_decimals
from ...support.arrays import Floats, Ints, distinct
from ..domain import Domain
from ..space.nearest import row_max
from .meetings import (
    NEAREST,
    NO_SAY,
    SHALLOW,
    START,
    Coordinates,
    Meetings,
    Segments,
    dot,
    pin_offsets,
)
from .residues import Residues

_FAR = 16  # times the network's own size, or periods: further out, floats waste their digits
_ROUNDING = 2.0**-50  # of a coordinate: a few roundings


def _column(values: tuple[fmpq, ...]) -> Ints:
    return np.array(values, object)[:, None]


class Layout:
    """Fibres far from the origin are brought near it, by `origin` and by whole periods.

    `points` is in the user's unit, and all other floats in `unit`, so that no square overflows.
    """

    def __init__(self, segments: Segments, domain: Domain) -> None:
        self.segments, self.domain, fibres = segments, domain, segments.fibres
        first, last = segments.first_and_last()
        self.starts: Ints = np.append(first, len(segments.owners)) + np.arange(len(fibres) + 1)
        self.rows: Ints = np.arange(len(segments.owners)) + segments.owners  # of segments' starts
        self.is_last = np.zeros(len(self.rows), bool)
        self.is_last[last[first <= last]] = True
        corners = fibres.starts[:-1].repeat(np.diff(self.starts))
        corners[self.rows + 1], corners[self.rows] = segments.points.T[::-1]
        self.points: Floats = fibres.points.take(corners, axis=0)
        self._bring_near(corners)
        steps = self.points.take(self.rows + 1, axis=0) - self.points.take(self.rows, axis=0)
        self.unit = 2.0 ** (frexp(np.abs(steps).max(initial=0))[1] - 1)
        self.columns: Floats = self.points.T.copy() / self.unit
        self.steps: Floats = steps.T.copy() / self.unit
        self.lengths: Floats = np.sqrt(dot(self.steps, self.steps))
        self.periods = np.array([[self.length(period)] for period in domain.periods])
        sizes = row_max(np.abs(self.points)) / self.unit
        self.blurs: Floats = _ROUNDING * np.maximum(sizes[self.rows], sizes[self.rows + 1])

    def length(self, value: fmpq) -> float:
        limit = fmpq(10) ** 150
        return as_float(max(min(value / fmpq(*self.unit.as_integer_ratio()), limit), -limit))

    def _bring_near(self, corners: Ints) -> None:
        fibres, periods = self.segments.fibres, self.domain.periods
        self.origin = (fmpq(0),) * fibres.dimension
        self.homes: Ints = np.zeros((len(fibres), fibres.dimension), np.int64)
        self.moves: Floats | None = None
        if len(fibres) == 0:
            return
        some = self.points[:: 1 + len(corners) // 999]
        middle = np.sort(some, axis=0)[len(some) // 2]
        spreads = np.sort(row_max(np.abs(some - middle)))
        if np.abs(middle).max() > _FAR * spreads[3 * len(some) // 4]:
            self.origin = tuple(map(as_typed, middle.tolist()))
        start, box = (np.array([*map(as_float, each)]) for each in (self.origin, periods))
        cells = (self.points[self.starts[:-1]] - start) / np.where(box > 0, box, np.inf)
        if np.abs(cells).max() > _FAR:
            self.homes = np.rint(cells).astype(np.int64)
        if not (any(self.origin) or self.homes.any()):
            return
        moves = (_column(self.origin) + _column(periods) * self.homes.T).T
        moved = np.array([list(fibres.exact(point)) for point in corners.tolist()], object)
        moved -= moves.repeat(np.diff(self.starts), axis=0)
        self.points, self.moves = (np.vectorize(as_float, [float])(a) for a in (moved, moves))

    def ends(self, segments: Ints, end: Ints | int) -> Floats:
        return self.columns.take(np.add(self.rows[segments], end), axis=1)

    def shifts_of(self, meetings: Meetings) -> Ints:
        """Theirs are for the fibres as they were given, and these for `points`."""
        if self.moves is None:
            return meetings.shifts
        first, second = self.homes[self.segments.owners[np.maximum(meetings.pairs, 0).T]]
        return meetings.shifts + second - first

    def _sines(self, meetings: Meetings) -> Floats:
        """Of the angle at which lines meet each other or a wall; 1 where an end places the pin."""
        sines, (first, second) = np.ones(len(meetings.pairs)), meetings.places.T
        directions = self.steps / self.lengths
        rows = np.flatnonzero((first == NEAREST) & (second == NEAREST))
        cosines = dot(*(directions.take(side, axis=1) for side in meetings.pairs[rows].T))
        sines[rows] = np.sqrt(1 - cosines * cosines)
        rows = np.flatnonzero((first == NEAREST) & (second == NO_SAY))
        sines[rows] = np.abs(directions[self.domain.wall_axis, meetings.pairs[rows, 0]])
        return sines

    def _exact_ends(self, segments: Ints, end: Ints | int) -> Ints:
        points = self.segments.points[segments, end].tolist()
        return np.array([list(self.segments.fibres.exact(point)) for point in points], object).T

    def float_offsets(self, meetings: Meetings) -> tuple[Floats, Floats]:
        """Each meeting's pin from its first segment's start, and about how far off that may be."""
        domain, axis, (count, size) = self.domain, self.domain.wall_axis, meetings.shifts.shape
        walls = np.array([self.length(wall - self.origin[axis]) for wall in domain.walls])
        floats, offsets = Coordinates(self.ends, self.periods, walls, axis), np.empty((size, count))
        near = meetings._replace(shifts=self.shifts_of(meetings))
        with np.errstate(all="ignore"):  # what floats cannot place is done again exactly
            for rows, found in pin_offsets(floats, near, np.arange(count)):
                offsets[:, rows] = found
            sines = self._sines(meetings)
        is_stated = meetings.stated.astype(bool)
        doubtful = np.flatnonzero(~(sines >= SHALLOW) | ~np.isfinite(offsets.sum(axis=0)))
        doubtful, stated = doubtful[~is_stated[doubtful]], np.flatnonzero(is_stated)
        walls = np.array(domain.walls, object)
        exact = Coordinates(self._exact_ends, _column(domain.periods), walls, axis)
        parts = [(doubtful[rows], found) for rows, found in pin_offsets(exact, meetings, doubtful)]
        if len(stated):
            parts.append((stated, np.array(meetings.stated[stated].tolist(), object).T))
        for rows, found in parts:
            offsets[:, rows], sines[rows] = np.vectorize(as_float, [float])(found) / self.unit, 1
        a, b = meetings.pairs.T
        return offsets, (self.blurs[a] + self.blurs[np.where(b < 0, a, b)]) / sines

    @cached_property
    def _decimals(self) -> Ints | None:
        """All coordinates as byte strings, unless they can only be had one by one."""
        fibres = self.segments.fibres
        if fibres.exact_row is None:
            return shortest_decimals(fibres.points)
        return decimals_of(fibres.exact_row)

    def _residues(self, wanted: Ints, prime: int) -> Ints:
        """[axis, point], of which only the wanted points need be right."""
        fibres = self.segments.fibres
        table, wanted = np.zeros(fibres.points.shape, np.int64), distinct(wanted)[0]
        if self._decimals is None:
            numbers = (number for point in wanted.tolist() for number in fibres.exact(point))
            found = Residues.of_fractions(numbers, prime)
        else:
            texts = self._decimals.take(wanted, axis=0)
            found = Residues.of_decimals(texts.ravel(), prime)
        table[wanted] = found.values.reshape(-1, fibres.dimension)
        return table.T.copy()

    def pins_modulo(self, meetings: Meetings, rows: Ints, cells: Ints, prime: int) -> Ints:
        """The pins of some meetings among `points`, less so many periods: [pin, axis]."""
        domain, points = self.domain, self.segments.points
        pairs = meetings.pairs.take(rows, axis=0)
        table = self._residues(points.take(pairs[pairs >= 0], axis=0).ravel(), prime)

        def ends(segments: Ints, end: Ints | int) -> Residues:
            return Residues(table.take(points[segments, end], axis=1), prime)

        periods, origin, walls = (
            Residues.of_fractions(each, prime)
            for each in (domain.periods, self.origin, domain.walls)
        )
        at = Coordinates(ends, periods[:, None], walls, domain.wall_axis)
        offsets, is_stated = np.empty((len(table), len(rows)), np.int64), meetings.stated[rows]
        stated, others = (np.flatnonzero(is_stated.astype(bool) == flag) for flag in (True, False))
        for which, found in pin_offsets(at, meetings, rows[others]):
            offsets[:, others[which]] = found.values
        numbers = (number for offset in is_stated[stated] for number in offset)
        offsets[:, stated] = Residues.of_fractions(numbers, prime).values.reshape(-1, len(table)).T
        cells = cells + self.homes.take(self.segments.owners[pairs[:, 0]], axis=0)
        pins = ends(pairs[:, 0], START) + offsets - origin[:, None] - at.periods * cells.T
        return np.ascontiguousarray(pins.values.T)
