"""`rgc-verify stiffness`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option

from ..files.interface import ReadOptions
from .options import (
    BEAMS,
    LOADING,
    Bends,
    Dimension,
    Join,
    Json,
    Junctions,
    Period,
    Poisson,
    Seed,
    ShowInput,
    Tolerance,
    Young,
    option_in,
    output_option,
    periods_in,
    refuse_flags,
    with_reading_options,
)
from .output import check_standard_output, print_json, print_table, summary_beside, warn, working

_OF_THE_ANSWER = ("young", "poisson", "joints", "walls", "wall_axis", "load")


@with_reading_options
def stiffness(
    context: Context,
    file: Annotated[str, Argument(help="Rods, fibres or members; - for standard input.")],
    *,
    diameter: Annotated[
        str | None,
        option_in(
            BEAMS,
            "Of the fibres, unless the file has it. In space they also touch by it.",
            metavar="D",
        ),
    ] = None,
    young: Young = "1",
    poisson: Poisson = None,
    joints: Annotated[
        str,
        option_in(BEAMS, "A joint passes force, or moments too.", metavar="hinged|welded"),
    ] = "hinged",
    tolerance: Tolerance = "0",
    bends: Bends = "stiff",
    dimension: Dimension = None,
    shape: Annotated[str | None, Option(hidden=True)] = None,
    junctions: Junctions = None,
    join: Join = None,
    period: Period = None,
    walls: Annotated[
        tuple[str, str] | None,
        option_in(LOADING, "Hold a plate at A, and shift one at B.", metavar="A B"),
    ] = None,
    wall_axis: Annotated[str, option_in(LOADING, "The axis of A and B: x, y or z.")] = "x",
    load: Annotated[
        str | None,
        option_in(
            LOADING,
            "The strain or shift whose energies are shown: a name such as xy or x, or numbers "
            "such as 0.01,0,0.  [default: xy, or a pull on B; if that is free, one that is not]",
        ),
    ] = None,
    energies: Annotated[
        str | None, output_option("Each fibre's stretch, bend and twist: CSV, or - to print it.")
    ] = None,
    export: Annotated[
        Path | None, output_option("The fibres with their energies: GeoJSON, VTK or CSV.")
    ] = None,
    plot: Annotated[
        Path | None, output_option("Draw the force chains: PNG, SVG, PDF or HTML.")
    ] = None,
    show_input: ShowInput = False,
    reading: ReadOptions,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find how stiff a network of elastic fibres is.

    It needs a diameter, and either --walls or a --period in every direction. There is no --shape:
    each fibre is a beam with the shape that its points give it.

    \b
    How stiff is a traced mat between clamps at x = 10 and x = 90?
      rgc-verify stiffness mat.csv --diameter 1 --young 70 --walls 10 90 --plot forces.png

    \b
    What are the moduli of a periodic box of fibres that are bonded where they touch?
      rgc-verify stiffness felt.csv --period 4 4 4 --joints welded
    """
    of_the_network: dict[str, Any] = {
        "tolerance": tolerance,
        "period": periods_in(period),
        "bends": bends,
        "dimension": dimension,
        "junctions": junctions,
        "join": join,
    }
    with working(as_json) as progress:
        from ..commands import stiffness as command

        refuse_flags(
            context, ["shape"], "to stiffness, where each fibre is a beam of its own shape"
        )
        check_standard_output(as_json, energies)
        if walls is None:
            refuse_flags(context, ["wall_axis"], "without --walls")
        outputs = command.Outputs(energies, export, plot)
        if show_input:
            from ..commands import show_input as showing

            names = (*outputs._fields, *_OF_THE_ANSWER, "diameter")
            refuse_flags(context, names, "with --show-input, which stops before the analysis")
            read = showing.show_input(file, reading, for_beams=True, **of_the_network)
            result: Any = replace(read, shapes=None)
        else:
            result = command.stiffness_of_file(
                file,
                reading,
                outputs,
                diameter=diameter,
                young=young,
                poisson=poisson,
                joints=joints,
                walls=walls,
                wall_axis=wall_axis,
                load=load,
                seed=seed,
                progress=progress,
                **of_the_network,
            )
    if as_json:
        print_json(result.to_json())
    else:
        with summary_beside(energies):
            for table in [result.table()] if show_input else result.tables():
                print_table(table)
    warn(result.warnings)
