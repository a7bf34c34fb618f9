"""The `generate` command."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..files.destinations import PathLike, check_csv_name, check_writable, protecting
from ..files.writing import write_thrown
from ..model.fibres import Fibres
from ..model.numbers import Number
from ..model.rods import Rods
from ..percolation.twins import require_boundary, setting_of
from ..support.arrays import plain_integers
from .materials import Like, chosen_materials


@plain_integers
def generate(
    size: float,
    density: float,
    *,
    dimension: int | None = None,
    aspect: float | None = None,
    shape: str | None = None,
    boundary: str = "walls",
    spread: float = 0,
    alignment: float = 0,
    waviness: float = 0,
    walls: str = "across",
    like: Any = None,
    diameter: Number | None = None,
    join: Number | None = None,
    period: Sequence[Number | None] | None = None,
    seed: int = 0,
    out: PathLike | None = None,
) -> Rods | Fibres:
    """Throw rods or fibres of mean length 1 at random.

    Parameters
    ----------
    size
        The side of the square that holds their centres. In space the box is that of `percolate`,
        and the fibres are those of its first trial.
    density
        Their number per unit area, or per unit volume.
    dimension, aspect, shape, boundary, spread, alignment, waviness, walls
        The material, as for `percolate`, with one value of each.
    like, diameter, join, period
        Your own fibres to throw instead, as for `percolate`.
    seed
        Of all that is random. The same seed gives the same result.
    out
        A CSV file to write, or "-" for standard output.

    Returns
    -------
    Rods or Fibres
        `Rods` if they are straight and in the plane.

    Examples
    --------
    >>> generate(10, 6.7)
    <670 rods>
    >>> generate(4, 10, dimension=3, aspect=10, boundary="periodic")
    <640 fibres of 1,280 points, in 3D>
    """
    if out is not None:
        with protecting(like if isinstance(like, str | os.PathLike) else None):
            check_writable(out)
        check_csv_name(out)
    scanned = aspect and float(aspect), float(spread), float(alignment), float(waviness)
    volume = None if like is None else 1.0  # the density of the user's sample plays no part here
    (material,), library, specimen = chosen_materials(
        dimension, shape, boundary, walls, scanned, Like(like, diameter, join, period, volume)
    )
    require_boundary(material)
    found = setting_of(material.model).dispersion(material, size, density, seed, library)
    if specimen:
        found = replace(found, warnings=specimen.warnings)
    if out is not None:
        write_thrown(out, found)
    return found
