"""The balance of forces, modulo a prime: which ties can carry stress, and against which loads.

A part is some spans. Its rows are the conditions that its balance puts on the ties that leave it.
"""

from typing import NamedTuple

import numpy as np

from ...algebra.modular import inverse, minus, times
from ...support.arrays import Ints
from ...support.jit import kernel, lean_kernel
from .merging import MERGE, NOTHING, joined_unknowns
from .spans import NO_TIE, Spans


class Balance(NamedTuple):
    unknowns: Ints
    closed: int  # how many of the first belong to no other part
    rows: Ints


class Substitutions(NamedTuple):
    """Blocks of rows, each of which adds a sum of unknowns to one unknown, last first.

    A block's labels are its unknowns, the place among them of each row's own, and the two counts.
    """

    labels: Ints
    factors: np.ndarray


@kernel
def packed(blocks: list[Substitutions]) -> Substitutions:
    labels = factors = 0
    for block in blocks:
        labels, factors = labels + len(block.labels), factors + len(block.factors)
    whole = Substitutions(np.empty(labels, np.int64), np.empty(factors, blocks[0].factors.dtype))
    labels = factors = 0
    for block in blocks:
        for k in range(len(block.labels)):
            whole.labels[labels + k] = block.labels[k]
        own, copied = whole.factors[factors:], block.factors
        for k in range(len(copied)):
            own[k] = copied[k]
        labels, factors = labels + len(block.labels), factors + len(block.factors)
    return whole


@kernel
def labelled(unknowns: Ints, solved: Ints) -> Ints:
    """The labels of a block whose rows are for the unknowns at the places `solved`."""
    labels = np.empty(len(unknowns) + len(solved) + 2, np.int64)
    for k in range(len(unknowns)):
        labels[k] = unknowns[k]
    for k in range(len(solved)):
        labels[len(unknowns) + k] = solved[k]
    labels[-2], labels[-1] = len(unknowns), len(solved)
    return labels


@kernel
def span_balance(spans: Spans, span: int) -> tuple[Balance, Ints]:
    """Also the column of the first unknown of each station."""
    first, count = (
        (spans.starts[span], spans.starts[span + 1] - spans.starts[span]) if span >= 0 else (0, 0)
    )
    # Closed ties come first, and each kind in order. A span has few, so they are just counted.
    held = [station for station in range(count) if spans.ties[first + station] != NO_TIE]
    columns, width, closed = np.zeros(count, np.int64), 0, 0
    for station in held:
        tie = spans.ties[first + station]
        size = spans.unknowns[tie + 1] - spans.unknowns[tie]
        if spans.signs[first + station] < 0 and spans.closed[tie]:
            continue  # the other end of a tie of the span to itself
        width, closed = width + size, closed + size * spans.closed[tie]
        for later in held:
            other = spans.ties[first + later]
            if spans.closed[tie] if spans.closed[tie] != spans.closed[other] else tie < other:
                columns[later] += size
    unknowns = np.empty(width, np.int64)
    rows = np.zeros((len(spans.parts) if count else 0, width), np.int64)
    for station in held:
        tie, lever = spans.ties[first + station], spans.exact_levers[first + station]
        for k in range(spans.unknowns[tie + 1] - spans.unknowns[tie]):
            column, part = columns[station] + k, spans.parts[k]
            unknowns[column] = spans.unknowns[tie] + k
            for row in range(len(rows)):
                own, value = spans.parts[row], 0
                if own == part:
                    value = 1
                elif part < 3 <= own and own - 3 != part:  # the moment of a force: lever x force
                    value = lever[6 - own - part]
                    if (own + 1) % 3 == part:
                        value = minus(0, value, spans.prime)
                if spans.signs[first + station] > 0:
                    value = minus(0, value, spans.prime)
                rows[row, column] = minus(rows[row, column], value, spans.prime)
    return Balance(unknowns, closed, rows), columns


