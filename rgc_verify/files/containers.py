"""Networks in NumPy, MATLAB and Excel files. Nothing in them is unpickled or evaluated."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from math import prod
from typing import Any
from zipfile import ZipFile

import numpy as np

from ..support.errors import InputError, require_range
from ..support.limits import MAX_FILE_BYTES
from ..support.wording import listing, quoted
from .headers import ROLES, layout_of_header
from .options import ReadOptions
from .sheet import Cells, Sheet, sheet_of_array, trimmed
from .tables import Network, network_of_adjacency, network_of_sheet, with_notes

_KIND_OF_NAME = {
    name: kind
    for kind, names in {
        "rods": "rods segments sticks wires ends endpoints",
        "contacts": "edge_list edgelist edges contacts pairs",
        "adjacency": "adj_matrix adjacency adj adjmat",
    }.items()
    for name in names.split()
}


@contextmanager
def parsing(format_name: str) -> Iterator[None]:
    """Libraries fail on damaged files in any number of ways; all mean the same to the user."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"not a readable {format_name} file: {error}") from None


def zip_members(data: bytes) -> list[str]:
    with parsing("zip"), ZipFile(BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        require_range("the unpacked size in bytes", unpacked, 0, MAX_FILE_BYTES)
        return archive.namelist()


def _network_of_array(array: Any, options: ReadOptions) -> Network:
    if hasattr(array, "tocoo"):
        return network_of_adjacency(array, None, options.repeats)
    if array.dtype.names:
        return _network_of_variables({name: array[name] for name in array.dtype.names}, options)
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


def _network_of_variables(variables: dict[str, Any], options: ReadOptions) -> Network:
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
    network = _network_of_array(variables[name], replace(options, kind=kind, table=None))
    chose = options.table is None and len(tables) > 1
    return with_notes(network, [f"the variable {quoted(name)} was read (see --table)"] * chose)


def read_npy(data: bytes, options: ReadOptions) -> Network:
    with parsing("NumPy"):
        array = np.lib.format.read_array(BytesIO(data), allow_pickle=False)
    return _network_of_array(array, options)


def read_npz(data: bytes, options: ReadOptions) -> Network:
    if {"format.npy", "shape.npy", "data.npy"} <= set(zip_members(data)):
        from scipy.sparse import load_npz

        with parsing("sparse matrix"):
            matrix = load_npz(BytesIO(data))
            if hasattr(matrix, "check_format"):
                matrix.check_format()
        return _network_of_array(matrix, options)
    with parsing("NumPy"), np.load(BytesIO(data), allow_pickle=False) as archive:
        variables = {name: np.asarray(archive[name]) for name in archive.files}
    return _network_of_variables(variables, options)


def read_mat(data: bytes, options: ReadOptions) -> Network:
    from scipy.io import loadmat, whosmat

    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("MATLAB 7.3 files are not read; save it again with save(..., '-v7')")
    with parsing("MATLAB"):
        entries = sum(prod(shape) for _, shape, kind in whosmat(BytesIO(data)) if kind != "sparse")
        require_range("the number of entries", entries, 0, MAX_FILE_BYTES // 8)
        variables = {}
        for name, value in loadmat(BytesIO(data)).items():
            if name.startswith("__"):
                continue
            if value.dtype.names and value.size == 1:  # one struct: its fields are the variables
                variables.update({field: value[field].item() for field in value.dtype.names})
            else:
                variables[name] = value
        for value in variables.values():
            if hasattr(value, "check_format"):
                value.check_format()
    return _network_of_variables(variables, options)


def _worksheet_rows(worksheet: Any) -> dict[int, Cells]:
    worksheet.reset_dimensions()  # the stated size is often wrong
    rows = {}
    for number, values in enumerate(worksheet.iter_rows(values_only=True), 1):
        cells = trimmed(["" if value is None else str(value) for value in values])
        if cells and not cells[0].startswith(("# ", "% ")):
            rows[number] = cells
    return rows


def read_xlsx(data: bytes, options: ReadOptions) -> Network:
    from openpyxl import load_workbook

    zip_members(data)
    with parsing("Excel"):
        book = load_workbook(BytesIO(data), read_only=True, data_only=True)
        titles = [sheet.title for sheet in book.worksheets]
        sheets = {
            title: rows
            for title in titles
            if options.table in (None, title) and (rows := _worksheet_rows(book[title]))
        }
    if len(sheets) > 1:
        sheets = {
            title: rows
            for title, rows in sheets.items()
            if any(sum(cell[:1].isdigit() for cell in row) > 1 for row in rows.values())
        }
    if len(sheets) != 1:
        raise InputError(
            "expected one sheet with data, or one named with --table; the file has "
            f"{listing(titles, quoted)}"
        )
    ((title, rows),) = sheets.items()
    margin = min(next(place for place, cell in enumerate(row) if cell) for row in rows.values())
    cells = [row[margin:] for row in rows.values()]
    sheet = Sheet(lambda start, stop: cells[start:stop], np.array(list(rows)))
    chose = options.table is None and len(titles) > 1
    note = f"the sheet {quoted(title)} was read (see --table)"
    return with_notes(network_of_sheet(sheet, options), [note] * chose)
