"""Rods together with their contact network, in the open plane or a periodic box, with walls."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np
from flint import fmpq

from ...model.common import Unchecked
from ...model.fibres import Fibres
from ...model.network import ContactNetwork, pair_keys, repeated
from ...model.numbers import Point
from ...model.rods import Rods
from ...support.arrays import Flags, Floats, Ints, for_kernel
from ..digits import rounded_up
from ..domain import Domain, with_walls
from ..nodes import NodePins
from ..segments import chords_of, segments_of
from . import periodic, rules
from .contacts import Touches, find_touches
from .coordinates import ExactCoordinates, FloatCoordinates
from .ordering import by_coordinates
from .pins import complete_pins
from .rules import exact_values, float_values


class Search(NamedTuple):
    """Every site as it was found, among images of segments that may have been put in order."""

    sites: Ints
    leaders: Ints | None  # for each, the site whose pin it shares; None if all have their own
    owners: Ints  # the segment of each image
    shifts: Ints
    rows: Ints | None  # where each segment was given, if they were put in order
    backwards: Flags | None


@dataclass(frozen=True, eq=False)
class Framework:
    """A periodic network is unrolled into the plane. Pins that this tears have no position."""

    geometry: Rods | Fibres
    rods: Rods  # of fibres, the chords
    network: ContactNetwork
    overlaps: int  # contacts that are only further pins of a weld
    periodic: bool
    snapped: bool  # the tolerance put some pin where its rods do not all meet
    torn: Flags = field(repr=False)  # for each pin, as `sites` is
    sites: Ints = field(repr=False)
    approximate: FloatCoordinates = field(repr=False)
    exact: ExactCoordinates = field(repr=False)
    in_box: tuple[ExactCoordinates, Ints] = field(repr=False)  # those two, before any unrolling
    nodes: NodePins | None = field(default=None, repr=False)  # if members join only at those
    search: Search | None = field(default=None, repr=False)  # if they do not
    dimension: ClassVar[int] = 2

    def exact_ends(self) -> tuple[list[Any], Flags]:
        """The first and last point of each rod or fibre, in one list; and which are straight."""
        rows = (list(self.rods.exact(rod)) for rod in range(len(self.rods)))
        straight = np.ones(len(self.rods), bool)
        if isinstance(self.geometry, Fibres):
            straight = np.diff(self.geometry.starts) == 2
        return [end for row in rows for end in (row[:2], row[2:])], straight

    def exact_pins(self, pins: Ints) -> Ints:
        """Homogeneous points (X, Y, W) in whole numbers."""
        if self.nodes and self.nodes.are_nodes(pins):
            return self.nodes.exact_nodes(pins)
        return exact_values(rules.points, self.exact, self.sites[pins])

    def float_pins(self) -> Floats:
        """x, y and a bound on the error of both, for each pin, in a frame of its own."""
        values, errors = float_values(rules.points, self.approximate, self.sites)
        return np.column_stack([values, np.where(self.torn, np.inf, np.maximum(*errors.T))])

    def points(self, contacts: Ints) -> list[Point]:
        """The exact position of each contact's pin. A torn one is where it is in the box."""
        pins, (exact, sites) = self.network.pin_numbers()[contacts], self.in_box
        values, torn = self.exact_pins(pins).astype(object), self.torn[pins]
        values[torn] = exact_values(rules.points, exact, sites[pins[torn]])
        return [(fmpq(x, w), fmpq(y, w)) for x, y, w in values.tolist()]


def _warnings(rods: Rods, touches: Touches, overlaps: Ints, bent: bool) -> list[str]:
    hairlines, closing = touches.hairlines, rounded_up(touches.closing_tolerance)
    overlaps = overlaps[(overlaps < len(rods)).all(axis=1)]
    first, second = rods.ends[overlaps[:, 0]], rods.ends[overlaps[:, 1]]
    twins = (first == second).all(axis=1) | (first == np.roll(second, 2, axis=1)).all(axis=1)
    twins &= not bent
    notes = {
        "rods of zero length touch nothing, and count as loose rods": touches.zero_length,
        "duplicate rods are welded into one body": np.unique(overlaps[twins]),
        "rods that overlap along a stretch are welded into one body": np.unique(overlaps[~twins]),
        "rods miss another rod or a pin by a rounding error only, and count as apart; if they are "
        f"meant to meet, set --tolerance {closing:g}": hairlines[hairlines < len(rods)],
    }
    return [f"{rods.where(which)}: {note}" for note, which in notes.items() if len(which)]


