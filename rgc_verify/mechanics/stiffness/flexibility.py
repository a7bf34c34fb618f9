"""The force method, one merge at a time.

Of all forces that are in balance, the true ones have the least energy, less the work of the load.
A part holds that quantity as a quadratic form in the forces of the ties that leave it. In a merge,
balance fixes some of the ties that are closed, and the least energy fixes the rest. A short beam
adds only a little flexibility, so crossings that come close do no harm.
"""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats, Ints
from ...support.jit import kernel, lean_kernel
from .balance import Substitutions, labelled, packed, selected, span_balance, stacked
from .beams import span_flexibility
from .conditions import Conditions, put_off_weak, solve_strong, tidy
from .merging import MERGE, NOTHING, joined_unknowns
from .spans import Spans

# The energy of a self-stress can be lost in rounding, as in a loop of joints with no beam. It is
# then given this share. If that matters, the loads' work and the true energy differ, and show it.
_LEAST_ENERGY = 2e-14
_LEAST_SURE = 10  # times a negative energy, which can only be rounding
_PANEL = 32


class Part(NamedTuple):
    unknowns: Ints
    closed: int
    conditions: Conditions
    form: Floats  # the loads come last
    sizes: Floats  # the largest term that went into each entry of its diagonal
    noise: float  # the most of any condition that was used


@kernel
def _span_part(spans: Spans, span: int, most_noise: float) -> Part:
    (unknowns, closed, exact), columns = span_balance(spans, span)
    rows, form = span_flexibility(spans, span, columns, len(unknowns))
    used = np.zeros(len(rows), np.bool_)
    for row in range(len(rows)):
        for k in range(len(unknowns)):
            used[row] |= exact[row, k] != 0
    if not used.all():
        which, columns = np.flatnonzero(used), np.arange(len(unknowns))
        rows, exact = selected(rows, which, columns), selected(exact, which, columns)
    conditions = Conditions(rows, exact, np.ones(len(rows)), most_noise)
    sizes = np.empty(len(unknowns))
    for row in range(len(rows)):
        tidy(conditions, row)
    for k in range(len(unknowns)):
        sizes[k] = form[k, k]
    return Part(unknowns, closed, conditions, form, sizes, 1.0)


@kernel
def _block(matrix: Floats, top: int, bottom: int, left: int, right: int) -> Floats:
    block = np.empty((bottom - top, right - left))
    for row in range(len(block)):
        own, copied = block[row], matrix[top + row, left:]
        for k in range(len(own)):
            own[k] = copied[k]
    return block


@kernel
def _subtract_product(matrix: Floats, top: int, left: int, one: Floats, other: Floats) -> None:
    """Take one.T @ other from the block that starts at this row and column."""
    if one.size and other.size:
        product = np.dot(one.T, other)
        for row in range(len(product)):
            own, taken = matrix[top + row, left:], product[row]
            for k in range(len(taken)):
                own[k] -= taken[k]


@kernel
def _minimise(panel: Floats, count: int, loads: int, sizes: Floats) -> None:
    """Cholesky's method on the first rows, in place. The later rows get what is left."""
    height, width = panel.shape
    for first in range(0, count, _PANEL):
        stop = min(first + _PANEL, count)
        for pivot in range(first, stop):
            own = panel[pivot, pivot:]
            if own[0] <= _LEAST_ENERGY * sizes[pivot]:
                own[0] = max(_LEAST_ENERGY * sizes[pivot], -_LEAST_SURE * own[0])
                for k in range(1, len(own) - loads):
                    own[k] = 0.0  # its ties to other stresses are rounding too, and would grow
            scale = 1 / np.sqrt(own[0]) if own[0] > 0 else 0.0
            for k in range(len(own)):
                own[k] *= scale
            for row in range(pivot + 1, stop):
                other, taken, factor = panel[row, row:], panel[pivot, row:], panel[pivot, row]
                for k in range(len(other)):
                    other[k] -= factor * taken[k]
        if stop < height:
            done = _block(panel, first, stop, stop, width)
            _subtract_product(panel, stop, stop, _block(panel, first, stop, stop, height), done)


@lean_kernel
def _add_rows(target: Floats, form: Floats, places: Ints, first: int) -> None:
    """Add what belongs in the target, whose rows and columns start at the place `first`."""
    for row in range(len(places)):
        if 0 <= places[row] - first < len(target):
            own, added = target[places[row] - first], form[row]
            for k in range(len(places)):
                if places[k] >= first:
                    own[np.uint64(places[k] - first)] += added[k]  # unsigned needs no wrapping


