"""The figures of a study of moduli: against density, and their scaling at the threshold."""

from collections.abc import Iterator, Sequence
from itertools import product
from statistics import mode
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from ...percolation.fitting.exponent import WINDOW, Exponent, scaled
from ...percolation.fitting.means import CONTACT, RIGIDITY, Bounded, Mean, in_largest_boxes
from ...percolation.fitting.moduli import (
    HINGED,
    PUBLISHED_ERROR,
    PUBLISHED_F,
    SHARE,
    WELDED,
    ModuliFit,
)
from .canvas import INK, LOOSE, MAIN, OTHERS, PALETTE, new_figure

_COLOURS = {HINGED: MAIN, WELDED: OTHERS[2]}
_THRESHOLDS = {CONTACT: (_COLOURS[WELDED], "--"), RIGIDITY: (_COLOURS[HINGED], "--")}
_MARKERS = "osD^vP<>"
_SHEAR = "mean shear modulus G  (E = 1, length 1)"


def _with_bars(ax: Axes, x: Any, values: Sequence[Bounded], **style: Any) -> None:
    (line,) = ax.plot(x, [each.value for each in values], markersize=3.5, linewidth=1, **style)
    if values:
        ends = np.transpose([each.interval for each in values])
        ax.vlines(x, *ends, color=line.get_color(), linewidth=1)


def _plain_ticks(axis: Any, ticks: Sequence[float]) -> None:
    axis.set_ticks(ticks)
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def _series(fit: ModuliFit) -> Iterator[tuple[list[Mean], dict[str, Any]]]:
    """For each size and kind of joint, with its style. Larger boxes are bolder."""
    sizes = sorted({mean.size for mean in fit.means})
    for (place, size), (kind, colour) in product(enumerate(sizes), _COLOURS.items()):
        if means := [mean for mean in fit.means if (mean.size, mean.joints) == (size, kind)]:
            boldness = 0.45 + 0.55 * (place + 1) / len(sizes)
            shade = tuple(1 - boldness * (1 - np.array(to_rgb(colour))))
            yield (
                means,
                {
                    "color": shade,
                    "linestyle": "",
                    "marker": _MARKERS[(len(sizes) - 1 - place) % len(_MARKERS)],
                },
            )


def _lines(fit: ModuliFit) -> Iterator[tuple[list[Mean], dict[str, Any]]]:
    """For each kind of joint: the size with the most densities, continued by others beyond them."""
    for kind, colour in _COLOURS.items():
        if means := [mean for mean in fit.means if mean.joints == kind]:
            size = mode(mean.size for mean in reversed(means))
            main = [mean for mean in means if mean.size == size]
            others = in_largest_boxes(means)
            below = [mean for mean in others if mean.density < main[0].density]
            above = [mean for mean in others if mean.density > main[-1].density]
            yield [*below, *main, *above], {"color": colour, "linewidth": 1}


def _draw_moduli(fit: ModuliFit, ax: Axes) -> None:
    """Means that are exactly zero have no place on a logarithmic axis; `_draw_shares` has them."""
    markers = {}
    for means, style in _series(fit):
        shown = [mean for mean in means if mean.shear[0] > 0]
        _with_bars(ax, [m.density for m in shown], [Bounded.of(m.shear) for m in shown], **style)
        markers[means[0].size] = style["marker"]
    for means, style in _lines(fit):
        y = [mean.shear[0] or np.nan for mean in means]
        ax.plot([mean.density for mean in means], y, label=means[0].joints, **style)
    for size, marker in markers.items():
        ax.plot([], [], marker, color="0.4", markersize=3.5, label=f"L = {size}")
    ax.set(ylabel=_SHEAR)
    if not (points := [(mean.density, mean.shear[0]) for mean in fit.means if mean.shear[0] > 0]):
        ax.set(yticks=[])
        ax.text(0.5, 0.5, "every modulus is exactly zero", ha="center", transform=ax.transAxes)
        return
    x, y = np.transpose(points).tolist()
    dense = np.geomspace(min(x), max(x), 100)
    if (affine := fit.affine_shear(dense)) is not None:
        ax.plot(dense, affine, color=INK, linewidth=1, label="affine limit")
        y += [affine[0], affine[-1]]
    ax.set(yscale="log", ylim=(min(y) / 4, 3 * max(y)))


def _draw_shares(fit: ModuliFit, ax: Axes) -> None:
    for means, style in (*_lines(fit), *_series(fit)):
        x, y = [mean.density for mean in means], [mean.stiff[0] / mean.trials for mean in means]
        ax.plot(x, y, markersize=3.5, **style)
    ax.plot([], [], color="0.4", linewidth=1, label="samples with G above 0")
    welded = {(m.size, m.rods): m for m in fit.means if m.joints == WELDED and (m.shear > 0).all()}
    if both := in_largest_boxes(
        mean for mean in fit.means if mean.joints == HINGED and (mean.size, mean.rods) in welded
    ):
        ratios = [Bounded.of(mean.shear / welded[mean.size, mean.rods].shear) for mean in both]
        x = [mean.density for mean in both]
        _with_bars(ax, x, ratios, color=INK, marker=".", label="G hinged / G welded")
    for _, (density, _) in fit.tenths[-1:]:
        label = f"a tenth, at {density:.3g}"
        ax.plot(density, SHARE, "*", color=OTHERS[0], markersize=11, label=label)
    ax.set(ylim=(-0.04, 1.04), ylabel="share")