@kernel
def stacked(
    first: np.ndarray, to_first: Ints, second: np.ndarray, to_second: Ints, width: int
) -> np.ndarray:
    rows = np.zeros((len(first) + len(second), width), first.dtype)
    for start, own, places in ((0, first, to_first), (len(first), second, to_second)):
        for row in range(len(own)):
            for k in range(len(places)):
                rows[start + row, places[k]] = own[row, k]
    return rows


@kernel
def selected(rows: np.ndarray, which: Ints, columns: Ints) -> np.ndarray:
    chosen = np.empty((len(which), len(columns)), rows.dtype)
    for row in range(len(which)):
        for k in range(len(columns)):
            chosen[row, k] = rows[which[row], columns[k]]
    return chosen


@lean_kernel
def scale_to_one(rows: Ints, row: int, column: int, prime: int) -> None:
    factor = inverse(rows[row, column], prime)
    for k in range(rows.shape[1]):
        rows[row, k] = times(rows[row, k], factor, prime)


@lean_kernel
def clear(rows: Ints, row: int, pivot: int, column: int, prime: int) -> bool:
    """Take a multiple of the pivot's row, which has 1 there, from a row. Say if any is left."""
    factor, left = rows[row, column], 0
    own, other = rows[row], rows[pivot]
    for k in range(len(own)):
        own[k] = minus(own[k], times(factor, other[k], prime), prime)
        left |= own[k]
    return left != 0


@kernel
def merged(first: Balance, second: Balance, prime: int) -> tuple[Balance, Substitutions]:
    """Solve for as many of the closed unknowns as the rows fix. The others are self-stresses."""
    unknowns, closed, to_first, to_second = joined_unknowns(
        first.unknowns, first.closed, second.unknowns, second.closed
    )
    rows = stacked(first.rows, to_first, second.rows, to_second, len(unknowns))
    waiting = np.ones(len(rows), np.bool_)
    pivots, solved, rank = np.empty(closed, np.int64), np.empty(closed, np.int64), 0
    for column in range(closed):
        pivot = -1
        for row in range(len(rows)):
            if waiting[row] and rows[row, column]:
                if pivot < 0:
                    pivot, waiting[row] = row, False
                    scale_to_one(rows, row, column, prime)
                else:
                    waiting[row] = clear(rows, row, pivot, column, prime)
        if pivot >= 0:
            pivots[rank], solved[rank], rank = pivot, column, rank + 1
    left = selected(rows, np.flatnonzero(waiting), np.arange(closed, len(unknowns)))
    factors = selected(rows, pivots[:rank], np.arange(len(unknowns))).ravel()
    block = Substitutions(labelled(unknowns, solved[:rank]), factors)
    return Balance(unknowns[closed:], 0, left), block


@kernel
def balanced(spans: Spans, steps: Ints) -> tuple[Balance, Substitutions]:
    stack = [span_balance(spans, NOTHING)[0]]
    blocks = [merged(stack[0], stack[0], spans.prime)[1]]
    for step in steps:
        if step == MERGE:
            part, block = merged(stack.pop(), stack.pop(), spans.prime)
            stack.append(part)
            blocks.append(block)
        else:
            stack.append(span_balance(spans, step)[0])
    return stack.pop(), packed(blocks)


@kernel
def complete_stresses(blocks: Substitutions, stresses: Ints, prime: int) -> None:
    """Change the solved unknowns of some random columns, so that they become self-stresses."""
    label, factor = len(blocks.labels), len(blocks.factors)
    while label:
        width, height = blocks.labels[label - 2], blocks.labels[label - 1]
        label -= width + height + 2
        for row in range(height - 1, -1, -1):
            factor, changed = (
                factor - width,
                blocks.labels[label + blocks.labels[label + width + row]],
            )
            for column in range(stresses.shape[1]):
                # The row has 1 for its own unknown, whose random value so cancels.
                total = stresses[changed, column]
                for k in range(width):
                    known = stresses[blocks.labels[label + k], column]
                    total = minus(total, times(blocks.factors[factor + k], known, prime), prime)
                stresses[changed, column] = total
