"""Fibres in space together with their contact network, in open space or a box, with walls."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np
from flint import fmpq

from ...model.common import Unchecked
from ...model.fibres import Fibres
from ...model.network import ContactNetwork, pair_keys, repeated
from ...model.rod_models import rod_model
from ...support.arrays import Flags, Floats, Ints, batches, distinct
from ...support.errors import InputError
from ..domain import Domain
from ..nodes import NodePins
from ..plane.pins import complete_pins
from . import cautions
from .contacts import Contacts, find_contacts
from .exact import as_point, exact_points
from .pieces import Pieces
from .sites import NO_SPOT, Sites, coincident, exact_sites, float_sites
from .snapping import snapped
from .straightness import straightened


def _affine(points: Ints) -> list[Any]:
    return [[fmpq(c, w) for c in xyz] for *xyz, w in points.reshape(-1, 4).tolist()]


@dataclass(frozen=True, eq=False)
class SpaceFramework:
    """In a periodic box, unless `unrolled`, a pin lies by one of its fibres, as that was given."""

    geometry: Fibres
    network: ContactNetwork
    straight: Flags = field(repr=False)  # for each body
    overlaps: int  # contacts that are only further pins of a weld
    axes_meet: bool  # each straight rod is truly straight, and has all its pins on its axis
    periodic: bool
    domain: Domain = field(repr=False)
    pieces: Pieces = field(repr=False)
    sites: Sites = field(repr=False)  # for each contact
    typed: Fibres = field(repr=False)  # as given; `geometry` itself, unless a point was moved
    unmet_joints: bool  # the tolerance could not make them all exact, so no answer is
    snapped: bool  # the tolerance or rounding moved a point
    nodes: NodePins | None = field(default=None, repr=False)  # if members join only at those
    unrolled: bool = False  # `geometry` has the periodic network laid out in open space
    special_signs: tuple[str, ...] = ()  # the warnings that axes which miss are not generic
    forced: bool = False  # a bent fibre is taken as straight, so it has no true line
    every_site: Sites | None = field(default=None, repr=False)  # before any became one pin
    dimension: ClassVar[int] = 3

    def exact_pins(self, contacts: Ints) -> Ints:
        """The pins of some contacts, as rows (X, Y, Z, W) of Python integers with W > 0."""
        contacts = np.asarray(contacts, int)
        if self.nodes and self.nodes.are_nodes(pins := self.network.pin_numbers()[contacts]):
            return self.nodes.exact_nodes(pins)
        return exact_sites(self.pieces, self.domain, self.sites.only(contacts), self.straight)

    def exact_axes(self, rods: Ints) -> Ints:
        """Two distinct points (X, Y, Z, W) of each straight rod, in the shape (rods, 2, 4).

        A rod of zero length, which touches nothing, is taken to point along x.
        """
        rods, body, axes = np.asarray(rods, int), self.pieces.body, []
        firsts, lasts = (np.searchsorted(body, rods, side).tolist() for side in ("left", "right"))
        for rod, first, last in zip(rods.tolist(), firsts, lasts, strict=True):
            if first < last:
                x, y, z, dx, dy, dz, w = self.pieces.exact[first]
            else:
                x, y, z, w = exact_points(self.geometry, [int(self.geometry.starts[rod])])
                dx, dy, dz = w, 0, 0
            axes.append((x, y, z, w, x + dx, y + dy, z + dz, w))
        return np.array(axes, object).reshape(-1, 2, 4)

    def exact_ends(self) -> tuple[list[Any], Flags]:
        """Two points of each straight rod, or a fibre's ends, in one list; and which are which."""
        fibres, starts = self.geometry, self.geometry.starts.tolist()
        ends, straight = (
            _affine(self.exact_axes(np.arange(len(fibres)))),
            self.straight[: len(fibres)],
        )
        for rod in np.flatnonzero(~straight).tolist():
            ends[2 * rod : 2 * rod + 2] = map(fibres.exact, (starts[rod], starts[rod + 1] - 1))
        return ends, straight

    def points(self, contacts: Ints) -> list[Any]:
        """The exact position of each contact's pin."""
        return _affine(self.exact_pins(contacts))

    def float_pins(self) -> Floats:
        """x, y and z of the pin of each contact."""
        points = np.empty((len(self.sites.pairs), 3))
        for rows in batches(np.arange(len(points))):
            sites = self.sites.only(rows)
            points[rows] = float_sites(self.pieces, self.domain, sites, self.straight)
        return points


def _checked_domain(fibres: Fibres, domain: Domain) -> Domain:
    if fibres.dimension != 3:
        raise InputError("fibres in space need three coordinates")
    if len(domain.periods) != 3 and any(domain.periods):
        raise InputError("in space the period must be three numbers")
    return domain if len(domain.periods) == 3 else replace(domain, periods=(fmpq(0),) * 3)


def _share_pins(pairs: Ints, spots: Ints) -> tuple[Ints, Ints, Ints]:
    """One contact for each two bodies through a spot: the pairs, their pins, and their sites."""
    rows = np.arange(len(pairs))
    if np.bincount(spots[spots != NO_SPOT]).max(initial=0) < 2:
        return pairs, rows, rows
    # Sites at one spot are one pin; a site with no spot gets a number of its own.
    _, pins = distinct(np.where(spots == NO_SPOT, spots.max() + 1 + rows, spots))
    leaders = np.empty(pins.max() + 1, int)
    leaders[pins] = rows
    pairs, pins = complete_pins(pairs, pins)
    return pairs, pins, leaders[pins]


