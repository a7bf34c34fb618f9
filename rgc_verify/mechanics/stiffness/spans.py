"""Fibres cut down to the stretches between their ties, as stations along short spans."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...algebra.modular import minus, times
from ...model.tied_fibres import TiedFibres
from ...support.arrays import Flags, Floats, Ints, for_kernel, run_starts
from ...support.jit import kernel
from .loads import residues_of

NO_TIE = -1
# A span's flexibility is a dense matrix, so a fibre with many ties is cut, and welded again.
_MOST_TIES, _TIES_OF_A_CUT = 24, 8
_PARTS = {2: (0, 1, 5), 3: (0, 1, 2, 3, 4, 5)}


class Spans(NamedTuple):
    """A station is a place where a tie holds a span, or a corner. A beam runs on to the next.

    The unknowns are the forces and moments that ties put on their first spans. Lengths are in
    units of a typical span, Young's modulus is 1, and the plane is z = 0.
    """

    starts: Ints  # the first station of each span
    ties: Ints  # of each station, or NO_TIE
    signs: Floats  # 1 on a tie's first span, and -1 on its second
    places: Floats  # on the axis, from the pin of the span's first station
    levers: Floats  # the pin, from the same point
    exact_levers: Ints  # the same, modulo the prime, in the user's units
    ways: Floats  # the beam's direction
    lengths: Floats
    compliances: Floats  # [span, 3]: the roots of 1 / EA, 1 / EI and 1 / GJ
    unknowns: Ints  # the first of each tie
    closed: Flags  # the ties that join no two spans: those to a wall, or of a span to itself
    loads: Floats  # [tie, axis, load]: the gap that each unit load opens
    parts: Ints  # which of a wrench's six entries are in use
    prime: int

    def forces_of(self, ties: Ints) -> Ints:
        """[tie, axis]: the unknowns that are forces."""
        return self.unknowns[ties, None] + np.arange(self.loads.shape[1])


class Layout(NamedTuple):
    """The spans, and what is needed to speak of them in the user's terms."""

    spans: Spans
    unit: float
    fibres: Ints  # of each span
    origins: Floats  # the first pin of each span
    pairs: Ints  # [tie, side]: spans, the same for a closed tie. The welds at cuts come last


@kernel
def held_twice(fibres: Ints, count: int) -> Flags:
    """The ties that are left when fibres with one tie, which nothing could balance, are dropped."""
    degree, summed = np.zeros(count, np.int64), np.zeros(count, np.int64)
    for tie in range(len(fibres)):
        for side in range(2):
            if fibres[tie, side] >= 0:
                degree[fibres[tie, side]] += 1
                summed[fibres[tie, side]] += tie
    kept = np.ones(len(fibres), np.bool_)
    for first in range(count):
        fibre = first
        while fibre >= 0 and degree[fibre] == 1:
            tie = summed[fibre]  # the sum of one number
            kept[tie], degree[fibre] = False, 0
            fibre = fibres[tie, 0] + fibres[tie, 1] - fibre
            if fibre >= 0:
                degree[fibre] -= 1
                summed[fibre] -= tie
    return kept


@kernel
def _shifted_back(pins: Ints, shifts: Ints, periods: Ints, prime: int) -> Ints:
    moved = pins.copy()
    for row in range(len(pins)):
        for axis in range(pins.shape[1]):
            if shifts[row, axis]:
                step = times(shifts[row, axis] % prime, periods[axis], prime)
                moved[row, axis] = minus(pins[row, axis], step, prime)
    return moved


def _in_space(vectors: np.ndarray) -> np.ndarray:
    padded = np.zeros((len(vectors), 3), vectors.dtype)
    padded[:, : vectors.shape[1]] = vectors
    return padded


def _with_cuts(fibres: Ints) -> tuple[Ints, Ints, Flags]:
    """For holds in order along their fibres: which to repeat, as which copy, and where spans open.

    The hold before a cut is followed by two copies, for the two sides of the weld.
    """
    opens = run_starts(fibres)
    firsts, run = np.flatnonzero(opens), np.cumsum(opens) - 1
    place, count = np.arange(len(fibres)) - firsts[run], np.bincount(run)[run]
    cut = (count > _MOST_TIES) & ((place + 1) % _TIES_OF_A_CUT == 0) & (place + 1 < count)
    rows, copies = _repeated(1 + 2 * cut)
    return rows, copies, (opens[rows] & (copies == 0)) | (copies == 2)


