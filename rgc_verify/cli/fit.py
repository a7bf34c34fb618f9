"""`rgc-verify fit`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .options import Json, Seed
from .output import print_json, print_table, say, warn, working


def fit(
    run: Annotated[Path, Argument(metavar="DIR", help="A folder written by percolate.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="For the figures.  [default: DIR/figures]")
    ] = None,
    thresholds: Annotated[
        list[Path] | None,
        Option(
            metavar="DIR", help="For a run of moduli: a run of its thresholds. May be repeated."
        ),
    ] = None,
    min_size: Annotated[int, Option(help="Leave out smaller sizes.")] = 0,
    resamples: Annotated[int, Option(help="Bootstrap resamples.")] = 1000,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Estimate the threshold and exponents of a run, and draw the figures."""
    figures = out or run / "figures"
    with working(as_json):
        from ..commands import fit as command

        result = command.fit(
            run,
            thresholds=thresholds or (),
            min_size=min_size,
            resamples=resamples,
            seed=seed,
            out=figures,
        )
    if as_json:
        print_json(result.to_json())
    else:
        print_table(result.table())
        for line in result.caption.splitlines():
            say(line)
        say(f"The figures are in {figures}")
    warn(result.messages)