@kernel
def _in_order(solved: Ints, put_off: Ints, closed: int, width: int) -> tuple[Ints, Ints]:
    """The columns as they are used up: solved, free, put off and open; and the place of each."""
    places = np.full(width, -1)
    for k in range(len(solved)):
        places[solved[k]] = k
    for k in range(len(put_off)):
        places[put_off[k]] = closed - len(put_off) + k
    order, free = np.empty(width, np.int64), len(solved)
    for column in range(width):
        if column >= closed:
            places[column] = column
        elif places[column] < 0:
            places[column], free = free, free + 1
        order[places[column]] = column
    return order, places


@kernel
def _places_of(own: Ints, places: Ints, loads: int) -> Ints:
    """Where the rows of a part's form go."""
    found = np.empty(len(own) + loads, np.int64)
    for k in range(len(found)):
        found[k] = places[own[k]] if k < len(own) else len(places) - len(found) + k
    return found


@kernel
def _substitute(top: Floats, fixed: Floats, sizes: Floats) -> tuple[Floats, Floats]:
    """Put solved = -fixed @ rest into the form, whose rows for the closed unknowns are `top`.

    The form of the rest loses fixed.T @ coupled, and its transpose. Gives `coupled`, and the new
    rows of the closed unknowns that are left.
    """
    (closed, total), rank = top.shape, len(fixed)
    halves = np.empty((rank, rank))
    for row in range(rank):
        for k in range(rank):
            halves[row, k] = top[row, k] / 2
        for k in range(rank, total):
            square = fixed[row, k - rank] ** 2
            sizes[k] = max(sizes[k], square * top[row, row], min(square, 1.0) * sizes[row])
    coupled, panel = _block(top, 0, rank, rank, total), _block(top, rank, closed, rank, total)
    _subtract_product(coupled, 0, 0, halves, fixed)
    _subtract_product(panel, 0, 0, _block(fixed, 0, rank, 0, closed - rank), coupled)
    _subtract_product(panel, 0, 0, _block(coupled, 0, rank, 0, closed - rank), fixed)
    return coupled, panel


@lean_kernel
def _change_unknowns(panel: Floats, multiples: Floats, sizes: Floats) -> None:
    """The change that `put_off_weak` made. The unknowns put off are the last of the panel."""
    for change in range(len(multiples)):
        own = len(panel) - len(multiples) + change
        for k in range(len(panel)):
            factor = multiples[change, k]
            if factor:
                for column in range(panel.shape[1]):
                    panel[k, column] -= factor * panel[own, column]
                for row in range(len(panel)):
                    panel[row, k] -= factor * panel[row, own]
                sizes[k] = max(sizes[k], factor**2 * sizes[own])


@kernel
def _change_of_form(fixed: Floats, coupled: Floats, panel: Floats, free: int) -> Floats:
    """What solving and minimising add to the form of the unknowns that are kept."""
    rank, kept = len(fixed), panel.shape[1] - free
    left, right = np.empty((2 * rank + free, kept)), np.empty((2 * rank + free, kept))
    for start, one, other, count in (
        (0, fixed, coupled, rank),
        (rank, coupled, fixed, rank),
        (2 * rank, panel, panel, free),
    ):
        for row in range(count):
            first, second = one[row, free:], other[row, free:]
            for k in range(kept):
                left[start + row, k], right[start + row, k] = -first[k], second[k]
    return np.dot(left.T, right) if len(left) else np.zeros((kept, kept))


@kernel
def _way_back(names: Ints, fixed: Floats, multiples: Floats, panel: Floats) -> Substitutions:
    """From the last row up: the free unknowns, those that were put off, and the solved ones."""
    rank, (inner, rest) = len(fixed), panel.shape
    free, closed = inner - len(multiples), rank + inner
    factors, changed = np.zeros((closed, rank + rest)), np.empty(closed, np.int64)
    for row in range(rank):
        changed[row] = row
        for k in range(rest):
            factors[row, rank + k] = -fixed[row, k]
    for row in range(len(multiples)):
        changed[rank + row] = rank + free + row
        for k in range(inner):
            factors[rank + row, rank + k] = -multiples[row, k]
    for row in range(free):
        changed[closed - free + row] = rank + row
        scale = -1 / panel[row, row] if panel[row, row] else 0.0
        for k in range(row + 1, rest):
            factors[closed - free + row, rank + k] = scale * panel[row, k]
    return Substitutions(labelled(names, changed), factors.ravel())


