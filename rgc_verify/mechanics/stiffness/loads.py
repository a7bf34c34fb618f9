"""The unit loads, as gaps that they open at ties; and which of their sums meet no resistance."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import fmpq, nmod_mat

from ...model.tied_fibres import MOVED_WALL, TiedFibres
from ...support.arrays import Flags, Floats, Ints

VOIGT = {
    2: ((0, 0), (1, 1), (0, 1)),
    3: ((0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)),
}


def load_count(tied: TiedFibres) -> int:
    return tied.dimension if tied.between_walls else len(VOIGT[tied.dimension])


def doubled_gaps(tied: TiedFibres, ties: Ints, periods: Sequence[Any]) -> np.ndarray:
    """[tie, axis, load], in the arithmetic of the `periods`. Doubled, so that none is a half."""
    box = np.array(periods, type(periods[0]) if isinstance(periods[0], float) else object)
    gaps = np.zeros((len(ties), tied.dimension, load_count(tied)), box.dtype)
    if tied.between_walls:
        gaps[tied.fibres[ties, 1] == MOVED_WALL] = 2 * np.eye(tied.dimension, dtype=int)
        return gaps
    moves = tied.shifts[ties] * box
    for load, (one, other) in enumerate(VOIGT[tied.dimension]):
        gaps[:, one, load] += moves[:, other]
        gaps[:, other, load] += moves[:, one]
    return gaps


def free_modulo(works: np.ndarray, prime: int) -> Ints:
    """The loads on which no self-stress does work, in reduced echelon form; from [stress, load]."""
    basis, count = nmod_mat((works % prime).tolist(), prime).nullspace()
    rows = basis.transpose().rref()[0].tolist()[:count]
    return np.array([[*map(int, row)] for row in rows], np.int64).reshape(count, works.shape[1])


def residues_of(numbers: Sequence[fmpq], prime: int) -> list[int]:
    return [int(each.p) * pow(int(each.q), -1, prime) % prime for each in map(fmpq, numbers)]


def free_units(free: np.ndarray) -> Flags:
    """The unit loads that are free by themselves, from free loads in reduced echelon form."""
    return np.count_nonzero(free[np.count_nonzero(free, axis=1) == 1], axis=0) > 0


def is_free(exactly_free: Ints, prime: int, load: Sequence[fmpq]) -> bool:
    residues = residues_of(load, prime)
    return nmod_mat([*exactly_free.tolist(), residues], prime).rank() == len(exactly_free)


def of_exact_rank(matrix: Floats, exactly_free: Ints) -> tuple[Floats, Floats]:
    """The matrix with exactly these free loads, and those in floats."""
    leads = (exactly_free != 0).argmax(axis=1)
    others = np.setdiff1d(np.arange(len(matrix)), leads)
    resisting = matrix[np.ix_(others, others)]
    solved = np.linalg.lstsq(resisting, matrix[np.ix_(others, leads)], rcond=0)[0]
    free, spread = np.zeros(exactly_free.shape), np.eye(len(matrix))[others]
    free[:, leads] = np.eye(len(leads))
    # An entry that floats cannot tell from 0 is still not 0.
    free[:, others] = np.where(exactly_free[:, others], np.where(solved, -solved, 1e-300).T, 0)
    spread[:, leads] = -free[:, others].T
    return spread.T @ resisting @ spread + 0.0, free
