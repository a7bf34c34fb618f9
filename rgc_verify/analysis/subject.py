"""From whatever a caller passes to a network in the plane."""

from dataclasses import replace
from typing import Any

from ..geometry.segments import hinged_rods
from ..model.fibres import BENDS, Fibres, in_plane_if_flat
from ..model.inputs import Network, as_network
from ..support.errors import InputError


def plane_network(network: Any, bends: str = "stiff") -> Network:
    if bends not in BENDS:
        raise InputError(f"bends must be {' or '.join(BENDS)}, not {bends!r}")
    source = as_network(network)
    if not isinstance(source, Fibres):
        return source
    source = in_plane_if_flat(source)
    if source.dimension == 3:
        raise InputError(
            "z varies, so the network is in 3D, and only the plane can be analysed. To project a "
            "table onto the plane, skip z in --columns; --show-input tells how a file was read"
        )
    if source.diameters is not None:
        note = "diameters play no part in the plane; a tolerance lets near fibres touch"
        source = replace(source, warnings=(*source.warnings, note))
    return hinged_rods(source) if bends == "hinged" else source
