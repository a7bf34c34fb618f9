"""Rods together with their contact network, in the open plane or a periodic box, with walls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from flint import fmpq

from ..model.network import ContactNetwork, repeated
from ..model.numbers import Number, Point, as_float, as_typed
from ..model.rods import Rods
from ..support.arrays import Ints
from ..support.errors import InputError
from .contacts import Touches, find_touches
from .touching import touching_points


@dataclass(frozen=True, eq=False)
class Framework:
    rods: Rods
    network: ContactNetwork
    points: Mapping[int, Point] = field(repr=False)  # see `Touches.points`
    overlaps: int  # contacts that repeat a pair: the second pin of each weld
    periodic: bool = False

    def point(self, contact: int) -> Point:
        """The exact position of a contact's pin. Not for a periodic box."""
        if contact in self.points:
            return self.points[contact]
        return touching_points(*map(self.rods.exact, self.network.contacts[contact].tolist()))[0]


@dataclass(frozen=True)
class Domain:
    """How contacts are found. A period of 0 leaves that direction open."""

    tolerance: fmpq
    periods: tuple[fmpq, fmpq]
    walls: tuple[fmpq, ...] = ()
    wall_axis: int = 0

    @classmethod
    def parse(
        cls,
        tolerance: Number = 0,
        period: Sequence[Number | None] | None = None,
        walls: Sequence[Number] | None = None,
        wall_axis: str = "x",
    ) -> "Domain":
        for name, pair in (("period", period), ("walls", walls)):
            if pair is not None and (np.ndim(np.array(pair, object)) != 1 or len(pair) != 2):
                raise InputError(f"{name} must be two numbers")
        if wall_axis not in ("x", "y"):
            raise InputError(f"the wall axis must be x or y, not {wall_axis!r}")
        x, y = (as_typed(length or 0) for length in ((0, 0) if period is None else period))
        places = () if walls is None else tuple(map(as_typed, walls))
        domain = cls(as_typed(tolerance), (x, y), places, "xy".index(wall_axis))
        if min(domain.tolerance, x, y) < 0:
            raise InputError("the tolerance and the periods cannot be negative")
        if places and abs(places[0] - places[1]) <= domain.tolerance:
            raise InputError("the two walls must stand apart")
        if places and domain.periods[domain.wall_axis]:
            raise InputError(f"walls at {wall_axis} positions cannot be in a box periodic that way")
        return domain


def _images(rods: Rods, domain: Domain) -> tuple[Rods, Ints]:
    """The rods moved into the box, then copies of those that stick out; and each one's source."""
    source, shifts = np.arange(len(rods)), np.zeros((len(rods), 2))
    periods = np.array([as_float(period) for period in domain.periods])
    for axis in np.flatnonzero(periods):
        period, along = periods[axis], rods.ends[:, axis::2]
        if np.abs(along).max() > 1e9 * period:
            raise InputError("the rods are over 1e9 periods from the origin; move them nearer")
        margin = as_float(domain.tolerance) + 1e-12 * (np.abs(along).max() + period)
        long = np.flatnonzero(np.ptp(along, axis=1) + margin >= period / 2)
        if len(long):
            raise InputError(
                f"{rods.where(long)}: in a periodic box a rod must reach less than half the "
                f"period ({period:g}), or two rods could touch twice"
            )
        shifts[:, axis] = -np.floor(along.min(axis=1) / period)[source]
        outside = along.max(axis=1)[source] + shifts[:, axis] * period + margin >= period
        source = np.concatenate([source, source[outside]])
        shifts = np.vstack([shifts, shifts[outside] - np.eye(2)[axis]])

    def exact_row(image: int) -> list[fmpq]:
        move = [int(shifts[image, axis]) * domain.periods[axis] for axis in (0, 1, 0, 1)]
        return [value + step for value, step in zip(rods.exact(source[image]), move, strict=True)]

    return Rods(rods.ends[source] + np.tile(shifts * periods, 2), exact_row=exact_row), source


def _with_walls(rods: Rods, domain: Domain) -> Rods:
    """Add two rods that reach past all the others."""
    across = rods.ends[:, 1 - domain.wall_axis :: 2] if len(rods) else np.zeros(1)
    spare = np.ptp(across) + 1e-9 * np.abs(across).max() or 1.0
    low, high = as_typed(across.min() - spare), as_typed(across.max() + spare)
    walls = [
        [low, at, high, at] if domain.wall_axis else [at, low, at, high] for at in domain.walls
    ]
    return Rods(
        np.vstack([rods.ends, [[as_float(value) for value in wall] for wall in walls]]),
        exact_row=lambda rod: rods.exact(rod) if rod < len(rods) else walls[rod - len(rods)],
    )


def _warnings(rods: Rods, touches: Touches, overlaps: Ints) -> list[str]:
    hairlines = touches.hairlines
    overlaps = overlaps[(overlaps < len(rods)).all(axis=1)]
    first, second = rods.ends[overlaps[:, 0]], rods.ends[overlaps[:, 1]]
    twins = (first == second).all(axis=1) | (first == np.roll(second, 2, axis=1)).all(axis=1)
    notes = {
        "rods of zero length touch nothing, and count as loose rods": touches.zero_length,
        "duplicate rods are welded into one body": np.unique(overlaps[twins]),
        "rods that overlap along a stretch are welded into one body": np.unique(overlaps[~twins]),
        "rods miss another rod or a pin by a rounding error only, and count as apart; if they are "
        "meant to meet, set a tolerance": hairlines[hairlines < len(rods)],
    }
    return [f"{rods.where(which)}: {note}" for note, which in notes.items() if len(which)]


def build_framework(rods: Rods, domain: Domain | None = None) -> Framework:
    """Find the contacts of `rods`. Walls, if there are any, become the last two rods."""
    domain = domain or Domain.parse()
    periodic = any(domain.periods) and len(rods) > 0
    placed, source = _images(rods, domain) if periodic else (rods, np.arange(len(rods)))
    floor = np.abs(rods.ends).max() + as_float(max(domain.periods)) if periodic else 0.0
    names = rods.names
    if domain.walls:
        placed = _with_walls(placed, domain)
        source = np.append(source, [len(rods), len(rods) + 1])
        names = (*(range(len(rods)) if names is None else names), "wall 1", "wall 2")
    touches = find_touches(placed, domain.tolerance, source if periodic else None, 2 * floor)
    overlaps = touches.pairs[repeated(touches.pairs)]
    warnings = (*rods.warnings, *_warnings(rods, touches, overlaps))
    count = len(rods) + len(domain.walls)
    network = ContactNetwork(count, touches.pairs, names, touches.pins, warnings)
    if periodic:
        return Framework(rods, network, {}, len(overlaps), periodic=True)
    return Framework(placed, network, touches.points, len(overlaps))
