"""From tables of points, of whole fibres, or of their segments, to fibres."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, pairwise

import numpy as np

from ...geometry.junctions import with_named_nodes
from ...model.fibres import Fibres
from ...model.rods import rearranged
from ...support.arrays import Floats, Ints, run_starts
from ...support.errors import InputError, require_range
from ...support.limits import MAX_RODS
from ...support.wording import listing, quoted
from ..interface import ReadOptions
from ..names import SUMMARIES, node_name, rod_name
from ..parts import Part
from ..parts import chains as chains_of
from .cell_values import NumberColumns
from .layout import Reading
from .rows import Cells, Sheet, sheet_of_array, without_padding


def names_in(reading: Reading, column: int) -> tuple[Hashable, ...]:
    body = reading.body
    names = tuple(map(cache(rod_name), body.column(column, reading.layout.width)))
    if names and str(names[-1]).lower().strip(": ") in SUMMARIES:
        raise InputError(
            f"{body.where(len(body) - 1)}: {quoted(names[-1])} is a summary, not a rod; "
            "remove the row"
        )
    return names


def grouped(names: Sequence[Hashable]) -> tuple[tuple[Hashable, ...], Ints]:
    """The distinct names in order of appearance, and the place of each row's among them."""
    places: dict[Hashable, int] = {}
    groups = np.fromiter((places.setdefault(name, len(places)) for name in names), int, len(names))
    return tuple(places), groups


def diameters_of(
    reading: Reading, rows: Ints, starts: Ints, options: ReadOptions, notes: list[str]
) -> Floats | None:
    """For each fibre, the mean over its `rows[start:stop]`."""
    layout = reading.layout
    role = next((role for role in ("diameter", "radius") if role in layout.extra), None)
    if role is None or len(rows) == 0:
        stated = reading.size.diameter
        return None if stated is None else np.full(len(starts) - 1, stated)
    numbers = NumberColumns(reading.body, [layout.extra[role]], layout.width, options.decimal)
    values, firsts = numbers.values[rows, 0] * (2 if role == "radius" else 1), starts[:-1]
    steady = np.maximum.reduceat(values, firsts) == np.minimum.reduceat(values, firsts)
    if not steady.all():
        notes.append(f"the {role} varies along some fibres, which were given its mean")
    return np.where(steady, values[firsts], np.add.reduceat(values, firsts) / np.diff(starts))


def _without_junctions(reading: Reading, notes: list[str]) -> Reading:
    """SOAX lists its junctions below the points, as bare coordinates."""
    body, stop = reading.body, len(reading.body)
    if [heading.lower() for heading in reading.layout.headings[:2]] != ["s", "p"]:
        return reading
    while stop and len(body.rows(stop - 1, stop)[0]) <= 3:
        stop -= 1
    if stop < len(body):
        notes.append(f"the junctions from {body.where(stop)} on were not used")
    return replace(reading, body=body.only(np.arange(stop)))


def _without_breaks(reading: Reading) -> Reading:
    """Where points have no id, a row of NaN ends a fibre, as it ends a line in a plot."""
    body = reading.body
    if reading.layout.name_column is not None:
        return reading
    kept = [bool(without_padding(row)) for row in body.raw_rows(0, len(body))]
    return replace(reading, body=body.only(np.flatnonzero(kept)))


def _repeated_runs(groups: Ints, points: Floats) -> Ints:
    """The rows of each run that has the id and the points of an earlier run."""
    if (np.diff(groups) >= 0).all():
        return np.empty(0, int)
    seen, again = set(), list[int]()
    for start, stop in pairwise([*np.flatnonzero(run_starts(groups)).tolist(), len(groups)]):
        run = (groups[start], points[start:stop].tobytes())
        if run in seen and stop - start > 1:
            again += range(start, stop)
        seen.add(run)
    return np.array(again, int)


