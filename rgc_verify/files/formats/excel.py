"""Excel workbooks. No formula is evaluated."""

from io import BytesIO
from typing import Any

import numpy as np

from ...support.errors import InputError
from ...support.wording import listing, quoted
from ..options import ReadOptions
from ..tables.rows import Cells, Sheet, trimmed
from ..tables.to_network import Network, network_of_sheet, with_notes
from .guards import parsing, zip_members


def _worksheet_rows(worksheet: Any) -> dict[int, Cells]:
    worksheet.reset_dimensions()  # the stated size is often wrong
    rows = {}
    for number, values in enumerate(worksheet.iter_rows(values_only=True), 1):
        cells = trimmed(["" if value is None else str(value) for value in values])
        if cells and not cells[0].startswith(("# ", "% ")):
            rows[number] = cells
    return rows


def read(data: bytes, options: ReadOptions) -> Network:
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
