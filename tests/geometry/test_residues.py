"""Residues in arrays, against Python's own integers."""

import numpy as np
import pytest
from flint import fmpq

from rgc_verify.geometry.ties.residues import Residues
from rgc_verify.model.numbers import parse_exact
from rgc_verify.support.errors import InputError

PRIME = 2**50 - 27


@pytest.mark.parametrize("count", [3, 25, 301])
def test_arithmetic(count):
    a, b = np.random.default_rng(count).integers(1, PRIME, (2, count))
    a[:2], b[:3] = (0, PRIME - 1), (1, PRIME - 1, PRIME - 1)
    x, y = Residues(a, PRIME), Residues(b, PRIME)
    pairs = zip(a.tolist(), b.tolist(), strict=True)
    true = [((p * q - p) * pow(q, -1, PRIME) - 3 * q) % PRIME for p, q in pairs]
    assert ((x * y - x) / y + y * -3).values.tolist() == true


def test_decimals():
    texts = ["0", "-0.0", "12", "-.5", "5.", "+1.25E+3", "-1e-300", " 7.5\t", "1" * 39, "0.1e01"]
    found = Residues.of_decimals(np.array(texts, bytes), PRIME)
    true = Residues.of_fractions(map(parse_exact, texts), PRIME)
    assert found.values.tolist() == true.values.tolist()


def test_a_multiple_of_the_prime_cannot_divide():
    with pytest.raises(InputError, match="another seed"):
        Residues.of_fractions([fmpq(1, 3 * PRIME)], PRIME)
