"""Read columns of cells as exact numbers."""

import re
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np
from flint import fmpq

from ...model.numbers import as_float, as_typed, parse_exact
from ...model.rods import ExactRow, shortest_decimals, with_decimals
from ...support.arrays import Floats, Ints
from ...support.errors import InputError
from ...support.limits import MAX_NUMBER_CHARACTERS
from ...support.wording import quoted
from .rows import PLAIN_CHARACTERS, Cells, Sheet, looks_numeric

GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]\d+$)")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[\xa0\u202f'](?=\d{3}(?!\d))")
_WIDEST_PLAIN = 40  # characters; in a table of byte strings, each takes the room of the widest


def _standard(cell: str, decimal: str | None) -> str:
    """With a decimal point, and no thousands marks: those are read only when `decimal` is given."""
    text = _SPACED_THOUSANDS.sub("", cell.strip().replace("\u2212", "-"))
    text = _FORTRAN_EXPONENT.sub("e", text)
    if decimal and (other := ".,".replace(decimal, "")) in text:
        if not GROUPED[decimal].fullmatch(text):
            raise InputError(
                f"expected a number with the decimal mark {decimal!r}, not {quoted(cell)}"
            )
        text = text.replace(other, "")
    elif "," in text and "." in text and looks_numeric(text):
        raise InputError(f"{quoted(cell)} has both marks; name the decimal one with --decimal")
    return text.replace(",", ".")


def _quick_floats(cells: Cells, decimal: str | None) -> Floats | None:
    """The common case at full speed, or None if some cell needs a closer look."""
    rest = set("".join(cells).encode().translate(None, PLAIN_CHARACTERS))
    if rest - {ord(",")} or max(map(len, cells)) > MAX_NUMBER_CHARACTERS:
        return None
    if (decimal == "." and rest) or (decimal == "," and any("." in cell for cell in cells)):
        return None
    try:
        values = np.array(
            [float(c.replace(",", ".")) for c in cells] if rest else [*map(float, cells)]
        )
        extreme = np.flatnonzero((np.abs(values) < 1e-290) | (np.abs(values) > 1e290))
        for cell in {cells[row] for row in extreme}:
            parse_exact(_standard(cell, decimal))
    except ValueError:
        return None
    return values


def _in_range(values: Floats) -> bool:
    sizes = np.abs(values)
    return bool(((sizes < 1e300) & ((sizes > 1e-300) | (sizes == 0))).all())


class NumberColumns:
    """Some columns of a sheet: `values` as floats, and `exact` for a row as it was typed."""

    def __init__(
        self, sheet: Sheet, wanted: Sequence[int], width: int, decimal: str | None
    ) -> None:
        self._sheet, self._wanted, self._decimal = sheet, wanted, decimal
        self.notes: list[str] = []
        self._first_with: dict[str, tuple[int, str]] = {}
        self._surely_decimal_comma = False
        if sheet.array is not None and sheet.array.shape[1] != width:
            raise InputError(f"expected {width} columns, not {sheet.array.shape[1]}")
        if sheet.array is not None and _in_range(sheet.array[:, wanted]):
            self.values: Floats = sheet.array[:, wanted]
            return
        self.values = np.empty((len(sheet), len(wanted)))
        for start in sheet.chunk_starts():
            points_are_decimal = decimal == "." or "." in self._first_with
            plain = sheet.plain_chunk(start) if points_are_decimal else None
            if plain is not None and plain.shape[1] == width:
                self.values[start : start + len(plain)] = plain[:, wanted]
                continue
            for place, cells in enumerate(sheet.chunk(start, wanted, width)):
                self.values[start : start + len(cells), place] = self._floats(start, place, cells)
                if decimal is None:
                    self._note_marks(start, cells)
        self._check_marks()

    def _floats(self, start: int, place: int, cells: Cells) -> Sequence[float] | Floats:
        if (quick := _quick_floats(cells, self._decimal)) is not None:
            return quick
        values = []
        for row, cell in enumerate(cells, start):
            try:
                if not cell.strip():
                    raise InputError("expected a number, not an empty cell")
                values.append(as_float(parse_exact(_standard(cell, self._decimal))))
            except (InputError, OverflowError) as error:
                where = f"{self._sheet.where(row)}, column {self._wanted[place] + 1}"
                raise InputError(f"{where}: {error}") from None
        return values

    def _note_marks(self, start: int, cells: Cells) -> None:
        joined = "".join(cells)
        for mark in ".,":
            if mark in joined and mark not in self._first_with:
                self._first_with[mark] = next(
                    (row, cell) for row, cell in enumerate(cells, start) if mark in cell
                )
        # 1,234 could have either mark; one cell such as 1,23 settles it for all.
        if "," in joined and not self._surely_decimal_comma:
            self._surely_decimal_comma = any(
                "," in cell and not GROUPED["."].fullmatch(cell.strip()) for cell in cells
            )

    def _check_marks(self) -> None:
        seen = [
            f"{self._sheet.where(row)} has {quoted(cell)}"
            for row, cell in self._first_with.values()
        ]
        if len(seen) == 2:
            raise InputError(f"{' and '.join(seen)}; name the decimal mark with --decimal")
        if "," in self._first_with and not self._surely_decimal_comma:
            self.notes.append(
                f"{seen[0]}: commas were read as decimal marks; if they mark thousands, "
                "use --decimal ."
            )

    @property
    def exact(self) -> ExactRow:
        sheet, wanted, decimal = self._sheet, self._wanted, self._decimal

        def exact_row(row: int) -> list[fmpq]:
            if sheet.array is not None:
                return [as_typed(value) for value in sheet.array[row, wanted].tolist()]
            cells = sheet.raw_rows(row, row + 1)[0]
            return [_parse_cell(cells[column], decimal) for column in wanted]

        return with_decimals(exact_row, partial(_plain_decimals, sheet, wanted, decimal))


def _plain_decimals(sheet: Sheet, wanted: Sequence[int], decimal: str | None) -> Ints | None:
    if sheet.array is not None:
        return shortest_decimals(sheet.array[:, wanted])
    parts = [np.empty(0, bytes)]
    for start in sheet.chunk_starts():
        cells = [row[column] for row in sheet.chunk_rows(start) for column in wanted]
        if decimal == "," or "".join(cells).encode().translate(None, PLAIN_CHARACTERS):
            return None
        parts.append(np.array(cells, bytes))
        if parts[-1].itemsize > _WIDEST_PLAIN:
            return None
    return np.concatenate(parts).reshape(-1, len(wanted))


@lru_cache(4096)
def _parse_cell(cell: str, decimal: str | None) -> fmpq:
    """Of a cell that has been read once already, and so is known to be a number."""
    whole, _, part = cell.strip().partition(".")
    if decimal != "," and part.isdecimal() and whole.lstrip("-").isdecimal():
        return fmpq(int(whole + part), 10 ** len(part))
    return parse_exact(_standard(cell, decimal))
