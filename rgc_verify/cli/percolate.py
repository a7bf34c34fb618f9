"""`rgc-verify percolate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Context, Option

from ..files.interface import ReadOptions
from ..support.errors import InputError
from . import options
from .options import Json, Seed, Workers
from .output import print_json, print_table, say, warn, working

if TYPE_CHECKING:
    from ..percolation.own_fibres import Specimen

MANY_VALUED = (
    "--size",
    "--method",
    "--density",
    "--joints",
    "--aspect",
    "--spread",
    "--alignment",
    "--waviness",
)


def _describe(sample: "Specimen") -> None:
    filled = f", volume fraction {sample.volume_fraction:.4g}" if sample.volume_fraction else ""
    say(
        f"Your sample: {sample.rods:,} fibres of mean length {sample.mean_length:.4g}, which is "
        f"the unit here. Density {sample.density:.4f}{filled}; thrown at random, that gives "
        f"{sample.mean_contacts:.3f} contacts a fibre."
    )


@options.with_reading_options
def percolate(
    context: Context,
    size: Annotated[
        list[int] | None,
        Option(metavar="L...", help="Sides of the box, in rod lengths. Optional with --like."),
    ] = None,
    trials: Annotated[int, Option(help="Samples of each size.")] = 100,
    method: Annotated[
        list[str] | None,
        Option(
            metavar="M...",
            help="contact, pebble, rgc3 to rgc9; in space, rank.  [default: the exact one]",
        ),
    ] = None,
    density: Annotated[
        list[float] | None, Option(metavar="D...", help="Stop at these densities instead.")
    ] = None,
    moduli: Annotated[
        bool, Option("--moduli", help="Measure the stiffness at each density, in periodic boxes.")
    ] = False,
    joints: Annotated[
        list[str] | None,
        Option(metavar="J...", help="For --moduli: hinged or welded.  [default: both]"),
    ] = None,
    poisson: Annotated[
        float | None,
        Option(metavar="NU", help="For --moduli in space: of the fibres.  [default: 0.3]"),
    ] = None,
    dimension: options.ThrownDimension = None,
    aspect: Annotated[list[float] | None, Option(metavar="A...", help=options.ASPECT)] = None,
    shape: options.ThrownShape = None,
    boundary: options.Boundary = "walls",
    spread: Annotated[list[float] | None, Option(metavar="S...", help=options.SPREAD)] = None,
    alignment: Annotated[list[float] | None, Option(metavar="S...", help=options.ALIGNMENT)] = None,
    waviness: Annotated[list[float] | None, Option(metavar="W...", help=options.WAVINESS)] = None,
    walls: options.WallSide = "across",
    like: options.Like = None,
    diameter: Annotated[
        str | None,
        Option(help="Of the fibres of --like, in its units; or for --moduli in the plane."),
    ] = None,
    junctions: options.LikeJunctions = None,
    join: options.Join = None,
    period: options.LikePeriod = None,
    volume: Annotated[
        float | None, Option(help="The area or volume that --like fills.  [default: estimated]")
    ] = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on a Dask cluster.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Store, resume or extend a run.")
    ] = None,
    *,
    reading: ReadOptions,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Add rods to random samples until one component joins two walls, or wraps round the box."""
    advice = "; finished trials are kept, and the same command resumes" if out else ""
    with working(as_json, "interrupted" + advice) as progress:
        if not size and like is None:
            raise InputError("Missing option '--size': give the sides of the box, or --like")
        options.require_alignment(context)
        from ..commands import percolate as command

        result = command.percolate(
            size or (),
            trials,
            method or command.EXACT_METHOD,
            densities=density or (),
            dimension=dimension,
            aspect=aspect,
            shape=shape,
            boundary=boundary
            if options.given_flags(context, "boundary")
            else command.USUAL_BOUNDARY,
            spread=spread or 0,
            alignment=alignment or 0,
            waviness=waviness or 0,
            walls=walls,
            like=options.read_like(context, like, reading, junctions),
            diameter=diameter,
            join=join,
            period=options.periods_in(period),
            volume=volume,
            moduli=moduli,
            joints=joints or None,
            poisson=poisson,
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
        if moduli:
            say("Fibres have Young's modulus 1 and mean length 1. The moduli are Voigt's averages.")
        if result.sample:
            _describe(result.sample)
    warn(result.warnings)
