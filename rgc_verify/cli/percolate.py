"""`rgc-verify percolate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from .options import Json, Seed, Workers
from .output import print_json, print_table, working

MANY_VALUED = ("--size", "--method", "--density")


def percolate(
    size: Annotated[list[int], Option(metavar="L...", help="Sides of the square, in rod lengths.")],
    trials: Annotated[int, Option(help="Samples of each size.")] = 100,
    method: Annotated[
        list[str] | None,
        Option(metavar="M...", help="contact, pebble, or rgc3 to rgc9.  [default: pebble]"),
    ] = None,
    density: Annotated[
        list[float] | None, Option(metavar="D...", help="Stop at these rods per unit area instead.")
    ] = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on a Dask cluster.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Store, resume or extend a run.")
    ] = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Add rods to random samples until one component joins two walls."""
    advice = "; finished trials are kept, and the same command resumes" if out else ""
    with working(as_json, "interrupted" + advice) as progress:
        from ..commands import percolate as command

        result = command.percolate(
            size,
            trials,
            method or ["pebble"],
            densities=density or (),
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            out=out,
            progress=progress,
        )
    if as_json:
        print_json(result.to_json())
    else:
        print_table(result.table())
