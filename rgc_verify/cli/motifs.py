"""`rgc-verify motifs`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from .options import Json, Seed
from .output import finish_comparison, working


def motifs(
    max_rods: Annotated[int, Option(help="The largest order.")] = 11,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write DIR/motifs.g6.")] = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Discover the primitive rigid motifs."""
    with working(as_json) as progress:
        from ..commands import motifs as command

        result = command.motifs(max_rods, seed=seed, out=out, progress=progress)
    finish_comparison(result, as_json, "Both pebble games and exact rank confirm each one.")
