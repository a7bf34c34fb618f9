"""Rows of text cells: what text files, spreadsheets and arrays have in common."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...support.arrays import Floats, Ints
from ...support.errors import InputError

Cells = list[str]
_NUMBER = re.compile(
    r"[-+\u2212]?((\d[\d.,]*|[.,]\d+)([ed][-+\u2212]?\d+)?(/\d+)?|nan|inf|infinity)", re.IGNORECASE
)
SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|[A-Z]+[!?])")
PLAIN_CHARACTERS = b"0123456789+-.eE \t"
_CHUNK = 500  # rows; more would outlive the garbage collector's cheap young generation


def looks_numeric(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.strip()) is not None


def trimmed(cells: Sequence[str]) -> Cells:
    """Without spaces round the cells, and without empty cells at the end."""
    result = [cell.strip() for cell in cells]
    while result and not result[-1]:
        result.pop()
    return result


@dataclass(frozen=True)
class Sheet:
    """`fetch(start, stop)` makes cells on demand, so a long file is never all cells at once."""

    fetch: Callable[[int, int], list[Cells]]
    numbers: Ints  # of each row, as the user's editor shows it
    unit: str = "line"
    comments: tuple[Cells, ...] = ()  # those above the data, where the header may be
    array: Floats | None = None  # the same rows, when they came as numbers
    fetch_plain: Callable[[int, int], Floats | None] | None = None
    offset: int = 0
    frame_marks: tuple[tuple[int, str], ...] = ()  # the line and number of each "# frame 3"
    remarks: tuple[str, ...] = ()  # the comments as they were typed
    notes: tuple[str, ...] = ()  # on what is not among the rows

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def lines(self) -> Ints | None:
        """For messages about rods, which go by line only in a text file."""
        return self.numbers if self.unit == "line" else None

    def raw_rows(self, start: int, stop: int) -> list[Cells]:
        return self.fetch(self.offset + start, self.offset + min(stop, len(self)))

    def rows(self, start: int, stop: int) -> list[Cells]:
        return [trimmed(row) for row in self.raw_rows(start, stop)]

    def after(self, skipped: int) -> "Sheet":
        array = None if self.array is None else self.array[skipped:]
        return replace(
            self, numbers=self.numbers[skipped:], array=array, offset=self.offset + skipped
        )

    def only(self, rows: Ints) -> "Sheet":
        if len(rows) == 0 or rows[-1] - rows[0] == len(rows) - 1:
            tail = self.after(int(rows[0]) if len(rows) else 0)
            array = None if tail.array is None else tail.array[: len(rows)]
            return replace(tail, numbers=tail.numbers[: len(rows)], array=array)

        def fetch(start: int, stop: int) -> list[Cells]:
            return [self.raw_rows(row, row + 1)[0] for row in rows[start:stop].tolist()]

        array = None if self.array is None else self.array[rows]
        return Sheet(fetch, self.numbers[rows], self.unit, self.comments, array)

    def column(self, place: int, width: int) -> Cells:
        chunks = (self.chunk(start, [place], width)[0] for start in self.chunk_starts())
        return [cell for cells in chunks for cell in cells]

    def where(self, row: int) -> str:
        return f"{self.unit} {self.numbers[row]}"

    def chunk_starts(self) -> range:
        return range(0, len(self), _CHUNK)

    def plain_chunk(self, start: int) -> Floats | None:
        """The chunk as floats, if there is a quick and sure way to them."""
        stop = self.offset + min(start + _CHUNK, len(self))
        return self.fetch_plain(self.offset + start, stop) if self.fetch_plain else None

    def chunk_rows(self, start: int) -> list[Cells]:
        return self.raw_rows(start, start + _CHUNK)

    def chunk(self, start: int, wanted: Sequence[int], width: int) -> list[Cells]:
        """The cells of the wanted columns."""
        rows = self.chunk_rows(start)
        if set(map(len, rows)) != {width}:
            widths = [len(trimmed(row)) for row in rows]
            for position, found in enumerate(widths, start):
                self._check_width(position, found, max(wanted) + 1, width, widths)
        return [[row[column] for row in rows] for column in wanted]

    def _check_width(
        self, row: int, found: int, needed: int, width: int, widths: list[int]
    ) -> None:
        if found < needed:
            raise InputError(
                f"{self.where(row)}: a short row; expected {width} values, not {found}"
            )
        if found > width:
            # A further point would add two values or three, and seldom to every row.
            if max(widths) == width + 1 or min(widths) == max(widths):
                advice = "If a column has no heading, name them all with --columns (- skips one)"
            else:
                advice = "For polylines, one a row, use --kind polylines"
            raise InputError(
                f"{self.where(row)}: expected {width} values, not {found}. {advice}; in "
                "comma-separated text a decimal comma needs quotes"
            )


def sheet_of_array(array: Floats) -> Sheet:
    def fetch(start: int, stop: int) -> list[Cells]:
        return array[start:stop].astype(str).tolist()

    numeric = array if array.dtype == np.float64 else None
    whole = array.dtype.kind in "iu" or (
        array.dtype == np.float32 and (array == np.floor(array)).all()
    )
    if whole and -1e15 < array.min(initial=0) <= array.max(initial=0) < 1e15:
        numeric = array.astype(np.float64)
    return Sheet(fetch, np.arange(1, len(array) + 1), "row", array=numeric)


def with_headings(sheet: Sheet, headings: Cells) -> Sheet:
    """For columns whose names are stored apart. Readers look for a header among the comments."""
    return replace(sheet, comments=(headings,))


def numbers_in(row: Cells) -> int:
    return sum(map(looks_numeric, row))


def usual_width(rows: list[Cells]) -> int:
    counts = Counter(map(len, rows))
    return max(counts, key=lambda width: (counts[width], width in (2, 4), width))


def without_padding(row: Cells) -> Cells:
    """Without the blanks or NaN that fill a short fibre's row."""
    stop = len(row)
    while stop and row[stop - 1].strip().lower() in ("", "nan", "na", "#n/a"):
        stop -= 1
    return row[:stop]


def is_numeric_row(row: Cells) -> bool:
    """Numbers, and at most a name."""
    return numbers_in(row) >= max(len(trimmed(row)) - 1, 2)
