"""From whatever a caller passes to a network, in the plane or in space."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from flint import fmpq

from ..geometry.domain import Domain
from ..geometry.junctions import hinged_members
from ..geometry.segments import hinged_fibres, hinged_rods, segment_points
from ..model.fibres import BENDS, Fibres, as_fibres, in_plane_if_flat
from ..model.inputs import Network, as_network, rod_count
from ..model.members import Members
from ..model.network import ContactNetwork
from ..model.numbers import Number, as_float, as_typed
from ..model.rod_models import RodModel, models_with, rod_model
from ..model.rods import Rods
from ..support.errors import InputError, require_range
from ..support.limits import MAX_MAGNITUDE, MAX_UNCOMPILED_RODS, MIN_MAGNITUDE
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


def _thick(rods: Rods) -> Fibres:
    """With their diameters, which as a rule are of no use to rods in the plane."""
    assert rods.diameters is not None
    stated = rods.diameters_from_comment
    fibres = replace(as_fibres(rods), diameters=rods.diameters, diameters_from_comment=stated)
    if not stated:
        return fibres
    note = f"a line above the table gives the diameter {rods.diameters[0]:g}"
    return _noted(fibres, f"{note}, unless --diameter is given")


def _in_plane(source: Rods | Fibres, bends: str, diameter: Number | None) -> Rods | Fibres:
    unread = isinstance(source, Rods) and source.diameters_from_comment
    if diameter is not None or (source.diameters is not None and not unread):
        source = _noted(
            source, "diameters play no part in the plane; a tolerance lets near fibres touch"
        )
    return hinged_rods(source) if isinstance(source, Fibres) and bends == "hinged" else source


def _with_diameter(source: Fibres, diameter: Number | None) -> Fibres:
    if diameter is not None and source.diameters is not None and not source.diameters_from_comment:
        source = _noted(
            source, "the fibres have diameters of their own, so the one given is not used"
        )
    elif diameter is not None:
        source = replace(source, diameters=np.array(as_float(as_typed(diameter))))
    return source


def _in_space(source: Fibres, bends: str, diameter: Number | None) -> Fibres:
    source = _with_diameter(source, diameter)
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
    for_beams: bool = False,
) -> tuple[Network, int]:
    """The network and its dimension. In space it is a `ContactNetwork` or `Fibres`.

    It is of the type `Members` just if they join only at their nodes. With `for_beams`, the bends
    and the diameter are left for `as_beams`.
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
    if isinstance(source, Rods) and source.diameters is not None and (for_beams or dimension == 3):
        source = _thick(source)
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
        if for_beams:
            raise InputError(
                "stiffness needs coordinates, and this was read as a contact graph. Give the ends "
                "of the rods; or if it lists bars between nodes, add their coordinates with --nodes"
            )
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
    if for_beams:
        return source, model.dimension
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


def _with_sections(fibres: Fibres, diameter: Number | None) -> Fibres:
    if len(fibres) == 0:
        raise InputError("there are no rods")
    if diameter is not None:
        size = as_float(as_typed(diameter))
        if size <= 0:
            raise InputError("a beam needs a thickness to be stiff; give a --diameter above 0")
        require_range("the diameter", size, MIN_MAGNITUDE, MAX_MAGNITUDE)
    fibres = _with_diameter(fibres, diameter)
    if fibres.diameters is None:
        raise InputError(
            "stiffness needs the thickness of the fibres: add --diameter D, in the units of the "
            "coordinates; or if the file has a column of them, name it diameter in --columns"
        )
    if len(thin := np.flatnonzero(fibres.diameters == 0)):
        raise InputError(
            f"{fibres.where(thin)}: a beam of diameter 0 has no stiffness. Correct the diameters; "
            "or remove them (a column can be skipped in --columns), and add --diameter D"
        )
    for size in (fibres.diameters.min(), fibres.diameters.max()):
        require_range("each diameter", size, MIN_MAGNITUDE, MAX_MAGNITUDE)
    return fibres


def as_beams(
    source: Network, model: RodModel, bends: str, diameter: Number | None, has_poisson: bool
) -> tuple[Rods | Fibres, Fibres]:
    """The bodies that `analyze` would find the contacts of; and the same, with their diameters."""
    assert not isinstance(source, ContactNetwork)
    in_plane = model.setting == "plane"
    if has_poisson and in_plane:
        source = _noted(source, "Poisson's ratio plays no part in the plane, where nothing twists")
    fibres = _with_sections(as_fibres(source), diameter)
    if isinstance(source, Rods):
        return source, fibres
    if bends != "hinged":
        return fibres, fibres
    if isinstance(fibres, Members) or not in_plane:
        hinged = hinged_members(fibres) if isinstance(fibres, Members) else hinged_fibres(fibres)
        return hinged, hinged
    assert fibres.diameters is not None
    rods, owners = hinged_rods(fibres), segment_points(fibres)[1]
    return rods, replace(as_fibres(rods), diameters=fibres.diameters[owners])


def plane_network(network: Any, bends: str = "stiff") -> Network:
    return chosen_network(network, bends, 2)[0]


def is_small(source: Network) -> bool:
    """Whether a first answer is quicker without the compiler."""
    size = len(source.points) - len(source) if isinstance(source, Fibres) else rod_count(source)
    return size <= MAX_UNCOMPILED_RODS
