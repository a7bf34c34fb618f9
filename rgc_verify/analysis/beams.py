"""From a network with coordinates to elastic beams, by way of the contacts that `analyze` finds."""

from ..geometry.domain import Domain
from ..geometry.tied import tied_fibres
from ..model.inputs import Network
from ..model.network import ContactNetwork
from ..model.rod_models import RodModel, rod_model
from ..model.tied_fibres import TiedFibres
from ..rod_models.interface import Assembly, assemble
from ..support.arrays import Floats
from ..support.errors import InputError
from ..support.jit import compiling_optional
from .inputs import is_small


def beams_of(
    source: Network,
    domain: Domain,
    model: RodModel,
    diameters: Floats,
    welded: bool,
    seed: int = 0,
    digit: float = 0.0,
) -> tuple[TiedFibres, Assembly]:
    """The assembly has the contacts and their warnings, with any walls as its last two bodies.

    `diameters` has one for each body of `source`, and gives only its section. Contacts are made by
    the diameters that `source` has itself, and only in space, unless it joins at nodes. Given the
    `digit` to which the coordinates were rounded, the assembly warns of the junctions so lost.
    """
    if isinstance(source, ContactNetwork):
        raise InputError("stiffness needs rods with coordinates, not a contact graph")
    # A beam resists twist, so in space it has all six freedoms, like a curved fibre.
    model = rod_model(model.dimension)
    shape = "curved" if "curved" in model.shapes else None
    with compiling_optional(is_small(source)):
        assembly = assemble(model, source, domain, shape, seed, digit=digit)
        return tied_fibres(assembly.framework, domain, diameters, welded), assembly
