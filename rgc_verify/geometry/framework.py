"""Rods together with their contact network, in the open plane or a periodic box, with walls."""

from dataclasses import dataclass, field

import numpy as np
from flint import fmpq

from ..model.network import ContactNetwork, repeated
from ..model.numbers import Point
from ..model.rods import Rods
from ..support.arrays import Flags, Floats, Ints
from . import periodic, touching
from .contacts import Touches, find_touches
from .coordinates import ExactCoordinates, RoughCoordinates
from .domain import Domain, with_walls
from .pins import complete_pins
from .sites import exact_values, rough_values


@dataclass(frozen=True, eq=False)
class Framework:
    """A periodic network is unrolled into the plane. Pins that this tears have no position."""

    rods: Rods
    network: ContactNetwork
    overlaps: int  # contacts that repeat a pair: the second pin of each weld
    periodic: bool
    snapped: bool  # the tolerance put some pin where its rods do not all meet
    torn: Flags = field(repr=False)  # for each pin, as `sites` is
    sites: Ints = field(repr=False)
    rough: RoughCoordinates = field(repr=False)
    exact: ExactCoordinates = field(repr=False)

    def exact_pins(self, pins: Ints) -> Ints:
        """Homogeneous points (X, Y, W) in whole numbers."""
        return exact_values(touching.points, self.exact, self.sites[pins])

    def rough_pins(self) -> Floats:
        """x, y and a bound on the error of both, for each pin, in a frame of its own."""
        values, errors = rough_values(touching.points, self.rough, self.sites)
        return np.column_stack([values, np.where(self.torn, np.inf, np.maximum(*errors.T))])

    def points(self, contacts: Ints) -> list[Point]:
        """The exact position of each contact's pin."""
        pins = self.exact_pins(self.network.pin_numbers()[contacts]).tolist()
        return [(fmpq(x, w), fmpq(y, w)) for x, y, w in pins]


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
    is_periodic, count = any(domain.periods) and len(rods) > 0, len(rods) + len(domain.walls)
    pieces, floor, names = rods, 0.0, rods.names
    owners, shifts = np.arange(len(rods)), np.empty((0, 2), int)
    if is_periodic:
        owners, shifts = periodic.images(rods, domain)
        pieces, floor = periodic.shifted(rods, owners, shifts, domain)
    if domain.walls:
        pieces = with_walls(pieces, domain)
        owners, shifts = np.append(owners, [count - 2, count - 1]), np.pad(shifts, ((0, 2), (0, 0)))
        names = (*(range(len(rods)) if names is None else names), "wall 1", "wall 2")
    rough = RoughCoordinates(pieces, domain.tolerance, floor)
    exact = ExactCoordinates(pieces, domain.tolerance)
    touches = find_touches(rough, exact, owners.astype(np.int32))
    pairs, pins, sites = touches.pairs, touches.pins, touches.sites[touches.leaders]
    torn = np.zeros(len(sites), bool)
    if is_periodic:
        home = np.unique(owners, return_index=True)[1]
        moves = (shifts - shifts[home][owners])[touches.sites[:, :2]]
        steps = moves[:, 1] - moves[:, 0]
        cells, loose = periodic.unroll(count, owners[touches.sites[:, :2]], steps)
        torn[np.flatnonzero(loose) if pins is None else pins[loose]] = True
        plane, further = periodic.shifted(pieces, home, cells, domain)
        rough = RoughCoordinates(plane, domain.tolerance, floor + further)
        exact = ExactCoordinates(plane, domain.tolerance)
        sites[:, :2] = owners[sites[:, :2]]
    if pins is not None and (domain.tolerance or len(repeated(pairs))):
        pairs, pins = complete_pins(pairs, pins)
        if len(pins) == len(sites):  # no pin is shared after all
            pins, sites, torn = None, sites[pins], torn[pins]
    overlaps = pairs[repeated(pairs)]
    warnings = (*rods.warnings, *_warnings(rods, touches, overlaps))
    network = ContactNetwork(count, pairs, names, pins, warnings)
    shown = rods if is_periodic else pieces
    return Framework(
        shown, network, len(overlaps), is_periodic, touches.snapped, torn, sites, rough, exact
    )
