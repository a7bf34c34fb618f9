"""What exact rank says of some ties: which can carry stress, and which loads they leave free."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.network import repeated
from ...model.numbers import as_float
from ...model.tied_fibres import MOVED_WALL, TiedFibres
from ...support.arrays import Flags, Ints, for_kernel, run_starts
from ...support.errors import LimitError
from ...support.work import Progress
from . import balance
from .loads import doubled_gaps, free_modulo, residues_of
from .merging import Plan, planned, swept, swept_back
from .spans import Layout, held_twice, laid_out

MAX_WIDTH = 12_000  # the unknowns of one merge, which takes about 5 GB
MAX_STORED = 700_000_000
_HAIRLINE = 1e-6


class Structure(NamedTuple):
    """Some of the ties, ready to be solved."""

    tied: TiedFibres
    ties: Ints
    pins: Ints  # of those, modulo the prime
    layout: Layout
    plan: Plan


def _is_loaded(tied: TiedFibres, ties: Ints) -> Flags:
    moved = tied.fibres[ties, 1:] == MOVED_WALL if tied.between_walls else tied.shifts[ties]
    return np.count_nonzero(moved, axis=1) > 0


def structure_of(
    tied: TiedFibres, ties: Ints, pins: Callable[[], Ints], poisson: float, prime: int
) -> Structure:
    gaps = doubled_gaps(tied, ties, [as_float(period) for period in tied.periods]) / 2
    layout = laid_out(tied, ties, pins, gaps, poisson, prime)
    plan = planned(len(layout.fibres), layout.pairs, np.diff(layout.spans.unknowns))
    if plan.widest > MAX_WIDTH or plan.stored > MAX_STORED:
        raise LimitError(
            f"the network is too tangled for stiffness: the solve would hold {plan.widest:,} "
            f"forces at once and store {plan.stored:,.0f} numbers, and the limits are "
            f"{MAX_WIDTH:,} and {MAX_STORED:,}. Take a smaller sample"
        )
    return Structure(tied, ties, pins(), layout, plan)


def without_loose_ends(tied: TiedFibres, poisson: float, prime: int) -> Structure | None:
    """None if no load reaches what is left."""
    ties = np.flatnonzero(held_twice(for_kernel(tied.fibres, np.int64), len(tied.diameters)))
    if not _is_loaded(tied, ties).any():
        return None
    with ThreadPoolExecutor(1) as pool:
        pins = pool.submit(copy_context().run, tied.pins_modulo, ties, prime)
        return structure_of(tied, ties, pins.result, poisson, prime)


def without_beams(tied: TiedFibres, reach: float = 0.0) -> TiedFibres:
    """Each place at which a fibre is held, as a body of its own. Only rigid arms join these.

    Places are one if they are within this share of a segment of each other.
    """
    held = np.flatnonzero(tied.fibres.ravel() >= 0)
    segments, shares = tied.segments.ravel()[held], tied.shares.ravel()[held]
    order, places = np.lexsort((shares, segments)), tied.fibres.astype(np.int64).ravel()
    opens = run_starts(places[held[order]])
    opens[1:] |= np.diff(segments[order]) + np.diff(shares[order]) > reach
    places[held[order]] = np.cumsum(opens) - 1
    return replace(tied, fibres=places.reshape(-1, 2), diameters=np.ones(opens.sum()), moves=None)


def hairline_hinges(tied: TiedFibres) -> Flags:
    """Hinges in a loop whose beams are so short that floats lose its energy.

    Such a loop can pass a moment as a weld does. A tiny triangle of crossing rods cannot, since
    it must stretch them, so a network with neither arms nor doubled ties is not searched.
    """
    if tied.welded.all() or not (tied.arms.any() or len(repeated(tied.fibres + 2))):
        return np.zeros(len(tied.welded), bool)
    near, exact = (
        held_twice(places.fibres, len(places.diameters))
        for places in (without_beams(tied, _HAIRLINE), without_beams(tied))
    )
    return near & ~exact & ~tied.welded


def exact_rank(
    structure: Structure, random: np.random.Generator, workers: int, progress: Progress
) -> tuple[Ints, Flags]:
    """The free loads, as `free_modulo` gives them, and the unknowns that are zero in every stress.

    As many random self-stresses as there are loads show both, but for a chance of about 1 / prime.
    """
    tied, ties, _, layout, plan = structure
    spans, prime = layout.spans, layout.spans.prime
    _, records = swept(
        plan,
        partial(balance.balanced, spans),
        lambda *parts: balance.merged(*parts, prime),
        workers,
        partial(progress, "exact rank"),
    )
    stresses = random.integers(prime, size=(spans.unknowns[-1], spans.loads.shape[2]))
    swept_back(plan, records, lambda own: balance.complete_stresses(own, stresses, prime), workers)
    loaded = np.flatnonzero(_is_loaded(tied, ties))
    gaps = doubled_gaps(tied, ties[loaded], residues_of(tied.periods, prime))
    works = np.tensordot(stresses[spans.forces_of(loaded)].astype(object), gaps, ((0, 1), (0, 1)))
    return free_modulo(works, prime), stresses[:, 0] == 0
