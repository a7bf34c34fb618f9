"""Find where a sheet's data starts and what its columns are. A guess is noted, or refused."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ...support.errors import InputError
from ...support.wording import quoted
from ..names import rod_name
from ..options import ReadOptions
from .column_roles import ROLES, Layout, is_placeholder, layout_of_header, layout_of_option
from .rows import Cells, Sheet, looks_numeric

_PREAMBLE_ROWS = 30
_SAMPLE_ROWS = 200
_UNITS = {"", "-", "um", "\u00b5m", "\u03bcm", "nm", "mm", "cm", "m", "px", "deg", "rad"}


@dataclass(frozen=True)
class Reading:
    body: Sheet
    layout: Layout
    notes: list[str] = field(default_factory=list)
    names: Cells | None = None  # of an adjacency matrix's rods
    says_unused: bool = True


def _numbers_in(row: Cells) -> int:
    return sum(map(looks_numeric, row))


def _usual_width(rows: list[Cells]) -> int:
    counts = Counter(map(len, rows))
    return max(counts, key=lambda width: (counts[width], width in (2, 4), width))


def _same_names(one: Cells, other: Cells) -> bool:
    return list(map(rod_name, one)) == list(map(rod_name, other))


def _left_out(sheet: Sheet, start: int) -> list[str]:
    """The note for the rows above `start`."""
    if start == 0:
        return []
    first = quoted(" ".join(sheet.rows(0, 1)[0]))
    return [f"the text above {sheet.where(start)} was read as a title or header: {first}"]


def _labelled_matrix(sheet: Sheet, head: list[Cells]) -> Reading | None:
    """An adjacency matrix whose rods are named above it, and perhaps down its side too."""
    for start, row in enumerate(head[:_PREAMBLE_ROWS]):
        order, rest = len(sheet) - start - 1, head[start + 1 :]
        if order < 2 or not rest or len(row) not in (order, order + 1):
            continue
        names, side = row[-order:], [each[0] for each in rest]
        corner_is_text = len(row) == order or not looks_numeric(row[0])
        if len(rest[0]) == order + 1 and _same_names(side, names[: len(side)]) and corner_is_text:
            if not _same_names(sheet.after(start + 1).column(0, order + 1), names):
                raise InputError("the adjacency matrix names its rows and its columns differently")
            layout = Layout("adjacency", tuple(range(1, order + 1)), order + 1, 0)
            return Reading(sheet.after(start + 1), layout, _left_out(sheet, start), names)
        zero_or_one = all(rod_name(cell) in (0, 1) for each in rest for cell in each)
        named = len(set(row)) == order == len(rest[0]) and order > 2
        if named and zero_or_one and not layout_of_header(row, "rods"):
            layout = Layout("adjacency", tuple(range(order)), order)
            return Reading(sheet.after(start + 1), layout, _left_out(sheet, start), row)
    return None


def _is_contact(row: Cells, body: Sheet) -> bool:
    """Is a row such as "a,b", which could be a header, a contact between rods named again?"""
    names, starts = set(row), body.chunk_starts()
    return len(row) == 2 and any(
        names.intersection(later)
        for start in starts
        for later in body.rows(start, start + starts.step)
        if later != row
    )


def _under_contact_header(
    sheet: Sheet, head: list[Cells], start: int, layout: Layout, certain: bool
) -> Reading | None:
    """None if the row is more likely a contact between rods with names like a header's."""
    row, body, notes = head[start], sheet.after(start + 1), _left_out(sheet, start)
    letters = max(map(len, row)) == 1
    if not certain and letters and len(row) > 3 and "i" not in row:
        return None
    if not certain and (len(body) == 0 or _numbers_in(head[start + 1]) < 2):
        like_names = letters or any(map(str.isdigit, "".join(row)))
        pair_above = like_names and any(len(above) == 2 for above in head[:start])
        if pair_above or _is_contact(row, body) or (letters and len(body) == 0):
            return None
        if like_names:
            notes.append(f"{sheet.where(start)} was read as a header; if not, use --no-header")
    if len(row) > 2:
        used = " and ".join(quoted(row[column]) for column in layout.columns)
        notes.append(f"read as contacts between {used}")
    return Reading(body, layout, notes)


