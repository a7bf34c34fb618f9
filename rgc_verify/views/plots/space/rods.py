"""Draw projected rods so that near ones hide far ones, and far ones fade.

Segments come as [segment, end] -> right, up, nearness, as `Box.project` gives them.
"""

from collections.abc import Sequence
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb, to_rgba_array
from matplotlib.ticker import MaxNLocator
from scipy import ndimage

from ....geometry.segments import segment_points
from ....model.fibres import Fibres
from ....model.results import Analysis, CompressionStep
from ....support.arrays import Floats, Ints
from ..canvas import INK, frame
from ..colours import COLOURS, Look, look_of

AZIMUTH, ELEVATION = np.radians(-62), np.radians(22)
_RIGHT = np.array([-np.sin(AZIMUTH), np.cos(AZIMUTH), 0])
_NEAR = np.append(
    np.cos(ELEVATION) * np.array([np.cos(AZIMUTH), np.sin(AZIMUTH)]), np.sin(ELEVATION)
)
_VIEW = np.column_stack([_RIGHT, np.cross(_NEAR, _RIGHT), _NEAR])
_CORNERS = np.array(list(product((-1, 1), repeat=3)))
_THINNEST = 0.1  # of the box's longest side
# For each axis, the edge that carries its ticks, and the way they point.
_RULERS = (((0, -1, -1), (0, -1, 0)), ((1, 0, -1), (1, 0, 0)), ((-1, -1, 0), (-1, 0, 0)))


class Box(NamedTuple):
    """Round some points. Drawing is done in its units: centred, with the longest side 2."""

    centre: Floats
    unit: float
    half: Floats

    @classmethod
    def round(cls, points: Floats) -> "Box":
        low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else np.zeros((2, 3))
        unit = float((high - low).max() / 2 or max(np.abs(low).max(), 1))
        return cls((low + high) / 2, unit, np.maximum((high - low) / 2 / unit, _THINNEST))

    def scaled(self, points: Floats) -> Floats:
        return (points - self.centre) / self.unit

    def project(self, scaled: Floats) -> Floats:
        """To the right, upwards, and nearness: 0 at the farthest corner and 1 at the nearest."""
        depth = 2 * np.abs(_NEAR) @ self.half
        return scaled @ (_VIEW / [1, 1, depth]) + [0, 0, 0.5]


def _draw_ruler(ax: Axes, box: Box, axis: int) -> None:
    middle, outwards = np.array(_RULERS[axis]) * [box.half, np.ones(3)]
    centre, reach = box.centre[axis], box.half[axis] * box.unit
    # Far from the origin, ticks would need too many digits, so they count from the centre.
    origin = centre if abs(centre) > 1e3 * reach else 0
    decade = 10.0 ** np.floor(np.log10(reach))
    low, high = (centre - origin - reach) / decade, (centre - origin + reach) / decade
    locator = MaxNLocator(max(round(5 * box.half[axis]), 1), steps=[1, 2, 5, 10], min_n_ticks=1)
    ticks = [t * decade for t in locator.tick_values(low, high) if low - 1e-9 <= t <= high + 1e-9]
    out = box.project(outwards)[:2] / np.hypot(*box.project(outwards)[:2])

    def write(text: str, place: Floats, points: float, size: float) -> None:
        side = "left" if out[0] > 0 else "right"
        offset = tuple(points * out + [0, -0.5 * points * (axis == 0)])
        style: Any = {"ha": side if axis else "center", "va": "center", "size": size, "color": INK}
        ax.annotate(text, tuple(place), offset, textcoords="offset points", **style)

    for tick in ticks:
        spot = box.project(middle + np.eye(3)[axis] * (tick + (origin - centre)) / box.unit)[:2]
        ax.plot(*np.transpose([spot, spot + 0.03 * out]), color=INK, lw=0.6)
        write(f"{tick + 0.0:g}", spot + 0.03 * out, 5, 8)
    name = "xyz"[axis] + (f" {-origin:+}" if origin else "")
    write(name, box.project(middle)[:2], 34 if axis else 22, 10)


