"""Fibres with their names and components or energies, for GIS programs, ParaView and spreadsheets.

Coordinates are written as text that reads back as the same numbers, so that junctions survive.
"""

import json
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from pathlib import Path
from urllib.parse import quote

import numpy as np
from flint import fmpq

from ..model.fibres import Fibres
from ..model.members import Members
from ..model.numbers import parse_exact
from ..model.stiffness import ENERGY_KINDS
from ..support.arrays import Floats, Ints
from ..support.errors import InputError
from .atomic import text_output
from .destinations import PathLike
from .names import NODE_HEADING, NODES_KEY, name_cell, node_word
from .writing import write_cells

_MAX_PLACES, _MAX_FRACTION = 90, 10**18


@lru_cache(1024)
def _places(denominator: int) -> int | None:
    """The decimal places that a fraction needs; None if they do not end soon."""
    if 10**_MAX_PLACES % denominator:
        return None
    return next(places for places in count() if 10**places % denominator == 0)


class ExactText:
    """Gives the points of a fibre as rows of text. `rounded` counts those that text cannot hold."""

    def __init__(self, fibres: Fibres, fractions: bool) -> None:
        self._fibres, self._fractions = fibres, fractions
        self.rounded = 0

    def _number(self, near: float, exact: fmpq) -> str:
        short, bottom = repr(near), int(exact.q)
        places = _places(bottom)
        if places is not None and abs(near) * 10.0**places < 1e15:  # a float holds 15 digits
            return short
        top = int(exact.p)
        if places is not None:
            digits = str(abs(top) * 10**places // bottom).zfill(places + 1)
            whole = len(digits) - places
            full = f"{'-' if top < 0 else ''}{digits[:whole]}.{digits[whole:] or 0}"
            return short if "e" in short and parse_exact(short) == exact else full
        if parse_exact(short) == exact:
            return short
        if self._fractions and max(abs(top), bottom) < _MAX_FRACTION:
            return f"{top}/{bottom}"
        self.rounded += 1
        return short

    def __call__(self, fibre: int) -> list[list[str]]:
        points, exact = self._fibres[fibre].tolist(), self._fibres.exact_row
        if exact is None:
            return [list(map(repr, point)) for point in points]
        numbered = enumerate(points, int(self._fibres.starts[fibre]))
        return [list(map(self._number, point, exact(place))) for place, point in numbered]


EXPORT_SUFFIXES = (".geojson", ".json", ".vtk", ".csv")
Columns = dict[str, list]  # the names, then what a viewer colours by, then all else
_SUBJECTS = {"component": ("rigid components", "int"), "energy": ("energies", "double")}


def _geojson(fibres: Fibres, text_of: ExactText, columns: Columns) -> Iterator[str]:
    yield '{"type": "FeatureCollection", "features": ['
    for place in range(len(fibres)):
        properties = json.dumps({key: values[place] for key, values in columns.items()})
        points = ", ".join(f"[{', '.join(point)}]" for point in text_of(place))
        geometry = f'{{"type": "LineString", "coordinates": [{points}]}}'
        comma = "," if place < len(fibres) - 1 else ""
        yield f'{{"type": "Feature", "properties": {properties}, "geometry": {geometry}}}{comma}'
    yield "]}"


def _vtk(fibres: Fibres, text_of: ExactText, columns: Columns) -> Iterator[str]:
    subject = list(columns)[1]
    title, kind = _SUBJECTS[subject]
    yield f"# vtk DataFile Version 3.0\nFibres and their {title}\nASCII\nDATASET POLYDATA"
    yield f"POINTS {len(fibres.points)} double"
    row = " ".join(["{}"] * fibres.dimension + ["0"] * (3 - fibres.dimension))  # VTK always has z
    for place in range(len(fibres)):
        yield "\n".join(row.format(*point) for point in text_of(place))
    if len(fibres) == 0:
        return
    yield f"LINES {len(fibres)} {len(fibres) + len(fibres.points)}"
    for start, stop in zip(fibres.starts[:-1].tolist(), fibres.starts[1:].tolist(), strict=True):
        yield " ".join(map(str, (stop - start, *range(start, stop))))
    yield f"CELL_DATA {len(fibres)}\nSCALARS {subject} {kind} 1\nLOOKUP_TABLE default"
    yield from map(str, columns[subject])
    yield f"FIELD FieldData {len(columns) - 1}"
    whole = all(isinstance(name, int) and abs(name) < 2**31 for name in columns["rod"])
    yield f"rod 1 {len(fibres)} {'int' if whole else 'string'}"
    yield from (quote(str(name), errors="replace") for name in columns["rod"])
    for name in ("diameter", *ENERGY_KINDS):
        if name in columns:
            yield f"{name} 1 {len(fibres)} double"
            yield from map(repr, columns[name])
    if "components" in columns:
        yield f"components 1 {len(fibres)} string"
        yield from map(quote, columns["components"])
    if NODES_KEY in columns:
        yield f"{NODES_KEY} 1 {len(fibres)} string"
        yield from map(quote, columns[NODES_KEY])


def _write_points(path: PathLike, fibres: Fibres, text_of: ExactText, columns: Columns) -> None:
    columns = columns | {"rod": [name_cell(name, verbatim=True) for name in columns["rod"]]}
    nodes = columns.pop(NODES_KEY, None)
    headings = [*list(columns)[:2], *"xyz"[: fibres.dimension], *list(columns)[2:]]
    rows: Iterator[tuple[object, ...]] = (
        (name, label, *point, *more)
        for place, (name, label, *more) in enumerate(zip(*columns.values(), strict=True))
        for point in text_of(place)
    )
    if nodes is not None:
        headings.append(NODE_HEADING)
        words = (word for own in nodes for word in own.split(" "))
        rows = ((*row, word) for row, word in zip(rows, words, strict=True))
    write_cells(path, headings, rows)


def _all_components(memberships: Ints, rods: int) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(rods)]
    for rod, component in memberships.tolist():
        lists[rod].append(component)
    return lists