def _by_header(sheet: Sheet, head: list[Cells], options: ReadOptions) -> Reading | None:
    for start, row in enumerate(head[:_PREAMBLE_ROWS]):
        if _numbers_in(row) >= max(len(row) - 1, 2):
            break
        below = [cell.strip("()[]") for cell in head[start + 1]] if start + 1 < len(head) else []
        has_units = len(below) == len(row) and set(below) <= _UNITS
        has_units &= len(row) > 2 or set(below) == {"-"}  # two short words could be rods' names
        if has_units:
            row = [f"{name} ({unit})" for name, unit in zip(row, below, strict=True)]
        try:
            layout = layout_of_header(row, options.kind)
        except InputError as error:
            raise InputError(f"{sheet.where(start)}: {error}") from None
        if layout and layout.kind == "contacts" and not has_units:
            return _under_contact_header(sheet, head, start, layout, bool(options.header))
        if layout:
            return Reading(sheet.after(start + 1 + has_units), layout, _left_out(sheet, start))
    layout = layout_of_header(sheet.comment or [], options.kind)
    if layout and (not head or len(head[0]) == layout.width):
        return Reading(sheet, layout)
    return None


def _prose_test(head: list[Cells], options: ReadOptions) -> tuple[int, Callable[[Cells], bool]]:
    """The width of the data, and how to tell a row above it."""
    given = layout_of_option(options.columns) if options.columns else None
    if given and (fitting := [row for row in head if max(given.used) < len(row) <= given.width]):
        wanted = given.columns

        def has_numbers(row: Cells) -> bool:
            return any(looks_numeric(row[column]) for column in wanted)

        numeric = given.kind != "contacts" or 2 * sum(map(has_numbers, fitting)) >= len(fitting)
        return given.width, lambda row: row not in fitting or (numeric and not has_numbers(row))
    width = _usual_width(head)
    numeric = 2 * sum(_numbers_in(row) >= max(len(row) - 1, 2) for row in head) >= len(head)

    def is_prose(row: Cells) -> bool:
        if not numeric:
            return len(row) != width and _numbers_in(row) == 0
        if len(row) == width:
            return _numbers_in(row) == 0
        return 2 * _numbers_in(row) <= len(row) and not looks_numeric(row[0])

    return width, is_prose


def _skip_preamble(sheet: Sheet, head: list[Cells], options: ReadOptions) -> tuple[int, list[str]]:
    """How many rows stand above the data when no header is recognised."""
    width, is_prose = _prose_test(head, options)
    start = 0
    while start < min(len(head), _PREAMBLE_ROWS) and is_prose(head[start]):
        start += 1
    has_header = start > 0 and len(head[start - 1]) == width
    if start < len(head) and options.header and not has_header:
        return start + 1, _left_out(sheet, start)
    if options.header is False and has_header:
        return start - 1, _left_out(sheet, start - 1)
    if start == 0 or options.columns or options.header:
        return start, _left_out(sheet, min(start - has_header, len(sheet) - 1))
    if start == len(sheet):
        raise InputError("the file has no data; expected rods x1,y1,x2,y2 or pairs of rods")
    last = head[start - 1]
    points = [cell[:1].lower() for cell in last] == ["x", "y"] and options.kind is None
    if (len(last) == width > 2 and not is_placeholder(last)) or (points and has_header):
        raise InputError(
            f"{sheet.where(start - 1)}: the header {quoted(','.join(last), 80)} lacks the columns "
            "for rods (x1, y1, x2, y2, or x, y, angle, length) or contacts (i, j); "
            "name them with --columns"
        )
    return start, _left_out(sheet, start)


