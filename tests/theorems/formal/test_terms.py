from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rgc_verify.theorems.formal.terms import by_rows, data_in, wrapped

DATA = st.recursive(
    st.integers() | st.fractions(),
    lambda inner: st.lists(inner, max_size=4) | st.lists(inner, min_size=2, max_size=3).map(tuple),
    max_leaves=8,
)


@pytest.mark.slow
@given(st.lists(DATA, max_size=3))
def test_what_is_written_is_read_back(rows):
    assert data_in(by_rows(rows)) == rows


def test_decimals_stay_decimals():
    row = [Fraction(text) for text in ("0.1", "-0.025", "12", "-1/3", "1e-7")]
    assert by_rows([row]) == "[[0.1; -0.025; 12; -1 # 3; 0.0000001]]"


def test_long_lists_and_long_numbers():
    data = [10**5000, *range(450)]
    assert wrapped(data).startswith("(concat")
    assert data_in(wrapped(data)) == data


@pytest.mark.parametrize(
    "term",
    [
        *("", "[1;]", "[1, 2]", "(1; 2)", "()", "[1", "1 2", "1 # 0", "1.", "-", "1e3", "0x10"),
        *("[1]. Axiom a : False", "[1 (* 2 *)]", "[x]", "concat [1]", "[\u0663]", "[" * 99),
    ],
)
def test_anything_but_data_is_refused(term):
    with pytest.raises(ValueError, match=r"expected|too deep"):
        data_in(term)


@pytest.mark.slow
def test_coq_reads_the_same_numbers_and_a_long_list(coq):
    numbers = by_rows([Fraction(-1, 40), Fraction(-1, 3), 7])
    coq.run(
        "From RGC Require Import Definitions.\n"
        f"Goal map Qred {numbers}%Q = [Qmake (-1) 40; Qmake (-1) 3; Qmake 7 1].\n"
        f"now vm_compute. Qed.\nDefinition long := {wrapped([0] * 20_000)}%N.\n"
        "Goal N.of_nat (length long) = 20000%N. now vm_compute. Qed.\n"
    )