def _point_order(
    reading: Reading,
    names: Sequence[Hashable],
    groups: Ints,
    points: Floats,
    options: ReadOptions,
    notes: list[str],
) -> Ints:
    """The rows, fibre by fibre. Ridge Detection can list a contour twice, and it counts once."""
    body, layout = reading.body, reading.layout
    advice = "if the file has several frames, name their column as frame in --columns"
    if "order" in layout.extra:
        places = NumberColumns(body, [layout.extra["order"]], layout.width, options.decimal)
        order = np.lexsort((places.values[:, 0], groups))
        keys = (groups[order], places.values[order, 0])
        is_new = run_starts(*keys, *points[order].T)
        again, copies = order[is_new & ~run_starts(*keys)], order[~is_new]
        order = order[is_new]
        cause = "has this place twice;"
    else:
        copies = np.empty(0, int)
        if len(layout.used) == layout.width:  # a further column may number frames
            copies = _repeated_runs(groups, points)
        order = np.delete(np.arange(len(groups)), copies)
        again = order[1:][np.diff(groups[order]) < 0]
        cause = "comes again after other fibres; sort the rows by id, or"
    if len(copies):
        twice = listing(np.unique(groups[copies]), lambda fibre: quoted(names[fibre]))
        notes.append(f"points that are listed again count once, in fibre {twice}")
    if len(again):
        fibre = quoted(names[groups[again[0]]])
        raise InputError(f"{body.where(again[0])}: fibre {fibre} {cause} {advice}")
    return order


def read_points(reading: Reading, options: ReadOptions) -> Fibres:
    """One point a row. With no id, a blank line or a comment also ends a fibre."""
    notes: list[str] = []
    reading = _without_breaks(_without_junctions(reading, notes))
    body, layout = reading.body, reading.layout
    require_range("the number of points", len(body), 0, 2 * MAX_RODS)
    columns = [*layout.columns, *layout.any_of("z")]
    numbers = NumberColumns(body, columns, layout.width, options.decimal)
    if layout.name_column is None:
        # A row's line number less its place stays the same until a line is skipped.
        names, groups = None, grouped((body.numbers - np.arange(len(body))).tolist())[1]
        notes.append("the points have no id, so each block of lines was read as one fibre")
    else:
        names, groups = grouped(names_in(reading, layout.name_column))
        if "" in names:
            row = int((groups == names.index("")).argmax())
            raise InputError(f"{body.where(row)}: expected an id")
    count = int(groups.max(initial=-1)) + 1
    if len(body) and (count == len(body) or (names is None and count == 1 and not options.columns)):
        raise InputError(
            "these points are not grouped into fibres by an id that repeats, or by blank lines; "
            "name the columns with --columns, with id for one that groups them, or no id for a "
            "single fibre. If they are nodes, read the file of members, and give this one as "
            "--nodes"
        )
    order = _point_order(reading, names or range(count), groups, numbers.values, options, notes)
    starts, exact = np.append(0, np.cumsum(np.bincount(groups[order]))), numbers.exact
    diameters = diameters_of(reading, order, starts, options, notes)
    lines = None if body.lines is None else body.lines[order[starts[:-1]]]
    points, warnings = numbers.values[order], (*numbers.notes, *notes)
    fibres = Fibres(
        points,
        starts,
        names,
        diameters,
        lines,
        warnings,
        rearranged(lambda k: exact(int(order[k])), exact, lambda table: table[order]),
    )
    if "node" not in layout.extra:
        return fibres
    words = body.column(layout.extra["node"], layout.width)
    return with_named_nodes(fibres, [node_name(words[row].strip()) for row in order.tolist()])


def _without_zero_padding(rows: list[Cells], dimension: int, notes: list[str]) -> list[Cells]:
    """MATLAB fills short rows with zeros. No fibre stays at the origin, and few end there."""

    def stop_of(row: Cells) -> int:
        stop = len(row)
        while stop > 2 * dimension and {*map(rod_name, row[stop - dimension : stop])} == {0}:
            stop -= dimension
        return stop

    if len(set(map(len, rows))) > 1:
        return rows
    stops = list(map(stop_of, rows))
    if sum(len(row) - stop for row, stop in zip(rows, stops, strict=True)) <= dimension:
        return rows
    notes.append("zeros at the ends of rows were read as padding, not as points")
    return [row[:stop] for row, stop in zip(rows, stops, strict=True)]