def write_export(
    path: PathLike,
    fibres: Fibres,
    names: Sequence[Hashable],
    labels: Ints,
    memberships: Ints | None = None,
) -> list[str]:
    """In the format that the suffix names. `memberships` adds all the components of each fibre.

    Returns the warnings.
    """
    if not len(fibres) == len(names) == len(labels):
        raise InputError(f"expected a name and a component for each of {len(fibres):,} fibres")
    more: Columns = {}
    if memberships is not None:
        more["components"] = _all_components(memberships, len(fibres))
        if Path(path).suffix.lower() in (".csv", ".vtk"):
            more["components"] = [" ".join(map(str, own)) for own in more["components"]]
    return _write(path, fibres, names, {"component": np.asarray(labels).tolist()}, more)


def write_energy_export(
    path: PathLike, fibres: Fibres, names: Sequence[Hashable], energies: Floats
) -> list[str]:
    """As `write_export`, with each fibre's energy and its parts in place of its component."""
    parts = dict(zip(ENERGY_KINDS, energies.T.tolist(), strict=True))
    return _write(path, fibres, names, {"energy": energies.sum(axis=1).tolist()}, parts)


def _write(
    path: PathLike, fibres: Fibres, names: Sequence[Hashable], subject: Columns, more: Columns
) -> list[str]:
    suffix = Path(path).suffix.lower()
    if suffix not in EXPORT_SUFFIXES:
        raise InputError(f"cannot export to {path}: expected one of {' '.join(EXPORT_SUFFIXES)}")
    columns: Columns = {
        "rod": [int(name) if isinstance(name, int | np.integer) else str(name) for name in names],
        **subject,
    }
    if fibres.diameters is not None:
        columns["diameter"] = fibres.diameters.tolist()
    columns |= more
    if isinstance(fibres, Members):
        paths = map(fibres.nodes_of, range(len(fibres)))
        columns[NODES_KEY] = [" ".join(map(node_word, path)) for path in paths]
    text_of = ExactText(fibres, fractions=suffix == ".csv")
    if suffix == ".csv":
        _write_points(path, fibres, text_of, columns)
    else:
        with text_output(path) as file:
            lines = (_vtk if suffix == ".vtk" else _geojson)(fibres, text_of, columns)
            file.writelines(line + "\n" for line in lines)
    if not text_of.rounded:
        return []
    return [
        f"{text_of.rounded:,} coordinate(s) have no exact decimal, and were rounded in {path}; "
        "where an end lies on a rod, reading that file back needs a --tolerance"
    ]