def _pieces(segments: Rods, domain: Domain, blur: float) -> tuple[Rods, Ints, Ints, float]:
    """The images and walls to search; each one's segment and shift; the size of those shifts."""
    pieces, floor = segments, 0.0
    owners, shifts = np.arange(len(segments)), np.empty((0, 2), int)
    if any(domain.periods) and len(segments):
        owners, shifts = periodic.images(segments, domain, blur)
        pieces, floor = periodic.shifted(segments, owners, shifts, domain)
    if domain.walls:
        pieces, shifts = with_walls(pieces, domain), np.pad(shifts, ((0, 2), (0, 0)))
        owners = np.append(owners, len(segments) + np.arange(2))
    return pieces, owners.astype(np.int32), shifts, floor


def build_framework(
    geometry: Rods | Fibres, domain: Domain | None = None, digit: float = 0.0
) -> Framework:
    """Find the contacts of rods or plane fibres. Walls, if there are any, become the last two.

    Given the `digit` to which the coordinates were rounded, it warns of the junctions so lost.
    """
    domain = domain or Domain.parse()
    if isinstance(geometry, Rods):
        rods, segments, bodies = geometry, geometry, np.arange(len(geometry))
    else:
        rods, (segments, bodies) = chords_of(geometry), segments_of(geometry)
    is_periodic, count = any(domain.periods) and len(rods) > 0, len(rods) + len(domain.walls)
    if is_periodic:
        periodic.require_fit(segments, domain)
    given: Ints = np.arange(len(rods))
    rows, backwards = None, None
    if is_periodic or (domain.tolerance and len(rods)):
        # Only these leave choices that the order of the rows could sway.
        segments, bodies, given, rows, backwards = by_coordinates(segments, bodies)
    walls, names = np.arange(len(rods), count), rods.names
    bodies, given = (for_kernel(np.append(each, walls)) for each in (bodies, given))
    if domain.walls:
        names = Unchecked((*(range(len(rods)) if names is None else names), "wall 1", "wall 2"))
    # Both the end and the rod are rounded, and the sums that placed them were in floats.
    blur = digit and 2 * digit + 8 * float(np.spacing(np.abs(segments.ends).max()))
    pieces, owners, shifts, floor = _pieces(segments, domain, blur)
    approximate = FloatCoordinates(pieces, domain.tolerance, floor, blur)
    exact = ExactCoordinates(pieces, domain.tolerance)
    touches = find_touches(approximate, exact, owners, bodies, given, domain)
    pairs, pins, sites = touches.pairs, touches.pins, touches.sites[touches.leaders]
    torn, bent = np.zeros(len(sites), bool), len(segments) > len(rods)
    box_exact, box_sites = exact, sites
    every_site, leaders = (sites, None) if pins is None else (touches.sites, touches.leaders[pins])
    if is_periodic:
        # Contacts were found among images in the box. Rank needs each rod in one place, so from
        # here on the coordinates are those of the unrolled network.
        home, moves, loose = periodic.unroll(touches.sites[:, :2], owners, shifts, bodies)
        torn[np.flatnonzero(loose) if pins is None else pins[loose]] = True
        plane, further = periodic.shifted(pieces, home, moves, domain)
        approximate = FloatCoordinates(plane, domain.tolerance, floor + further)
        exact = ExactCoordinates(plane, domain.tolerance)
        sites = np.column_stack([owners[sites[:, :2]], sites[:, 2]])
    if pins is not None and (domain.tolerance or bent or len(touches.welds)):
        pairs, pins = complete_pins(pairs, pins)
        if len(pins) == len(sites):  # no pin is shared after all
            pins, sites, box_sites, torn = None, sites[pins], box_sites[pins], torn[pins]
    # Straight rods with two pins between them must lie along each other.
    overlaps = pairs[repeated(pairs)]
    if bent:  # fibres can also just cross twice
        overlaps = overlaps[np.isin(pair_keys(overlaps), pair_keys(touches.welds))]
    warnings = (*rods.warnings, *_warnings(rods, touches, overlaps, bent))
    network = ContactNetwork(count, pairs, names, pins, warnings)
    return Framework(
        geometry,
        rods,
        network,
        len(overlaps),
        is_periodic,
        touches.snapped,
        torn,
        sites,
        approximate,
        exact,
        (box_exact, box_sites),
        search=Search(every_site, leaders, owners, shifts, rows, backwards),
    )
