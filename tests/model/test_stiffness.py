"""Averages of moduli, and numbers and loads in words."""

import numpy as np
import pytest

from rgc_verify.model.stiffness import Quantity, load_in_words, load_names, voigt_averages


@pytest.mark.parametrize(
    ("dimension", "expected"), [(2, (5, 2, 40 / 7, 3 / 7)), (3, (13 / 3, 2, 5.2, 0.3))]
)
def test_an_isotropic_material_is_its_own_average(dimension, expected):
    lame, shear, size = 3, 2, len(load_names(dimension, False))
    matrix = shear * np.eye(size)
    matrix[:dimension, :dimension] += lame + shear * np.eye(dimension)
    assert voigt_averages(matrix) == pytest.approx(expected)


def test_the_average_of_one_bar_does_not_depend_on_its_direction():
    for x, y, z in ((1, 0, 0), (2 / 7, 3 / 7, 6 / 7)):
        stretch = np.array([x * x, y * y, z * z, y * z, x * z, x * y])
        assert voigt_averages(np.outer(stretch, stretch)) == pytest.approx(
            (1 / 9, 1 / 15, 1 / 6, 1 / 4)
        )


def test_nothing_has_no_poisson_ratio():
    assert voigt_averages(np.zeros((3, 3))) == (0, 0, 0, None)


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0, 0, "0"),
        (0, 2e-19, "0 +- 2e-19"),
        (-1e-19, 2e-19, "0 +- 3e-19"),
        (1.23456789, 1e-12, "1.234568"),
        (1.23456789, 2e-3, "1.23"),
    ],
)
def test_a_number_shows_only_the_digits_that_are_known(value, error, text):
    assert str(Quantity(value, error)) == text


def test_loads_in_words():
    strains, shifts = load_names(2, False), load_names(3, True)
    assert load_in_words(np.array([0, 0, 1.0]), strains) == "shear xy"
    assert load_in_words(np.array([0, 1.0, 0]), strains) == "stretch yy"
    assert load_in_words(np.array([1, -0.5, 0]), strains) == "1 xx - 0.5 yy"
    assert load_in_words(np.array([0, 0, 1.0]), shifts) == "shift z"
