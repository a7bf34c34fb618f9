"""From networks to their stiffness, against finite elements in high precision and closed forms."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain, pairwise, product
from math import pi, sqrt

import numpy as np
import pytest
from beam_scenes import BOUNDARIES, KINDS, moved, tied_of, walks
from finite_elements import Model, Scene

from rgc_verify import ContactNetwork
from rgc_verify.analysis.beams import beams_of
from rgc_verify.analysis.inputs import network_and_domain
from rgc_verify.mechanics.stiffness.response import respond
from rgc_verify.support.errors import InputError

pytestmark = pytest.mark.slow
AREA, INERTIA = pi * 0.1**2 / 4, pi * 0.1**4 / 64


def assert_agrees(scene, welded, tied=None):
    true, found = Model(scene, welded), respond(tied or tied_of(scene, welded), 1.0, 0.3)
    assert np.array_equal(found.free != 0, true.free() != 0)
    assert found.free == pytest.approx(true.free(), rel=1e-7)
    assert (np.abs(found.matrix - true.matrix) <= 2 * found.errors).all()
    assert found.errors.max() <= 1e-7 * true.matrix.max()
    load = np.random.default_rng(0).normal(size=len(true.matrix))
    beams, energies = found.beams(load), true.energies(load)
    summed = np.zeros_like(energies)
    np.add.at(summed, beams.fibres, beams.energy)
    assert summed == pytest.approx(energies, abs=1e-7 * energies.sum() + 1e-45)
    return found


# Large models are slow, so each of those has one boundary only.
SLOW = {"plane rods": "walls", "space rods": "box", "space grid rods": "walls"}


@pytest.mark.parametrize(
    ("kind", "boundary", "welded"),
    [
        (kind, boundary, (k + b) % 3 == 1)
        for (k, kind), (b, boundary) in product(enumerate(KINDS), enumerate(BOUNDARIES))
        if SLOW.get(kind, boundary) == boundary
    ],
)
def test_networks_of_every_kind(kind, boundary, welded):
    assert_agrees(KINDS[kind](1, boundary), welded)


def test_hinged_rods_in_space_near_a_mechanism():
    found = [assert_agrees(walks(seed, 3, "walls", 13, 1.2, 0.14), False) for seed in range(8)]
    assert len({len(each.free) for each in found}) >= 3


def test_a_far_origin_costs_no_digits():
    assert_agrees(moved(KINDS["space polylines"](0, "slab"), origin=10**9), False)


def test_pins_that_a_tolerance_puts_off_their_rods():
    fibres = [[(0, 0), (4, 0.5)], [(0.01, 3), (3.99, 1)], [(1, 0.135), (2, 1.99)]]
    scene = Scene(fibres, [0.1, 0.2, 0.15], walls=(0, 4), tolerance=0.02)
    assert np.count_nonzero(tied_of(scene).arms.any(axis=2)) == 4
    assert_agrees(scene, False)
    assert_agrees(scene, True)


@pytest.mark.parametrize("kind", ["plane polylines", "plane members", "space members"])
def test_hinged_bends_make_each_segment_a_rod(kind):
    scene = KINDS[kind](2, "box")
    apart = replace(
        scene,
        fibres=[*chain(*map(pairwise, scene.fibres))],
        nodes=scene.nodes and [*chain(*map(pairwise, scene.nodes))],
        diameters=[
            d for d, own in zip(scene.diameters, scene.fibres, strict=True) for _ in own[1:]
        ],
    )
    tied = tied_of(replace(scene, diameters=apart.diameters), bends="hinged")
    assert_agrees(apart, False, tied)


@pytest.mark.parametrize("kind", ["plane grid polylines", "space grid polylines"])
def test_a_tolerance_mends_rounded_joints(kind):
    scene, random = KINDS[kind](0, "slab"), np.random.default_rng(0)
    fibres = [(own + random.uniform(-1e-5, 1e-5, np.shape(own))).round(7) for own in scene.fibres]
    rounded = replace(scene, fibres=fibres, tolerance=2e-4)
    true, found = (respond(tied_of(each), 1.0, 0.3).matrix for each in (scene, rounded))
    assert found == pytest.approx(true, abs=1e-3 * true.max())


def lattice(basis, directions, count=3):
    """Bars between the nodes of a periodic lattice."""
    cells, fibres, nodes = product(range(count), repeat=len(basis)), [], []
    for cell, direction in product(cells, directions):
        ends = np.array([cell, np.add(cell, direction)])
        fibres.append((ends.astype(object) @ np.array(basis, object)).tolist())
        nodes.append([tuple(end) for end in (ends % count).tolist()])
    return fibres, nodes


def cubic(dimension):
    eye = np.eye(dimension, dtype=int).tolist()
    fibres, nodes = lattice(eye, eye)
    return Scene(fibres, [0.1] * len(fibres), (3,) * dimension, nodes=nodes)


@pytest.mark.parametrize("at_nodes", [True, False])
@pytest.mark.parametrize("dimension", [2, 3])
def test_square_and_cubic_lattices(dimension, at_nodes):
    scene = cubic(dimension) if at_nodes else replace(cubic(dimension), nodes=None)
    shears = dimension * (dimension - 1) // 2
    hinged, welded = (respond(tied_of(scene, welded), 1.0, 0.3) for welded in (False, True))
    assert hinged.matrix == pytest.approx(np.diag([AREA] * dimension + [0] * shears), abs=1e-15)
    assert hinged.free.tolist() == np.eye(dimension + shears)[dimension:].tolist()
    true = np.diag([AREA] * dimension + [6 * INERTIA] * shears)
    assert welded.matrix == pytest.approx(true, abs=1e-15)


@pytest.mark.parametrize("dimension", [2, 3])
def test_joined_bars_run_through_the_box_as_closed_fibres(dimension):
    scene = cubic(dimension)
    lines = dimension * 3 ** (dimension - 1)
    tied = tied_of(replace(scene, diameters=[0.1] * lines), join=10)
    assert len(tied) == tied.welded.sum() == lines
    shears = dimension * (dimension - 1) // 2
    true = np.diag([AREA] * dimension + [0] * shears)
    assert respond(tied, 1.0, 0.3).matrix == pytest.approx(true, abs=1e-15)


def test_triangular_lattice():
    rise = Fraction(str(sqrt(3) / 2))
    fibres = []
    for i, j in product(range(3), range(4)):
        x, y = i + Fraction(j % 2, 2), j * rise
        steps = [(1, 0), (Fraction(1, 2), rise), (Fraction(-1, 2), rise)]
        fibres += [[(x, y), (x + dx, y + dy)] for dx, dy in steps]
    found = respond(tied_of(Scene(fibres, [0.1] * len(fibres), (3, 4 * rise))), 1.0, 0.3)
    true = sqrt(3) * AREA / 4 * np.array([[3, 1, 0], [1, 3, 0], [0, 0, 1]])
    assert found.matrix == pytest.approx(true, abs=1e-15)


def test_a_contact_graph_is_refused():
    with pytest.raises(InputError, match="needs rods with coordinates"):
        beams_of(*network_and_domain(ContactNetwork.from_pairs([(0, 1)])), np.ones(2), False)
