"""`rgc-verify prove`."""

import re
from dataclasses import asdict
from pathlib import Path
from shlex import quote
from typing import Annotated

from typer import Argument, Context, Exit

from ..files.destinations import protecting
from ..files.interface import ReadOptions
from .options import (
    OUTPUTS,
    QUESTIONS,
    READING,
    Bends,
    Diameter,
    Digits,
    Dimension,
    Join,
    Json,
    Junctions,
    Period,
    Seed,
    Shape,
    Tolerance,
    WallAxis,
    Walls,
    option_in,
    periods_in,
    refuse_flags,
    with_reading_options,
)
from .output import print_json, print_table, say, warn, working


def _plain(markdown: str) -> str:
    return re.sub(r"\$([^$]+)\$", lambda match: match[1].replace("_", ""), markdown)


@with_reading_options
def prove(
    context: Context,
    claims: Annotated[
        list[str] | None, Argument(help="Claims, as in 2d5 order.  [default: all]")
    ] = None,
    *,
    graph: Annotated[
        str | None, option_in(QUESTIONS, "Certify this network, rigid or not.", metavar="FILE")
    ] = None,
    out: Annotated[
        Path | None, option_in(OUTPUTS, "Write certificates and pages here.", metavar="DIR")
    ] = None,
    formal: Annotated[
        bool, option_in(OUTPUTS, "Also write proofs that Coq checks. Needs --out.", "--formal")
    ] = False,
    tolerance: Tolerance = "0",
    bends: Bends = "stiff",
    dimension: Dimension = None,
    diameter: Diameter = None,
    shape: Shape = None,
    junctions: Junctions = None,
    join: Join = None,
    period: Period = None,
    walls: Walls = None,
    wall_axis: WallAxis = "x",
    reading: ReadOptions,
    digits: Digits = 50,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Prove the paper's claims and those in space, or that your network is rigid or floppy.

    \b
    Certify what analyze says of your network, with the same options:
      rgc-verify prove --graph mat.csv --tolerance 0.5 --walls 10 90 --out proof

    \b
    Prove two of the paper's claims:
      rgc-verify prove 2d5 order --out proofs
    """
    with working(as_json) as progress, protecting(graph, reading.nodes):
        from ..commands import prove as command
        from ..files.reading import read_network

        if graph is None:
            refuse_flags(context, (*READING, "bends", "wall_axis"), "without --graph")
        elif not claims:
            refuse_flags(context, ["digits"], "to --graph, which is certified in exact arithmetic")
        if walls is None:
            refuse_flags(context, ["wall_axis"], "without --walls")
        network = None if graph is None else read_network(graph, **asdict(reading))
        result = command.prove(
            claims or (),
            graph=network,
            tolerance=tolerance,
            period=periods_in(period),
            walls=walls,
            wall_axis=wall_axis,
            bends=bends,
            dimension=dimension,
            shape=shape,
            diameter=diameter,
            junctions=junctions,
            join=join,
            seed=seed,
            digits=digits,
            out=out,
            formal=formal,
            progress=progress,
        )
    if as_json:
        print_json(result.to_json())
    else:
        print_table(result.table())
        for claim in result.claims:
            lines = [_plain(f"{c.statement} {c.counterexample}") for c in claim.corrections]
            lines += [f"not so: {step.text}" for step in claim.steps if not step.passed]
            if claim.name == "network":
                lines.insert(0, claim.statement)
            for line in lines:
                say(f"{claim.name}: {line}\n")
        say(
            f"Certificates and pages are in {out}"
            if out
            else "--out DIR writes the certificates and pages."
        )
        if formal:
            folder = quote(str(out))
            say(f"So are the proofs for Coq, not yet checked. Run: rgc-verify check {folder}")
    warn(result.warnings)
    raise Exit(not result.ok)
