"""Properties that hold at sizes which no dense oracle reaches."""

from dataclasses import replace

import numpy as np
import pytest

from rgc_verify import Fibres, InputError
from rgc_verify.analysis.beams import beams_of
from rgc_verify.analysis.inputs import network_and_domain
from rgc_verify.mechanics.stiffness import merging, spans, stresses
from rgc_verify.mechanics.stiffness.response import respond

pytestmark = pytest.mark.slow


def tied(network, diameter, welded=False, **options):
    source, domain, model = network_and_domain(network, **options)
    return beams_of(source, domain, model, np.full(len(source), diameter), welded)[0]


def thrown(size, density, seed, dimension=2):
    random = np.random.default_rng(seed)
    middles = random.random((round(density * size**dimension), dimension)) * size
    halves = random.normal(size=middles.shape)
    halves /= 2 * np.linalg.norm(halves, axis=1, keepdims=True)
    return np.hstack([middles - halves, middles + halves])


def test_the_order_of_the_rods_and_of_the_merges_changes_no_more_than_the_error(monkeypatch):
    """Near the threshold, stiff clusters hang in a network that is a million times softer."""
    rods = thrown(40, 6.8, 1)
    first = respond(tied(rods, 0.01, period=(40, 40)), 1, 0.3)
    monkeypatch.setattr(merging, "_SPANS_A_JOB", 50)
    monkeypatch.setattr(spans, "_MOST_TIES", 4)
    monkeypatch.setattr(spans, "_TIES_OF_A_CUT", 3)
    second = respond(tied(rods[::-1], 0.01, period=(40, 40)), 1, 0.3, workers=2)
    assert len(first.free) == len(second.free) < 3
    assert (np.abs(first.matrix - second.matrix) <= 3 * (first.errors + second.errors)).all()
    assert first.errors.max() < 1e-7 * first.matrix.max()
    assert (first.carrying == second.carrying[::-1]).all()


@pytest.mark.parametrize("welded", [False, True])
def test_the_beams_hold_the_energy_of_the_load_in_the_users_units(welded):
    unit, young, load = 1e-6, 2e9, np.array([0.3, -0.2, 1.0])
    rods = thrown(6, 9, 2)
    plain = respond(tied(rods, 0.02, welded, period=(6, 6)), 1, 0.3)
    small = respond(tied(rods * unit, 0.02 * unit, welded, period=(6e-6, 6e-6)), young, 0.3)
    assert small.matrix == pytest.approx(plain.matrix * young * unit, rel=1e-7)
    beams = small.beams(load)
    energy = load @ small.matrix @ load / 2 * 6e-6**2
    assert beams.energy.sum() == pytest.approx(energy, rel=1e-8, abs=0)
    lengths = np.linalg.norm(np.diff(beams.ends, axis=1)[:, 0], axis=1)
    stretch = beams.tension**2 * lengths / (2 * young * np.pi * (0.01 * unit) ** 2)
    assert beams.energy[:, 0] == pytest.approx(stretch, rel=1e-5, abs=0)
    assert not beams.energy[:, 2].any()
    assert set(beams.fibres) == set(np.flatnonzero(small.carrying))


def test_a_contrast_that_floats_cannot_hold_shows_in_the_error():
    """One rod joins the walls, and its stretch is lost beside the bending of the others."""
    lattice = tied(np.vstack([thrown(3, 12, 3), [-1, 0.3, 4, 2.1]]), 1.0, walls=(0, 3))
    fair = respond(replace(lattice, diameters=lattice.diameters * 1e-3), 1, 0.3)
    thin = respond(replace(lattice, diameters=lattice.diameters * 1e-9), 1, 0.3)
    assert fair.errors.max() < 1e-6 * fair.matrix.max()
    assert thin.errors.max() > 0.1 * np.abs(thin.matrix).max()


def test_a_stack_of_rigid_contacts_is_refused():
    ways = (0.4, 0, 0), (0, 0.4, 0), (0.4, 0, 0), (0, 0.4, 0)
    pile = [np.add([way, np.negative(way)], (0, 0, level / 4)) for level, way in enumerate(ways)]
    stack = tied(Fibres.from_points(pile, diameters=0.25), 0.25, period=(4, 4, 1))
    with pytest.raises(InputError, match="infinite"):
        respond(stack, 1, 0.3)


def test_a_solve_that_would_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(stresses, "MAX_WIDTH", 20)
    with pytest.raises(InputError, match="too tangled"):
        respond(tied(thrown(5, 10, 4), 0.01, period=(5, 5)), 1, 0.3)


def test_many_loops_with_no_beam_do_no_harm():
    """Stubby rods touch at their ends, so many ties share one foot."""
    for seed in range(8):
        rods = thrown(2.6, 8, seed, 3)
        fibres = Fibres.from_points(rods.reshape(-1, 2, 3), diameters=0.25)
        found = respond(tied(fibres, 0.25, True, period=(2.6,) * 3), 1, 0.3)
        assert found.errors.max() < 1e-9 * found.matrix.max()


def test_a_hairline_loop_of_hinges_shows_in_the_error():
    """Rods 1e-9 off a special position, whose joints pass a moment by levers of that size."""
    rods = [
        [
            2.3699999987933835,
            -0.3699999988045725,
            2.7399999992022788,
            0.5899999991695025,
            1.4100000012897522,
            -0.8200000002788796,
        ],
        [
            2.369999998611868,
            1.9999999996018323,
            2.3699999991506795,
            0.5900000008414977,
            2.0000000020988393,
            0.5899999998753901,
        ],
        [
            1.000000000537094,
            -0.37000000070957206,
            2.369999998773532,
            0.9999999995723565,
            1.4100000007801767,
            0.5900000015673775,
        ],
        [
            2.3700000015305593,
            2.0000000002266973,
            2.739999999417171,
            0.5900000020026788,
            2.0000000005253176,
            -0.8199999990614573,
        ],
        [
            0.6300000003853972,
            -0.7400000020780556,
            1.9999999996949664,
            2.4100000000395294,
            2.8200000008700767,
            1.9999999995382904,
        ],
        [
            2.7399999992777833,
            2.0000000012796053,
            2.0000000004433502,
            -0.8200000010816447,
            1.9999999998566957,
            2.0000000009716112,
        ],
        [
            -0.7400000000725125,
            1.0000000029692193,
            2.7400000012774504,
            2.8200000007318167,
            1.000000000462731,
            -0.8200000001878113,
        ],
    ]
    fibres = Fibres.from_points(np.reshape(rods, (-1, 2, 3)), diameters=0.02)
    found = respond(tied(fibres, 0.02, walls=(0.3, 1.7)), 1, 0.3)
    true = 7.081558e-9  # by displacements, in 900 bits
    assert abs(found.matrix[1, 1] - true) <= found.errors[1, 1]
