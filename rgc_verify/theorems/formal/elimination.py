"""The eliminations that the checker in Coq repeats: modulo a prime, and exactly for stresses."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from math import gcd
from random import Random

Row = dict[int, int]  # the coefficient of each unknown


class Elimination:
    """Sparse elimination modulo a prime, by pivots that cause little fill (Markowitz's rule)."""

    def __init__(self, rows: Sequence[Row], prime: int) -> None:
        self.prime = prime
        self.rows = [{u: b for u, a in row.items() if (b := a % prime)} for row in rows]
        self.pivots: dict[int, int] = {}
        """The unknown that each used row was solved for, in the order of use."""
        self._turn: dict[int, int] = {}
        self._subtracted: list[list[tuple[int, int]]] = [[] for _ in rows]
        self._holders: dict[int, set[int]] = defaultdict(set)
        for number, row in enumerate(self.rows):
            for unknown in row:
                self._holders[unknown].add(number)

    def use(self, numbers: Iterable[int], may_pivot: Callable[[int], bool] = bool) -> list[int]:
        """Solve as many of these rows as are independent, and give them in the order of use."""
        waiting, used = set(numbers), []
        shortest = [(len(self.rows[number]), number) for number in waiting]
        columns = {u for number in waiting for u in self.rows[number] if may_pivot(u)}
        rarest = [(len(self._holders[u]), u) for u in columns]
        heapq.heapify(shortest)
        heapq.heapify(rarest)
        while choices := self._choices(shortest, rarest, waiting, may_pivot):
            _, number, unknown = min(choices)
            waiting.remove(number)
            used.append(number)
            for other in self._pivot(number, unknown) & waiting:
                heapq.heappush(shortest, (len(self.rows[other]), other))
            for u in filter(may_pivot, self.rows[number]):
                heapq.heappush(rarest, (len(self._holders[u]), u))
        return used

    def _choices(
        self,
        shortest: list[tuple[int, int]],
        rarest: list[tuple[int, int]],
        waiting: set[int],
        may_pivot: Callable[[int], bool],
    ) -> list[tuple[int, int, int]]:
        """(fill, row, unknown) in the shortest row and the rarest unknown. The heaps are lazy."""
        entries: list[tuple[int, int]] = []
        while shortest and not entries:
            length, number = shortest[0]
            if number in waiting and length == len(self.rows[number]):
                entries = [(number, u) for u in self.rows[number] if may_pivot(u)]
            if not entries:
                heapq.heappop(shortest)
        while rarest:
            count, unknown = rarest[0]
            if count == len(self._holders[unknown]) and (own := self._holders[unknown] & waiting):
                entries += [(number, unknown) for number in own]
                break
            heapq.heappop(rarest)
        return [((len(self.rows[n]) - 1) * (len(self._holders[u]) - 1), n, u) for n, u in entries]

    def _pivot(self, number: int, unknown: int) -> set[int]:
        """Take the unknown out of all other rows, and say which those were."""
        row, prime, holders = self.rows[number], self.prime, self._holders
        self._turn[number] = len(self.pivots)
        self.pivots[number] = unknown
        for u in row:
            holders[u].discard(number)
        inverse, others = pow(row[unknown], -1, prime), set(holders[unknown])
        for other in others:
            target = self.rows[other]
            factor = target[unknown] * inverse % prime
            self._subtracted[other].append((number, factor))
            for u, a in row.items():
                if left := (target.get(u, 0) - factor * a) % prime:
                    target[u] = left
                    holders[u].add(other)
                else:
                    del target[u]
                    holders[u].discard(other)
        return others

    def products(self) -> int:
        """How many products it takes to repeat the elimination on the used rows alone."""
        return sum(len(self.rows[k]) for used in self.pivots for k, _ in self._subtracted[used])

    def circuit(self, number: int) -> set[int]:
        """The used rows of which this row, now zero, was a combination."""
        weights = dict(self._subtracted[number])
        latest = [(-self._turn[used], used) for used in weights]
        heapq.heapify(latest)
        while latest:
            _, used = heapq.heappop(latest)
            for earlier, factor in self._subtracted[used] if weights[used] else ():
                if earlier not in weights:
                    heapq.heappush(latest, (-self._turn[earlier], earlier))
                weights[earlier] = (weights.get(earlier, 0) - weights[used] * factor) % self.prime
        return {used for used, weight in weights.items() if weight}

    def random_solution(self, random: Random) -> Row:
        values: Row = defaultdict(lambda: random.randrange(self.prime))
        for number, unknown in reversed(self.pivots.items()):
            row = self.rows[number]
            others = sum(a * values[u] for u, a in row.items() if u != unknown)
            values[unknown] = -others * pow(row[unknown], -1, self.prime) % self.prime
        return values


def exact_cost(
    given: Iterable[Row], derived: Iterable[Row], rank: Callable[[int], int], limit: int
) -> int | None:
    """The work, in products of bits, with which Stresses.v cancels the derived rows.

    It is None if they do not cancel. The count stops once it is past the limit.
    """
    known: dict[int, Row] = {}
    cost = 0

    def cancelled(row: Row) -> Row:
        nonlocal cost
        row = {u: a for u, a in row.items() if a}
        while row and cost <= limit and (first := min(row, key=rank)) in known:
            other = known[first]
            a, b = row[first], other[first]
            row = {u: c for u in row | other if (c := b * row.get(u, 0) - a * other.get(u, 0))}
            cost += sum((c.bit_length() + 8) ** 2 for c in row.values())
            divisor = gcd(*row.values())
            row = {u: c // divisor for u, c in row.items()}
        return row

    for row in given:
        if left := cancelled(row):
            known[min(left, key=rank)] = left
    all_cancel = not any(cancelled(row) for row in derived)
    return cost if all_cancel or cost > limit else None
