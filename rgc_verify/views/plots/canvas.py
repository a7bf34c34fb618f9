"""Figures, colours and saving, shared by all pictures."""

from io import StringIO
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...files.atomic import replacing
from ...files.destinations import PathLike
from ...support.arrays import Floats

# Okabe and Ito's colours, which stay apart for colour-blind readers, and a few more.
MAIN = "#0072B2"
OTHERS = ("#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#8C510A", "#7B3294", "#A6A600")
PALETTE = (MAIN, *OTHERS)
LOOSE, INK = "#B4B4B4", "#222222"

# Without dates and random ids, the same picture is the same file.
_STEADY = {"svg.hashsalt": "rgc-verify"}
_METADATA = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}, ".png": {"Software": None}}


def new_figure(width: float, height: float) -> Figure:
    return Figure((width, height), layout="constrained", facecolor="white")


def axes_or_new(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


def frame(ax: Axes, places: Floats, margin: float, least_ratio: float = 0.25) -> None:
    """Equal scales round some points or rods, in a box no thinner than `least_ratio`."""
    points = places.reshape(-1, 2) if len(places) else np.zeros((1, 2))
    low, high = points.min(axis=0), points.max(axis=0)
    size = (high - low).max() or max(np.abs(low).max(), 1)
    pad = margin * size + np.maximum(least_ratio * size - (high - low), 0) / 2
    low, high = low - pad, high + pad
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")


def label_text(name: object) -> str:
    """A rod's name, short and printable. Draw it with `parse_math=False`."""
    return "".join(c if c.isprintable() else "?" for c in str(name)[:16])


def save(figure: Figure, path: PathLike, dpi: int = 150) -> None:
    suffix = Path(path).suffix.lower()
    with replacing(path) as scratch, matplotlib.rc_context(_STEADY):  # type: ignore[arg-type]
        figure.savefig(scratch, format=suffix[1:], dpi=dpi, metadata=_METADATA[suffix])


def as_svg(figure: Figure) -> str:
    text = StringIO()
    with matplotlib.rc_context(_STEADY):  # type: ignore[arg-type]
        figure.savefig(text, format="svg", metadata=_METADATA[".svg"])
    return text.getvalue()
