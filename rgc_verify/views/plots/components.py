"""Pictures of an analysis: rods coloured by component."""

from collections import Counter
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from ...census.crosscheck.judging import Counterexample
from ...geometry.segments import segment_points
from ...model.fibres import Fibres
from ...model.members import Members
from ...model.results import Analysis, CompressionStep
from ...model.rod_models import rod_model
from ...rod_models import for_setting
from ...support.arrays import Floats, Ints
from ...support.errors import InputError
from .canvas import INK, MAIN, OTHERS, axes_or_new, label_text, new_figure
from .colours import COLOURS, Look, look_of
from .graphs import draw_cover, draw_graph, split_shared_nodes

_MAX_VECTOR_RODS = 20_000
_MAX_GRAPH_RODS = 1_500
NAMED_RODS = 30
_NODED_MEMBERS = 2_000
_PINNED_RODS, _PINNED_SEGMENTS = 60, 2_000  # more pins would hide the rods


class Drawing(Protocol):
    """What `plane/rods.py` and `space/rods.py` make of a result with coordinates."""

    look: Look
    segments: Floats  # [segment, end] -> a point, in the drawing's units
    owners: Ints  # the rod of each segment
    radii: Floats  # of the rods, where thickness makes contacts
    motifs_in_title: int

    def set_up(self, ax: Axes, spacious: bool) -> None:
        """Draw the scales; if `spacious`, with room for names or a motion."""

    def on_page(self, points: Floats) -> Floats: ...

    def lines(self, segments: Floats) -> LineCollection: ...

    def draw_as_image(self, ax: Axes) -> None: ...

    def after(self, steps: Sequence[CompressionStep]) -> tuple[LineCollection, str]:
        """The rods coloured by what these steps have joined, and a note for the title."""

    def velocities(self, motion: Floats) -> Floats:
        """Of `segments`, from one of the result's motions."""


def drawing_of(result: Analysis) -> Drawing:
    twin = for_setting(rod_model(result.dimension), __package__, "rods")
    return twin.Drawing(result, result.geometry)


