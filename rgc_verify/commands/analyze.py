"""The `analyze` command: a file in, and tables and pictures out."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.network import analyze
from ..files import writing
from ..files.atomic import write_text
from ..files.destinations import (
    PathLike,
    check_csv_name,
    check_distinct,
    check_writable,
    protecting,
)
from ..files.export import EXPORT_SUFFIXES, write_export
from ..files.interface import ReadOptions
from ..files.reading import read_motifs, read_network
from ..model.fibres import as_fibres
from ..model.inputs import Network, rod_count
from ..model.network import ContactNetwork
from ..model.results import Analysis
from ..model.rod_models import rod_model
from ..support.errors import InputError
from ..support.limits import PICTURE_SUFFIXES


class Outputs(NamedTuple):
    labels: PathLike | None = None
    redundant: PathLike | None = None
    motions: PathLike | None = None
    plot: Path | None = None
    animate_steps: Path | None = None
    animate_motion: Path | None = None
    export: Path | None = None
    stresses: PathLike | None = None
    node_labels: PathLike | None = None


_SUFFIXES = {
    "plot": (*PICTURE_SUFFIXES, ".html"),
    "animate_steps": (".gif",),
    "animate_motion": (".gif",),
    "export": EXPORT_SUFFIXES,
}


def check_outputs(outputs: Mapping[str, PathLike | None]) -> None:
    """By the names of their options. All but pictures and exports are CSV."""
    for name, path in outputs.items():
        if path is not None:
            check_writable(path, _SUFFIXES.get(name, ()))
            if name not in _SUFFIXES:
                check_csv_name(path)
    check_distinct(filter(None, outputs.values()))


def _export(path: PathLike, result: Analysis) -> Analysis:
    """Gives the result back, with any warning about the export."""
    assert result.geometry is not None
    shapes = as_fibres(result.geometry)
    memberships = result.memberships if rod_model(result.dimension).components_overlap else None
    notes = write_export(path, shapes, result.names, result.labels, memberships)
    return replace(result, warnings=(*result.warnings, *notes))


def is_page(plot: Path | None) -> bool:
    return plot is not None and plot.suffix.lower() == ".html"


def _check_coordinates(network: Network, outputs: Outputs, junctions: str | None) -> None:
    if outputs.node_labels and (junctions or getattr(network, "junctions", None)) != "nodes":
        raise InputError("--node-labels needs members that join at nodes; see --junctions")
    if outputs.export and isinstance(network, ContactNetwork):
        raise InputError("--export needs rods or fibres with coordinates; --labels does not")
    if outputs.export and rod_count(network) == 0:
        raise InputError("there are no rods to export")
    if is_page(outputs.plot):
        from ..views.pages.viewer import viewable

        viewable(network)


def _draw(result: Analysis, outputs: Outputs) -> None:
    from ..views.pages import viewer
    from ..views.plots import animations, canvas, components

    if outputs.plot and is_page(outputs.plot):
        write_text(outputs.plot, viewer.viewer_page(result))
    elif outputs.plot:
        figure = canvas.new_figure(7, 7)
        components.plot_components(result, figure.add_subplot())
        canvas.save(figure, outputs.plot, dpi=200)
    for path, animate, speed in (
        (outputs.animate_steps, animations.animate_compression, 2),
        (outputs.animate_motion, animations.animate_motion, 12),
    ):
        if path:
            animations.save_gif(animate(result, canvas.new_figure(6, 6).add_subplot()), path, speed)


def analyze_file(
    file: str,
    reading: ReadOptions,
    outputs: Outputs,
    *,
    motif_file: str | None = None,
    trace: bool = False,
    **options: Any,
) -> Analysis:
    """`options` are those of `analyze`."""
    with protecting(file, motif_file, reading.nodes):
        check_outputs(outputs._asdict())
    network = read_network(file, **asdict(reading))
    _check_coordinates(network, outputs, options.get("junctions"))
    result = analyze(
        network,
        motifs=read_motifs(motif_file) if motif_file else None,
        redundancy=bool(outputs.redundant),
        motions=bool(outputs.motions or outputs.animate_motion),
        stresses=bool(outputs.stresses),
        trace=bool(trace or outputs.animate_steps),
        **options,
    )
    for path, write in (
        (outputs.labels, writing.write_labels),
        (outputs.node_labels, writing.write_node_labels),
        (outputs.redundant, writing.write_redundant_contacts),
        (outputs.motions, writing.write_motions),
        (outputs.stresses, writing.write_stresses),
    ):
        if path:
            write(path, result)
    if outputs.export:
        result = _export(outputs.export, result)
    if outputs.plot or outputs.animate_steps or outputs.animate_motion:
        _draw(result, outputs)
    return result if trace else replace(result, trace=None)
