"""Networks in arrays, and in sets of named arrays."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...support.errors import InputError
from ...support.wording import listing, quoted
from ..options import ReadOptions
from .column_roles import ROLES, layout_of_header
from .rows import sheet_of_array
from .to_network import Network, network_of_adjacency, network_of_sheet, with_notes

_KIND_OF_NAME = {
    name: kind
    for kind, names in {
        "rods": "rods segments sticks wires ends endpoints",
        "contacts": "edge_list edgelist edges contacts pairs",
        "adjacency": "adj_matrix adjacency adj adjmat",
    }.items()
    for name in names.split()
}


def network_of_array(array: Any, options: ReadOptions) -> Network:
    if hasattr(array, "tocoo"):
        return network_of_adjacency(array, None, options.repeats)
    if array.dtype.names:
        return network_of_variables({name: array[name] for name in array.dtype.names}, options)
    if array.shape[1:] == (2, 2):
        array, options = array.reshape(-1, 4), replace(options, kind="rods")
    if array.ndim != 2 or array.dtype.kind not in "biufU":
        raise InputError(f"expected a table of numbers, not {array.dtype} of shape {array.shape}")
    rows, width = array.shape
    if options.kind == "adjacency" or (options.kind is None and rows == width > 5):
        return network_of_adjacency(array, None, options.repeats)
    notes = []
    if rows in (2, 4) and width not in (2, 4, 5) and not options.columns:
        array, notes = array.T, [f"the {rows} by {width} array was read column by column"]
    sheet = sheet_of_array(array.astype(np.int8) if array.dtype == bool else array)
    return with_notes(network_of_sheet(sheet, replace(options, header=False)), notes)


def _network_of_vectors(vectors: dict[str, Any], options: ReadOptions) -> Network | None:
    """From one variable for each column, such as xa, ya, xb, yb."""
    names = list(vectors)
    layout = layout_of_header(names, options.kind)
    if layout is None or options.kind == "adjacency":
        return None
    used = [names[column] for column in layout.columns]
    columns = [vectors[name].ravel() for name in used]
    if layout.kind == "centres" and len(columns[3]) == 1:
        columns[3] = np.repeat(columns[3], len(columns[0]))
    if len({len(column) for column in columns}) > 1:
        lengths = ", ".join(f"{name} has {len(c)}" for name, c in zip(used, columns, strict=True))
        raise InputError(f"the variables differ in length: {lengths}")
    if len({column.dtype for column in columns}) > 1:
        columns = [column.astype(str) for column in columns]
    settled = replace(
        options,
        columns=",".join(ROLES[layout.kind]),
        header=False,
        angles=options.angles or layout.angles,
    )
    return network_of_sheet(sheet_of_array(np.column_stack(columns)), settled)


def network_of_variables(variables: dict[str, Any], options: ReadOptions) -> Network:
    tables = [name for name, value in variables.items() if value.ndim > 1 and value.size > 1]
    known = [name for name in tables if name.lower() in _KIND_OF_NAME]
    name = options.table
    if name is None:
        vectors = {
            name: value
            for name, value in variables.items()
            if isinstance(value, np.ndarray) and value.size == max(value.shape, default=1)
        }
        network = _network_of_vectors(vectors, options)
        if network is not None:
            unused = (
                f"{listing(known)} was not used: contacts come from the coordinates (see --table)"
            )
            return with_notes(network, [unused] * bool(known))
        fitting = [name for name in known if options.kind in (None, _KIND_OF_NAME[name.lower()])]
        fitting.sort(key=lambda name: list(_KIND_OF_NAME).index(name.lower()))
        name = fitting[0] if fitting else tables[0] if len(tables) == 1 else None
    if name not in variables:
        raise InputError(
            "expected xa, ya, xb, yb, or edge_list, or one array named with --table; "
            f"the file has {listing(list(variables), quoted, 20) or 'no arrays'}"
        )
    assert name is not None
    kind = options.kind or _KIND_OF_NAME.get(name.lower())
    network = network_of_array(variables[name], replace(options, kind=kind, table=None))
    chose = options.table is None and len(tables) > 1
    return with_notes(network, [f"the variable {quoted(name)} was read (see --table)"] * chose)