def _zoom(fit: ModuliFit) -> tuple[float, float] | None:
    """The densities round the thresholds, if those fill only a small part of the whole range."""
    densities = [mean.density for mean in fit.means]
    marks = [each.density for each in fit.thresholds] + [c.density.value for c in fit.tenths[-1:]]
    if len(marks) < 2:
        return None
    low, high = min(marks) - np.ptp(marks) / 4, max(marks) + np.ptp(marks) / 2.5
    return (low, high) if np.ptp(densities) > 2 * (high - low) else None


def moduli_figure(fit: ModuliFit) -> Figure:
    zoom = _zoom(fit)
    figure = new_figure(11.5 if zoom else 8.5, 6)
    columns = figure.subplots(
        2, 2 if zoom else 1, sharex="col", height_ratios=(2.3, 1), squeeze=False
    ).T
    for upper, lower in columns:
        for each in fit.thresholds:
            colour, dashes = _THRESHOLDS.get(each.name, (OTHERS[1], ":"))
            style = {"color": colour, "linestyle": dashes, "linewidth": 1}
            upper.axvline(each.density, label=f"threshold of {each.name}", **style)
            lower.axvline(each.density, **style)
        _draw_moduli(fit, upper)
        _draw_shares(fit, lower)
        lower.set_xlabel("density")
    (upper, lower), densities = columns[-1], [mean.density for mean in fit.means]
    for ax in (upper, lower):
        ax.legend(fontsize=8, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    if max(densities) > 5 * min(densities) > 0:
        lower.set_xscale("log")
        ticks = np.outer(10.0 ** np.arange(-2, 6), (1, 1.5, 2, 3, 4, 6, 8)).ravel()
        _plain_ticks(lower.xaxis, [t for t in ticks if min(densities) <= t <= max(densities)])
    if zoom:
        seen = [mean.shear[0] for mean in fit.means if mean.density <= zoom[1]]
        columns[0][0].set(xlim=zoom, ylim=(None, 5 * max(seen, default=0) or None))
    figure.suptitle(f"{fit.title}, in {fit.material.dimension}D")
    return figure


def _draw_decay(found: Exponent, ax: Axes) -> None:
    sizes = [mean.size for mean in found.at_threshold]
    values = [Bounded.of(mean.shear) for mean in found.at_threshold]
    _with_bars(ax, sizes, values, color=MAIN, marker="o", linestyle="")
    used, power = found.at_threshold[-len(found.sizes) :], found.f_over_nu.value
    logs = [np.log(mean.shear[0] * mean.size**power) for mean in used]
    height = np.exp(np.average(logs, weights=[mean.trials for mean in used]))
    line = height * np.array(found.sizes, float) ** -power
    ax.plot(found.sizes, line, color=INK, linewidth=1, label=f"slope -f / nu = {-power:.2f}")
    ax.set(xscale="log", yscale="log", xlabel="L", ylabel="mean hinged G at the threshold")
    _plain_ticks(ax.xaxis, sizes)


def _draw_drift(fit: ModuliFit, found: Exponent, ax: Axes) -> None:
    ax.axhspan(*found.f.interval, color=MAIN, alpha=0.15, label=f"f = {found.f.shown()}")
    if fit.material.is_plain:
        ends = PUBLISHED_F - PUBLISHED_ERROR, PUBLISHED_F + PUBLISHED_ERROR
        ax.axhspan(*ends, facecolor="none", edgecolor=LOOSE, hatch="//", label="published")
    x = [np.sqrt(np.prod(slope.sizes)) for slope in found.local_slopes]
    values = [slope.f for slope in found.local_slopes]
    _with_bars(ax, x, values, color=INK, marker="o", label="between two sizes")
    ax.set(xscale="log", xlabel="L", ylabel="f from the local slope")
    _plain_ticks(ax.xaxis, [mean.size for mean in found.at_threshold])


def _draw_collapse(fit: ModuliFit, found: Exponent, ax: Axes) -> None:
    assert fit.rigidity
    threshold, nu = fit.rigidity.density, fit.rigidity.nu
    near = [
        mean
        for mean in fit.means
        if mean.joints == HINGED
        and (mean.shear > 0).all()
        and 2 * WINDOW[0] <= scaled(mean, threshold, nu) <= 2 * WINDOW[1]
    ]
    for place, size in enumerate(sorted({mean.size for mean in near})):
        means = [mean for mean in near if mean.size == size]
        values = [Bounded.of(mean.shear * size**found.f_over_nu.value) for mean in means]
        x, colour = [scaled(mean, threshold, nu) for mean in means], PALETTE[place % len(PALETTE)]
        _with_bars(ax, x, values, color=colour, marker="o", linestyle="", label=f"L = {size}")
    ax.set(yscale="log", xlabel=r"(density / threshold $-$ 1) $L^{1/\nu}$")
    ax.set_ylabel(r"$G\,L^{f/\nu}$")


def exponent_figure(fit: ModuliFit, found: Exponent) -> Figure:
    figure = new_figure(11, 3.7)
    decay, drift, collapse = figure.subplots(1, 3)
    _draw_decay(found, decay)
    _draw_drift(fit, found, drift)
    _draw_collapse(fit, found, collapse)
    drift.set_title(fit.title)
    for ax in figure.axes:
        ax.legend(fontsize=8, frameon=False, loc="upper right" if ax is decay else "upper left")
    return figure
