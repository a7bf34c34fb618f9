"""Materials in space: fibres with a diameter, in a box with walls or periodic all round."""

from dataclasses import replace

import numpy as np
from flint import fmpq

from ...geometry.dispersion import material_dispersion
from ...geometry.domain import Domain
from ...geometry.space.pieces import pieces_of
from ...geometry.space.straightness import straightened
from ...model.fibres import Fibres
from ...model.material import Material
from ...support.errors import InputError
from ...support.jit import compiling_optional

EXTENT = "volume"
BOUNDARIES, BEAM_SHAPE = ("walls", "periodic"), "curved"
_UNCOMPILED_POINTS = 20_000


def q_of(density: float) -> None:
    return None


def prepared(fibres: Fibres) -> Fibres:
    """A polyline with no corner keeps only its ends, and so counts as straight."""
    if fibres.diameters is None or not fibres.diameters.any():
        raise InputError("fibres in space need a diameter to touch; give one with --diameter")
    with compiling_optional(len(fibres.points) <= _UNCOMPILED_POINTS):
        fibres = straightened(fibres, fmpq(0))
        pieces = pieces_of(fibres, Domain.parse(dimension=3))
    bent = np.bincount(pieces.body, minlength=len(fibres)) > 1
    kept = np.repeat(bent, np.diff(fibres.starts))
    kept[fibres.starts[:-1]] = kept[fibres.starts[1:] - 1] = True
    starts = np.append(0, np.cumsum(kept))[fibres.starts]
    return Fibres(fibres.points[kept], starts, None, fibres.diameters, warnings=fibres.warnings)


def quick_material(material: Material) -> Material:
    return Material(material.dimension, material.model.shapes[0], material.boundary, aspect=3)


def as_generated(material: Material) -> Material:
    """Beams can roll without being bent by a hair, as rods of the shape "curved" are."""
    return material if material.waviness else replace(material, shape=None)


def dispersion(
    material: Material, size: float, density: float, seed: int, library: Fibres | None
) -> Fibres:
    """The first trial of a percolation study."""
    return material_dispersion(material, material.box(size), density, seed, library)


def remark(size: float, density: float, boundary: str) -> str:
    side = f"{size:g}"
    first_axis = f"--walls 0 {side} --period 0" if boundary == "walls" else f"--period {side}"
    return f"; analyze its box with {first_axis} {side} {side}"
