"""`rgc-verify generate`."""

from typing import Annotated

from typer import Option

from ..files.destinations import shown
from ..model.paper import DENSITY_UNIT
from .options import Json, Seed
from .output import check_standard_output, print_json, say, summary_beside, working


def generate(
    size: Annotated[float, Option(help="Side of the square, in rod lengths.")],
    density: Annotated[float, Option(help="Rods per unit area; about 6.7 is the threshold.")],
    out: Annotated[str, Option(metavar="FILE", help="The CSV to write; - for standard output.")],
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Write a random dispersion of unit rods."""
    with working(as_json):
        from ..commands import generate as command

        check_standard_output(as_json, out)
        count = len(command.generate(size, density, seed=seed, out=out))
    q = density / DENSITY_UNIT
    if as_json:
        print_json(
            {"rods": count, "size": size, "density": density, "q": q, "seed": seed, "out": out}
        )
    else:
        with summary_beside(out):
            say(f"wrote {count:,} rods to {shown(out)} (density {density:g}, q = {q:.4f})")
