"""`rgc-verify generate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ..model.paper import DENSITY_UNIT
from .options import Json, Seed
from .output import print_json, say, working


def generate(
    size: Annotated[float, Option(help="Side of the square, in rod lengths.")],
    density: Annotated[float, Option(help="Rods per unit area; about 6.7 is the threshold.")],
    out: Annotated[Path, Option(help="The CSV to write.")],
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Write a random dispersion of unit rods."""
    with working(as_json):
        from ..commands import generate as command

        count = len(command.generate(size, density, seed=seed, out=out))
    q = density / DENSITY_UNIT
    if as_json:
        print_json(
            {"rods": count, "size": size, "density": density, "q": q, "seed": seed, "out": str(out)}
        )
    else:
        say(f"wrote {count:,} rods to {out} (density {density:g}, q = {q:.4f})")
