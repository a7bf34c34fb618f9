"""How tied fibres answer a strain of their box, or a shift of a wall."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from flint import fmpq

from ...algebra.modular import random_prime, seed_with_input
from ...model.numbers import as_float
from ...model.stiffness import Beams
from ...model.tied_fibres import TiedFibres
from ...support.arrays import Flags, Floats, for_kernel
from ...support.errors import InputError
from ...support.work import Progress, silent
from .beams import strained
from .loads import free_units, is_free, load_count, of_exact_rank
from .solving import solved_with_errors
from .spans import Layout
from .stresses import exact_rank, hairline_hinges, structure_of, without_beams, without_loose_ends

_WORTH_DROPPING = 0.97  # with more of the ties stressed, a new plan costs more than it saves
_SURE, _LEAST_ERROR = 100, 1e-12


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


def _require_finite(tied: TiedFibres, prime: int, random: np.random.Generator) -> None:
    arms = without_loose_ends(without_beams(tied), 0, prime) if tied.arms.any() else None
    if arms and len(exact_rank(arms, random, 1, silent)[0]) < load_count(tied):
        across = "from wall to wall" if tied.between_walls else "round the box"
        raise InputError(
            f"the stiffness is infinite: contacts that sit on top of each other reach {across} "
            "with no beam between them, and a fibre's section is taken as rigid. Move the fibres "
            "so that the contacts above and below each are not at one place"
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
    seed = seed_with_input(seed, tied.fibres, tied.points.view(np.int64))
    prime, random = random_prime(seed), np.random.default_rng(seed)
    structure = without_loose_ends(tied, poisson, prime)
    if structure is None:
        return _without_resistance(tied)
    exactly_free, unstressed = exact_rank(structure, random, workers, progress)
    if len(exactly_free) == load_count(tied):
        return _without_resistance(tied)
    _require_finite(tied, prime, random)
    _, ties, pins, layout, plan = structure
    stressed = ~np.logical_and.reduceat(unstressed, layout.spans.unknowns[:-1])[: len(ties)]
    carrying = np.isin(np.arange(len(tied)), tied.fibres[ties[stressed]])
    if stressed.mean() < _WORTH_DROPPING:
        del structure, layout, plan
        *_, layout, plan = structure_of(
            tied, ties[stressed], lambda: pins[stressed], poisson, prime
        )
        unstressed = np.zeros(layout.spans.unknowns[-1], bool)
    idle = free_units(exactly_free)
    layout.spans.loads[:, :, idle] = 0

    found = solved_with_errors(layout.spans, plan, random, workers, progress)
    if not np.isfinite(found.errors).all():
        raise InputError(
            "the solve overflowed floating point: the fibres' diameters and lengths differ too much"
        )
    found.forces[unstressed] = 0
    matrix, free = of_exact_rank(found.matrix, exactly_free)
    errors = np.maximum(found.errors, np.abs(matrix - found.matrix))
    # A load that is resisted only through a gap of a few roundings comes out as next to nothing.
    lost = np.flatnonzero(~idle & (matrix.diagonal() <= _SURE * errors.diagonal()))
    least = _LEAST_ERROR * (matrix.max() or layout.spans.compliances[:, 0].min() ** -2)
    errors[lost, lost] = np.maximum(errors[lost, lost], least)
    size = 1 if tied.between_walls else np.prod([as_float(period) for period in tied.periods])
    scale = young * layout.unit**3 / size
    matrix, errors = matrix * scale, errors * scale
    if (doubtful := hairline_hinges(tied)).any():
        welded = replace(tied, welded=tied.welded | doubtful)
        stiffest = respond(welded, young, poisson, seed, progress, workers).matrix
        errors = np.maximum(errors, np.abs(stiffest - matrix) * np.outer(~idle, ~idle))
    beams = partial(_beams, layout, found.forces, free, young)
    exactly = partial(is_free, exactly_free, prime)
    return Response(matrix, errors, free, carrying, beams, exactly)
