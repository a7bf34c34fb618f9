"""Solving a part's conditions of balance in floats, with their exact twins to say what is zero.

So no threshold decides whether a mechanism is true or only near. A condition that fixes a closed
unknown only weakly is not solved for it, since that would square the loss of digits. The unknown
then waits for a later merge.
"""

from typing import NamedTuple

import numpy as np

from ...algebra.modular import minus, times
from ...support.arrays import Flags, Floats, Ints
from ...support.jit import kernel, lean_kernel
from .balance import clear, scale_to_one

WEAK = 0.1  # of a row's largest entry


class Conditions(NamedTuple):
    rows: Floats
    exact: Ints
    noise: Floats  # the error of each row, in roundings of its largest entry
    most_noise: float  # a row with more is given up


@lean_kernel
def tidy(conditions: Conditions, row: int) -> None:
    """Make zero what is exactly zero, and scale the row's largest entry to 1."""
    own, exact, largest = conditions.rows[row], conditions.exact[row], 0.0
    for k in range(len(own)):
        own[k] = own[k] if exact[k] else 0.0
        largest = max(largest, abs(own[k]))
    if largest == 0:  # nothing but rounding kept it from being zero, and floats have lost that
        for k in range(len(own)):
            own[k] = exact[k] != 0
        largest = 1e-16
    else:
        for k in range(len(own)):
            own[k] *= 1 / largest
    conditions.noise[row] = min(conditions.noise[row] / largest, 1e16)


@lean_kernel
def _largest(conditions: Conditions, waiting: Flags, unsolved: Flags) -> tuple[int, int, float]:
    best_row, best_column, best = -1, -1, -1.0
    for row in range(len(waiting)):
        for column in range(len(unsolved) if waiting[row] else 0):
            size = abs(conditions.rows[row, column])
            if size > best and unsolved[column] and conditions.exact[row, column]:
                best_row, best_column, best = row, column, size
    return best_row, best_column, best


@kernel
def solve_strong(
    conditions: Conditions, waiting: Flags, unsolved: Flags, prime: int
) -> tuple[Ints, Ints]:
    """Gauss-Jordan elimination with complete pivoting. Gives the rows and columns of the pivots."""
    rows, exact, noise, most_noise = conditions
    pivots, solved, rank = np.empty(len(rows), np.int64), np.empty(len(rows), np.int64), 0
    while True:
        pivot, column, size = _largest(conditions, waiting, unsolved)
        if size < WEAK:
            return pivots[:rank], solved[:rank]
        waiting[pivot] = unsolved[column] = False
        pivots[rank], solved[rank], rank = pivot, column, rank + 1
        scale_to_one(exact, pivot, column, prime)
        own, scale = rows[pivot], 1 / rows[pivot, column]
        for k in range(len(own)):
            own[k] *= scale
        for row in range(len(rows)):
            other, factor = rows[row], rows[row, column]
            if row != pivot and factor:
                for k in range(len(own)):
                    other[k] -= factor * own[k]
            if waiting[row] and exact[row, column]:
                noise[row] = max(noise[row], noise[pivot] * abs(factor * scale))
                waiting[row] = clear(exact, row, pivot, column, prime)
                if waiting[row]:
                    tidy(conditions, row)
                    waiting[row] = noise[row] <= most_noise


@kernel
def put_off_weak(
    conditions: Conditions, waiting: Flags, unsolved: Flags, prime: int
) -> tuple[Ints, Floats]:
    """Change the closed unknowns so that few are left in the waiting rows.

    Gives those few, each of which now stands for itself plus these multiples of the others.
    """
    rows, exact = conditions.rows, conditions.exact
    most = min(len(rows), len(unsolved))
    put_off, multiples, count = np.empty(most, np.int64), np.empty((most, len(unsolved))), 0
    while True:
        pivot, column, size = _largest(conditions, waiting, unsolved)
        if pivot < 0:
            return put_off[:count], multiples[:count]
        unsolved[column], put_off[count] = False, column
        scale_to_one(exact, pivot, column, prime)
        for k in range(len(unsolved)):
            changed = unsolved[k] and size > 0
            multiples[count, k] = rows[pivot, k] / rows[pivot, column] if changed else 0.0
            factor = exact[pivot, k] if unsolved[k] else 0
            for row in range(len(rows) if factor else 0):
                if waiting[row]:
                    exact[row, k] = minus(
                        exact[row, k], times(factor, exact[row, column], prime), prime
                    )
                    left = rows[row, k] - multiples[count, k] * rows[row, column]
                    rows[row, k] = left if exact[row, k] else 0.0
        count += 1