def _further_pins(found: Contacts, pairs: Ints, sites: Sites, forced: Flags) -> Ints:
    """The contacts of fibres taken as straight, but for each pair's first by its coordinates."""
    keys = pair_keys(pairs)
    rows = np.flatnonzero(np.isin(keys, keys[repeated(pairs)]) & forced[pairs].any(axis=1))
    points = exact_sites(found.pieces, found.domain, sites.only(rows), found.straight).tolist()
    places = [as_point(found.pieces.exact.in_box(tuple(point))) for point in points]
    rows = rows[sorted(range(len(rows)), key=places.__getitem__)]
    return rows[repeated(pairs[rows])]


def _numbered(pins: Ints) -> Ints | None:
    used, numbers = distinct(pins)
    return None if len(used) == len(pins) else numbers


def build_space_framework(
    fibres: Fibres, domain: Domain, shape: str | None = None
) -> SpaceFramework:
    """Find the contacts of fibres in space. Walls, if there are any, become the last two bodies.

    Fibres that are all but straight are first made so, and the tolerance makes near axes meet.

    >>> rods = [[(0, 0, 0), (2, 0, 0)], [(1, -1, 0.3), (1, 1, 0.3)]]
    >>> framework = build_space_framework(Fibres.from_points(rods, diameters=0.3), Domain.parse())
    >>> framework.network.contacts.tolist(), framework.exact_pins([0]).tolist()
    ([[0, 1]], [[20, 0, 3, 20]])
    """
    rod_model(3, shape)
    shape = None if shape == "thick" else shape  # which leaves a bent fibre curved
    domain, typed = _checked_domain(fibres, domain), fibres
    if shape != "curved":
        fibres = straightened(fibres, domain.tolerance)
    # Contacts are found as typed, and again wherever snapping moves the fibres. Warnings about
    # rounding speak of the first, and the network is that of the last.
    as_given = find_contacts(fibres, domain, shape)
    if fibres.diameters is None and len(fibres) > 1 and not len(as_given.touches.sites.pairs):
        raise InputError(cautions.nothing_meets(as_given))
    found, unmet, left_out = snapped(as_given, shape)
    fibres, pieces, straight, sites = found.fibres, found.pieces, found.straight, found.sites
    count, names = len(straight), fibres.names
    sizes, is_fibre = np.bincount(pieces.body, minlength=count), np.arange(count) < len(fibres)
    # Bent fibres that the user has called straight.
    forced = straight & (sizes > 1)
    # Two straight rods that touch while their axes miss have no one point for a pin on both.
    missing = (found.touches.sites.spots == NO_SPOT) & found.of_two_straight()
    if len(left_out):
        missing[left_out[left_out < len(missing)]] = False
        sites = sites.only(np.delete(np.arange(len(sites.pairs)), left_out))
    axes_meet = not (missing.any() or forced.any())
    signs = [] if axes_meet else cautions.about_special_position(found)
    notes = [
        *cautions.about_rounding(as_given),
        *cautions.about_contacts(found),
        *signs,
        *cautions.about_unmet_joints(fibres, unmet, found is not as_given or len(left_out) > 0),
    ]
    if domain.walls:
        names = Unchecked((*(range(len(fibres)) if names is None else names), "wall 1", "wall 2"))
    bodies = np.append(pieces.body, np.arange(len(fibres), count, dtype=np.int32))[sites.pairs]
    every_site = sites
    if sizes.max(initial=0) > 1:
        doubles = coincident(pieces, domain, sites, bodies, straight)
        kept = np.delete(np.arange(len(bodies)), doubles)
        sites, bodies = sites.only(kept), bodies[kept]
    pairs, pins, rows = _share_pins(bodies, sites.spots)
    order = np.argsort(pair_keys(pairs), kind="stable")
    pairs, pins, rows = pairs.take(order, axis=0), pins[order], rows[order]
    welds, dropped = bodies[sites.further], pairs[:0]
    if forced.any():
        again = _further_pins(found, pairs, sites.only(rows), forced)
        dropped, welds = pairs[again], welds[~forced[welds].any(axis=1)]
        pairs, pins, rows = (np.delete(column, again, axis=0) for column in (pairs, pins, rows))
    overlaps = 0
    if len(welds):
        welded = [np.isin(pair_keys(p), pair_keys(welds)) for p in (pairs, bodies[~sites.further])]
        overlaps = max(int(welded[0].sum() - welded[1].sum()), 0)
    zero_length, none = np.flatnonzero(is_fibre & (sizes == 0)), np.empty(0, int)
    barely_bent, slight = cautions.slightly_bent(found) if shape is None else (none, none)
    flagged = cautions.Flagged(zero_length, welds, dropped, barely_bent, slight)
    warnings = (*fibres.warnings, *cautions.about_fibres(fibres, flagged), *notes)
    network = ContactNetwork(count, pairs, names, _numbered(pins), warnings)
    periodic = any(domain.periods) and len(fibres) > 0
    return SpaceFramework(
        fibres,
        network,
        straight,
        overlaps,
        axes_meet,
        periodic,
        domain,
        pieces,
        sites.only(rows),
        typed,
        len(unmet) > 0,
        fibres is not typed,
        special_signs=tuple(signs),
        forced=bool(forced.any()),
        every_site=every_site,
    )
