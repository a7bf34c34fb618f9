"""Seeded small networks of every kind, and the way from one to the package's beams."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain, product

import numpy as np
from finite_elements import Scene

from rgc_verify import Fibres, Members
from rgc_verify.analysis.beams import beams_of
from rgc_verify.analysis.inputs import network_and_domain


def tied_of(scene, welded=False, **options):
    network = Fibres.from_points(scene.fibres, diameters=scene.diameters if scene.thick else None)
    if scene.nodes:
        # A member is unwrapped from its first node, so that must be where the scene has it.
        places = dict(zip(chain(*scene.nodes), chain(*scene.fibres), strict=True))
        places |= {own[0]: points[0] for own, points in zip(scene.nodes, scene.fibres, strict=True)}
        network, options = (
            Members.from_nodes(places, scene.nodes),
            {"junctions": "nodes", **options},
        )
    source, domain, model = network_and_domain(
        network,
        period=scene.period,
        walls=scene.walls,
        wall_axis="xyz"[scene.wall_axis],
        tolerance=scene.tolerance,
        dimension=scene.dimension,
        **options,
    )
    return beams_of(source, domain, model, np.array(scene.diameters, float), welded)[0]


def _bounded(fibres, random, side, boundary, diameter, **options):
    """Between "walls", in a "box", or in a "slab": between walls, and periodic along them."""
    dimension = len(fibres[0][0])
    axis = 0 if boundary == "box" else int(random.integers(dimension))
    period = [side * (boundary == "box" or k != axis) for k in range(dimension)]
    return Scene(
        fibres,
        (diameter * random.uniform(0.7, 1.3, len(fibres))).round(4).tolist(),
        None if boundary == "walls" else tuple(period),
        None if boundary == "box" else (side // 4 if side > 3 else 0.25, side - 0.5),
        axis,
        **options,
    )


def walks(seed, dimension, boundary, count, side, diameter, steps=1, step=1.0, turn=1.0):
    """Random rods, or with several steps, polylines. In space their diameters make the contacts."""
    random = np.random.default_rng(seed)
    ways = random.normal(size=(count, 1, dimension))
    ways /= np.linalg.norm(ways, axis=2, keepdims=True)
    ways = ways + np.cumsum(turn * random.normal(size=(count, steps, dimension)), axis=1)
    ways *= step / np.linalg.norm(ways, axis=2, keepdims=True)
    points = np.cumsum(np.pad(ways, ((0, 0), (1, 0), (0, 0))), axis=1)
    points += random.uniform(0, side, (count, 1, dimension)) - points.mean(axis=1, keepdims=True)
    return _bounded(points.tolist(), random, side, boundary, diameter, thick=dimension == 3)


def on_a_grid(seed, dimension, boundary, count, side=5, steps=1, longest=2):
    """Whole coordinates give shared pins, overlaps, corners on pins and segments in the walls."""
    random, fibres = np.random.default_rng(seed), []
    while len(fibres) < count:
        ways = random.integers(-longest, longest + 1, (steps, dimension))
        lifted = np.pad(ways, ((0, 0), (0, 3 - dimension)))
        if ways.any(axis=1).all() and np.cross(lifted[1:], lifted[:-1]).any(axis=1).all():
            start = random.integers(0, side, (1, dimension))
            fibres.append(np.cumsum(np.vstack([start, ways]), axis=0).tolist())
    scene = _bounded(fibres, random, side, boundary, 0.1)
    return replace(scene, walls=scene.walls and (1, side - 1))


def members(seed, dimension, boundary, count, side=3, steps=1, shake=0.1):
    """Paths between neighbours on a shaken grid. They may come back to a node, or to its image."""
    random, fibres, nodes, seen = np.random.default_rng(seed), [], [], set()
    cells = product(range(side), repeat=dimension)
    shaken = {c: (shake * random.uniform(-1, 1, dimension)).round(3).astype(str) for c in cells}
    scene = _bounded([[[0] * dimension]] * count, random, side, boundary, 0.1)
    wraps = np.array(scene.period or [0] * dimension) > 0
    while len(fibres) < count:
        ways = random.integers(-1, 2, (steps, dimension))
        path = np.cumsum(np.vstack([random.integers(0, side, (1, dimension)), ways]), axis=0)
        names = [tuple(cell) for cell in np.where(wraps, path % side, path).tolist()]
        if ways.any(axis=1).all() and set(names) <= set(shaken) and frozenset(names) not in seen:
            seen.add(frozenset(names))
            nodes.append(names)
            moves = np.array([[*map(Fraction, shaken[name])] for name in names])
            fibres.append((path.astype(object) + moves).tolist())
    return replace(scene, fibres=fibres, nodes=nodes, walls=scene.walls and (0, side - 1.5))


def weave(seed, boundary):
    """Wavy thick fibres that run through the box and close on themselves, near a contact."""
    random, fibres = np.random.default_rng(seed), []
    for axis, row in product(range(2), repeat=2):
        along = Fraction(int(random.integers(-8, 9)), 100) + np.arange(9) * Fraction(1, 2)
        heights = np.array([2, 1, 0, -1, -2, -1, 0, 1, 2]) * (-1) ** (axis + row) * Fraction(1, 15)
        noise = random.integers(-20, 21, (8, 2))[np.arange(9) % 8] * Fraction(1, 1000)
        plan = [along, 2 * row + noise[:, 0]]
        fibres.append(np.column_stack([plan[axis], plan[1 - axis], heights + noise[:, 1]]).tolist())
    if boundary == "box":
        return Scene(fibres, [0.35] * 4, (4, 4, 4), thick=True)
    return Scene(fibres, [0.35] * 4, (0, 4, 0), (0.7, 3.3), thick=True)


def moved(scene, origin=0, scale=1):
    """Exactly."""

    def place(number):
        return Fraction(str(number)) * scale + origin

    return replace(
        scene,
        fibres=[[[*map(place, point)] for point in fibre] for fibre in scene.fibres],
        diameters=[float(Fraction(str(each)) * scale) for each in scene.diameters],
        period=scene.period and tuple(place(side) - origin for side in scene.period),
        walls=scene.walls and tuple(map(place, scene.walls)),
    )


KINDS = {
    "plane rods": lambda seed, ends: walks(seed, 2, ends, 38, 2.1, 0.02),
    "plane polylines": lambda seed, ends: walks(seed, 2, ends, 5, 2, 0.03, steps=7, step=0.6),
    "plane grid rods": lambda seed, ends: on_a_grid(seed, 2, ends, 30),
    "plane grid polylines": lambda seed, ends: on_a_grid(seed, 2, ends, 6, steps=5),
    "plane bars": lambda seed, ends: members(seed, 2, ends, 17 if ends == "walls" else 20),
    "plane members": lambda seed, ends: members(seed, 2, ends, 4, steps=4, shake=0),
    "space rods": lambda seed, ends: (
        walks(seed, 3, ends, 22, 1.2, 0.14)
        if ends == "walls"
        else walks(seed, 3, ends, 52, 1.3, 0.2, step=0.38)
    ),
    "space polylines": lambda seed, ends: walks(seed, 3, ends, 4, 1.5, 0.25, steps=7, step=0.5),
    "space grid rods": lambda seed, ends: on_a_grid(seed, 3, ends, 70, side=3, longest=1),
    "space grid polylines": lambda seed, ends: on_a_grid(seed, 3, ends, 5, 3, 6, longest=1),
    "space bars": lambda seed, ends: members(seed, 3, ends, 60, shake=0),
    "space members": lambda seed, ends: members(seed, 3, ends, 6, steps=5),
    "weave": weave,
}
BOUNDARIES = ("walls", "slab", "box")