def name_rods(
    ax: Axes, ends: Floats, names: Sequence[object], size: float = 9, owners: Ints | None = None
) -> None:
    """Each name goes where there is most room: past a free end, or else beside the middle."""
    owners = np.arange(len(ends)) if owners is None else owners
    starts, stops = (ends[:, ::2] + 1j * ends[:, 1::2]).T
    along = starts + np.outer(np.linspace(0, 1, 80 if len(ends) < 1000 else 2), stops - starts)
    taken = along.ravel()
    gap = 0.05 * np.ptp(ends.reshape(-1, 2), axis=0).max() if len(ends) else 0
    steps = gap * np.exp(1j * np.angle(stops - starts))
    for rod, name in enumerate(names):
        own, others = np.flatnonzero(owners == rod), along[:, owners != rod]
        first, middle, last = own[0], own[len(own) // 2], own[-1]
        spots = [
            end + out * turn
            for end, out in ((stops[last], steps[last]), (starts[first], -steps[first]))
            if np.abs(others - end).min(initial=np.inf) > gap / 4
            for turn in (1, 0.8 + 0.5j, 0.8 - 0.5j)
        ] or [
            along[len(along) * eighths // 8, middle] + side * steps[middle]
            for eighths in (4, 3, 5)
            for side in (0.6j, -0.6j)
        ]
        spot = spots[np.abs(taken[:, None] - spots).min(axis=0).argmax()]
        taken = np.append(taken, spot)
        ax.text(
            spot.real,
            spot.imag,
            label_text(name),
            size=size,
            ha="center",
            va="center",
            color=INK,
            parse_math=False,
        )


def _draw_sizes(ax: Axes, labels: Ints) -> None:
    sizes, counts = np.unique(np.bincount(labels), return_counts=True)
    ax.loglog(sizes, counts, "o", color=MAIN)
    ax.set(xlabel="rods in a component (too many rods to draw as a graph)", ylabel="components")


def title_of(result: Analysis) -> str:
    bent = isinstance(result.geometry, Fibres) and len(result.geometry.points) > 2 * result.rods
    counts = [
        (result.rods, "member" if result.nodes else "fibre" if bent else "rod"),
        (result.components, "component"),
        (result.floppy_modes, "floppy mode"),
    ]
    title = ", ".join(f"{n:,} {noun}{'' if n == 1 else 's'}" for n, noun in counts if n is not None)
    return title if result.exact else f"{title} (not exact)"


def _nearest_places(first: Floats, second: Floats, most: int, reach: float) -> Floats:
    """Where two fibres come nearest, to within a pixel: the lowest dips in the gap between them."""
    shares = np.linspace(0, 1, max(1_000 // len(first), 2), endpoint=False)[:, None, None]
    along = (first[:, 0] + shares * (first[:, 1] - first[:, 0])).swapaxes(0, 1)
    along = np.vstack([*along, first[-1, 1]])[:, None]
    starts, steps = second[:, 0], second[:, 1] - second[:, 0]
    feet = ((along - starts) * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=1), 1e-300)
    across = starts + feet.clip(0, 1)[..., None] * steps - along
    across = across[np.arange(len(along)), (across**2).sum(axis=2).argmin(axis=1)]
    # Rounded, or float noise would make dips all along two parallel rods.
    gaps = np.pad((np.linalg.norm(across, axis=1) / reach).round(6), 1, constant_values=np.inf)
    here, beside = gaps[1:-1], np.sort([gaps[:-2], gaps[2:]], axis=0)
    dips = np.flatnonzero((here <= beside[0]) & (here < beside[1]) & (here <= 1))
    dips = dips[np.diff(dips, prepend=-2) > 1]
    dips = dips[np.argsort(here[dips], kind="stable")[:most]]
    return along[dips, 0] + across[dips] / 2


def _draw_pins(ax: Axes, result: Analysis, drawing: Drawing) -> Artist:
    """A contact across the edge of a periodic box has its rods far apart, and gets no pin."""
    segments, owners = drawing.segments, drawing.owners
    slack = 0.03 * (np.ptp(segments, axis=(0, 1)).max() or 1)  # for a tolerance
    pins = np.vstack(
        [
            _nearest_places(
                segments[owners == a],
                segments[owners == b],
                count,
                slack + drawing.radii[[a, b]].sum(),
            )
            for (a, b), count in Counter(map(tuple, np.sort(result.pairs).tolist())).items()
        ]
    )
    label = "pins" if len(pins) == len(result.pairs) else "pins (not all can be shown)"
    x, y = drawing.on_page(pins).T
    return ax.scatter(x, y, s=24, fc="white", ec=INK, lw=1, zorder=3, label=label)


def _draw_nodes(ax: Axes, members: Members, drawing: Drawing) -> list[Artist]:
    """Those at which members end or join. Where there are few, each has its name in it."""
    points = segment_points(members)[0].ravel()
    marked = np.bincount(members.nodes) > 1
    marked[members.nodes[np.append(members.starts[:-1], members.starts[1:] - 1)]] = True
    shown = marked[members.nodes[points]]
    places = drawing.on_page(drawing.segments).reshape(-1, 2)[shown]
    rows = np.unique(np.column_stack([members.nodes[points][shown], places]), axis=0)
    size = float(np.clip(2_000 / max(len(rows), 1), 3, 24))
    dots = ax.scatter(
        rows[:, 1], rows[:, 2], s=size, fc="white", ec=INK, lw=size / 24, zorder=3, label="nodes"
    )
    box = {"boxstyle": "round,pad=0.2,rounding_size=0.6", "fc": "white", "ec": INK, "lw": 1}
    for node, x, y in rows.tolist() if len(rows) <= NAMED_RODS else ():
        name = label_text(members.node_names[int(node)])
        ax.text(x, y, name, size=8, ha="center", va="center", bbox=box, zorder=4, parse_math=False)
    return [dots]


def _has_room_for_names(result: Analysis) -> bool:
    """Among members, the nodes' names come first. A graph's edges are named by just those."""
    if not result.nodes:
        return True
    return result.nodes <= NAMED_RODS and not isinstance(result.names[0], tuple)


def _draw_rods(ax: Axes, result: Analysis, drawing: Drawing) -> list[Artist]:
    """Gives what it adds to the legend."""
    rods, segments = result.rods, drawing.segments
    drawing.set_up(ax, spacious=rods <= NAMED_RODS)
    if rods > _MAX_VECTOR_RODS or len(segments) > 5 * _MAX_VECTOR_RODS:
        drawing.draw_as_image(ax)
    else:
        ax.add_collection(drawing.lines(segments), autolim=False)
    if rods <= NAMED_RODS and _has_room_for_names(result):
        name_rods(ax, drawing.on_page(segments).reshape(-1, 4), result.names, owners=drawing.owners)
    if isinstance(result.geometry, Members):
        return _draw_nodes(ax, result.geometry, drawing) if rods <= _NODED_MEMBERS else []
    if result.contacts and rods <= _PINNED_RODS and len(segments) <= _PINNED_SEGMENTS:
        return [_draw_pins(ax, result, drawing)]
    return []


def _draw_legend(ax: Axes, result: Analysis, look: Look, more: Sequence[Artist] = ()) -> None:
    sizes = np.bincount(result.memberships[:, 1], minlength=1)
    if sizes.max() == 1:
        others = "each rod is a component, in its own colour"
    elif (sizes > 1).sum() > len(OTHERS) + 1:
        others = "other components (colours repeat)"
    else:
        others = "other components, a colour each"
    grey_touches = (look.numbers[result.pairs] == 0).any()
    grey = "single rods, rigid with no other" if grey_touches else "rods that touch nothing"
    keys: list[Artist] = [
        Line2D([], [], color=COLOURS[n], lw=3, label=text)
        for n, text in {len(COLOURS) - 1: "largest component", 1: others, 0: grey}.items()
        if (look.numbers == n).any()
    ]
    if look.shared.any():
        casing = [withStroke(linewidth=5, foreground=INK)]
        text = "in several components (hinges)"
        keys.append(Line2D([], [], color="white", lw=1.5, path_effects=casing, label=text))
    if keys:
        ax.legend(
            handles=[*keys, *more],
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            borderaxespad=3 if ax.axison else 0,  # below the ticks
            ncols=2,
            frameon=False,
            fontsize=9,
        )


def ordinary_axes(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    ax = axes_or_new(ax, size)
    if ax.name == "3d":
        raise InputError("pass ordinary axes, not 3D ones; rods in space are projected onto them")
    return ax


def plot_components(result: Analysis, ax: Axes | None = None) -> Axes:
    """Draw a network coloured by rigid component. Up to 60 rods, its pins are marked too.

    Parameters
    ----------
    result
        From `analyze`. Without coordinates the contact graph is drawn, or above 1,500 rods the
        sizes of the components.
    ax
        Where to draw; by default a new figure. Rods in space are projected onto ordinary axes.

    Returns
    -------
    matplotlib.axes.Axes
        Save the picture with `ax.figure.savefig("rods.png")`.

    Examples
    --------
    >>> from rgc_verify import analyze
    >>> plot_components(analyze([(0, 1, 2, 1), (1, 0, 1, 2)])).get_title()
    '2 rods, 2 components, 1 floppy mode'
    """
    ax = ordinary_axes(ax)
    ax.set_title(title_of(result))
    if result.geometry is not None:
        drawing = drawing_of(result)
        _draw_legend(ax, result, drawing.look, _draw_rods(ax, result, drawing))
    elif result.rods > _MAX_GRAPH_RODS:
        _draw_sizes(ax, result.memberships[:, 1])
    else:
        look = look_of(result)
        draw_graph(ax, result.pairs.tolist(), [COLOURS[n] for n in look.numbers], result.names)
        split_shared_nodes(ax, result.memberships)
        _draw_legend(ax, result, look)
    return ax


def counterexample_figure(case: Counterexample) -> Figure:
    """The expected components beside the engine's answer. Single rods are grey."""
    position = {node: place for place, node in enumerate(case.nodes)}
    edges = [(position[a], position[b]) for a, b in case.edges]
    panels = {"expected": case.expected} | (
        {"the engine's answer": case.answer} if case.answer else {}
    )
    figure = new_figure(4 * len(panels), 4)
    figure.suptitle(f"{case.kind}: {case.detail}"[: 45 * len(panels)], parse_math=False)
    for place, (title, parts) in enumerate(panels.items(), 1):
        ax = figure.add_subplot(1, len(panels), place, title=title)
        draw_cover(ax, edges, [[position[node] for node in part] for part in parts], case.nodes)
    return figure
