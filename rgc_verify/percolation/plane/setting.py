"""Materials in the plane: lines of no width, on a square."""

from dataclasses import replace

import numpy as np

from ...geometry.dispersion import material_dispersion, random_dispersion
from ...model.fibres import Fibres
from ...model.material import PLAIN, Material
from ...model.paper import DENSITY_UNIT
from ...model.rods import Rods

EXTENT = "area"
BOUNDARIES, BEAM_SHAPE = ("walls",), None


def q_of(density: float) -> float:
    return density / DENSITY_UNIT


def prepared(fibres: Fibres) -> Fibres:
    return replace(fibres, diameters=None)


def quick_material(material: Material) -> Material:
    return PLAIN if material.is_plain else Material(spread=0.1)


def as_generated(material: Material) -> Material:
    """`generate` fills the square alone, so its samples suit a periodic box as they are."""
    return replace(material, boundary="walls")


def dispersion(
    material: Material, size: float, density: float, seed: int, library: Fibres | None
) -> Rods | Fibres:
    if material.is_plain:
        return random_dispersion(size, density, seed)
    fibres = material_dispersion(material, ((0, size), (0, size)), density, seed, library)
    return Rods(fibres.points.reshape(-1, 4)) if (np.diff(fibres.starts) == 2).all() else fibres


def remark(size: float, density: float, boundary: str) -> str:
    return f", q = {q_of(density):.4f}"
