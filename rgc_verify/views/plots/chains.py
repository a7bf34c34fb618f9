"""The force chains of a `Stiffness`, made ready for a figure or a page.

Places have three coordinates, in the units of the `Box`, and are wrapped into the periods.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from ...geometry.segments import segment_points
from ...model.stiffness import ENERGY_KINDS, Stiffness
from ...support.arrays import Flags, Floats, Ints
from .space.rods import Box

TENSION, COMPRESSION, UNSTRETCHED = "#D55E00", "#0072B2", "#555555"
ENERGY_COLOURS = ("#009E73", "#7B3294", "#E69F00")
UNITS = "numbers in units of E \N{MULTIPLICATION SIGN} length\N{SUPERSCRIPT TWO}"

# A force of 1e-8 of the typical one has this share of the mean energy for each length.
_ROUNDING = 1e-16
_THINNEST = 0.3  # of the box's longest side, where it is open
_SPARE = 0.06  # so that the walls reach past the fibres
_ARROW = 0.16
_CONTRAST = 12  # between the widest line and the thinnest in full colour
_CAPPED = 0.02  # the share of the bold length that may be as wide as the widest
_BOLD_LENGTH = {2: 120, 3: 35}  # for each area of the box; more would be a solid mat
_INKED = 0.25


class Key(NamedTuple):
    """A line of the legend."""

    text: str
    colour: str
    strength: float


class Measure(NamedTuple):
    """One way to draw the pieces of the beams. Widths are in proportion to strengths."""

    title: str
    colours: tuple[str, ...]
    kinds: Ints  # each piece's place in `colours`; -1 if it carries nothing
    strengths: Floats  # from 0 to 1
    bold: Flags  # the others are pale, and lie behind
    widest: float  # in the units of the box
    kind_keys: list[Key]
    width_keys: list[Key]
    pale_text: str  # empty if none is pale


def _box_of(result: Stiffness) -> Box:
    """Round the fibres and the walls. A period starts at a multiple of half its length."""
    points = result.geometry.points if result.rods else np.zeros((1, result.dimension))
    low, high = points.min(axis=0), points.max(axis=0)
    if result.walls:
        axis = result.wall_axis
        low[axis], high[axis] = min(low[axis], *result.walls), max(high[axis], *result.walls)
    periodic = np.array(result.periods) > 0
    half_periods = np.array(result.periods)[periodic] / 2
    centre, half = (low + high) / 2, (high - low) / 2
    centre[periodic] = np.round(points.mean(axis=0)[periodic] / half_periods) * half_periods
    half[periodic] = half_periods
    half[~periodic] += _SPARE * half.max()
    unit = float(half.max())
    half = np.where(periodic, half / unit, np.maximum(half / unit, _THINNEST))
    return Box(_in_space(centre), unit, _in_space(half))


def _in_space(points: Floats) -> Floats:
    return np.pad(points, [(0, 0)] * (points.ndim - 1) + [(0, 3 - points.shape[-1])])


def wrapped(segments: Floats, half_periods: Floats) -> tuple[Floats, Ints]:
    """Cut at the faces of a box round the origin and moved into it; and each piece's segment."""
    source = np.arange(len(segments))
    for axis in np.flatnonzero(half_periods):
        period = 2 * half_periods[axis]
        # What lies in a face to within rounding stays whole, and is drawn in the lower one.
        start, stop = np.round(segments[..., axis].T / period + 0.5, 9)
        first = np.floor(np.minimum(start, stop))
        counts = np.maximum(np.ceil(np.maximum(start, stop)) - first, 1).astype(int)
        rows = np.repeat(np.arange(len(segments)), counts)
        steps = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
        cells = first[rows] + np.where((stop < start)[rows], counts[rows] - 1 - steps, steps)
        segments, source, cut = segments[rows], source[rows], counts[rows] > 1
        start, stop, whole = start[rows[cut], None], stop[rows[cut], None], segments[cut]
        shares = np.sort((cells[cut, None] + [0, 1] - start) / (stop - start)).clip(0, 1)
        segments[cut] = whole[:, :1] + shares[..., None] * (whole[:, 1:] - whole[:, :1])
        segments[..., axis] -= period * cells[:, None]
    return segments, source


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** np.floor(np.log10(value) + 1e-9)
    return float(decade * max(step for step in (1, 2, 5) if step * decade <= value * (1 + 1e-8)))