def _one_point_a_row(
    body: Sheet, skip: int, dimension: int, notes: list[str]
) -> tuple[Sheet, Ints]:
    """A sheet with one point a row, and the number of points that each row of `body` gave."""
    array = body.array
    if array is not None and not skip and array.shape[1] % dimension == 0:
        last = array[:, -dimension:]
        if np.isfinite(last).all() and last.any(axis=1).all():  # no row is padded
            counts = np.full(len(body), array.shape[1] // dimension)
            sheet = sheet_of_array(array.reshape(-1, dimension))
            return replace(sheet, numbers=np.repeat(body.numbers, counts), unit=body.unit), counts
    rows = [without_padding(row[skip:]) for row in body.raw_rows(0, len(body))]
    rows = _without_zero_padding(rows, dimension, notes)
    counts = np.array([len(row) for row in rows], int)
    for row in np.flatnonzero((counts % dimension > 0) | (counts == 0))[:1]:
        raise InputError(
            f"{body.where(row)}: {counts[row]} coordinates; expected {dimension} for each point"
        )
    cells = list(chain.from_iterable(rows))

    def fetch(start: int, stop: int) -> list[Cells]:
        return [
            cells[k : k + dimension] for k in range(start * dimension, stop * dimension, dimension)
        ]

    counts //= dimension
    return Sheet(fetch, np.repeat(body.numbers, counts), body.unit), counts


def read_polylines(reading: Reading, options: ReadOptions) -> Fibres:
    """One fibre a row."""
    body, notes = reading.body, list[str]()
    dimension, skip = len(reading.layout.columns), reading.layout.columns[0]
    names: Sequence[Hashable] | None = None
    if skip:
        names = tuple(rod_name(row[0]) for row in body.raw_rows(0, len(body)))
    points, counts = _one_point_a_row(body, skip, dimension, notes)
    numbers = NumberColumns(points, list(range(dimension)), dimension, options.decimal)
    if names and ("" in names or len(set(names)) < len(names)):
        notes.append(
            "the names of the fibres are not all there and distinct, so positions are used"
        )
        names = None
    starts = np.append(0, np.cumsum(counts))
    warnings = (*numbers.notes, *notes)
    diameters = diameters_of(reading, starts[:-1], starts, options, notes)
    return Fibres(numbers.values, starts, names, diameters, body.lines, warnings, numbers.exact)


def _walks(points: Floats) -> list[list[int]] | None:
    """The chains of some segments, as places among their ends; None where three meet."""
    if max(Counter(map(tuple, points.tolist())).values()) > 2:
        return None
    parts = [Part(ends) for ends in points.reshape(len(points) // 2, 2, -1)]
    start_of = {id(part): 2 * place for place, part in enumerate(parts)}
    entered = [[start_of[id(part)] + back for part, back in each] for each in chains_of(parts)]
    return [[ends[0], *(end ^ 1 for end in ends)] for ends in entered]


def joined_segments(
    points: Floats, names: Sequence[Hashable], groups: Ints, of_fibres: bool, notes: list[str]
) -> tuple[Ints, Ints, tuple[Hashable, ...]] | None:
    """The points, starts and names of the fibres made by segments with one id; None for rods.

    Unless the id is known to be `of_fibres`, it could be a class, so each id must make one chain.
    """
    if len(names) == len(groups) or "" in names:
        return None
    rows = np.argsort(groups, kind="stable")
    opens = run_starts(groups[rows])
    # Row r has the points 2r and 2r + 1. Mostly each segment starts where the last one stopped.
    if (points[2 * rows[1:]] == points[2 * rows[:-1] + 1]).all(axis=1)[~opens[1:]].all():
        order = (2 * rows[:, None] + np.arange(2))[np.column_stack([opens, np.ones_like(opens)])]
        starts, labels = np.append(0, np.cumsum(np.bincount(groups) + 1)), list(names)
    else:
        chains, labels, broken = [], [], []
        for name, own in zip(names, np.split(rows, np.flatnonzero(opens)[1:]), strict=True):
            places = (2 * own[:, None] + np.arange(2)).ravel()
            walks = _walks(points[places])
            if walks is None and of_fibres:
                raise InputError(
                    f"fibre {quoted(name)} branches; to read its segments as rods, skip that "
                    "column in --columns"
                )
            if walks is None or (len(walks) > 1 and not of_fibres):
                return None
            chains += [places[walk] for walk in walks]
            labels += [name] if len(walks) == 1 else [f"{name}/{k + 1}" for k in range(len(walks))]
            if len(walks) > 1:
                broken.append(name)
        if len(chains) == len(groups):
            return None
        if broken:
            notes.append(
                f"parts that do not join end to end are separate fibres: {listing(broken)}"
            )
        order, starts = np.concatenate(chains), np.cumsum([0, *map(len, chains)])
    notes.append(
        "segments that share an id and join end to end were read as one fibre (see --bends)"
    )
    return order, starts, tuple(labels)
