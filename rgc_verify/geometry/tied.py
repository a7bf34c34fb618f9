"""From a framework to fibres as beams, with a tie wherever they touch."""

import numpy as np

from ..model.members import Members
from ..model.tied_fibres import TiedFibres
from ..support.arrays import Floats, Ints
from .domain import Domain
from .junctions import near_nodes
from .plane.framework import Framework
from .space.framework import SpaceFramework
from .ties import nodes, plane, space
from .ties.holds import holds_of, pairs_to_tie
from .ties.layout import Layout
from .ties.meetings import START, Gathered, Meetings


def _meetings_of(framework: Framework | SpaceFramework, domain: Domain) -> Gathered:
    typed = framework.geometry if isinstance(framework, Framework) else framework.typed
    if framework.nodes and isinstance(typed, Members):
        return nodes.meetings_of(typed, domain)
    if isinstance(framework, Framework):
        return plane.meetings_of(framework, domain)
    return space.meetings_of(framework, domain)


def _join_near_pins(layout: Layout, meetings: Meetings, offsets: Floats, further: Ints) -> None:
    """A further meeting shares any pin of its fibre that is within the tolerance.

    Two pins so near each other would lock the hinge.
    """
    owners, domain = np.append(layout.segments.owners, [-1, -1]), layout.domain
    fibres = owners[meetings.pairs[: further[-1] + 1]]
    rows = np.flatnonzero(np.isin(fibres, fibres[further]).any(axis=1))
    pins = (layout.ends(meetings.pairs[rows, 0], START) + offsets[:, rows]).T * layout.unit
    reach = layout.length(domain.tolerance) * layout.unit
    earlier, later = rows[np.sort(near_nodes(pins, reach, domain.periods)[0])].T
    joining = (later >= further[0]) & (fibres[earlier] == fibres[later, :1]).any(axis=1)
    leaders = meetings.leaders
    for one, other in sorted(zip(earlier[joining].tolist(), later[joining].tolist(), strict=True)):
        leaders[further[leaders[further] == leaders[other]]] = leaders[one]


def tied_fibres(
    framework: Framework | SpaceFramework, domain: Domain, diameters: Floats, welded: bool
) -> TiedFibres:
    """The framework's contacts, and those that only a beam feels: of a fibre with itself.

    `diameters` give the sections and nothing else. In space the framework must be for the shape
    "curved". A closed fibre is welded shut, whatever the other joints are.
    """
    segments, between, further, closings = _meetings_of(framework, domain)
    layout, meetings = Layout(segments, domain), Meetings.joined([between, further, closings])
    offsets, errors = layout.float_offsets(meetings)
    first_closing = len(between.pairs) + len(further.pairs)
    if len(further.pairs) and domain.tolerance:
        _join_near_pins(layout, meetings, offsets, np.arange(len(between.pairs), first_closing))
    holds = holds_of(layout, meetings, offsets, errors)
    ties = pairs_to_tie(layout, meetings, holds, closings)
    held, leaders = holds.segments[ties], meetings.leaders[ties[:, 0] // 2]
    on_wall, (cells, others) = held < 0, holds.cells.take(ties.T, axis=0)
    held_fibres, rows = (each[np.maximum(held, 0)] for each in (segments.owners, layout.rows))

    def pins_modulo(some: Ints, prime: int) -> Ints:
        return layout.pins_modulo(meetings, leaders[some], cells[some], int(prime))

    return TiedFibres(
        points=layout.points,
        starts=layout.starts,
        diameters=np.array(np.broadcast_to(diameters, len(segments.fibres)), float),
        fibres=np.where(on_wall, held, held_fibres),
        segments=np.where(on_wall, 0, rows),
        shares=np.where(on_wall, 0, holds.shares[ties]),
        arms=holds.arms.T.take(ties, axis=0) * layout.unit,
        shifts=np.where(on_wall[:, 1:], 0, others - cells),
        welded=(leaders >= first_closing) | bool(welded),
        periods=domain.periods,
        between_walls=bool(domain.walls),
        pins_modulo=pins_modulo,
        moves=layout.moves,
    )
