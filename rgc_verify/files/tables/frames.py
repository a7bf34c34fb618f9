"""One frame of a time series. Frames are never laid over each other."""

from collections.abc import Hashable

import numpy as np

from ...support.arrays import Ints
from ...support.errors import InputError
from ...support.wording import listing, quoted
from ..names import rod_name
from .column_roles import Layout
from .rows import Sheet, looks_numeric


def _frame_number(cell: str) -> Hashable:
    try:
        return rod_name(repr(float(cell.replace(",", "."))) if looks_numeric(cell) else cell)
    except ValueError:
        return cell


def _frames(body: Sheet, layout: Layout) -> tuple[list[Hashable], Ints]:
    """The frames, and the one that each row is in."""
    if layout.frame_column is not None:
        cells, rows = np.unique(body.column(layout.frame_column, layout.width), return_inverse=True)
        spelt = cells.tolist()
    else:
        spelt = ["none", *(number for _, number in body.frame_marks)]
        rows = np.searchsorted([line for line, _ in body.frame_marks], body.numbers)
    used, firsts = np.unique(rows, return_index=True)
    frames: dict[Hashable, int] = {}
    codes = np.zeros(len(spelt), int)
    for place in used[np.argsort(firsts)].tolist():
        codes[place] = frames.setdefault(_frame_number(spelt[place].strip()), len(frames))
    return list(frames), codes[rows]


def choose_frame(frames: list[Hashable], wanted: str | None, advice: str = "") -> int:
    """The place of the wanted frame, or of the only one."""
    if wanted is None and len(frames) > 1:
        raise InputError(
            f"the file holds {len(frames):,} frames ({listing(frames)}); "
            f"choose one with --frame{advice}"
        )
    if wanted is not None and _frame_number(wanted) not in frames:
        held = f"the frames {listing(frames)}" if frames else "no frames"
        raise InputError(f"there is no frame {quoted(wanted)}; the file has {held}")
    return 0 if wanted is None else frames.index(_frame_number(wanted))


def one_frame(body: Sheet, layout: Layout, wanted: str | None) -> tuple[Sheet, list[str]]:
    if layout.frame_column is None and not body.frame_marks:
        choose_frame([], wanted)
        return body, []
    frames, rows = _frames(body, layout)
    if layout.frame_is_doubtful and wanted is None and len(frames) == len(body) > 1:
        return body, [f"column {(layout.frame_column or 0) + 1}, a time for each row, was not used"]
    advice = ", or take all rows together by skipping that column in --columns"
    place = choose_frame(frames, wanted, advice * (layout.frame_column is not None))
    return body.only(np.flatnonzero(rows == place)), []
