"""The usual moduli and their errors, from matrices whose answers are known."""

import numpy as np
import pytest

from rgc_verify.analysis import moduli
from rgc_verify.mechanics.stiffness.response import Response

ISOTROPIC = [[7, 3, 0], [3, 7, 0], [0, 0, 2]]


def response(matrix, free=(), error=0.0):
    matrix = np.array(matrix, float)
    free = np.array(free, float).reshape(-1, len(matrix))

    def is_free(load):
        return np.linalg.matrix_rank(np.vstack([free, [*map(float, load)]])) == len(free)

    return moduli.cleaned(Response(matrix, np.full_like(matrix, error), free, None, None, is_free))


def values(found):
    return {name: each.value for name, each in found.items()}


def test_an_isotropic_sheet_has_one_young_modulus():
    young = 40 / 7
    assert values(moduli.of_box(response(ISOTROPIC), 2)) == pytest.approx(
        {"bulk": 5, "shear": 2, "poisson": 3 / 7}
        | dict.fromkeys(["young", "young_x", "young_y"], young)
    )


def test_young_along_an_axis_is_that_of_the_compliance():
    factor = np.random.default_rng(0).normal(size=(6, 6))
    found = moduli.of_box(response(factor @ factor.T), 3)
    expected = 1 / np.linalg.inv(factor @ factor.T).diagonal()[:3]
    assert [found[f"young_{axis}"].value for axis in "xyz"] == pytest.approx(expected)


def test_only_the_row_of_a_free_unit_load_is_exactly_zero():
    found = response([[2, 0, 1e-20], [0, 3, 0], [1e-20, 0, 1e-33]], [[0, 0, 1]])
    assert found.matrix.tolist() == [[2, 0, 0], [0, 3, 0], [0, 0, 0]]
    assert (found.errors > 0).tolist() == [[True, True, False], [True, True, False], [False] * 3]
    assert moduli.under_one_force(found, 1).value == pytest.approx(3)


def test_a_free_strain_with_a_share_of_the_axis_lets_the_sample_yield():
    found = moduli.of_box(response([[4, 0, 0], [0, 1, 2], [0, 2, 4]], [[0, 1, -0.5]]), 2)
    assert found["young_y"] == (0, 0)
    assert found["young_x"].value == pytest.approx(4)


def test_a_network_that_resists_nothing_has_exact_zeros_and_no_ratio():
    nothing = response(np.zeros((3, 3)), np.eye(3))
    found = moduli.of_box(nothing, 2)
    assert set(found.values()) == {(0, 0)}
    assert "poisson" not in found
    assert moduli.relative_error(nothing) == 0


def test_a_free_dilation_or_free_shears_make_an_average_exactly_zero():
    auxetic = moduli.of_box(response([[1, -1, 0], [-1, 1, 0], [0, 0, 1]], [[1, 1, 0]], 1e-9), 2)
    assert (auxetic["bulk"], auxetic["young"], auxetic["poisson"].value) == ((0, 0), (0, 0), -1)
    fluid = response([[1, 1, 0], [1, 1, 0], [0, 0, 0]], [[1, -1, 0], [0, 0, 1]], 1e-9)
    assert moduli.of_box(fluid, 2)["shear"] == (0, 0)


def test_the_errors_cover_every_matrix_within_the_errors():
    rng, found = np.random.default_rng(1), moduli.of_box(response(ISOTROPIC, error=0.01), 2)
    for _ in range(30):
        change = np.triu(rng.choice([-0.01, 0.01], (3, 3)))
        other = moduli.of_box(response(ISOTROPIC + change + np.triu(change, 1).T), 2)
        for name, (value, error) in found.items():
            assert abs(other[name].value - value) <= error * (1 + 1e-9) < 0.1


@pytest.mark.parametrize(("soft", "least", "most"), [(1e-2, 0, 1e-9), (1e-9, 1e-3, 1e-2)])
def test_a_soft_direction_of_a_stiff_matrix_decides_the_accuracy(soft, least, most):
    matrix = [[1, 1 - soft, 0], [1 - soft, 1, 0], [0, 0, 1]]
    assert least < moduli.relative_error(response(matrix, error=1e-12)) < most


def test_a_stiffness_below_its_error_is_neither_a_finding_nor_an_exact_zero():
    found = response([[1, 1 + 1e-14, 0], [1 + 1e-14, 1, 0], [0, 0, 1]], error=1e-12)
    assert moduli.relative_error(found) == np.inf
    assert moduli.under_one_force(found, 0).below_error


def test_a_small_entry_that_is_known_well_is_accurate():
    assert moduli.relative_error(response(np.diag([1, 1, 1e-20]))) < 1e-12


def test_between_plates():
    found = moduli.of_walls(response([[2, 1], [1, 4]]), 1, 10)
    assert values(found) == pytest.approx(
        {"tension": 4, "tension_sliding": 3.5, "shear_x": 2}
        | {"apparent_tension": 40, "apparent_shear_x": 20}
    )