def draw_box(ax: Axes, box: Box, margin: float) -> None:
    """Three pale walls behind the rods, the near edges in front of them, and the three scales."""
    corners = box.project(_CORNERS * box.half)
    far, near = corners[:, 2].argmin(), corners[:, 2].argmax()
    walls = [corners[_CORNERS[:, k] == _CORNERS[far, k]][[0, 1, 3, 2], :2] for k in range(3)]
    shades = ["#F7F7F7", "#FBFBFB", "#F1F1F1"]
    ax.add_collection(PolyCollection(walls, fc=shades, ec="#999999", lw=0.6, zorder=-1))
    edges = [
        corners[[a, b], :2]
        for a, b in combinations(range(8), 2)
        if near in (a, b) and (a ^ b).bit_count() == 1
    ]
    ax.add_collection(LineCollection(edges, colors="#777777", lw=0.5, alpha=0.6, zorder=2.5))
    for axis in range(3):
        _draw_ruler(ax, box, axis)
    frame(ax, corners[:, :2], margin)
    ax.set_axis_off()


_PALETTE = to_rgba_array(["#8A8A8A", *COLOURS[1:], INK])[:, :3]  # grey rods are seen through
_INKED = len(COLOURS)
_FOG = 0.7
_PIECES, _SHORTEST_PIECE = 30_000, 0.02
_PIXELS = 1_400
_DEPTHS = 1 << 20


def faded(colours: Floats, nearness: Floats, farthest: float = _FOG) -> Floats:
    fog = farthest * (1 - np.clip(nearness, 0, 1)[..., None]) ** 1.5
    return colours + fog * (1 - colours)