@kernel
def merged(first: Part, second: Part, prime: int) -> tuple[Part, Substitutions]:
    unknowns, closed, to_first, to_second = joined_unknowns(
        first.unknowns, first.closed, second.unknowns, second.closed
    )
    width, loads = len(unknowns), len(first.form) - len(first.unknowns)
    conditions = Conditions(
        stacked(first.conditions.rows, to_first, second.conditions.rows, to_second, width),
        stacked(first.conditions.exact, to_first, second.conditions.exact, to_second, width),
        np.concatenate((first.conditions.noise, second.conditions.noise)),
        first.conditions.most_noise,
    )
    waiting, unsolved = np.ones(len(conditions.rows), np.bool_), np.ones(closed, np.bool_)
    pivots, solved = solve_strong(conditions, waiting, unsolved, prime)
    put_off, multiples = put_off_weak(conditions, waiting, unsolved, prime)
    rank, used, total = len(solved), closed - len(put_off), width + loads
    order, places = _in_order(solved, put_off, closed, total)
    multiples = selected(multiples, np.arange(len(put_off)), order[rank:closed])
    fixed, noise = np.zeros((rank, total - rank)), max(first.noise, second.noise)
    for row in range(rank):
        noise = max(noise, conditions.noise[pivots[row]])
        for k in range(rank, width):
            fixed[row, k - rank] = conditions.rows[pivots[row], order[k]]

    # The rows of the closed unknowns are worked on first, and the open ones get one update.
    one, other = _places_of(to_first, places, loads), _places_of(to_second, places, loads)
    top, sizes = np.zeros((closed, total)), np.zeros(total)
    for part, own in ((first, one), (second, other)):
        _add_rows(top, part.form, own, 0)
        for k in range(len(part.sizes)):
            sizes[own[k]] = max(sizes[own[k]], part.sizes[k], part.form[k, k])
    coupled, panel = _substitute(top, fixed, sizes)
    _change_unknowns(panel, multiples, sizes[rank:])
    free = used - rank
    _minimise(panel, free, loads, sizes[rank:])
    form = _change_of_form(fixed, coupled, panel, free)
    _add_rows(form, first.form, one, used)
    _add_rows(form, second.form, other, used)
    for row in range(len(put_off)):
        for k in range(row, total - used):
            form[row, k] = form[k, row] = panel[free + row, free + k]

    names = np.empty(total, np.int64)
    for k in range(total):
        names[k] = unknowns[order[k]] if k < width else k - total  # loads count from the end
    rows, columns = np.flatnonzero(waiting), order[used:width]
    left = Conditions(
        selected(conditions.rows, rows, columns),
        selected(conditions.exact, rows, columns),
        conditions.noise[rows],
        conditions.most_noise,
    )
    whole = Part(names[used:width], len(put_off), left, form, sizes[used:width], noise)
    return whole, _way_back(names, fixed, multiples, panel)


@kernel
def condensed(spans: Spans, most_noise: float, steps: Ints) -> tuple[Part, Substitutions]:
    stack = [_span_part(spans, NOTHING, most_noise)]
    blocks = [merged(stack[0], stack[0], spans.prime)[1]]
    for step in steps:
        if step == MERGE:
            part, block = merged(stack.pop(), stack.pop(), spans.prime)
            stack.append(part)
            blocks.append(block)
        else:
            stack.append(_span_part(spans, step, most_noise))
    return stack.pop(), packed(blocks)


@kernel
def complete_forces(blocks: Substitutions, forces: Floats) -> None:
    """`forces` has a row for each load, and in it the unknowns followed by the loads."""
    label, factor, loads = len(blocks.labels), len(blocks.factors), np.arange(len(forces))
    while label:
        width, height = blocks.labels[label - 2], blocks.labels[label - 1]
        label -= width + height + 2
        names = blocks.labels[label : label + width]
        known = selected(forces, loads, names)
        for row in range(height - 1, -1, -1):
            factor -= width
            own, changed = (
                blocks.factors[factor : factor + width],
                blocks.labels[label + width + row],
            )
            for load in loads:
                known[load, changed] += np.dot(own, known[load])
                forces[load, names[changed]] = known[load, changed]
