"""What one trial records. The counts leave out the walls."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..model.material import PLAIN, Material
from ..model.stiffness import ACCURACY, Averages, load_names, voigt_averages
from ..support.arrays import Floats


@dataclass(frozen=True)
class _Stopped:
    size: int
    trial: int
    method: str
    rods: int

    material = PLAIN

    @property
    def density(self) -> float:
        return self.rods / self.material.volume(self.size)


@dataclass(frozen=True)
class Spanning(_Stopped):
    """A sample at the moment it first spans."""

    spanning_rods: int


@dataclass(frozen=True)
class Snapshot(_Stopped):
    """A sample stopped at a fixed number of rods."""

    spans: int
    largest_component: int


@dataclass(frozen=True, kw_only=True)
class MaterialSpanning(Spanning):
    """In space, `largest_before` is the largest component one rod earlier.

    `bound` is 1 where a method that is exact as a rule was not; its `caveat` says why.
    """

    material: Material = PLAIN
    largest_before: int | None = None
    bound: int = 0


@dataclass(frozen=True, kw_only=True)
class MaterialSnapshot(Snapshot):
    """`bound` is as for `MaterialSpanning`."""

    material: Material = PLAIN
    bound: int = 0


class Elastic(NamedTuple):
    """The fibres as beams, whose Young's modulus is 1. In space they have their own diameters."""

    diameter: float | None
    poisson: float


@dataclass(frozen=True)
class Moduli(_Stopped):
    """A periodic sample under strain. `method` is the kind of joint, and `seed` is for `generate`.

    `rank` is that of the matrix, exactly. `error` is the relative error of the energy under the
    load for which that is worst, and `shear_error` the absolute error of the shear modulus.
    """

    seed: int
    rank: int
    entries: tuple[float, ...]  # the upper triangle of the matrix, row by row
    error: float
    shear_error: float
    material: Material = field()  # without the default that it would inherit
    elastic: Elastic

    @property
    def matrix(self) -> Floats:
        upper = np.zeros((len(load_names(self.material.dimension, False)),) * 2)
        upper[~np.tri(len(upper), k=-1, dtype=bool)] = self.entries
        return upper + upper.T - np.diag(upper.diagonal())

    @cached_property
    def averages(self) -> Averages:
        return voigt_averages(self.matrix)

    @property
    def accurate(self) -> bool:
        return self.error <= ACCURACY


Row = Spanning | Snapshot | Moduli
RowKey = tuple[tuple[float, ...], int, int, str, int | None]


def key_of(row: Row) -> RowKey:
    rods = None if isinstance(row, Spanning) else row.rods
    return row.material.variant, row.size, row.trial, row.method, rods


def of_material(row: Row, material: Material, **more: int | None) -> Row:
    """The row as one of this material. The paper's model keeps its plain rows."""
    if material.is_plain:
        return row
    kind = MaterialSpanning if isinstance(row, Spanning) else MaterialSnapshot
    return kind(**vars(row), material=material, **more)  # type: ignore[arg-type]
