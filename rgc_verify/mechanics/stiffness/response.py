"""How tied fibres answer a strain of their box, or a shift of a wall."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from ...algebra.modular import random_prime, seed_with_input
from ...model.numbers import as_float
from ...model.stiffness import Beams
from ...model.tied_fibres import MOVED_WALL, TiedFibres
from ...support.arrays import Flags, Floats, Ints, for_kernel
from ...support.errors import LimitError
from ...support.work import Progress, silent
from . import balance, flexibility
from .beams import strained
from .loads import doubled_gaps, free_modulo, is_free, load_count, of_exact_rank
from .merging import Plan, planned, swept
from .spans import Layout, Spans, held_twice, laid_out, periods_modulo

MAX_WIDTH = 12_000  # the unknowns of one merge, which takes about 5 GB
MAX_STORED = 700_000_000
_ROUNDING = float(np.finfo(float).eps)
# A network with more unknowns is solved a second time only if the first solve gives cause.
_ALWAYS_SOLVED_TWICE, _DOUBTFUL = 100_000, 1e-7
_WORTH_DROPPING = 0.97  # with more of the ties stressed, a new plan costs more than it saves


@dataclass(frozen=True, eq=False)
class Response:
    """Loads are strains in Voigt's order with shears as angles, or shifts of the wall."""

    matrix: Floats
    """Twice the energy is load . matrix . load, for each unit of area or volume if in a box."""
    errors: Floats
    """An estimate of the absolute numerical error of each entry."""
    free: Floats
    """Rows that span the loads which cost exactly nothing, in reduced echelon form.

    Their number, and which of their entries are zero, are decided by exact rank."""
    carrying: Flags = field(repr=False)
    """The fibres that have a tie which can carry stress."""
    beams: Callable[[Floats], Beams] = field(repr=False)
    """Under a given load. Their energy is the total, not that of a unit of volume."""
    is_free: Callable[[Sequence[fmpq]], bool] = field(repr=False)
    """Whether a load costs exactly nothing."""


class _Solution(NamedTuple):
    matrix: Floats  # in the units of the spans
    errors: Floats
    forces: Floats  # [unknown, load]
    noise: float  # what cancellation and imbalance suggest of the relative error


def _plan(layout: Layout) -> Plan:
    plan = planned(len(layout.fibres), layout.pairs, np.diff(layout.spans.unknowns))
    if plan.widest > MAX_WIDTH or plan.stored > MAX_STORED:
        raise LimitError(
            f"the network is too tangled for stiffness: the solve would hold {plan.widest:,} "
            f"forces at once and store {plan.stored:,.0f} numbers, and the limits are "
            f"{MAX_WIDTH:,} and {MAX_STORED:,}. Take a smaller sample"
        )
    return plan


def _self_stresses(
    spans: Spans, plan: Plan, random: np.random.Generator, workers: int, progress: Progress
) -> Ints:
    """As many random ones as there are loads, modulo the prime: [unknown, stress]."""
    merge = partial(_with_prime, balance.merged, spans.prime)
    run, report = partial(balance.balanced, spans), partial(progress, "exact rank")
    _, records = swept(plan, run, merge, workers, report)
    stresses = random.integers(spans.prime, size=(spans.unknowns[-1], spans.loads.shape[2]))
    while records:
        balance.complete_stresses(records.pop(), stresses, spans.prime)
    return stresses


def _with_prime(merge: Callable[..., Any], prime: int, first: Any, second: Any) -> Any:
    return merge(first, second, prime)


def _forces_of(spans: Spans, ties: Ints) -> Ints:
    """[tie, axis]: the unknowns that are forces."""
    return spans.unknowns[ties, None] + np.arange(spans.loads.shape[1])


def _solved(
    spans: Spans, plan: Plan, workers: int, report: Callable[[int, int], None]
) -> _Solution:
    merge = partial(_with_prime, flexibility.merged, spans.prime)
    whole, records = swept(plan, partial(flexibility.condensed, spans), merge, workers, report)
    count = spans.loads.shape[2]
    forces = np.hstack([np.zeros((count, spans.unknowns[-1])), np.eye(count)])
    while records:
        flexibility.complete_forces(records.pop(), forces)
    forces = np.ascontiguousarray(forces[:, :-count].T)
    loaded = np.flatnonzero(spans.loads.any(axis=(1, 2)))
    work = np.einsum("txa,txb->ab", spans.loads[loaded], forces[_forces_of(spans, loaded)])
    energy, _, imbalance = strained(spans, forces)
    # This sum is stationary at the true forces, so their errors enter it only squared.
    matrix = work + work.T - energy
    errors = np.maximum(np.abs(work - energy), np.abs(whole.form + energy))
    noise = max(whole.noise * _ROUNDING, imbalance / (np.abs(forces).max() or 1))
    return _Solution(matrix, np.maximum(errors, errors.T), forces, noise)