def _number(value: float) -> str:
    if 0.01 <= value < 1e4:
        return f"{float(f'{value:.3g}'):g}"
    digits, exponent = f"{value:.2e}".split("e")
    return f"{float(digits):g}e{int(exponent)}"


def _percent(share: float) -> str:
    """Only nothing is 0%, and only everything is 100%."""
    if 0 < share < 0.001 or 0.999 < share < 1:
        return "under 0.1%" if share < 0.5 else "over 99.9%"
    return f"{share:.1%}" if 0 < share < 0.01 or 0.99 < share < 1 else f"{share:.0%}"


class Chains:
    """`fibres` and `pieces` are segments: of all the fibres, and of the beams."""

    def __init__(self, result: Stiffness) -> None:
        self.result, self.box = result, _box_of(result)
        geometry, beams = result.geometry, result.beams
        pairs, owners = segment_points(geometry)
        self.fibres, source = self._placed(geometry.points[pairs])
        self.fibre_owners = owners[source]
        self.pieces, self._beams = self._placed(beams.ends)
        self.piece_owners = beams.fibres[self._beams]

        lengths = np.linalg.norm(beams.ends[:, 1] - beams.ends[:, 0], axis=1)
        # Rounding leaves a trace of force in a rod that only bends, which must not set the scale.
        noise = _ROUNDING * beams.energy.sum() * lengths[:, None] / (lengths.sum() or 1)
        self.energies = np.where(beams.energy > noise, beams.energy, 0)
        self._lengths = np.where(lengths > 0, lengths, np.inf)
        self.tension = np.where(self.energies[:, 0] > 0, beams.tension, 0)
        self.shares = self.energies.sum(axis=0) / (self.energies.sum() or 1)

    def _placed(self, segments: Floats) -> tuple[Floats, Ints]:
        periodic = _in_space(np.array(self.result.periods)) > 0
        return wrapped(self.box.scaled(_in_space(segments)), self.box.half * periodic)

    @property
    def heading(self) -> str:
        result = self.result
        noun = "fibre" if len(result.geometry.points) > 2 * result.rods else "rod"
        count = f"{result.rods:,} {noun}{'' if result.rods == 1 else 's'}"
        where, kind = ("between walls", "shift") if result.walls else ("periodic", "strain")
        load = result.load_name
        load = f"a unit {load}" if load[0].isalpha() else f"the {kind} {load}"
        return f"{count}, {result.joints}, {where}, under {load}"

    @property
    def caveat(self) -> str:
        """Why there are no chains, or that they are not sure; else nothing."""
        if self.result.energy.below_error:
            return "The energy of this load is below its numerical error, so no force is drawn."
        if not self.result.energy.value:
            return "This load costs exactly nothing: no fibre carries any force."
        return "" if self.result.accurate else "The solution did not reach its accuracy."

    @property
    def corners(self) -> Floats:
        return np.unique(np.array(list(product((-1, 1), repeat=3))) * self.box.half + 0.0, axis=0)

    @property
    def walls(self) -> list[Floats]:
        """The corners of the fixed and of the moved one, in order round each."""
        axis, corners = self.result.wall_axis, self.corners
        face = corners[corners[:, axis] > 0]
        face = np.vstack([face[:2], face[:1:-1]])
        places = (np.array(self.result.walls) - self.box.centre[axis]) / self.box.unit
        return [np.where(np.arange(3) == axis, place, face) for place in places]

    def arrows(self, apart: bool = False) -> Floats:
        """[arrow, tail or head]: how the corners of the moved wall, or of the box, move.

        If `apart`, they leave room at the corners for the numbers of the scales.
        """
        load = self.result.load
        if self.result.walls:
            corners = self.walls[1]
            moves = np.broadcast_to(_in_space(load), corners.shape)
        else:
            strain, corners = np.zeros((3, 3)), self.corners
            for size, name in zip(load, self.result.labels, strict=True):
                strain["xyz".index(name[0]), "xyz".index(name[1])] = size
            moves = corners @ (strain + strain.T)
        low, high = corners.min(axis=0), corners.max(axis=0)
        sizes = np.linalg.norm(moves, axis=1)
        moving = sizes > 1e-9 * sizes.max()
        corners, moves = corners[moving], _ARROW * moves[moving] / (sizes.max() or 1)
        # One that points into the wall or the box ends at its corner, so that it hides nothing.
        heads = corners + moves
        inwards = ((low - 1e-9 <= heads) & (heads <= high + 1e-9)).all(axis=1)
        gap = 0.8 * apart
        tails = corners + moves * np.where(inwards, -1 - gap, gap)[:, None]
        return np.stack([tails, tails + moves], axis=1)

    def force(self) -> Measure:
        loaded = self.energies.any(axis=1)
        kinds = np.select([self.tension > 0, self.tension < 0, loaded], [0, 1, 2], -1)
        names = {"tension": TENSION, "compression": COMPRESSION, "no force along it": UNSTRETCHED}
        title = "Force along the fibres"
        if loaded.any():
            title += f" (stretch: {_percent(self.shares[0])} of the energy)"
        return self._measure(title, names, kinds, np.abs(self.tension), 1)

    def energy(self) -> Measure:
        """Width goes as the root of the energy, and so as the load, like that of `force`."""
        totals = self.energies.sum(axis=1)
        kinds = np.where(totals > 0, self.energies.argmax(axis=1), -1)
        names = {
            f"{kind}: {_percent(share)} of all": colour
            for kind, share, colour in zip(ENERGY_KINDS, self.shares, ENERGY_COLOURS, strict=True)
        }
        title = "Energy per length, coloured by its largest part"
        measure = self._measure(title, names, kinds, totals / self._lengths, 0.5)
        keys = [Key(text, colour, 0.6) for text, colour in names.items()]
        return measure._replace(kind_keys=keys[: self.result.dimension] if totals.any() else [])

    def _measure(
        self, title: str, names: dict[str, str], kinds: Ints, values: Floats, power: float
    ) -> Measure:
        kinds, values = kinds[self._beams], values[self._beams]
        lengths = np.linalg.norm(self.pieces[:, 1] - self.pieces[:, 0], axis=1)
        area = 4 * float(np.sort(self.box.half)[1:].prod())
        strengths, bold = np.zeros(len(values)), np.ones(len(values), bool)
        width_keys, pale_text = [], ""
        if values.any():
            room = _BOLD_LENGTH[self.result.dimension] * area
            least, top = _scale(values, lengths, room, _CONTRAST ** (1 / power))
            strengths = np.minimum(values / top, 1) ** power
            bold = (values >= least * (1 - 1e-9)) | (kinds < 0)
            width_keys = _width_keys(least, top, values.max(), power)
            pale_text = "" if bold.all() else f"pale: under {_number(least)}"
        kind_keys = [
            Key(text, colour, 0.6 * float(values[kinds == kind].any()))
            for kind, (text, colour) in enumerate(names.items())
            if (kinds == kind).any()
        ]
        ink = float(lengths[bold] @ strengths[bold])
        widest = float(np.clip(_INKED * area / (ink or 1), 0.006, 0.035))
        colours = tuple(names.values())
        return Measure(
            title, colours, kinds, strengths, bold, widest, kind_keys, width_keys, pale_text
        )


def _scale(values: Floats, lengths: Floats, room: float, contrast: float) -> tuple[float, float]:
    """The least value that is bold, and that of the widest line. A few outliers do not set it."""
    order = np.argsort(-values)[: np.count_nonzero(values)]
    values, above = values[order], np.cumsum(lengths[order])
    top = float(values[np.searchsorted(above, _CAPPED * min(above[-1], room))])
    top = float(values[0]) if values[0] < 1.5 * top else float(f"{top:.1g}")
    least = _round_down(1.5 * top / contrast)
    if above[-1] > room:
        crowded = values[np.searchsorted(above, room)]
        least = max(least, float(f"{min(crowded, 0.7 * top):.1g}"))
    return least, top


def _width_keys(least: float, top: float, largest: float, power: float) -> list[Key]:
    widest = _number(top) if largest <= top else f"{_number(top)} to {_number(largest)}"
    lesser = {_round_down(top * share ** (1 / power)) for share in (0.6, 0.24)}
    return [
        Key(widest, UNSTRETCHED, 1),
        *(
            Key(_number(value), UNSTRETCHED, (value / top) ** power)
            for value in sorted({max(value, least) for value in lesser}, reverse=True)
        ),
    ]
