"""The forces under each unit load, the matrix that they give, and an estimate of its error."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats
from ...support.blas import one_blas_thread
from ...support.work import Progress
from . import flexibility
from .beams import strained
from .merging import Plan, swept, swept_back
from .spans import Spans

_ROUNDING = float(np.finfo(float).eps)
# A network with more unknowns is solved a second time only if the first solve gives cause.
_ALWAYS_SOLVED_TWICE, _DOUBTFUL = 100_000, 1e-7
_LOST = 1e-3  # the relative error past which a condition of balance is not trusted


class Solution(NamedTuple):
    matrix: Floats  # in the units of the spans
    errors: Floats
    forces: Floats  # [unknown, load]
    noise: float  # what cancellation and imbalance suggest of the relative error


def _solved(
    spans: Spans,
    plan: Plan,
    workers: int,
    report: Callable[[int, int], None],
    most_noise: float = np.inf,
) -> Solution:
    whole, records = swept(
        plan,
        partial(flexibility.condensed, spans, most_noise),
        lambda *parts: flexibility.merged(*parts, spans.prime),
        workers,
        report,
    )
    count = spans.loads.shape[2]
    known = np.hstack([np.zeros((count, spans.unknowns[-1])), np.eye(count)])
    swept_back(plan, records, lambda blocks: flexibility.complete_forces(blocks, known), workers)
    forces = np.ascontiguousarray(known[:, :-count].T)
    loaded = np.flatnonzero(spans.loads.any(axis=(1, 2)))
    work = np.einsum("txa,txb->ab", spans.loads[loaded], forces[spans.forces_of(loaded)])
    energy, _, imbalance = strained(spans, forces)
    # This sum is stationary at the true forces, so their errors enter it only squared.
    matrix = work + work.T - energy
    errors = np.maximum(np.abs(work - energy), np.abs(whole.form + energy))
    noise = max(whole.noise * _ROUNDING, imbalance / (np.abs(forces).max() or 1))
    return Solution(matrix, np.maximum(errors, errors.T), forces, noise)


def _shaken(spans: Spans, random: np.random.Generator) -> Spans:
    """With each place moved by a few roundings, as those of the ties were."""

    def moved(vectors: Floats) -> Floats:
        shake = 2 * _ROUNDING * random.uniform(-1, 1, vectors.shape) * vectors.any(axis=0)
        return vectors + shake * np.maximum(np.abs(vectors).max(axis=1, keepdims=True), 1)

    return spans._replace(
        places=moved(spans.places), levers=moved(spans.levers), ways=moved(spans.ways)
    )


@one_blas_thread()
def solved_with_errors(
    spans: Spans, plan: Plan, random: np.random.Generator, workers: int, progress: Progress
) -> Solution:
    found = _solved(spans, plan, workers, partial(progress, "solving"))
    roots = np.sqrt(np.abs(found.matrix.diagonal()))
    scale = np.outer(roots, roots)
    errors = np.maximum(found.errors, found.noise * scale)
    if spans.unknowns[-1] <= _ALWAYS_SOLVED_TWICE or (errors > _DOUBTFUL * scale).any():
        again = _solved(_shaken(spans, random), plan, workers, partial(progress, "its error"))
        change = np.abs(again.matrix - found.matrix)
        # One difference can be small by chance, so each entry also takes a share of the others.
        shared = np.divide(change, scale, out=np.zeros(scale.shape), where=scale > 0).max() * scale
        errors = np.maximum(found.errors, 4 * np.maximum(change, shared))
    if found.noise > _LOST:
        # Shaking says nothing of a condition that rounding has swamped. Without it the forces are
        # freer, so the true stiffness is at most this.
        stiffest = _solved(spans, plan, workers, partial(progress, "its bound"), _LOST / _ROUNDING)
        errors = np.maximum(errors, np.abs(stiffest.matrix - found.matrix))
    return found._replace(errors=np.maximum(errors, 16 * _ROUNDING * scale))
