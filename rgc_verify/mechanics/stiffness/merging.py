"""The order in which spans are merged into ever larger parts, and a way through it."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from heapq import heappop, heappush
from typing import NamedTuple, TypeVar

import numpy as np

from ...support.arrays import Ints, wide
from ...support.jit import inline_kernel, kernel

MERGE, NOTHING = -1, -2  # steps besides the spans; the whole is last merged with nothing
_SPANS_A_JOB = 2_000

Part = TypeVar("Part")
Record = TypeVar("Record")


class Plan(NamedTuple):
    steps: Ints  # for a stack: put a span on it, or merge its top two parts
    firsts: Ints  # for each step, the first that goes into its result
    widest: int  # the most unknowns in one merge
    stored: float  # the numbers that all merges keep for the way back
    products: float


@inline_kernel
def _leader(leaders: Ints, span: int) -> int:
    while leaders[span] != span:
        leaders[span] = leaders[leaders[span]]
        span = leaders[span]
    return span


@kernel
def _gathered(part: int, one: Ints, other: Ints, leaders: Ints, slots: Ints) -> Ints:
    """Rows of (neighbouring part, shared unknowns), from two such lists that may be stale."""
    found, count = np.empty((len(one) + len(other), 2), np.int64), 0
    for listed in (one, other):
        for row in range(len(listed)):
            neighbour = _leader(leaders, listed[row, 0])
            if neighbour != part:
                if slots[neighbour] < 0:
                    slots[neighbour], found[count, 0], found[count, 1] = count, neighbour, 0
                    count += 1
                found[slots[neighbour], 1] += listed[row, 1]
    for row in range(count):
        slots[found[row, 0]] = -1
    return found[:count]


@inline_kernel
def _best(part: int, neighbours: Ints, boundaries: Ints) -> tuple[int, int]:
    """The cost and row of the merge that leaves few unknowns open, and closes many."""
    least, best = wide(1) << 36, -1
    for row in range(len(neighbours)):
        own, other = boundaries[part], boundaries[neighbours[row, 0]]
        # Of the weights tried on random rods, these took the fewest products.
        cost = 10 * min(own, other) + 3 * max(own, other) - 30 * neighbours[row, 1]
        if cost < least:
            least, best = cost, row
    return least, best


@kernel
def _greedy(count: int, starts: Ints, links: Ints) -> tuple[Ints, int, float, float]:
    """The two nodes of each merge. Spans are the first nodes, and each merge is the next."""
    leaders, nodes, slots = np.arange(count), np.arange(count), np.full(count, -1)
    boundaries, none = np.zeros(count, np.int64), links[:0]
    around = [links[starts[span] : starts[span + 1]] for span in range(count)]
    for span in range(count):
        for row in range(starts[span], starts[span + 1]):
            boundaries[span] += links[row, 1]
    merges, done, apart = np.empty((count, 2), np.int64), 0, [wide(0) for _ in range(0)]
    heap, widest, stored, products = apart.copy(), 0, 0.0, 0.0
    for span in range(count):
        heappush(heap, _best(span, around[span], boundaries)[0] << 26 | span)
    while heap:
        key = heappop(heap)
        part = key & (1 << 26) - 1
        if leaders[part] != part:
            continue
        around[part] = _gathered(part, around[part], none, leaders, slots)
        cost, row = _best(part, around[part], boundaries)
        if row < 0:
            apart.append(nodes[part])
            continue
        if cost <= key >> 26:  # else the entry was stale, and goes back in
            other, shared = around[part][row, 0], around[part][row, 1]
            width = boundaries[part] + boundaries[other] - shared
            widest, stored = max(widest, width), stored + float(shared) * width
            products += float(shared + 6) * width * width
            merges[done, 0], merges[done, 1] = nodes[part], nodes[other]
            leaders[other], nodes[part], boundaries[part] = part, count + done, width - shared
            done += 1
            around[part] = _gathered(part, around[part], around[other], leaders, slots)
            around[other] = none
            cost = _best(part, around[part], boundaries)[0]
        heappush(heap, cost << 26 | part)
    for first in range(0, 2 * (count - 1 - done), 2):  # parts that share nothing, two by two
        merges[done, 0], merges[done, 1] = apart[first], apart[first + 1]
        apart.append(count + done)
        done += 1
    return merges[:done], widest, stored, products


@kernel
def _as_steps(merges: Ints) -> tuple[Ints, Ints]:
    count = len(merges) + 1
    sizes, firsts = np.ones(2 * count - 1, np.int64), np.zeros(2 * count - 1, np.int64)
    for merge in range(count - 1):
        sizes[count + merge] = 1 + sizes[merges[merge, 0]] + sizes[merges[merge, 1]]
    steps, first_steps = np.full(2 * count + 1, MERGE), np.zeros(2 * count + 1, np.int64)
    for node in range(2 * count - 2, -1, -1):
        step = firsts[node] + sizes[node] - 1
        first_steps[step] = firsts[node]
        if node < count:
            steps[step] = node
        else:
            one, other = merges[node - count, 0], merges[node - count, 1]
            firsts[one], firsts[other] = firsts[node], firsts[node] + sizes[one]
    steps[-2], first_steps[-2] = NOTHING, 2 * count - 1
    return steps, first_steps


def planned(count: int, pairs: Ints, unknowns: Ints) -> Plan:
    """For spans whose ties join these pairs, each with this many unknowns."""
    open_ties = pairs[:, 0] != pairs[:, 1]
    own, other = pairs[open_ties].ravel(), pairs[open_ties][:, ::-1].ravel()
    order = np.argsort(own)
    links = np.column_stack([other[order], np.repeat(unknowns[open_ties], 2)[order]])
    starts = np.append(0, np.cumsum(np.bincount(own, minlength=count)))
    merges, *costs = _greedy(count, starts, links)
    return Plan(*_as_steps(merges), *costs)


@kernel
def joined_unknowns(
    first: Ints, first_closed: int, second: Ints, second_closed: int
) -> tuple[Ints, int, Ints, Ints]:
    """The unknowns of two parts, how many are now closed, and where each part's own have gone.

    A list starts with its closed unknowns, which no other part has. The open ones are in order.
    """
    closed, i, j = first_closed + second_closed, first_closed, second_closed
    to_first, to_second = np.arange(len(first)), np.arange(len(second)) + first_closed
    opened = 0
    while i < len(first) or j < len(second):
        one = first[i] if i < len(first) else 1 << 62
        other = second[j] if j < len(second) else 1 << 62
        place = closed if one == other else -1 - opened
        closed, opened = closed + (one == other), opened + (one != other)
        if one <= other:
            to_first[i], i = place, i + 1
        if other <= one:
            to_second[j], j = place, j + 1
    unknowns = np.empty(closed + opened, np.int64)
    for own, places in ((first, to_first), (second, to_second)):
        for k in range(len(own)):
            if places[k] < 0:
                places[k] = closed - 1 - places[k]
            unknowns[places[k]] = own[k]
    return unknowns, closed, to_first, to_second


def _jobs(plan: Plan) -> Iterator[Ints | None]:
    """Runs of steps that need nothing else, and None for each merge of those; last first."""
    step = len(plan.steps) - 1
    while step >= 0:
        first = plan.firsts[step] if step - plan.firsts[step] < 2 * _SPANS_A_JOB else None
        yield None if first is None else plan.steps[first : step + 1]
        step = step - 1 if first is None else first - 1


def swept(
    plan: Plan,
    run: Callable[[Ints], tuple[Part, Record]],
    merge: Callable[[Part, Part], tuple[Part, Record]],
    workers: int,
    report: Callable[[int, int], None],
) -> tuple[Part, list[Record]]:
    """The whole, and what each job recorded for the way back, in order."""
    jobs = [*_jobs(plan)][::-1]
    stack, records = list[Part](), list[Record]()
    pool = ThreadPoolExecutor(workers)
    try:
        runs = [
            None if steps is None else pool.submit(copy_context().run, run, steps) for steps in jobs
        ]
        for done in range(len(jobs)):
            report(done, len(jobs))
            running, runs[done] = runs[done], None
            part, record = merge(stack.pop(), stack.pop()) if running is None else running.result()
            stack.append(part)
            records.append(record)
    finally:
        pool.shutdown(cancel_futures=True)
    report(len(jobs), len(jobs))
    return stack[0], records


def swept_back(
    plan: Plan, records: list[Record], complete: Callable[[Record], None], workers: int
) -> None:
    """Use up the records of `swept`. A job needs only the merges above it, and those go in turn."""
    with ThreadPoolExecutor(workers) as pool:
        runs = []
        for steps in _jobs(plan):
            if steps is None:
                complete(records.pop())
            else:
                runs.append(pool.submit(copy_context().run, complete, records.pop()))
        for run in runs:
            run.result()
