"""From whatever a caller passes to a network, in the plane or in space."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from flint import fmpq

from ..geometry.domain import Domain
from ..geometry.junctions import hinged_members
from ..geometry.segments import hinged_fibres, hinged_rods
from ..model.fibres import BENDS, Fibres, as_fibres, in_plane_if_flat
from ..model.inputs import Network, as_network, rod_count
from ..model.members import Members
from ..model.network import ContactNetwork
from ..model.numbers import Number, as_float, as_typed
from ..model.rod_models import RodModel, models_with, rod_model
from ..model.rods import Rods
from ..support.errors import InputError
from ..support.limits import MAX_UNCOMPILED_RODS
from .members import as_joined, members_in, require_joining, unused_positions


def _noted(source: Any, note: str) -> Any:
    return replace(source, warnings=(*source.warnings, note))


def _lifted(source: Rods | Fibres) -> Fibres:
    """Plane coordinates, in space at z = 0."""
    source = as_fibres(source)
    exact = source.exact_row
    return replace(
        _noted(source, "the network is flat; in space it can also move out of its plane"),
        points=np.pad(source.points, ((0, 0), (0, 1))),
        exact_row=exact and (lambda point: [*exact(point), fmpq(0)]),
    )


def _in_plane(source: Rods | Fibres, bends: str, diameter: Number | None) -> Rods | Fibres:
    if diameter is not None or (isinstance(source, Fibres) and source.diameters is not None):
        source = _noted(
            source, "diameters play no part in the plane; a tolerance lets near fibres touch"
        )
    return hinged_rods(source) if isinstance(source, Fibres) and bends == "hinged" else source


def _in_space(source: Fibres, bends: str, diameter: Number | None) -> Fibres:
    if diameter is not None and source.diameters is not None and not source.diameters_from_comment:
        source = _noted(
            source, "the fibres have diameters of their own, so the one given is not used"
        )
    elif diameter is not None:
        source = replace(source, diameters=np.array(as_float(as_typed(diameter))))
    return hinged_fibres(source) if bends == "hinged" else source


def _at_nodes(source: Members, bends: str, diameter: Number | None) -> Members:
    if diameter is not None:
        raise InputError(
            "a diameter cannot apply, since these members join only at their nodes; to pin them "
            "wherever they touch, add --junctions touching"
        )
    return hinged_members(source) if bends == "hinged" else source


_PREPARED: dict[str, Callable[..., Network]] = {"plane": _in_plane, "space": _in_space}


def chosen_network(
    network: Any,
    bends: str = "stiff",
    dimension: int | None = None,
    shape: str | None = None,
    diameter: Number | None = None,
    *,
    nodes: Any = None,
    junctions: str | None = None,
    join: Number | None = None,
    tolerance: Number = 0,
    period: Sequence[Number | None] | None = None,
) -> tuple[Network, int]:
    """The network and its dimension. In space it is a `ContactNetwork` or `Fibres`.

    It is of the type `Members` just if they join only at their nodes.
    """
    if bends not in BENDS:
        raise InputError(f"bends must be {' or '.join(BENDS)}, not {bends!r}")
    models_with(dimension, shape)
    require_joining(junctions, join)
    if diameter is not None and as_typed(diameter) < 0:
        raise InputError("the diameter cannot be negative")
    wants_members = junctions is not None or join is not None
    source: Network | None = members_in(network, nodes, wants_members)
    if source is None:
        source = as_network(network)
        for note in unused_positions(network):
            source = _noted(source, note)
    if isinstance(source, Fibres) and dimension != 3:
        source = in_plane_if_flat(source)
    own = source.dimension if isinstance(source, Fibres) else 2
    if dimension and dimension < own:
        raise InputError(
            "z varies, so the network is in 3D, not in the plane. To project a table onto the "
            "plane, skip z in --columns; --show-input tells how a file was read"
        )
    model = rod_model(dimension or own, shape)
    if isinstance(source, ContactNetwork):
        if diameter is not None:
            raise InputError("a diameter needs rods with coordinates")
        if bends == "hinged":
            raise InputError("hinged bends need fibres with coordinates, not a contact graph")
        if wants_members:
            raise InputError(
                "junctions and joining need coordinates, and this was read as a contact graph. If "
                "it lists bars between nodes, give their coordinates with --nodes"
            )
        return source, model.dimension
    source = _lifted(source) if own < model.dimension else source
    domain = Domain.parse(tolerance, period, dimension=model.dimension)
    source = as_joined(source, domain, junctions, join, box_is_stated=period is not None)
    prepare: Callable[..., Network] = (
        _at_nodes if isinstance(source, Members) else _PREPARED[model.setting]
    )
    return prepare(source, bends, diameter), model.dimension


def network_and_domain(
    network: Any,
    *,
    tolerance: Number = 0,
    period: Sequence[Number | None] | None = None,
    walls: Sequence[Number] | None = None,
    wall_axis: str = "x",
    shape: str | None = None,
    **options: Any,
) -> tuple[Network, Domain, RodModel]:
    """The network, where it lies, and its rod model. `options` are those of `chosen_network`."""
    source, dimension = chosen_network(
        network, tolerance=tolerance, period=period, shape=shape, **options
    )
    domain = Domain.parse(tolerance, period, walls, wall_axis, dimension=dimension)
    return source, domain, rod_model(dimension, shape)


def plane_network(network: Any, bends: str = "stiff") -> Network:
    return chosen_network(network, bends, 2)[0]


def is_small(source: Network) -> bool:
    """Whether a first answer is quicker without the compiler."""
    size = len(source.points) - len(source) if isinstance(source, Fibres) else rod_count(source)
    return size <= MAX_UNCOMPILED_RODS
