"""`analyze` and `generate`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..files.atomic import check_writable
from ..model.paper import DENSITY_UNIT
from ..support.errors import InputError
from ..support.limits import PICTURE_SUFFIXES
from ..support.wording import listing
from . import inputs
from .output import Json, Seed, print_json, print_table, say, warn, working

if TYPE_CHECKING:
    from ..model.results import Analysis

_LISTED_COMPONENTS = 10


def _check_outputs(source: str, outputs: list[tuple[Path | None, tuple[str, ...]]]) -> None:
    taken = {Path(source).resolve()}
    for path, suffixes in outputs:
        if path is not None:
            check_writable(path, suffixes)
            if path.resolve() in taken:
                raise InputError(f"{path} would overwrite the input or another output")
            taken.add(path.resolve())


def _draw(result: "Analysis", plot: Path | None, steps: Path | None, motion: Path | None) -> None:
    from ..views import animations, canvas, components

    if plot:
        figure = canvas.new_figure(7, 7)
        components.plot_components(result, figure.add_subplot())
        canvas.save(figure, plot, dpi=200)
    for path, animate, speed in (
        (steps, animations.animate_compression, 2),
        (motion, animations.animate_motion, 12),
    ):
        if path:
            animations.save_gif(animate(result, canvas.new_figure(6, 6).add_subplot()), path, speed)


def _print_components(result: "Analysis") -> None:
    import numpy as np

    sizes = np.bincount(result.labels)
    largest = np.argsort(-sizes, kind="stable")[:_LISTED_COMPONENTS].tolist()
    rows = [
        (
            label,
            int(sizes[label]),
            listing(np.flatnonzero(result.labels == label), lambda rod: str(result.names[rod])),
        )
        for label in largest
    ]
    print_table((("component", "size", "rods"), rows))
    if len(sizes) > len(largest):
        say(f"and {len(sizes) - len(largest):,} more; --labels writes them all")
    for motif, bodies in result.trace or ():
        say(
            f"{motif.name} joins the bodies of "
            + ", ".join(str(result.names[rod]) for rod in bodies)
        )


def analyze(
    file: Annotated[str, Argument(help="Rods, a contact list or a graph; - for standard input.")],
    method: Annotated[
        str, Option(help="auto, rgc3, rgc5, rgc7, rgc9, pebble, pebble23 or rank.")
    ] = "auto",
    labels: Annotated[Path | None, Option(help="Write rod,component to this CSV.")] = None,
    plot: Annotated[Path | None, Option(help="Draw the components: PNG, SVG or PDF.")] = None,
    tolerance: Annotated[str, Option(help="Gaps up to this distance count as contacts.")] = "0",
    period: Annotated[
        tuple[str, str] | None,
        Option(metavar="X Y", help="A periodic box; 0 leaves a direction open."),
    ] = None,
    walls: Annotated[
        tuple[str, str] | None,
        Option(metavar="A B", help="Does one component join walls at A and B?"),
    ] = None,
    wall_axis: Annotated[str, Option(help="The axis of A and B: x or y.")] = "x",
    motifs: Annotated[
        str | None, Option(help="Run RGC with the motifs in this graph6 file.")
    ] = None,
    trace: Annotated[bool, Option("--trace", help="List the compression steps.")] = False,
    redundant: Annotated[
        Path | None, Option(help="Write the contacts that can carry stress.")
    ] = None,
    motions: Annotated[Path | None, Option(help="Write the floppy motions to this CSV.")] = None,
    animate_steps: Annotated[Path | None, Option(help="A GIF of the compression steps.")] = None,
    animate_motion: Annotated[Path | None, Option(help="A GIF of a floppy motion.")] = None,
    file_format: inputs.Format = None,
    kind: inputs.Kind = None,
    columns: inputs.Columns = None,
    header: inputs.Header = None,
    angles: inputs.Angles = None,
    decimal: inputs.Decimal = None,
    encoding: inputs.Encoding = None,
    table: inputs.TableName = None,
    repeats: inputs.Repeats = "merge",
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Find the rigid components of one network."""
    with working(as_json):
        tables = [(path, ()) for path in (labels, redundant, motions)]
        gifs = [(path, (".gif",)) for path in (animate_steps, animate_motion)]
        _check_outputs(file, [*tables, *gifs, (plot, PICTURE_SUFFIXES)])
        from .. import analysis
        from ..files import reading, writing

        network = reading.read_network(
            file,
            format=file_format,
            kind=kind,
            columns=columns,
            header=header,
            angles=angles,
            decimal=decimal,
            encoding=encoding,
            table=table,
            repeats=repeats,
        )
        result = analysis.analyze(
            network,
            method,
            tolerance=tolerance,
            period=period,
            walls=walls,
            wall_axis=wall_axis,
            motifs=reading.read_motifs(motifs) if motifs else None,
            redundancy=bool(redundant),
            motions=bool(motions or animate_motion),
            trace=bool(trace or animate_steps),
            seed=seed,
        )
        for path, write in (
            (labels, writing.write_labels),
            (redundant, writing.write_redundant_contacts),
            (motions, writing.write_motions),
        ):
            if path:
                write(path, result)
        if plot or animate_steps or animate_motion:
            _draw(result, plot, animate_steps, animate_motion)
        if not trace:
            result = replace(result, trace=None)
    if as_json:
        print_json(result.to_json())
    else:
        print_table(result.table())
        _print_components(result)
    warn(result.warnings)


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
