"""The `stiffness` command: a file in, and tables and pictures out."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.stiffness import require_material, stiffness
from ..files.atomic import write_text
from ..files.destinations import PathLike, protecting
from ..files.export import write_energy_export
from ..files.interface import ALL_FRAMES, ReadOptions
from ..files.reading import read_network
from ..files.writing import write_energies
from ..model.network import ContactNetwork
from ..model.stiffness import Stiffness
from ..support.errors import InputError
from .analyze import check_outputs, is_page


class Outputs(NamedTuple):
    energies: PathLike | None = None
    export: Path | None = None
    plot: Path | None = None


def _draw(result: Stiffness, path: Path) -> None:
    if is_page(path):
        from ..views.pages.viewer import forces_page

        write_text(path, forces_page(result))
    else:
        from ..views.plots import canvas, forces

        canvas.save(forces.forces_figure(result), path, dpi=200)


def stiffness_of_file(
    file: str, reading: ReadOptions, outputs: Outputs, **options: Any
) -> Stiffness:
    """`options` are those of `stiffness`."""
    require_material(options["young"], options["poisson"], options["joints"])
    if reading.frame == ALL_FRAMES:
        raise InputError("stiffness takes one frame at a time; give its number with --frame")
    with protecting(file, reading.nodes):
        check_outputs(outputs._asdict())
    network = read_network(file, **asdict(reading))
    if is_page(outputs.plot) and not isinstance(network, ContactNetwork):
        from ..views.pages.viewer import viewable

        viewable(network)
    result = stiffness(network, **options)
    if outputs.energies:
        write_energies(outputs.energies, result)
    if outputs.export:
        notes = write_energy_export(outputs.export, result.geometry, result.names, result.energies)
        result = replace(result, warnings=(*result.warnings, *notes))
    if outputs.plot:
        _draw(result, outputs.plot)
    return result
