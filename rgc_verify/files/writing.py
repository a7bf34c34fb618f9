"""CSV and graph6 output."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from ..model.fibres import Fibres
from ..model.members import Members
from ..model.results import Analysis
from ..model.rods import Rods
from ..model.stiffness import ENERGY_KINDS, Stiffness
from ..support.arrays import Floats
from ..support.wording import Table
from .atomic import text_output, write_text
from .destinations import PathLike
from .names import name_cell

CENSUS_TABLE = "census.csv"
_MOTION_COLUMNS = {2: "u1 v1 u2 v2", 3: "u1 v1 w1 u2 v2 w2 spin_x spin_y spin_z"}


def write_csv(path: PathLike, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """For numbers and our own text."""
    with text_output(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(headings)
        writer.writerows(rows)


def write_cells(path: PathLike, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """For numbers and what `name_cell` gives. Python 3.11's `csv` leaves a carriage return bare."""
    with text_output(path) as file:
        file.writelines(",".join(map(str, row)) + "\n" for row in chain([headings], rows))


def _listed(table: Floats) -> Iterator[list[float]]:
    return (
        row for chunk in np.array_split(table, len(table) // 50_000 + 1) for row in chunk.tolist()
    )


def write_thrown(path: PathLike, thrown: Rods | Fibres) -> None:
    """One straight rod a row, or else one point a row."""
    if isinstance(thrown, Rods):
        write_csv(path, ("x1", "y1", "x2", "y2"), _listed(thrown.ends))
        return
    axes, counts = "xyz"[: thrown.dimension], np.diff(thrown.starts)
    widths = np.empty((len(thrown), 0)) if thrown.diameters is None else thrown.diameters[:, None]
    more = [] if thrown.diameters is None else ["diameter"]
    if (counts == 2).all():
        table = np.hstack([thrown.points.reshape(-1, 2 * len(axes)), widths])
        write_csv(path, [*(axis + end for end in "12" for axis in axes), *more], _listed(table))
    else:
        owners = np.repeat(np.arange(len(thrown)), counts)
        table = np.hstack([thrown.points, widths[owners]])
        rows = zip(owners.tolist(), _listed(table), strict=True)
        write_csv(path, ["id", *axes, *more], ((owner, *row) for owner, row in rows))


def write_labels(path: PathLike, result: Analysis) -> None:
    rows = ((name_cell(result.names[rod]), label) for rod, label in result.memberships.tolist())
    write_cells(path, ("rod", "component"), rows)


def write_node_labels(path: PathLike, result: Analysis) -> None:
    """A row for each component that a node is in."""
    members = result.geometry
    assert isinstance(members, Members)
    rows = (
        (name_cell(members.node_names[n]), k)
        for n, k in members.nodes_in(result.memberships).tolist()
    )
    write_cells(path, ("node", "component"), rows)


def _node_cells(result: Analysis, contact: int) -> list[str]:
    """The node of a contact between members, and no cell for other rods."""
    return [] if result.nodes is None else [name_cell(result.node_of(contact))]


def write_redundant_contacts(path: PathLike, result: Analysis) -> None:
    pairs = result.redundant_contacts or ()
    if result.nodes is None:
        write_cells(path, ("rod1", "rod2"), ((name_cell(a), name_cell(b)) for a, b in pairs))
        return
    redundant, names = set(pairs), result.names
    rows = (
        (name_cell(names[a]), name_cell(names[b]), *_node_cells(result, contact))
        for contact, (a, b) in enumerate(result.pairs.tolist())
        if (names[a], names[b]) in redundant
    )
    write_cells(path, ("rod1", "rod2", "node"), rows)


def write_motions(path: PathLike, result: Analysis) -> None:
    rows = (
        (mode, name_cell(name), *velocities)
        for mode, motion in enumerate(() if result.motions is None else result.motions)
        for name, velocities in zip(result.names, (motion.round(12) + 0.0).tolist(), strict=True)
    )
    write_cells(path, ("mode", "rod", *_MOTION_COLUMNS[result.dimension].split()), rows)


def write_energies(path: PathLike, result: Stiffness) -> None:
    table = np.column_stack([result.energies.sum(axis=1), result.energies])
    rows = ((name_cell(name), *row) for name, row in zip(result.names, _listed(table), strict=True))
    write_cells(path, ("rod", "energy", *ENERGY_KINDS), rows)


def write_catalogue(path: PathLike, texts: Iterable[str]) -> None:
    write_text(path, "".join(text + "\n" for text in texts))


def write_census_table(folder: Path, table: Table) -> None:
    headings, rows = table
    write_csv(folder / CENSUS_TABLE, [heading.replace(" ", "_") for heading in headings], rows)


def write_stresses(path: PathLike, result: Analysis) -> None:
    """Only the contacts that carry a force."""
    assert result.stresses is not None
    rows = (
        (
            stress,
            *(name_cell(result.names[rod]) for rod in result.pairs[contact].tolist()),
            *result.stresses[stress, contact].tolist(),
            *_node_cells(result, contact),
        )
        for stress, contact in np.argwhere(result.stresses.any(axis=2)).tolist()
    )
    forces, node = ("fx", "fy", "fz")[: result.dimension], [] if result.nodes is None else ["node"]
    write_cells(path, ("stress", "rod1", "rod2", *forces, *node), rows)
