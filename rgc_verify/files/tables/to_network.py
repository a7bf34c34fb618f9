"""From a sheet to rods or a contact network."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from math import tau

import numpy as np

from ...geometry.centres import ends_from_centres
from ...model.rods import Rods
from ...support.errors import InputError, require_range
from ...support.limits import MAX_RODS
from ...support.wording import listing, quoted
from ..contents import Contents, Network
from ..names import rod_name
from ..options import ReadOptions
from .cell_values import NumberColumns
from .frames import is_time_of_each_row, split_frames
from .recognise import Reading, interpret
from .rows import Sheet
from .to_contacts import read_adjacency, read_contacts

_SUMMARIES = ("total", "totals", "sum", "mean", "average", "min", "max", "sd")


def _rod_names(reading: Reading, notes: list[str]) -> Sequence[Hashable] | None:
    body, layout = reading.body, reading.layout
    if layout.name_column is None:
        return None
    names = tuple(map(rod_name, body.column(layout.name_column, layout.width)))
    if names and str(names[-1]).lower().strip(": ") in _SUMMARIES:
        raise InputError(
            f"{body.where(len(body) - 1)}: {quoted(names[-1])} is a summary, not a rod; "
            "remove the row"
        )
    if "" in names or len(set(names)) < len(names):
        notes.append("the names of the rods are not all there and distinct, so positions are used")
        return None
    return names


def _in_degrees(reading: Reading, angles: np.ndarray, option: str | None, notes: list[str]) -> bool:
    if unit := option or reading.layout.angles:
        return unit == "degrees"
    if np.abs(angles).max(initial=0) > tau + 0.01:
        notes.append("some angles exceed 2 pi, so they were read as degrees (see --angles)")
    elif angles.any():
        raise InputError(
            "the angles could be degrees or radians; use --angles degrees or --angles radians"
        )
    return True


def _depth_notes(reading: Reading, decimal: str | None) -> list[str]:
    layout = reading.layout
    if not layout.depth_columns or len(reading.body) == 0:
        return []
    depths = NumberColumns(reading.body, list(layout.depth_columns), layout.width, decimal).values
    shown = listing(layout.depth_columns, layout.shown)
    if np.ptp(depths):
        raise InputError(
            f"{shown}: z varies, and rods in 3D are not read; to project them, use --columns"
        )
    return [f"{shown}: z is {depths[0, 0]:g} throughout, so the rods were read as lying in a plane"]


def _rods(reading: Reading, options: ReadOptions) -> Network:
    body, layout = reading.body, reading.layout
    require_range("the number of rods", len(body), 0, MAX_RODS)
    numbers = NumberColumns(body, list(layout.columns), layout.width, options.decimal)
    ends, exact, notes = numbers.values, numbers.exact, numbers.notes
    if layout.kind == "centres":
        if (negative := np.flatnonzero(ends[:, 3] < 0)).size:
            raise InputError(f"{body.where(negative[0])}: a length cannot be negative")
        degrees = _in_degrees(reading, ends[:, 2], options.angles, notes)
        ends, exact = ends_from_centres(ends, exact, degrees, layout.clockwise)
        if layout.clockwise and not options.columns:
            notes.append(
                "read as ImageJ's measurements, whose Angle turns from X towards -Y; if it turns "
                "towards Y, name the columns with --columns"
            )
    notes += _depth_notes(reading, options.decimal)
    names = _rod_names(reading, notes)
    return Rods(ends, names, body.numbers if body.unit == "line" else None, tuple(notes), exact)


_KINDS = {
    "rods": ("one rod a row", _rods),
    "centres": ("one rod a row, by its centre", _rods),
    "contacts": ("one contact a row", read_contacts),
    "adjacency": ("an adjacency matrix", read_adjacency),
}


def contents_of_reading(reading: Reading, options: ReadOptions) -> Contents:
    layout, notes = reading.layout, list(reading.notes)
    if options.frame is None and is_time_of_each_row(reading.body, layout):
        layout = replace(layout, frame_column=None)
    if reading.says_unused and (unused := sorted({*range(layout.width)} - {*layout.used})):
        notes.append(f"columns not used: {listing(unused, layout.shown, 20)}")
    frames = split_frames(reading.body, layout)
    bodies = list(frames.values()) or [reading.body]
    description, build = _KINDS[layout.kind]
    advice = ", or take all rows together by skipping that column in --columns"
    return Contents(
        description,
        lambda frame: build(replace(reading, body=bodies[frame], layout=layout), options),
        list(frames),
        layout.roles(),
        tuple(notes),
        advice * (layout.frame_column is not None),
    )


def contents_of_sheet(sheet: Sheet, options: ReadOptions) -> Contents:
    return contents_of_reading(interpret(sheet, options), options)
