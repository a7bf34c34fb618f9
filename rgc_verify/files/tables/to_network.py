"""From a sheet to rods or a contact network."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from math import tau
from typing import Any

import numpy as np

from ...geometry.centres import ends_from_centres
from ...model.network import ContactNetwork, cleaned
from ...model.rods import Rods
from ...support.errors import InputError, require_range
from ...support.limits import MAX_CONTACTS, MAX_RODS
from ...support.wording import quoted
from ..options import ReadOptions
from .cell_values import NumberColumns, rod_name
from .recognise import Reading, interpret
from .rows import SPREADSHEET_ERROR, Sheet, looks_numeric

Network = Rods | ContactNetwork
_SUMMARIES = ("total", "totals", "sum", "mean", "average", "min", "max", "sd")
_MISSING = ("", "nan", "inf", "-inf", "infinity", "na", "n/a", "null")


def with_notes(network: Network, notes: Sequence[str]) -> Network:
    return replace(network, warnings=(*notes, *network.warnings)) if notes else network


def _rod_names(reading: Reading, notes: list[str]) -> Sequence[Hashable] | None:
    body, layout = reading.body, reading.layout
    if layout.name_column is None:
        return None
    chunks = (
        body.chunk(start, [layout.name_column], layout.width) for start in body.chunk_starts()
    )
    names = tuple(rod_name(cell) for (cells,) in chunks for cell in cells)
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


def _rods(reading: Reading, options: ReadOptions) -> Network:
    body, layout = reading.body, reading.layout
    require_range("the number of rods", len(body), 0, MAX_RODS)
    numbers = NumberColumns(body, list(layout.columns), layout.width, options.decimal)
    ends, exact, notes = numbers.values, numbers.exact, numbers.notes
    if layout.kind == "centres":
        if (negative := np.flatnonzero(ends[:, 3] < 0)).size:
            raise InputError(f"{body.where(negative[0])}: a length cannot be negative")
        degrees = _in_degrees(reading, ends[:, 2], options.angles, notes)
        ends, exact = ends_from_centres(ends, exact, degrees)
    names = _rod_names(reading, notes)
    return Rods(ends, names, body.numbers if body.unit == "line" else None, tuple(notes), exact)


def _contacts(reading: Reading, options: ReadOptions) -> Network:
    body, layout = reading.body, reading.layout
    require_range("the number of contacts", len(body), 0, MAX_CONTACTS)
    spellings: dict[str, int] = {}
    codes = np.empty((len(body), 2), np.int32)
    for start in body.chunk_starts():
        for end, cells in enumerate(body.chunk(start, layout.columns, layout.width)):
            found = [spellings.setdefault(cell, len(spellings)) for cell in cells]
            codes[start : start + len(cells), end] = found
    named = list(map(rod_name, spellings))
    texts = {code: name for code, name in enumerate(named) if isinstance(name, str)}
    mostly_numbers = 2 * len(texts) <= len(named)

    def where(code: int) -> str:
        return body.where(int(np.flatnonzero((codes == code).any(axis=1))[0]))

    for code, text in texts.items():
        fractional = looks_numeric(text) and not text.isdigit() and options.kind is None
        if (
            not text
            or fractional
            or SPREADSHEET_ERROR.fullmatch(text)
            or (mostly_numbers and text.lower() in _MISSING)
        ):
            raise InputError(
                f"{where(code)}: expected a rod's name or whole number, not {quoted(text)}"
                + ("; if that is a name, use --kind contacts" if fractional else "")
            )
    notes = []
    if texts and mostly_numbers:
        code, text = next(iter(texts.items()))
        notes.append(f"{where(code)}: {quoted(text)} was read as a rod's name, among numbers")
    if texts:
        by_appearance = np.argsort(np.unique(codes, return_index=True)[1])
        names = tuple(dict.fromkeys(named[code] for code in by_appearance))
    else:
        names = tuple(sorted(set(named)))
    number = {name: position for position, name in enumerate(names)}
    pairs = np.array([number[name] for name in named], np.int32)[codes]
    lines = body.numbers if body.unit == "line" else None
    return with_notes(cleaned(pairs, names, options.repeats, lines), notes)


def network_of_adjacency(matrix: Any, names: Sequence[Hashable] | None, repeats: str) -> Network:
    """From a dense or sparse matrix that is symmetric, or has one triangle filled."""
    from scipy import sparse

    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not {matrix.shape}")
    require_range("the number of rods", matrix.shape[0], 0, MAX_RODS)
    entries = sparse.coo_array(matrix, dtype=float)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    rows, columns, weights = entries.row, entries.col, entries.data

    def entry(row: int, column: int) -> str:
        return f"row {row + 1}, column {column + 1} of the adjacency matrix"

    if (bad := np.flatnonzero(~(np.isfinite(weights) & (weights > 0)))).size:
        raise InputError(
            f"{entry(rows[bad[0]], columns[bad[0]])} is {weights[bad[0]]}; expected 0 or 1"
        )
    if (rows < columns).any() and (rows > columns).any():
        uneven = (entries.tocsr() != entries.T.tocsr()).tocoo()
        if uneven.nnz:
            raise InputError(
                f"{entry(uneven.row[0], uneven.col[0])} differs from its mirror image; expected a "
                "symmetric or triangular matrix (if the table is something else, use --columns)"
            )
        rows, columns, weights = (each[rows <= columns] for each in (rows, columns, weights))
    pairs, notes = np.column_stack([rows, columns]), []
    counted = repeats == "double" and np.isin(weights, (1, 2)).all()
    if counted:
        pairs = np.repeat(pairs, weights.astype(int), axis=0)
    elif (weights != 1).any():
        notes.append("each nonzero entry of the adjacency matrix was read as one contact")
    return with_notes(cleaned(pairs, names or range(matrix.shape[0]), repeats), notes)


def _adjacency(reading: Reading, options: ReadOptions) -> Network:
    layout = reading.layout
    numbers = NumberColumns(reading.body, list(layout.columns), layout.width, options.decimal)
    names = tuple(map(rod_name, reading.names or ()))
    if names and (twice := Counter(names).most_common(1)[0])[1] > 1:
        raise InputError(f"the adjacency matrix names the rod {quoted(twice[0])} twice")
    return network_of_adjacency(numbers.values, names, options.repeats)


def network_of_sheet(sheet: Sheet, options: ReadOptions) -> Network:
    reading = interpret(sheet, options)
    build = {"contacts": _contacts, "adjacency": _adjacency}.get(reading.layout.kind, _rods)
    return with_notes(build(reading, options), reading.notes)