def _is_index(cell: str) -> bool:
    name = rod_name(cell)
    return isinstance(name, int) and name >= 0


def _by_shape(body: Sheet, options: ReadOptions) -> Reading:
    rows = body.rows(0, _SAMPLE_ROWS)
    width, kind = _usual_width(rows), options.kind
    if len(rows[0]) < width and _numbers_in(rows[0]) == len(rows[0]) and kind != "adjacency":
        raise InputError(
            f"{body.where(0)}: a short row; expected {width} values, not {len(rows[0])}. If it is "
            "no part of the table, name the columns with --columns"
        )
    rows = [row for row in rows if len(row) == width]
    if kind is None and width == len(body) > 2:
        zero_or_one = all(rod_name(cell) in (0, 1) for row in rows for cell in row)
        if width > 5 or (zero_or_one and all(rod_name(row[i]) == 0 for i, row in enumerate(rows))):
            note = "a square table with no header: read as an adjacency matrix (see --kind)"
            return Reading(body, Layout("adjacency", tuple(range(width)), width), [note])
    if kind == "adjacency":
        return Reading(body, Layout(kind, tuple(range(width)), width))
    if (kind == "contacts" and width > 2) or (
        kind is None and all(row[2:] == ["{}"] for row in rows)
    ):
        return Reading(body, Layout("contacts", (0, 1), width), says_unused=kind is not None)
    if width == 2 and kind in (None, "contacts"):
        return Reading(body, Layout("contacts", (0, 1), 2))
    if (
        options.header is None
        and rows[0][-4:] == ["0", "1", "2", "3"]
        and body.offset == 0
        and body.unit == "line"
    ):
        raise InputError(
            f"{body.where(0)}: 0,1,2,3 could be a header or a rod; use --header or --no-header"
        )
    if width == 4 and kind is None:
        pairs = all(_is_index(i) and _is_index(j) and i != j for i, j, _, _ in rows)
        if pairs and len(rows) > 2 and all(isinstance(rod_name(row[2]), str) for row in rows):
            raise InputError(
                "four numbers a row and no header: they could be contacts i,j,x,y or rods "
                "x1,y1,x2,y2; use --kind contacts or --kind rods"
            )
    first = [row[0] for row in rows]
    numbered = len(set(first)) == len(first) and all(
        _is_index(c) or not looks_numeric(c) for c in first
    )
    if width == 4 or (width == 5 and numbered):
        kind, ids = kind or "rods", width - 4
        roles = ",".join(["id"] * ids + list(ROLES[kind]))
        notes = [f"no header: the columns were read as {roles} (see --kind and --columns)"]
        layout = Layout(kind, tuple(range(ids, width)), width, 0 if ids else None)
        return Reading(body, layout, notes * (options.kind is None or ids))
    row = next(index for index, row in enumerate(body.rows(0, _SAMPLE_ROWS)) if len(row) == width)
    raise InputError(
        f"{body.where(row)}: {width} value(s) a row and no known header. Expected rods "
        "x1,y1,x2,y2 (polylines are not read), contacts i,j or a square matrix; "
        "name the columns with --columns"
    )


def interpret(sheet: Sheet, options: ReadOptions) -> Reading:
    head = sheet.rows(0, _PREAMBLE_ROWS + 20)
    if not options.columns and options.header is not False:
        if options.kind in (None, "adjacency") and (reading := _labelled_matrix(sheet, head)):
            return reading
        if options.kind != "adjacency" and (reading := _by_header(sheet, head, options)):
            return reading
    if not head:
        raise InputError("the file has no data; expected rods x1,y1,x2,y2 or pairs of rods")
    start, notes = _skip_preamble(sheet, head, options)
    body = sheet.after(start)
    if options.columns:
        return Reading(body, layout_of_option(options.columns), notes, says_unused=False)
    if len(body) == 0:
        raise InputError("the file has a header and no data; name its columns with --columns")
    reading = _by_shape(body, options)
    return replace(reading, notes=notes + reading.notes)
