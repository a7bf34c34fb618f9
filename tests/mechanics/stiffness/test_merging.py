import numpy as np
import pytest

from rgc_verify.mechanics.stiffness import merging
from rgc_verify.mechanics.stiffness.spans import held_twice
from rgc_verify.support.jit import compiling_optional


@pytest.fixture(autouse=True)
def uncompiled():
    with compiling_optional(True):
        yield


def merge(one, other):
    return one + other, None


def run(steps):
    stack = []
    for step in steps.tolist():
        stack.append(stack.pop() + stack.pop() if step == merging.MERGE else [step])
    (whole,) = stack
    return whole, None


@pytest.mark.parametrize(("count", "ties"), [(1, 0), (2, 0), (7, 3), (40, 70)])
def test_a_plan_takes_each_span_once_however_it_is_cut_into_jobs(count, ties, monkeypatch):
    pairs = np.random.default_rng(count).integers(count, size=(ties, 2))
    plan = merging.planned(count, pairs, np.full(ties, 2))
    for size in (1, 3, 100):
        monkeypatch.setattr(merging, "_SPANS_A_JOB", size)
        whole, _ = merging.swept(plan, run, merge, 2, lambda done, total: None)
        assert sorted(whole) == [merging.NOTHING, *range(count)]


def test_unknowns_that_both_parts_have_are_closed():
    first, second = np.array([9, 1, 4, 6]), np.array([2, 4, 7])
    unknowns, closed, to_first, to_second = merging.joined_unknowns(first, 1, second, 0)
    assert (unknowns.tolist(), closed) == ([9, 4, 1, 2, 6, 7], 2)
    assert (unknowns[to_first] == first).all()
    assert (unknowns[to_second] == second).all()


def test_loose_ends_are_dropped_and_loops_and_bridges_between_walls_are_not():
    ties = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (5, -2), (5, -1), (6, -1), (7, 7)]
    kept = held_twice(np.array(ties), 8)
    assert [tie for tie, stays in zip(ties, kept, strict=True) if not stays] == [
        (2, 3),
        (3, 4),
        (6, -1),
    ]