def _repeated(counts: Ints) -> tuple[Ints, Ints]:
    """Each number as often as its count, and which copy each is."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def _compliances(diameters: Floats, poisson: float) -> Floats:
    stretching, bending = np.pi * diameters**2 / 4, np.pi * diameters**4 / 64
    return np.column_stack([stretching, bending, bending / (1 + poisson)]) ** -0.5


def laid_out(
    tied: TiedFibres,
    given: Ints,
    pins: Callable[[], Ints],
    gaps: Floats,
    poisson: float,
    prime: int,
) -> Layout:
    """Of the `given` ties alone, with the `gaps` of the loads.

    `pins` gives theirs modulo the prime. It is called last, so that another thread can work on it.
    """
    holds = np.flatnonzero(tied.fibres[given].ravel() >= 0)
    ties, sides = holds >> 1, holds & 1
    flat = 2 * given[ties] + sides
    segments, shares = tied.segments.ravel()[flat], tied.shares.ravel()[flat]
    order = np.argsort(shares)
    order = order[np.argsort(segments[order], kind="stable")]
    rows, copies, opens = _with_cuts(tied.fibres.ravel()[flat[order]])
    ties, sides, flat, segments, shares = (
        each[order[rows]] for each in (ties, sides, flat, segments, shares)
    )
    shifts = for_kernel(tied.shifts.take(flat >> 1, 0) * sides[:, None], np.int64)
    pin_numbers = ties.copy()
    welds = int((copies == 1).sum())
    for side in (0, 1):
        ties[copies == side + 1], sides[copies == side + 1] = len(given) + np.arange(welds), side
    span = np.cumsum(opens) - 1
    pairs = np.full((len(given) + welds, 2), -1)
    pairs[ties, sides] = span
    pairs[:, 1] = np.where(pairs[:, 1] < 0, pairs[:, 0], pairs[:, 1])

    # After each hold come the corners up to the next hold of its span.
    goes_on = ~np.roll(opens, -1)
    hold, corner = _repeated(1 + np.where(goes_on, np.roll(segments, -1) - segments, 0))
    segments, shares = segments[hold] + corner, np.where(corner == 0, shares[hold], 0.0)
    span, starts = span[hold], np.flatnonzero(opens[hold] & (corner == 0))
    first = starts[span]
    corners = tied.points.take(segments, 0)
    steps = tied.points.take(segments + 1, 0) - corners
    places = shares[:, None] * steps
    places += corners - corners.take(first, 0) - places.take(first, 0)
    sizes = np.sqrt(np.einsum("sx,sx->s", steps, steps))
    lengths = sizes * (np.where(np.roll(segments, -1) == segments, np.roll(shares, -1), 1) - shares)
    lengths[starts - 1] = 0
    spanned = np.add.reduceat(lengths, starts)
    unit = float(np.median(spanned[spanned > 0])) if spanned.any() else 1.0
    arms = tied.arms.reshape(-1, tied.dimension).take(flat[hold], 0)
    first_arms = arms.take(first, 0)
    fibres, parts = tied.fibres.ravel()[flat[opens]], np.array(_PARTS[tied.dimension])
    welded = np.append(tied.welded[given], np.ones(welds, bool))
    exact, periods = (
        for_kernel(pins().take(pin_numbers, 0), np.int64),
        residues_of(tied.periods, prime),
    )
    exact = _shifted_back(exact, shifts, np.array(periods), prime).take(hold, 0)
    exact -= exact.take(first, 0)
    spans = Spans(
        np.append(starts, len(hold)),
        np.where(corner == 0, ties[hold], NO_TIE),
        1.0 - 2 * sides[hold],
        _in_space((places - first_arms) / unit),
        _in_space((places + (arms - first_arms)) / unit),
        _in_space(exact + prime * (exact < 0)),
        _in_space(steps / np.where(sizes, sizes, 1)[:, None]),
        lengths / unit,
        _compliances(tied.diameters[fibres] / unit, poisson),
        np.append(0, np.cumsum(np.where(welded, len(parts), tied.dimension))),
        pairs[:, 0] == pairs[:, 1],
        np.concatenate([gaps / unit, np.zeros((welds, *gaps.shape[1:]))]),
        parts,
        prime,
    )
    origins = corners[starts] + shares[starts, None] * steps[starts] + arms[starts]
    if tied.moves is not None:
        origins += tied.moves[fibres]
    return Layout(spans, unit, fibres, origins, pairs)