def _shaken(spans: Spans, random: np.random.Generator) -> Spans:
    """With each place moved by a few roundings, as those of the ties were."""

    def moved(vectors: Floats) -> Floats:
        shake = 2 * _ROUNDING * random.uniform(-1, 1, vectors.shape) * vectors.any(axis=0)
        return vectors + shake * np.maximum(np.abs(vectors).max(axis=1, keepdims=True), 1)

    return spans._replace(
        places=moved(spans.places), levers=moved(spans.levers), ways=moved(spans.ways)
    )


def _with_errors(
    spans: Spans, plan: Plan, random: np.random.Generator, workers: int, progress: Progress
) -> _Solution:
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
    return found._replace(errors=np.maximum(errors, 16 * _ROUNDING * scale))


def _beams(layout: Layout, forces: Floats, free: Floats, young: float, load: Floats) -> Beams:
    spans, load, dimension = layout.spans, np.asarray(load, float), layout.origins.shape[1]
    resisted = load - load[(free != 0).argmax(axis=1)] @ free
    if np.abs(resisted).max() <= 1e-12 * np.abs(load).max():
        resisted[:] = 0
    values = strained(spans, for_kernel((forces @ resisted)[:, None], np.float64))[1]
    beams = np.flatnonzero(values[:, 1:].any(axis=1))
    span = np.searchsorted(spans.starts, beams, "right") - 1
    ends = spans.places[np.column_stack([beams, beams + 1]), :dimension] * layout.unit
    return Beams(
        layout.fibres[span],
        ends + layout.origins[span, None],
        values[beams, 0] * young * layout.unit**2,
        values[beams, 1:] * young * layout.unit**3,
    )


def _without_resistance(tied: TiedFibres) -> Response:
    count = load_count(tied)
    none = Beams(np.empty(0, int), np.empty((0, 2, tied.dimension)), np.empty(0), np.empty((0, 3)))
    zero = np.zeros((count, count))
    return Response(
        zero, zero.copy(), np.eye(count), np.zeros(len(tied), bool), lambda _: none, lambda _: True
    )


def respond(
    tied: TiedFibres,
    young: float,
    poisson: float,
    seed: int = 0,
    progress: Progress = silent,
    workers: int = 1,
) -> Response:
    """Raises LimitError if the network is too tangled to be solved in memory."""
    ties = np.flatnonzero(held_twice(for_kernel(tied.fibres, np.int64), len(tied)))
    moved = tied.fibres[:, 1:] == MOVED_WALL if tied.between_walls else tied.shifts
    loaded = np.count_nonzero(moved, axis=1) > 0
    if not loaded[ties].any():
        return _without_resistance(tied)
    seed = seed_with_input(seed, tied.fibres, tied.points.view(np.int64))
    prime, random = random_prime(seed), np.random.default_rng(seed)
    periods = [as_float(period) for period in tied.periods]
    pins, gaps = tied.pins_modulo(ties, prime), doubled_gaps(tied, ties, periods) / 2
    layout = laid_out(tied, ties, pins, gaps, poisson, prime)
    plan = _plan(layout)

    stresses = _self_stresses(layout.spans, plan, random, workers, progress)
    own = np.flatnonzero(loaded[ties])
    exact_gaps = doubled_gaps(tied, ties[own], periods_modulo(tied, prime))
    forces = stresses[_forces_of(layout.spans, own)].astype(object)
    exactly_free = free_modulo(np.tensordot(forces, exact_gaps, ((0, 1), (0, 1))), prime)
    if len(exactly_free) == load_count(tied):
        return _without_resistance(tied)
    unstressed = stresses[:, 0] == 0
    stressed = ~np.logical_and.reduceat(unstressed, layout.spans.unknowns[:-1])[: len(ties)]
    del stresses
    carrying = np.isin(np.arange(len(tied)), tied.fibres[ties[stressed]])
    idle = (exactly_free[(exactly_free != 0).sum(axis=1) == 1] != 0).any(axis=0)
    gaps[:, :, idle] = layout.spans.loads[:, :, idle] = 0
    if stressed.mean() < _WORTH_DROPPING:
        layout = laid_out(tied, ties[stressed], pins[stressed], gaps[stressed], poisson, prime)
        plan, unstressed = _plan(layout), np.zeros(layout.spans.unknowns[-1], bool)

    found = _with_errors(layout.spans, plan, random, workers, progress)
    found.forces[unstressed] = 0
    matrix, free = of_exact_rank(found.matrix, exactly_free)
    errors = np.maximum(found.errors, np.abs(matrix - found.matrix))
    scale = young * layout.unit**3 / (1 if tied.between_walls else np.prod(periods))
    beams = partial(_beams, layout, found.forces, free, young)
    return Response(
        matrix * scale, errors * scale, free, carrying, beams, partial(is_free, exactly_free, prime)
    )
