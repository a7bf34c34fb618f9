"""One offline page in which the rods, or their force chains, can be turned and zoomed."""

import json
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template

import numpy as np

from ...geometry.segments import segment_points
from ...model.fibres import Fibres, as_fibres
from ...model.results import Analysis
from ...model.rods import Rods
from ...model.stiffness import Stiffness
from ...support.errors import InputError, require_range
from ..plots.chains import UNITS, Chains, Measure
from ..plots.colours import COLOURS, bold_components, component_colours
from ..plots.components import title_of
from ..plots.space.rods import AZIMUTH, ELEVATION, Box

MAX_VIEWER_POINTS = 1_000_000
_STEPS = 32_000  # of a rounded coordinate, from the centre of the box to its farthest face
_MAX_UNROUNDED_POINTS = 100_000
_COMPONENT_CONTROLS = """<select id="show" aria-label="Show">
<option value="all">all rods</option>
<option value="rigid">no single rods</option>
<option value="large">large components</option>
</select>
<label>Component <input id="component" type="number" min="0" step="1" placeholder="all"></label>
<button id="largest">Largest</button>"""
_COMPONENT_LEGEND = f"""
<span><i style="background: {COLOURS[-1]}"></i>largest component</span>
<span><i style="background: {COLOURS[1]}"></i>others (colours repeat)</span>
<span><i style="background: {COLOURS[0]}"></i>single rods, rigid with no other</span>
<span id="hinges"><i style="border: solid #222; border-width: 2px 0; height: 2px"></i>in
several components (hinges)</span>"""
_FORCE_CONTROLS = """<select id="measure" aria-label="Colour by">
<option value="force">force along the fibres</option>
<option value="energy">energy: stretch, bend, twist</option>
</select>
<select id="show" aria-label="Show">
<option value="all">all fibres</option>
<option value="loaded">no grey</option>
<option value="strong">no grey or pale</option>
</select>"""


def viewable(network: object) -> Fibres:
    """As fibres, if a page can show them."""
    if not isinstance(network, Rods | Fibres):
        raise InputError("a plot in HTML needs coordinates; PNG, SVG and PDF can show a graph")
    points = 2 * len(network) if isinstance(network, Rods) else len(network.points)
    require_range(
        "for a plot in HTML, the number of points (2 a rod)", points, 0, MAX_VIEWER_POINTS
    )
    return as_fibres(network)


def _packed(array: np.ndarray, kind: str = "<i4") -> str:
    return b64encode(array.astype(kind).tobytes()).decode()


def _page(
    result: Analysis | Stiffness, box: Box, scene: str, data: dict[str, object], **parts: str
) -> str:
    """The page's policy lets it run its own script and nothing else, and fetch nothing."""
    folder = files(__package__)
    scripts = ("viewer_paint.js", "viewer.js", f"viewer_{scene}.js")
    script = "".join((folder / name).read_text("utf-8") for name in scripts)
    common = {
        "flat": result.dimension == 2,
        "view": [AZIMUTH, ELEVATION],
        "centre": box.centre.tolist(),
        "unit": box.unit,
        "half": box.half.tolist(),
        "names": None if result.names == range(result.rods) else list(map(str, result.names)),
    }
    return Template((folder / "viewer.html").read_text("utf-8")).substitute(
        parts,
        warnings="".join(f"<p>Warning: {escape(warning)}</p>" for warning in result.warnings),
        data=json.dumps(common | data).replace("<", "\\u003c"),
        script=script,
        digest=b64encode(sha256(script.encode()).digest()).decode(),
    )


def viewer_page(result: Analysis) -> str:
    fibres = viewable(result.geometry)
    points = np.pad(fibres.points, ((0, 0), (0, 3 - fibres.dimension)))
    box, (pairs, owners) = Box.round(points), segment_points(fibres)
    sizes = np.bincount(result.memberships[:, 1])
    data: dict[str, object] = {
        "palette": COLOURS,
        "points": _packed(box.scaled(points), "<f4"),
        "pairs": _packed(pairs),
        "owners": _packed(owners),
        "labels": _packed(result.labels),
        "memberships": _packed(result.memberships),
        "colours": _packed(component_colours(sizes), "u1"),
        "bold": _packed(bold_components(sizes, result.rods), "u1"),
    }
    return _page(
        result,
        box,
        "components",
        data,
        title=escape(title_of(result)),
        controls=_COMPONENT_CONTROLS,
        legend=_COMPONENT_LEGEND,
        click="Click a rod to pick its component.",
    )


def _measure_data(measure: Measure) -> dict[str, object]:
    return measure._asdict() | {
        "kinds": _packed(measure.kinds, "i1"),
        "strengths": _packed(np.round(255 * measure.strengths), "u1"),
        "bold": _packed(measure.bold, "u1"),
    }


def _fibre_numbers(chains: Chains) -> np.ndarray:
    """For each fibre: its shares of the whole energy, and its largest tension and compression."""
    result, extremes = chains.result, np.zeros((2, chains.result.rods))
    for row, sign in zip(extremes, (1, -1), strict=True):
        np.maximum.at(row, result.beams.fibres, sign * chains.tension)
    shares = [np.bincount(result.beams.fibres, kind, result.rods) for kind in chains.energies.T]
    return np.column_stack([*np.divide(shares, chains.energies.sum() or 1), *extremes])


def forces_page(result: Stiffness) -> str:
    """The segments are those of all the fibres, and then the pieces of the beams."""
    viewable(result.geometry)
    chains = Chains(result)
    points = np.vstack([chains.fibres, chains.pieces]).reshape(-1, 3)
    rounded = len(points) > _MAX_UNROUNDED_POINTS
    numbers = _fibre_numbers(chains)
    force_unit = float(numbers[:, 3:].max(initial=0)) or 1.0  # single floats have little range
    data: dict[str, object] = {
        "rounded": _STEPS * rounded,
        "points": _packed(np.round(_STEPS * points), "<i2") if rounded else _packed(points, "<f4"),
        "owners": _packed(np.append(chains.fibre_owners, chains.piece_owners)),
        "firstPiece": len(chains.fibres),
        "force": _measure_data(chains.force()),
        "energy": _measure_data(chains.energy()),
        "numbers": _packed(numbers / [1, 1, 1, force_unit, force_unit], "<f4"),
        "forceUnit": force_unit,
        "units": UNITS,
        "caveat": chains.caveat,
        "walls": [wall.tolist() for wall in chains.walls],
        "arrows": chains.arrows(apart=True).tolist(),
    }
    return _page(
        result,
        chains.box,
        "forces",
        data,
        title=escape(chains.heading),
        controls=_FORCE_CONTROLS,
        legend="",
        click="Click a fibre to see what it carries.",
    )
