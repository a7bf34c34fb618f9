from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from rgc_verify import InputError
from rgc_verify.theorems.formal import hints
from rgc_verify.theorems.formal.statement import Statement


def plane(rods, modes, components):
    fibres = tuple(tuple(tuple(map(Fraction, end)) for end in (rod[:2], rod[2:])) for rod in rods)
    return Statement("touching", True, fibres, None, None, modes, components)


def hints_for(statement):
    return hints.hints_for(statement, combinations(range(len(statement.fibres)), 2))


GRID = plane(
    [rod for k in range(3) for rod in ((k, 0, k, 2), (0, k, 2, k))], 1, tuple(zip(range(6)))
)


def test_a_prime_that_flattens_a_triangle_is_passed_over():
    first, second = [*hints._primes(9)][:2]
    for height, expected in ((5, first), (first, second)):
        triangle = plane([(0, 0, 4, 0), (4, 0, 1, height), (1, height, 0, 0)], 0, ((0, 1, 2),))
        assert hints_for(triangle)["prime"] == expected


def test_a_false_answer_gets_no_hints():
    with pytest.raises(InputError, match="have 1 floppy modes"):
        hints_for(replace(GRID, floppy_modes=2))


def test_the_rows_of_a_special_position_are_derived_exactly():
    assert sum(len(derived) for _, derived in hints_for(GRID)["stresses"]) == 2 * 9 - (18 - 3 - 1)


@pytest.mark.parametrize(
    ("limit", "words"), [("MAX_PRODUCTS", "products"), ("MAX_EXACT_COST", "special position")]
)
def test_too_long_a_check_is_refused(monkeypatch, limit, words):
    monkeypatch.setattr(hints, limit, 10)
    with pytest.raises(InputError, match=words):
        hints_for(GRID)
