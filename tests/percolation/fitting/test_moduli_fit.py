"""The fits of moduli, on made-up trials whose answers are known."""

import json
from math import pi

import numpy as np
import pytest

from rgc_verify import InputError, fit, generate
from rgc_verify.model.material import Material
from rgc_verify.percolation.fitting.means import RIGIDITY, Threshold
from rgc_verify.percolation.fitting.moduli import fit_of
from rgc_verify.percolation.rows import Elastic, Moduli

BOX, BEAMS = Material(boundary="periodic"), Elastic(0.01, 0.3)
THRESHOLD = Threshold(RIGIDITY, 7.0, (6.999, 7.001), 1.2, (1.19, 1.21))


def trials(joints, size, density, shears):
    """Isotropic, with no bulk modulus."""
    rods = round(density * size**2)
    return [
        Moduli(size, k, joints, rods, 0, 2 * (g > 0), (g, -g, 0, g, 0, g), 0, 0, BOX, BEAMS)
        for k, g in enumerate(shears.tolist())
    ]


def critical(f, correction=0, sizes=(10, 20, 40, 80, 160), xs=(-0.3, 0, 0.5)):
    random, rows = np.random.default_rng(1), []
    for size in sizes:
        for x in xs:
            mean = size ** (-f / 1.2) * np.exp(3 * x - x * x + correction / size)
            shears = mean * random.exponential(2, 200) * (random.random(200) < 0.5)
            rows += trials("hinged", size, 7 * (1 + x * size ** (-1 / 1.2)), shears)
    return rows


def fitted(rows, *thresholds):
    messages = []
    return fit_of(rows, thresholds, 200, 0, messages), " ".join(messages)


def holds(found, value):
    return found.interval[0] < value < found.interval[1]


@pytest.mark.slow
@pytest.mark.parametrize("f", [2, 4])
def test_a_known_exponent_is_found(f):
    found, _ = fitted(critical(f), THRESHOLD)
    assert holds(found.exponent.f, f)
    assert np.ptp(found.exponent.f.interval) < 1
    assert found.exponent.collapse.value == pytest.approx(f, abs=0.1)
    assert json.loads(json.dumps(found.to_json()))["exponent"]["f"]["value"] == found.exponent.f[0]


@pytest.mark.slow
def test_the_interval_covers_a_drift_that_one_power_misses():
    exponent = fitted(critical(3, correction=-12), THRESHOLD)[0].exponent
    assert not holds(exponent.slopes[0].f, 3)
    assert holds(exponent.f, 3)


@pytest.mark.slow
def test_a_vague_threshold_or_nu_widens_the_interval():
    rows = critical(3, sizes=(10, 20, 40))
    sharp, by_threshold, by_nu = (
        fitted(rows, THRESHOLD._replace(**vague))[0].exponent.errors
        for vague in ({}, {"density_interval": (6.9, 7.1)}, {"nu_interval": (1, 1.44)})
    )
    assert max(sharp["threshold"], sharp["nu"]) < 0.05
    # log G moves by 3 x, and x by 0.1 / 7 L^(1 / nu).
    moved = 3 * 0.1 / 7 * (40 ** (1 / 1.2) - 10 ** (1 / 1.2)) / np.log(4) * 1.2
    assert by_threshold["threshold"] == pytest.approx(moved, rel=0.3)
    assert by_nu["nu"] == pytest.approx(3 * 0.18, rel=0.3)


@pytest.mark.parametrize(
    ("options", "thresholds", "cause"),
    [
        ({}, [], "--thresholds"),
        ({}, [THRESHOLD._replace(nu=None)], "gives no nu"),
        ({"sizes": (10, 20)}, [THRESHOLD], "at the density 7, and there are 2"),
        ({}, [THRESHOLD], "a density beside it; add 7.1618 at size 40"),
    ],
)
def test_what_an_exponent_lacks_is_named(options, thresholds, cause):
    found, messages = fitted(
        critical(3, **{"sizes": (10, 20, 40), "xs": [0]} | options), *thresholds
    )
    assert found.exponent is None
    assert cause in messages


def test_a_known_onset_and_tenth_are_found():
    random, rows = np.random.default_rng(2), []
    for density in (6.5, 6.75, 7, 7.25, 7.5, 8.5, 10):
        welded, stiff = random.exponential(1, 200), random.logistic(7, 0.15, 200) < density
        rows += trials("welded", 10, density, welded)
        rows += trials("hinged", 10, density, welded * stiff * 0.1 * ((density - 6) / 3) ** 2)
    found, _ = fitted(rows)
    (onset,), (tenth,) = found.onsets["hinged"], found.tenths
    assert holds(onset.density, 7)
    assert found.onsets["welded"] == ()
    # The samples are paired, so their scatter cancels and only the interpolation is in doubt.
    assert holds(tenth.density, 9)
    assert np.ptp(tenth.density.interval) < 0.2
    assert "do not clearly enclose" in fitted([row for row in rows if row.density < 9])[1]


def length_between_crossings(ends, side):
    starts, steps = (ends[:, :2] @ (1, 1j))[:, None], (ends[:, 2:] - ends[:, :2]) @ (1, 1j)
    gaps = starts.T - starts
    gaps -= side * np.round(gaps / side)
    with np.errstate(all="ignore"):
        sines = (steps[:, None].conj() * steps).imag
        own, other = ((gaps.conj() * each).imag / sines for each in (steps, steps[:, None]))
    crosses = (abs(own - 0.5) < 0.5) & (abs(other - 0.5) < 0.5) & ~np.eye(len(ends), dtype=bool)
    return sum(np.ptp(own[rod, row]) for rod, row in enumerate(crosses) if row.any()) / side**2


@pytest.mark.slow
def test_the_affine_limit_counts_the_length_between_first_and_last_crossings():
    held = np.mean([length_between_crossings(generate(6, 4, seed=k).ends, 6) for k in range(150)])
    found, _ = fitted(trials("hinged", 10, 4, np.ones(3)))
    assert found.affine_shear(np.array(4)) == pytest.approx(pi * 1e-4 / 4 * held / 8, rel=0.03)


@pytest.mark.parametrize(
    ("run", "thresholds", "cause"),
    [
        ("run-v1", "run-v1", "not a run of moduli"),
        ("moduli-run-v3", "moduli-run-v3", "one of these is of moduli"),
        ("moduli-run-v3", "space-run-v2", "these same fibres"),
        ("moduli-run-v3", "run-v1", "in a run of thresholds there is too little data"),
    ],
)
def test_thresholds_that_do_not_suit_are_refused(root, run, thresholds, cause):
    with pytest.raises(InputError, match=cause):
        fit(root / "tests/stored" / run, thresholds=root / "tests/stored" / thresholds)
