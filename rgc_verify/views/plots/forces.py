"""Pictures of where a load goes: force chains, and the energy of stretch, bend and twist."""

from textwrap import fill
from typing import Any, Literal, Protocol

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_hex, to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...model.rod_models import rod_model
from ...model.stiffness import Stiffness
from ...rod_models import for_setting
from ...support.arrays import Floats, Ints, run_starts
from ...support.errors import InputError
from .canvas import INK, new_figure
from .chains import UNITS, Chains, Measure
from .components import NAMED_RODS, name_rods, ordinary_axes
from .space.rods import faded

_MAX_VECTOR_PIECES = 20_000
_LONGEST_PATH = 10_000  # the renderer has a limit for each
_WIDTHS, _DEPTHS = 64, 40
_WALLS = {"fixed wall": "solid", "moved wall": "dashed"}


class Stage(Protocol):
    """What `plane/forces.py` and `space/forces.py` make of a `Box`."""

    fog: float
    scales_on_box: bool

    def set_up(self, ax: Axes, periodic: bool) -> None: ...

    def on_page(self, points: Floats) -> Floats: ...

    def in_depth(self, segments: Floats) -> tuple[Floats, Floats, Ints]:
        """Pieces on the page, the nearness of each from 0 to 1, and its segment."""


def _lines(pieces: Floats, styles: Ints, colours: Floats, widths: Floats) -> LineCollection:
    """In the order of their styles. Those of one style are one path, which is far faster."""
    order = np.argsort(styles, kind="stable")
    new = run_starts(styles[order]) | (np.arange(len(order)) % _LONGEST_PATH == 0)
    firsts, many = np.flatnonzero(new), len(order) > _MAX_VECTOR_PIECES
    gapped = np.pad(pieces[order], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    return LineCollection(
        np.split(gapped.reshape(-1, 2), 3 * firsts)[1:],
        colors=colours[order[firsts]],
        linewidths=widths[order[firsts]],
        capstyle="butt",
        snap=False,
        rasterized=many,
    )


def _pale(colours: Floats) -> Floats:
    return colours + 0.58 * (1 - colours)


def _lengthened(pieces: Floats, reach: Floats) -> Floats:
    """To close the seams. Round caps would make a blot of each tiny beam with a large force."""
    outwards = pieces - pieces[:, ::-1]
    shares = reach / np.maximum(np.hypot(*outwards[:, 0].T), 5 * reach)
    return pieces + shares[:, None, None] * outwards


def _draw_beams(
    ax: Axes, stage: Stage, chains: Chains, measure: Measure, widest: float, thinnest: float
) -> None:
    """Pale ones first; then from far to near, and at one depth from thin to wide."""
    overlap = 0.1 * measure.widest * max(np.ptp(ax.get_xlim()), np.ptp(ax.get_ylim()))
    for bold in (False, True):
        chosen = np.flatnonzero((measure.kinds >= 0) & (measure.bold == bold))
        pieces, nearness, source = stage.in_depth(chains.pieces[chosen])
        kinds, strengths = measure.kinds[chosen[source]], measure.strengths[chosen[source]]
        pieces = _lengthened(pieces, overlap * np.maximum(strengths, 0.2))
        depths = np.round(nearness.clip(0, 1) * _DEPTHS).astype(int)
        levels = np.round(strengths * _WIDTHS).astype(int)
        colours = to_rgba_array(measure.colours)[kinds, :3]
        colours = faded(colours if bold else _pale(colours), depths / _DEPTHS, stage.fog)
        widths = np.maximum(widest * levels / _WIDTHS * bold, thinnest)
        # The colours take turns to lie on top, or a dense picture would favour one of them.
        styles = (depths * (_WIDTHS + 1) + levels) * 3 + (kinds + depths + levels) % 3
        ax.add_collection(_lines(pieces, styles, colours, widths), autolim=False)


def _draw_load(ax: Axes, stage: Stage, chains: Chains) -> list[Artist]:
    """The walls and the arrows. Gives what it adds to the legend."""
    keys: list[Artist] = []
    for wall, (name, dashes) in zip(chains.walls, _WALLS.items(), strict=False):
        corners, width = stage.on_page(wall), 4 / len(wall)
        plate = PolyCollection([corners], fc=to_rgba(INK, 0.05), ec="none", zorder=0.5)
        ax.add_collection(plate, autolim=False)
        rim = np.vstack([corners, corners[:1]]) if len(wall) > 2 else corners
        keys += ax.plot(*rim.T, color=INK, lw=width, ls=dashes, zorder=2.6, label=name)
    style = {"arrowstyle": "-|>", "color": INK, "lw": 1.3, "shrinkA": 0, "shrinkB": 0}
    for tail, head in stage.on_page(chains.arrows(stage.scales_on_box)):
        ax.annotate("", tuple(head), tuple(tail), arrowprops=style, annotation_clip=False)
    return keys


def _draw_legend(
    ax: Axes, measure: Measure, widest: float, thinnest: float, more: list[Artist]
) -> None:
    """A column of colours, one of widths, and one of all else."""
    columns: list[list[Artist]] = [
        [
            Line2D([], [], color=colour, lw=max(scale * strength, thinnest), label=text)
            for text, colour, strength in keys
        ]
        for keys, scale in ((measure.kind_keys, 5), (measure.width_keys, widest))
    ]
    if measure.pale_text:
        first, second = (to_hex(_pale(to_rgba_array(each))[0]) for each in measure.colours[:2])
        halves: Any = {"color": first, "gapcolor": second, "ls": (0, (9, 9)), "lw": 1}
        columns[1].append(Line2D([], [], label=measure.pale_text, **halves))
    columns = [column for column in (*columns, more) if column]
    blank, rows = Line2D([], [], ls="none", label=" "), max(map(len, columns))
    ax.legend(
        handles=[key for column in columns for key in column + [blank] * (rows - len(column))],
        title=UNITS if measure.width_keys else None,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=2.5 if ax.axison else 0,  # below the ticks
        ncols=len(columns),
        frameon=False,
        fontsize=9,
        title_fontsize=9,
    )


def _stage_of(chains: Chains) -> Stage:
    return for_setting(rod_model(chains.result.dimension), __package__, "forces").Stage(chains.box)


def _shape_of(chains: Chains) -> float:
    """The height of a panel, for each unit of its width."""
    width, height = np.ptp(_stage_of(chains).on_page(chains.corners), axis=0)
    margin = 0.2 * max(width, height)
    return float((height + margin) / (width + margin))


def _draw(ax: Axes, chains: Chains, measure: Measure) -> None:
    result, stage = chains.result, _stage_of(chains)
    stage.set_up(ax, periodic=any(result.periods))
    ax.set_anchor("S")  # else the layout leaves too little room for the legend
    ax.apply_aspect()
    size = float(np.clip(max(ax.bbox.size) / ax.figure.dpi / 4.5, 0.4, 1.3))
    widest = 160 * size * measure.widest
    thinnest = size * float(np.clip(8 / max(result.rods, 1) ** 0.35, 0.2, 1.3))

    fibres = stage.on_page(chains.fibres)
    grey = to_rgba(str(np.clip(0.7 + 0.04 * np.log10(result.rods or 1), 0, 0.9)))
    same = np.zeros(len(fibres), int)
    idle = _lines(fibres, same, np.array([grey])[same], same + 0.8 * thinnest)
    ax.add_collection(idle, autolim=False)
    _draw_beams(ax, stage, chains, measure, widest, thinnest)
    keys = [Line2D([], [], color=grey, lw=max(thinnest, 1), label="carries nothing")]
    _draw_legend(ax, measure, widest, thinnest, [*keys, *_draw_load(ax, stage, chains)])
    # A graph's edges are named by their nodes, which is too long to write beside them.
    if 0 < result.rods <= NAMED_RODS and not isinstance(result.names[0], tuple):
        name_rods(ax, fibres.reshape(-1, 4), result.names, owners=chains.fibre_owners)


def plot_forces(
    result: Stiffness, ax: Axes | None = None, *, show: Literal["force", "energy"] = "force"
) -> Axes:
    """Draw where the load of a `stiffness` result goes. Fibres that carry nothing are grey.

    Parameters
    ----------
    result
        From `stiffness`. Its fibres are wrapped into the periods, and arrows show its load.
        A force under about 1e-8 of the typical one is taken for rounding, and is drawn as none.
    ax
        Where to draw; by default a new figure. Rods in space are projected onto ordinary axes.
    show
        With "force", width is the force along a fibre, and colour tells tension from compression.
        That leaves out bend and twist, which often hold most of the energy. With "energy", width
        is the root of the energy per length, and colour says which kind is the largest.

    Returns
    -------
    matplotlib.axes.Axes
        Save the picture with `ax.figure.savefig("forces.png")`.

    Examples
    --------
    >>> from rgc_verify import stiffness
    >>> result = stiffness([(-1, 0, 3, 0)], diameter=0.1, walls=(0, 2))
    >>> print(plot_forces(result).get_title())
    1 rod, hinged, between walls, under a unit shift x
    Force along the fibres (stretch: 100% of the energy)
    """
    if not isinstance(result, Stiffness):
        raise InputError("plot_forces draws what `stiffness` returns; see also plot_components")
    if show not in ("force", "energy"):
        raise InputError(f"show must be 'force' or 'energy', not {show!r}")
    chains = Chains(result)
    ax = ordinary_axes(ax, size=(6.5, min(6.1 * _shape_of(chains), 6.5) + 2.1))
    measure = chains.force() if show == "force" else chains.energy()
    lines = (fill(chains.heading, 75), measure.title if measure.kind_keys else "", chains.caveat)
    ax.set_title("\n".join(filter(None, lines)), size=10)
    _draw(ax, chains, measure)
    return ax


def forces_figure(result: Stiffness) -> Figure:
    """The force beside the energy, or above it if the sample is long. With no load, one panel."""
    chains = Chains(result)
    measures = [chains.force(), chains.energy()][: 2 if len(result.beams.fibres) else 1]
    tall = _shape_of(chains)
    rows, columns = (len(measures), 1) if tall < 0.55 else (1, len(measures))
    side = max(min(5.4 if columns > 1 else 6.5, 6.5 / tall), 4.6)
    figure = new_figure((side + 0.4) * columns, (min(side * tall, 6.5) + 1.7) * rows + 0.4)
    figure.suptitle("\n".join(filter(None, (fill(chains.heading, 70 * columns), chains.caveat))))
    for place, measure in enumerate(measures, 1):
        ax = figure.add_subplot(rows, columns, place)
        ax.set_title(measure.title if measure.kind_keys else "", size=10)
        _draw(ax, chains, measure)
    return figure
