"""The `generate` command."""

from ..files.destinations import PathLike, check_writable
from ..files.writing import write_rods
from ..geometry.dispersion import random_dispersion
from ..model.rods import Rods


def generate(size: float, density: float, *, seed: int = 0, out: PathLike | None = None) -> Rods:
    """Throw `density` unit rods per unit area, centred on a square of side `size`; `out` is a CSV.

    For standard output, `out` is "-".

    >>> generate(10, 6.7)
    <670 rods>
    """
    if out is not None:
        check_writable(out)
    rods = random_dispersion(size, density, seed)
    if out is not None:
        write_rods(out, rods)
    return rods
