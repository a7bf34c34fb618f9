"""Ties against joints that are found by brute force, in fractions."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest
from beam_scenes import KINDS, moved, tied_of, walks
from finite_elements import Scene, exact

from rgc_verify import Rods, read_network
from rgc_verify.analysis.beams import beams_of
from rgc_verify.analysis.inputs import network_and_domain
from rgc_verify.model.tied_fibres import FIXED_WALL
from rgc_verify.support.errors import InputError

PRIME = 2**50 - 27


def residue(number):
    return int(number.p) * pow(int(number.q), -1, PRIME) % PRIME


def float_pins(tied):
    starts, stops = tied.points[tied.segments], tied.points[tied.segments + 1]
    return starts + tied.shares[..., None] * (stops - starts) + tied.arms


def true_holds(scene):
    """For each fibre or wall: (joint, hold, place, pin), and if the joint closes a fibre."""
    joints, holds = scene.joints(), defaultdict(list)
    for number, joint in enumerate(joints + scene.closings()):
        closing = number >= len(joints)
        for k, (fibre, place, pin) in enumerate(joint):
            if fibre == "wall":
                holds[place + FIXED_WALL, False].append((number, k, None, None))
                continue
            holds[fibre, closing].append((number, k, place, pin))
            if place == 0 and scene.is_closed(fibre) and not closing:
                own = scene.points[fibre]
                holds[fibre, False].append((number, k, len(own) - 1, pin + own[-1] - own[0]))
    return holds


def assert_same_joints(scene, accuracy=1e-13):
    """Each tie joins two holds of one true joint, and together they join all of its holds."""
    tied, size, holds, graph = tied_of(scene), scene.dimension, true_holds(scene), nx.Graph()
    moves = np.zeros((len(tied), size)) if tied.moves is None else tied.moves
    pins, residues = float_pins(tied), tied.pins_modulo(np.arange(len(tied.fibres)), PRIME)
    feet = pins - tied.arms

    def matching(tie, side):
        fibre = tied.fibres[tie, side]
        for joint, hold, place, pin in holds[fibre, tied.welded[tie]]:
            if fibre < 0:
                yield joint, hold, None
                continue
            move = np.array([*map(exact, moves[fibre])])
            pin, foot = pin[:size] - move, scene.at(fibre, exact(place))[:size] - move
            gaps = pin.astype(float) - pins[tie, side], foot.astype(float) - feet[tie, side]
            if np.abs(gaps).max() <= accuracy:
                yield joint, hold, pin

    for tie, shift in enumerate(tied.shifts):
        found = [
            (one[:2], other[:2])
            for one, other in product(matching(tie, 0), matching(tie, 1))
            if one[0] == other[0] and residues[tie].tolist() == [*map(residue, one[2])]
            if other[2] is None or (one[2] == other[2] + scene.box[:size] * shift).all()
        ]
        assert found, (tied.fibres[tie], pins[tie])
        graph.add_edges_from(found)  # several, if a fibre passes twice through one point
    assert set(graph) == {each[:2] for own in holds.values() for each in own}
    assert nx.number_connected_components(graph) == len({joint for joint, _ in graph}) > 0
    return tied


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_ties_are_the_true_joints(kind):
    assert_same_joints(KINDS[kind](0, "walls" if kind == "space grid rods" else "slab"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "boundary"),
    [("plane polylines", "slab"), ("space polylines", "box"), ("plane members", "box")],
)
def test_a_far_origin_costs_no_digits(kind, boundary):
    tied = assert_same_joints(moved(KINDS[kind](1, boundary), origin=10**8))
    assert np.abs(tied.points).max() < 20 < np.abs(tied.moves).min()


@pytest.mark.slow
def test_fibres_in_far_images_lose_no_digits():
    scene = moved(walks(2, 2, "box", 12, 2.1, 0.02))
    fibres = [np.add(own, 21 * 10**5 * k).tolist() for k, own in enumerate(scene.fibres)]
    assert_same_joints(replace(scene, fibres=fibres))


@pytest.mark.slow
@pytest.mark.parametrize("power", [-200, 200])
@pytest.mark.parametrize("kind", ["plane polylines", "space polylines"])
def test_the_unit_of_length_changes_nothing(kind, power):
    scene, scale = KINDS[kind](2, "box"), Fraction(10) ** power
    plain, scaled = tied_of(scene), tied_of(moved(scene, scale=scale))
    assert np.array_equal(plain.fibres, scaled.fibres)
    assert float_pins(scaled) / float(scale) == pytest.approx(float_pins(plain), abs=1e-13)


@pytest.mark.parametrize("slope", ["1e-2", "1e-7", "1e-15", "1e-25"])
def test_nearly_parallel_rods_are_tied_where_they_cross(slope):
    tilt, height = Fraction(slope), Fraction(7, 10)
    rods = [[(0, 0), (1, height)], [(0, -tilt), (1, height + 2 * tilt)]]
    tied = assert_same_joints(Scene(rods, [0.1, 0.1]), accuracy=1e-15)
    assert tied.shares.tolist() == [pytest.approx([1 / 3, 1 / 3], abs=1e-15)]
    assert not tied.arms.any()


@pytest.mark.slow
@pytest.mark.parametrize("slope", ["1e-2", "1e-7", "1e-25", "0"])
def test_nearly_parallel_thick_rods_are_tied_where_they_are_nearest(slope):
    tilt, height = Fraction(slope), Fraction(7, 10)
    rods = [[(0, 0, 0), (1, height, 0)], [(0, -tilt, 0.1), (1, height + 2 * tilt, 0.1)]]
    tied = assert_same_joints(Scene(rods, [0.2, 0.2], thick=True), accuracy=1e-15)
    assert tied.arms[0] == pytest.approx(np.array([[0, 0, 0.05], [0, 0, -0.05]]), abs=1e-15)


def test_a_pin_beyond_an_end_gets_an_arm():
    rods = [[(0, 0), (4, 0)], [(1, 0.01), (1, 3)], [(-0.02, 2), (4, 2)]]
    tied = assert_same_joints(Scene(rods, [0.1] * 3, walls=(-0.03, 3.5), tolerance=0.02))
    assert sorted(np.abs(tied.arms[tied.arms != 0])) == pytest.approx([0.01, 0.01])


def test_rods_within_the_tolerance_share_a_pin():
    rods = [[(0, 0), (4, 0)], [(2, -2), (2, 2)], [(0.01, -2), (4.01, 2)]]
    tied = tied_of(Scene(rods, [0.1] * 3, tolerance=0.02))
    assert float_pins(tied).reshape(-1, 2) == pytest.approx(np.tile([2, 0], (4, 1)))
    assert np.hypot(*tied.arms.T).max() == pytest.approx(0.01 / 2**0.5)


@pytest.mark.slow
def test_a_corner_that_pokes_through_within_the_tolerance_is_held_once():
    fibres = [[(0, 0), (4, 0)], [(1, 1), (2, -0.004), (3, 1)]]
    assert len(tied_of(Scene(fibres, [0.1] * 2)).fibres) == 2
    assert len(tied_of(Scene(fibres, [0.1] * 2, tolerance=0.02)).fibres) == 1


@pytest.mark.slow
def test_a_fibre_crosses_itself_on_a_pin_within_the_tolerance():
    fibres = [[(-1, -1), (1, 1), (-1, 1), (1, -1)], [(-2, 0.002), (2, 0.002)]]
    pins = float_pins(tied_of(Scene(fibres, [0.1] * 2, tolerance=0.02))).reshape(-1, 2)
    assert len(pins) == 4
    assert np.ptp(pins, axis=0) == pytest.approx(0)


@pytest.mark.slow
@pytest.mark.parametrize("gap", [0, 0.01, -0.01])
@pytest.mark.parametrize("z", [(), (0,)])
def test_a_closed_fibre_is_welded_shut(gap, z):
    ring = [(0, 0, *z), (1, 0, *z), (1, 1, *z), (0, 1, *z), (0, gap, *z)]
    tied = tied_of(Scene([ring], [0.1], tolerance=0.02 if gap else 0))
    assert (tied.fibres.tolist(), tied.welded.tolist()) == ([[0, 0]], [True])
    assert np.ptp(float_pins(tied), axis=1) == pytest.approx(0)


@pytest.mark.slow
def test_a_lone_rod_may_close_round_the_box_but_not_lie_along_its_image():
    tied = tied_of(Scene([[(0, 0, 0), (2, 0, 0)]], [0.1], (2, 2, 2), thick=True))
    assert (tied.shifts.tolist(), tied.shares.tolist()) == ([[-1, 0, 0]], [[0, 1]])
    with pytest.raises(InputError, match="touches its own image"):
        tied_of(Scene([[(0, 0, 0), (3, 0, 0)]], [0.1], (2, 2, 2), thick=True))


@pytest.mark.slow
def test_a_straight_fibre_that_turns_back_is_refused_in_space():
    fibres = [[(0, 0, 0), (3, 0, 0), (1, 0, 0)], [(2, -1, 0), (2, 1, 0)]]
    with pytest.raises(InputError, match="fibre 0: a straight fibre turns back"):
        tied_of(Scene(fibres, [0.1] * 2))


def test_a_joint_on_both_walls_is_refused():
    rods = [[(-1, 0), (2, 0)], *([(x, -1), (x + 0.01, 1)] for x in (0.3, 0.65))]
    with pytest.raises(InputError, match="on both walls"):
        tied_of(Scene(rods, [0.1] * 3, walls=(0, 1), tolerance=0.4))


@pytest.mark.slow
def test_one_place_on_a_rod_is_one_number():
    """Rods above and below touch the middle one at the same foot, on different pins."""
    rods = [
        [(0.1, 0.2, 0), (3.1, 0.9, 0)],
        [(0.9, -0.59, 0.1), (1.2, 2.41, 0.1)],
        [(1.7, -0.29, -0.1), (0.09, 1.32, -0.1)],
    ]
    tied = assert_same_joints(Scene(rods, [0.11] * 3, thick=True))
    first, second = tied.shares[tied.fibres == 0]
    assert first == second == pytest.approx(0.3)


@pytest.mark.slow
@pytest.mark.parametrize("z", [(), (0,)])
def test_fibres_of_no_length_keep_their_numbers(z):
    fibres = [[(1, 1, *z)] * 2, [(0, 0, *z), (0, 0, *z), (2, 2, *z)], [(5, 5, *z)]]
    tied = tied_of(Scene([*fibres, [(0, 2, *z), (2, 0, *z)]], [0.1] * 4))
    assert sorted(tied.fibres.ravel()) == [1, 3]
    assert len(tied) == 4
    assert float_pins(tied)[0, :, :2] == pytest.approx(np.ones((2, 2)))


@pytest.mark.parametrize(
    "spelling", ["{:.17g}", "{:.18e}", "{:+.25f}", " {:.3E}", "{:.60f}", "{:.0f}/7"]
)
def test_pins_are_those_of_the_decimals_as_typed(spelling, tmp_path):
    scale = 100 if "/" in spelling else 1
    ends = scale * np.random.default_rng(0).uniform(-1, 1, (6, 4))
    cells = [[spelling.format(number) for number in row] for row in ends]
    (path := tmp_path / "rods.csv").write_text("\n".join(["x1,y1,x2,y2", *map(",".join, cells)]))
    scene = Scene([[row[:2], row[2:]] for row in cells], [0.1] * 6)
    tied = beams_of(*network_and_domain(read_network(path)), np.ones(6), False)[0]
    found = tied.pins_modulo(np.arange(len(tied.fibres)), PRIME).tolist()
    true = [[*map(residue, joint[0][2][:2])] for joint in scene.joints()]
    assert sorted(found) == sorted(true) != []


def test_no_rods_have_no_ties():
    for network in (Rods.from_ends([]), Rods.from_ends([[0, 0, 1, 1]])):
        for options in ({"period": (4, 4)}, {"walls": (2, 3)}):
            tied = beams_of(*network_and_domain(network, **options), np.ones(len(network)), True)[0]
            assert tied.arms.shape == (0, 2, 2)
            assert len(tied) == len(network)
            assert tied.pins_modulo(np.arange(0), PRIME).shape == (0, 2)


@pytest.mark.slow
@pytest.mark.parametrize("off", [0, 0.004, -0.004])
@pytest.mark.parametrize("z", [(), (0,)])
def test_a_segment_that_lies_in_a_wall_is_held_at_both_ends(off, z):
    hook = [(1, 0, *z), (off, 0, *z), (-off / 2, 1, *z), (1, 2, *z)]
    tied = tied_of(Scene([hook], [0.1], walls=(0, 3), tolerance=0.01 if off else 0))
    assert sorted(float_pins(tied)[:, 0, 1]) == pytest.approx([0, 1], abs=0.01)
    rod = tied_of(Scene([hook[1:3]], [0.1], walls=(0, 3), tolerance=0.01 if off else 0))
    assert sorted(rod.shares[:, 0]) == [0, 1]
