"""Hinges at which rounding has bent a straight line of bars, so that it can no longer be pulled."""

from itertools import combinations

import numpy as np

from ..model.components import connected_labels
from ..model.fibres import Fibres
from ..model.tied_fibres import TiedFibres
from ..support.arrays import Ints, for_kernel, pairs_in_runs, run_starts
from .segments import segment_points

_NOISE = 1e-12  # of the largest coordinate: what sums in floating point may have done to it
_CROWDED, _SAMPLE = 16, 500
_BY_CHANCE = 0.005  # of the pairs


def _end_to_end(tied: TiedFibres) -> Ints:
    """Pairs of ends that share a hinge. Fibre k has the ends 2k and 2k + 1."""
    kept = ~tied.welded & (tied.fibres[:, 1] >= 0)
    fibres, segments, shares = tied.fibres[kept], tied.segments[kept], tied.shares[kept]
    first = (segments == tied.starts[fibres]) & (shares < 1e-6)
    last = (segments == tied.starts[fibres + 1] - 2) & (shares > 1 - 1e-6)
    ends = (2 * fibres + last)[(first | last).all(axis=1)]
    pins = connected_labels(2 * len(tied), for_kernel(ends))
    order = np.argsort(pins, kind="stable")
    order = order[np.bincount(pins)[pins[order]] <= _CROWDED]
    return order[pairs_in_runs(run_starts(pins[order]), _CROWDED * len(order))]


def _in_line(fibres: Fibres, one: Ints, other: Ints) -> bool:
    """Whether two segments, each given by its two points, are exactly parallel."""
    u, v = (
        [b - a for a, b in zip(*map(fibres.exact, points.tolist()), strict=True)]
        for points in (one, other)
    )
    return all(u[i] * v[j] == u[j] * v[i] for i, j in combinations(range(len(u)), 2))


def kinked_by_rounding(fibres: Fibres, tied: TiedFibres, digit: float) -> Ints:
    """Some fibres that run on into another at a hinge, in line to the last `digit` but not exactly.

    There are none unless such hinges are too many to be chance.
    """
    pairs, owners = segment_points(fibres)
    firsts, lasts = (np.flatnonzero(run_starts(each)) for each in (owners, owners[::-1]))
    inward = np.stack([pairs[firsts], pairs[::-1, ::-1][lasts][::-1]], axis=1).reshape(-1, 2)
    ends = _end_to_end(tied)
    steps = fibres.points[inward[:, 1]] - fibres.points[inward[:, 0]]
    lengths = np.linalg.norm(steps, axis=1)
    ends = ends[(lengths[ends] > 0).all(axis=1)]
    kinks = np.linalg.norm((steps[ends] / lengths[ends, None]).sum(axis=1), axis=1)
    blur = 2 * digit + _NOISE * np.abs(fibres.points).max()
    near = ends[kinks <= blur * (1 / lengths[ends]).sum(axis=1)]
    stride = len(near) // _SAMPLE + 1
    bent = [pair for pair in near[::stride] if not _in_line(fibres, *inward[pair])]
    if stride * len(bent) <= _BY_CHANCE * len(ends):
        return np.empty(0, int)
    return np.unique(np.array(bent) // 2)
