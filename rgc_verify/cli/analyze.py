"""`rgc-verify analyze`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context

from ..files.interface import ALL_FRAMES, ReadOptions
from ..support.errors import InputError
from ..support.wording import listing
from .options import (
    QUESTIONS,
    Bends,
    Diameter,
    Dimension,
    Join,
    Json,
    Junctions,
    Period,
    Seed,
    Shape,
    ShowInput,
    Tolerance,
    WallAxis,
    Walls,
    option_in,
    output_option,
    periods_in,
    refuse_flags,
    with_reading_options,
)
from .output import (
    check_standard_output,
    print_json,
    print_table,
    say,
    summary_beside,
    warn,
    working,
)

if TYPE_CHECKING:
    from ..model.results import Analysis

_LISTED_COMPONENTS = 10
_OF_THE_ANSWER = ("method", "motifs", "trace", "softness", "walls", "wall_axis")


def _print_components(result: "Analysis") -> None:
    import numpy as np

    from ..model.members import Members

    memberships = result.memberships
    sizes = np.bincount(memberships[:, 1])
    largest = np.argsort(-sizes, kind="stable")[:_LISTED_COMPONENTS].tolist()
    members = result.geometry if isinstance(result.geometry, Members) else None
    rows = []
    for label in largest:
        own = memberships[memberships[:, 1] == label]
        rows.append([label, len(own), listing(own[:, 0], lambda rod: str(result.names[rod]))])
        if members:
            nodes = members.nodes_in(own)[:, 0]
            rows[-1].append(listing(nodes, lambda node: str(members.node_names[node])))
    print_table((("component", "size", *(("members", "nodes") if members else ("rods",))), rows))
    if len(sizes) > len(largest):
        say(f"and {len(sizes) - len(largest):,} more; --labels writes them all")
    if result.softness:
        soft = [
            (f"{gap:.2g}", None if error is None else f"{error:.2g}", listing(rods))
            for gap, error, rods, _ in result.softness
        ]
        print_table((("softest motions: gap", "freed by an error of", "resisted by"), soft))
    for motif, bodies in result.trace or ():
        say(
            f"{motif.name} joins the bodies of "
            + ", ".join(str(result.names[rod]) for rod in bodies)
        )


@with_reading_options
def analyze(
    context: Context,
    file: Annotated[str, Argument(help="Rods, fibres, members or contacts; - for standard input.")],
    *,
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
    method: Annotated[
        str,
        option_in(QUESTIONS, "auto, rgc3, rgc5, rgc7, rgc9, pebble, pebble23, rank or springs."),
    ] = "auto",
    softness: Annotated[
        bool, option_in(QUESTIONS, "List the largest component's softest motions.", "--softness")
    ] = False,
    motifs: Annotated[
        str | None, option_in(QUESTIONS, "Run RGC with these motifs, in graph6.", metavar="FILE")
    ] = None,
    trace: Annotated[bool, option_in(QUESTIONS, "List the steps of RGC.", "--trace")] = False,
    labels: Annotated[
        str | None, output_option("Each rod's component: CSV, or - to print it.")
    ] = None,
    node_labels: Annotated[str | None, output_option("The components of each node: CSV.")] = None,
    plot: Annotated[
        Path | None, output_option("Draw the components: PNG, SVG, PDF or HTML.")
    ] = None,
    redundant: Annotated[
        str | None, output_option("The contacts that can carry stress: CSV.")
    ] = None,
    motions: Annotated[str | None, output_option("The floppy motions: CSV.")] = None,
    stresses: Annotated[
        str | None, output_option("The self-stresses: CSV. Also tests if the rods really move.")
    ] = None,
    export: Annotated[
        Path | None, output_option("The fibres with their components: GeoJSON, VTK or CSV.")
    ] = None,
    animate_steps: Annotated[Path | None, output_option("A GIF of the steps of RGC.")] = None,
    animate_motion: Annotated[Path | None, output_option("A GIF of a floppy motion.")] = None,
    show_input: ShowInput = False,
    reading: ReadOptions,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find the rigid components of one network.

    \b
    Does a traced mat hold walls at x = 10 and x = 90 together?
      rgc-verify analyze mat.csv --tolerance 0.5 --walls 10 90 --plot mat.png

    \b
    Which component is each fibre of a 3D scan in?
      rgc-verify analyze scan.vtk --diameter 7 --labels labels.csv
    """
    tables = (labels, node_labels, redundant, motions, stresses)
    of_the_network: dict[str, Any] = {
        "tolerance": tolerance,
        "period": periods_in(period),
        "bends": bends,
        "dimension": dimension,
        "shape": shape,
        "diameter": diameter,
        "junctions": junctions,
        "join": join,
    }
    options: dict[str, Any] = {
        **of_the_network,
        "method": method,
        "walls": walls,
        "wall_axis": wall_axis,
        "motif_file": motifs,
        "trace": trace,
        "softness": softness,
        "seed": seed,
    }
    with working(as_json) as progress:
        from ..commands import analyze as command
        from ..commands import analyze_frames as series
        from ..commands import show_input as showing
        from ..model.results import Analysis

        check_standard_output(as_json, *tables)
        outputs = command.Outputs(
            labels,
            redundant,
            motions,
            plot,
            animate_steps,
            animate_motion,
            export,
            stresses,
            node_labels,
        )
        result: Analysis | series.Series | showing.InputSummary
        if walls is None:
            refuse_flags(context, ["wall_axis"], "without --walls")
        if show_input:
            names = (*outputs._fields, *_OF_THE_ANSWER)
            refuse_flags(context, names, "with --show-input, which stops before the analysis")
            result = showing.show_input(file, reading, **of_the_network)
        elif reading.frame != ALL_FRAMES:
            result = command.analyze_file(file, reading, outputs, **options)
        elif any(outputs):
            raise InputError("--frame all gives a summary; to write files, choose one frame")
        else:
            unshown = ["softness"] if as_json else ["softness", "trace"]
            refuse_flags(context, unshown, "with --frame all, which only sums up; choose one frame")
            result = series.analyze_frames(file, reading, progress, **options)
    if as_json:
        print_json(result.to_json())
    else:
        with summary_beside(*tables):
            print_table(result.table())
            if isinstance(result, Analysis):
                _print_components(result)
    warn(result.warnings)
