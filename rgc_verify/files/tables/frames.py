"""One frame of a time series. Frames are never laid over each other."""

from collections.abc import Hashable

import numpy as np

from ...support.arrays import Ints
from ...support.errors import InputError
from ...support.wording import listing, quoted
from ..contents import Contents
from ..names import rod_name
from .layout import Layout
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


def choose_frame(contents: Contents, wanted: str | None) -> int:
    """The place of the wanted frame, or of the only one."""
    frames = contents.frames
    if wanted is None and len(frames) > 1:
        raise InputError(
            f"the file holds {len(frames):,} frames ({listing(frames)}); "
            f"choose one with --frame{contents.frame_advice}"
        )
    if wanted is not None and _frame_number(wanted) not in frames:
        held = f"the frames {listing(frames)}" if frames else "no frames"
        raise InputError(f"there is no frame {quoted(wanted)}; the file has {held}")
    return 0 if wanted is None else frames.index(_frame_number(wanted))


def split_frames(body: Sheet, layout: Layout) -> dict[Hashable, Sheet]:
    """The rows of each frame; nothing if the file has no frames."""
    if layout.frame_column is None and not body.frame_marks:
        return {}
    frames, codes = _frames(body, layout)
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes)))
    return {frame: body.only(own) for frame, own in zip(frames, rows, strict=False)}


def is_time_of_each_row(body: Sheet, layout: Layout) -> bool:
    doubtful = layout.frame_column is not None and layout.frame_is_doubtful
    return doubtful and len(_frames(body, layout)[0]) == len(body) > 1