def pieces_by_depth(segments: Floats) -> tuple[Floats, Ints]:
    """Short enough to be put in order by their middles, far ones first; and the segment of each."""
    spans = segments[:, 1] - segments[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    counts = (lengths // max(lengths.sum() / _PIECES, _SHORTEST_PIECE)).astype(int) + 1
    source = np.repeat(np.arange(len(segments)), counts)
    steps = np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
    shares = (steps[:, None] + [0, 1]) / counts[source, None]
    pieces = segments[source, :1] + shares[..., None] * spans[source, None]
    order = np.argsort(pieces[..., 2].sum(axis=1), kind="stable")
    return pieces[order], source[order]


def _lines(segments: Floats, owners: Ints, look: Look) -> LineCollection:
    """A bold rod is a core on a casing, which sets it off from those behind; a hinge's is black."""
    pieces, source = pieces_by_depth(segments)
    numbers, bold, shared = (column[owners[source]] for column in look)
    nearness, rods = pieces[..., 2].mean(axis=1), max(len(look.bold), 1)
    width = np.clip(30 / rods**0.36, 0.6, 4.5) * (0.65 + 0.6 * nearness)
    opacity = np.clip((5 if look.bold.any() else 12) / rods**0.42, 0.1, 0.8)

    colours = _PALETTE[np.where(shared & ~bold, _INKED, numbers)]
    alphas = np.where(bold, 1, np.minimum(opacity * np.where(numbers > 0, 1.6, 1), 1))
    cores = np.column_stack([faded(colours, nearness), alphas])
    rims = np.where(shared[:, None], to_rgb(INK), faded(0.6 * colours, nearness))
    casings = np.column_stack([rims, alphas])
    core_widths = width * np.where(bold & ~shared, 0.7, 0.55)
    casing_widths = width * np.where(shared, 1.15, 1)

    # A core reaches a little past its casing, to cover the seam with the piece before.
    flat = pieces[..., :2]
    longer = flat + 0.15 * bold[:, None, None] * (flat - flat[:, ::-1])
    drawn = np.column_stack([bold, np.ones_like(bold)])
    return LineCollection(
        list(np.stack([flat, longer], axis=1)[drawn]),
        colors=np.stack([casings, cores], axis=1)[drawn],
        linewidths=np.column_stack([casing_widths, core_widths])[drawn],
        capstyle="butt",
    )


def _nearest(pixels: Floats, numbers: Ints, shape: tuple[int, int]) -> Ints:
    """For each pixel, 16 times the nearness of the nearest segment plus its number; else -1."""
    keys = np.full(shape[0] * shape[1], -1, np.int32)
    spans = pixels[:, 1] - pixels[:, 0]
    doublings = np.ceil(np.log2(np.abs(spans[:, :2]).max(axis=1) + 2)).astype(int)
    for doubling in np.unique(doublings):
        chosen = doublings == doubling
        start, span = (
            each.T.astype(np.float32, "C") for each in (pixels[chosen, 0], spans[chosen])
        )
        shade = numbers[chosen].astype(np.int32)
        for share in np.linspace(0, 1, 2**doubling).tolist():
            x, y, near = (start + share * span).astype(np.int32)
            np.maximum.at(keys, y * shape[1] + x, np.maximum(near, 0) << 4 | shade)
    return keys.reshape(shape)


def _shaded(keys: Ints) -> Floats:
    """Faded with distance, and darker where it lies deeper than what is round it."""
    nearness, covered = (keys >> 4) / _DEPTHS, keys >= 0
    around, weight = (ndimage.gaussian_filter(a * covered, 5) for a in (nearness, 1.0))
    sunk = np.where(covered, around / np.maximum(weight, 1e-9) - nearness, 0)
    scale = np.abs(sunk[covered]).mean() if covered.any() else 0
    light = 0.9 - 0.3 * np.tanh(sunk / (2 * scale + 1e-4))
    colours = faded(_PALETTE[np.minimum(keys & 15, _INKED)], nearness)
    return np.minimum(colours * light[..., None], 1)


def _draw_as_image(ax: Axes, segments: Floats, owners: Ints, look: Look) -> None:
    """Too many rods for vector graphics: keep the nearest at each pixel, faint ones as a veil."""
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    scale = _PIXELS / max(right - left, top - bottom)
    shape = (int((top - bottom) * scale) + 1, int((right - left) * scale) + 1)
    pixels = (segments - [left, bottom, 0]) * [scale, scale, _DEPTHS]
    numbers, bold = np.where(look.shared, _INKED, look.numbers)[owners], look.bold[owners]
    solid, faint = (_nearest(pixels[part], numbers[part], shape) for part in (bold, ~bold))
    solid = ndimage.maximum_filter(solid, 3 if bold.sum() < 30_000 else 2)
    covered = solid >= 0
    veil = np.select([faint <= solid, covered], [0, 0.1], 0.22 if bold.any() else 0.7)[..., None]
    alpha = np.where(covered[..., None], 1, veil)
    behind, before = _shaded(solid), _shaded(faint)
    colours = np.where(covered[..., None], behind + veil * (before - behind), before)
    image = (255 * np.dstack([colours, alpha])).astype(np.uint8)
    ax.imshow(image, extent=(left, right, bottom, top), origin="lower")


class Drawing:
    """The `components.Drawing` of space."""

    motifs_in_title = 1  # their names are long

    def __init__(self, result: Analysis, fibres: Fibres) -> None:
        self.fibres, self.look, self.box = fibres, look_of(result), Box.round(fibres.points)
        self.pairs, self.owners = segment_points(fibres)
        self.segments = self.box.scaled(fibres.points)[self.pairs]
        diameters = np.zeros(result.rods) if fibres.diameters is None else fibres.diameters
        self.radii = diameters / 2 / self.box.unit

    def set_up(self, ax: Axes, spacious: bool) -> None:
        draw_box(ax, self.box, margin=0.12 if spacious else 0.09)

    def on_page(self, points: Floats) -> Floats:
        return self.box.project(points)[..., :2]

    def lines(self, segments: Floats, look: Look | None = None) -> LineCollection:
        return _lines(self.box.project(segments), self.owners, look or self.look)

    def draw_as_image(self, ax: Axes) -> None:
        _draw_as_image(ax, self.box.project(self.segments), self.owners, self.look)

    def after(self, steps: Sequence[CompressionStep]) -> tuple[LineCollection, str]:
        """A step names a compound by one rod, which may be in several; so show only who joined."""
        joined = np.zeros(len(self.fibres), bool)
        joined[[rod for step in steps for rod in step.bodies]] = True
        numbers, bold, shared = self.look
        look = Look(numbers * joined, bold & joined, shared & joined)
        return self.lines(self.segments, look), "\nrods compressed so far, in their final colours"

    def velocities(self, motion: Floats) -> Floats:
        points, own = self.fibres.points, motion[self.owners, None]
        arms = points[self.pairs] - points[self.fibres.starts[self.owners], None]
        return own[..., :3] + np.cross(own[..., 6:], arms)
