"""The figures of a percolation fit: a panel for each fit, and thresholds against the material."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, ScalarFormatter

from ...model.material import SCANNED
from ...percolation.fitting.fits import Fit, FitResult
from ...percolation.fitting.moduli import ModuliFit
from ...rod_models import for_setting
from .canvas import PALETTE, new_figure, save
from .moduli import exponent_figure, moduli_figure

_PANELS_A_FILE = 30
_AXES = {
    "aspect": "aspect ratio",
    "spread": "spread of lengths",
    "alignment": "alignment (order parameter)",
    "waviness": "waviness (degrees of arc)",
}
_COLOURS = dict(
    zip(("rank", "contact", "pebble", "rgc7", "rgc5", "rgc3", "rgc9"), PALETTE, strict=False)
)


class _Panels(Protocol):
    """What `plane/fits.py` and `space/fits.py` each offer."""

    FIGURES: dict[str, tuple[Callable[[Any, Axes], None], Any]]  # and the place of the legend
    THRESHOLD: tuple[str, str]  # the field of an estimate that is drawn, and its label


def _panels(fit: Fit) -> _Panels:
    panels: _Panels = for_setting(fit.material.model, __package__, "fits")
    return panels


def _series(fits: Sequence[Fit], name: str) -> dict[str, list[Fit]]:
    """The fits that differ in this one setting, by method and what else is set."""
    found = defaultdict(list)
    for fit in fits:
        rest = [
            f"{other} {value:g}"
            for other, value in zip(SCANNED, fit.material.variant, strict=True)
            if value and other != name
        ]
        found[", ".join([fit.method, *rest])].append(fit)
    return {label: series for label, series in found.items() if len(series) > 1}


def draw_thresholds(fits: Sequence[Fit], name: str, ax: Axes) -> None:
    """Against the setting `name`, with 95% intervals: mean contacts in space, else the density."""
    measure, ylabel = _panels(fits[0]).THRESHOLD
    for label, series in _series(fits, name).items():
        x = [getattr(fit.material, name) for fit in series]
        y = [getattr(fit.estimate, measure) for fit in series]
        colour = _COLOURS.get(label)
        (line,) = ax.plot(x, y, "o-", color=colour, markersize=4, label=label)
        bounds = np.transpose([getattr(fit.estimate, f"{measure}_interval") for fit in series])
        ax.vlines(x, *bounds, color=line.get_color())
    ax.set(xlabel=_AXES[name], ylabel=ylabel)
    if name == "aspect":
        ax.set(xscale="log", xticks=sorted({fit.material.variant[0] for fit in fits}))
        ax.xaxis.set_major_formatter(ScalarFormatter())
        ax.xaxis.set_minor_formatter(NullFormatter())


def _write_thresholds(path: Path, fits: Sequence[Fit]) -> None:
    if names := [name for name in SCANNED if _series(fits, name)]:
        figure = new_figure(4.2 * len(names), 3.6)
        for place, name in enumerate(names, 1):
            ax = figure.add_subplot(1, len(names), place)
            draw_thresholds(fits, name, ax)
            ax.legend(fontsize=8, frameon=False)
        save(figure, path, dpi=100)


def _write_moduli(folder: Path, fits: Sequence[ModuliFit]) -> None:
    for sheet, fit in enumerate(fits, 1):
        number = f"-{sheet}" if sheet > 1 else ""
        save(moduli_figure(fit), folder / f"moduli{number}.png", dpi=100)
        if fit.exponent:
            save(exponent_figure(fit, fit.exponent), folder / f"exponent{number}.png", dpi=100)


def write_figures(folder: Path, result: FitResult) -> None:
    """One file for each kind of figure, and further ones, numbered, for very many fits."""
    _write_moduli(folder, [fit for fit in result.fits if isinstance(fit, ModuliFit)])
    thresholds = [fit for fit in result.fits if not isinstance(fit, ModuliFit)]
    for sheet, start in enumerate(range(0, len(thresholds), _PANELS_A_FILE), 1):
        fits = thresholds[start : start + _PANELS_A_FILE]
        columns = min(len(fits), 3)
        rows = -(-len(fits) // columns)
        number = f"-{sheet}" if sheet > 1 else ""
        for name, (draw, corner) in _panels(fits[0]).FIGURES.items():
            figure = new_figure(4.6 * columns, 3.8 * rows)
            for place, fit in enumerate(fits, 1):
                ax = figure.add_subplot(rows, columns, place)
                draw(fit, ax)
                ax.set_title(fit.material.title(fit.method))
                ax.legend(fontsize=8, frameon=False, loc=corner)
            save(figure, folder / f"{name}{number}.png", dpi=100)
    _write_thresholds(folder / "thresholds.png", thresholds)
