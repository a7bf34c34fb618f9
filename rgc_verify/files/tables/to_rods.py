"""From a table with one rod a row to rods; to fibres if they are in space or join end to end."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cache, partial
from math import tau
from typing import Any

import numpy as np
from flint import fmpq

from ...geometry.centres import ends_from_centres, ends_from_directions, tilted, unit_vectors
from ...model.fibres import Fibres, in_plane_if_flat, rods_between
from ...model.inputs import Network
from ...model.rods import ExactRow, Rods, rearranged
from ...support.arrays import Floats, Ints
from ...support.errors import InputError, require_range
from ...support.limits import MAX_RODS
from ..interface import ReadOptions
from .cell_values import NumberColumns
from .layout import Reading
from .to_fibres import diameters_of, grouped, joined_segments, names_in


def _usable(names: Sequence[Hashable], kind: str, notes: list[str]) -> Sequence[Hashable] | None:
    if "" in names or len(set(names)) < len(names):
        note = "the names of the rods are not all there and distinct, so positions are used"
        advice = "; if the rows are points of fibres, use --kind points"
        notes.append(note if kind == "rods" else note + advice)
        return None
    return names


def _in_degrees(reading: Reading, angles: np.ndarray, option: str | None, notes: list[str]) -> bool:
    if unit := option or reading.layout.angles:
        return unit == "degrees"
    # Small angles could be in either unit, so those are refused, unless all are zero.
    if np.abs(angles).max(initial=0) > tau + 0.01:
        notes.append("some angles exceed 2 pi, so they were read as degrees (see --angles)")
    elif angles.any():
        raise InputError(
            "the angles could be degrees or radians; use --angles degrees or --angles radians"
        )
    return True


def _numbers(
    reading: Reading, columns: Sequence[int], options: ReadOptions, notes: list[str]
) -> NumberColumns:
    numbers = NumberColumns(reading.body, list(columns), reading.layout.width, options.decimal)
    notes += [note for note in numbers.notes if not notes]
    return numbers


def _refuse(reading: Reading, rows: Any, cause: str) -> None:
    if rows.any():
        raise InputError(f"{reading.body.where(int(rows.argmax()))}: {cause}")


def _angle_directions(reading: Reading, options: ReadOptions, notes: list[str]) -> Floats:
    layout = reading.layout
    tilt = next((role for role in ("polar", "elevation") if role in layout.extra), None)
    angles = _numbers(reading, [layout.columns[2], *layout.any_of(tilt)], options, notes)
    degrees, exact = _in_degrees(reading, angles.values, options.angles, notes), angles.exact
    level = unit_vectors(angles.values[:, 0], lambda row: exact(row)[0], degrees)
    level[:, 1] *= -1 if layout.clockwise else 1
    if layout.clockwise and not options.columns:
        notes.append(
            "read as ImageJ's measurements, whose Angle turns from X towards -Y; if it turns "
            "towards Y, name the columns with --columns"
        )
    if tilt is None:
        return np.pad(level, ((0, 0), (0, 1))) if "z" in layout.extra else level
    if tilt == "polar" and not options.columns:
        polar, azimuth = layout.shown(layout.extra[tilt]), layout.shown(layout.columns[2])
        notes.append(
            f"{polar} was read as the angle from z, and {azimuth} as the azimuth (see --columns)"
        )
    slope = unit_vectors(angles.values[:, 1], lambda row: exact(row)[1], degrees)
    return tilted(level, slope[:, ::-1] if tilt == "polar" else slope)


def _ends(reading: Reading, options: ReadOptions, notes: list[str]) -> tuple[Floats, ExactRow]:
    """A row for each rod: its start and then its end, with 2 or 3 coordinates."""
    kind, columns, extra = reading.layout.kind, reading.layout.columns, reading.layout.extra
    z = reading.layout.any_of("z", "z1")
    if kind == "rods":
        far_z = [extra["z2"]] if "z2" in extra else z
        numbers = _numbers(reading, [*columns[:2], *z, *columns[2:], *far_z], options, notes)
        return numbers.values, numbers.exact
    direction = [*columns[2:4], *[extra.get("dz", c) for c in z]] if kind == "directions" else []
    numbers = _numbers(reading, [*columns[:2], *z, *direction, columns[-1]], options, notes)
    values, exact = numbers.values, numbers.exact
    _refuse(reading, values[:, -1] < 0, "a length cannot be negative")
    if kind == "centres":
        return ends_from_centres(values, exact, _angle_directions(reading, options, notes))
    if z and "dz" not in extra:  # the z of the centre stood in for it
        values[:, 5], given = 0, exact
        exact = lambda row: [fmpq(0) if k == 5 else n for k, n in enumerate(given(row))]  # noqa: E731
    _refuse(reading, ~values[:, 2 + len(z) : -1].any(axis=1), "a direction cannot be zero")
    return ends_from_directions(values, exact)


def _diameters_if_usable(
    reading: Reading, rows: Ints, starts: Ints, options: ReadOptions, notes: list[str]
) -> Floats | None:
    """For a column that nobody asked for, which must not keep a plane network from being read."""
    try:
        diameters = diameters_of(reading, rows, starts, options, notes)
        if diameters is not None and (diameters < 0).any():
            raise InputError("some are negative")
    except InputError as error:
        notes.append(f"no diameters were read: {error}")
        return None
    return diameters


def read_rods(reading: Reading, options: ReadOptions) -> Network:
    body, layout, notes = reading.body, reading.layout, list[str]()
    require_range("the number of rods", len(body), 0, MAX_RODS)
    ends, exact = _ends(reading, options, notes)
    dimension, lines = ends.shape[1] // 2, body.lines
    points = ends.reshape(-1, dimension)
    needs_size = dimension > 2 or bool(options.columns and layout.any_of("diameter", "radius"))
    sizes_of = diameters_of if needs_size else _diameters_if_usable

    def exact_point(point: int) -> Sequence[Any]:
        return exact(point // 2)[point % 2 * dimension :][:dimension]

    rearranged(exact_point, exact, lambda table: table.reshape(-1, dimension))
    names_at = cache(partial(names_in, reading))  # one column may both group and name the rows
    ids = layout.extra.get("fibre", layout.name_column) if layout.kind == "rods" else None
    if ids is not None:
        names, groups = grouped(names_at(ids))
        chains = joined_segments(points, names, groups, "fibre" in layout.extra, notes)
        if chains is not None:
            order, starts, names = chains
            diameters = sizes_of(reading, order // 2, starts, options, notes)
            firsts = None if lines is None else lines[order[starts[:-1]] // 2]
            return Fibres(
                points[order],
                starts,
                names,
                diameters,
                firsts,
                tuple(notes),
                lambda point: exact_point(int(order[point])),
            )
    named = layout.name_column
    own_names = None if named is None else _usable(names_at(named), layout.kind, notes)
    rows: Ints = np.arange(len(body) + 1)
    diameters = sizes_of(reading, rows[:-1], rows, options, notes)
    if not needs_size:
        rods = Rods(ends, own_names, lines, tuple(notes), exact, diameters=diameters)
        return replace(rods, diameters_from_comment=True) if reading.size.diameter else rods
    fibres = in_plane_if_flat(
        Fibres(points, 2 * rows, own_names, diameters, lines, tuple(notes), exact_point)
    )
    if fibres.dimension == 3 or diameters is not None:
        return fibres
    pairs = np.arange(len(points)).reshape(-1, 2)
    return rods_between(fibres, pairs, names=own_names, lines=lines, warnings=fibres.warnings)
