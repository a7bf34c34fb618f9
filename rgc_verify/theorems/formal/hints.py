"""Hints for `coq/Checker.v`: a prime, probes, orders of elimination, stresses and one motion.

Nothing here needs to be trusted. With wrong hints the checker says no.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import Any

import numpy as np
from flint import fmpz, nmod_mat
from networkx.utils import UnionFind

from ...support.errors import InputError, LimitError
from .elimination import Elimination, Row, exact_cost
from .rows import (
    OUT_OF_PLANE,
    corner_bars,
    extra,
    is_of_a_twist,
    steadying,
    tie,
    twist_row,
    unknowns_of,
)
from .scene import Bar, Scene, cross, minus
from .statement import Statement

FIELDS = (
    "prime",
    "frame",
    "gauges",
    "contacts",
    "body_rows",
    "body_pivots",
    "independent_rows",
    "group_pivots",
    "stresses",
    "witness",
)
# Each of these takes Coq some five minutes.
MAX_PRODUCTS = 30_000_000
MAX_EXACT_COST = 20_000_000_000

_PRIMES_TRIED = 24
_LENS = (1, 0, 0, 211, 499, 857), (0, 1, 0, 653, 127, 331), (0, 0, 1, 431, 769, 97)  # Apart.v's

Probe = tuple[int, int]  # a body, and which of its corner bars


class _Unlucky(Exception):
    """This prime does not show the answer. If no prime does, the answer is false."""


def _demand(holds: bool, what: str) -> None:
    if not holds:
        raise _Unlucky(what)


def _primes(rows: int) -> Iterator[int]:
    """Small primes are quick in Coq, and those just under a power of two are the quickest.

    Each row has about one chance in p to spoil a prime p, so later tries take larger ones.
    """
    width = max(13, (2 * rows).bit_length())
    for bits in range(width, width + _PRIMES_TRIED // 4):
        yield from islice((n for n in range(2**bits - 1, 2, -2) if fmpz(n).is_prime()), 4)


def _independent(bars: Sequence[Sequence[int]], prime: int) -> list[int]:
    """The places of the first bars that span all, modulo the prime."""
    echelon, rank = nmod_mat([[a % prime for a in bar] for bar in bars], prime).transpose().rref()
    return [next(k for k, a in enumerate(row) if a) for row in echelon.tolist()[:rank]]


class _Search:
    """The rows of one network, and the hints that a given prime makes of them."""

    def __init__(self, statement: Statement, pairs: Iterable[tuple[int, int]]) -> None:
        self.scene = scene = Scene.of(statement)
        self.modes, self.groups = statement.floppy_modes, statement.components
        self.bodies = range(len(scene.corners))
        self.groups_of: list[list[int]] = [[] for _ in self.bodies]
        for number, group in enumerate(self.groups):
            for body in group:
                self.groups_of[body].append(number)
        self.home = [own[0] for own in self.groups_of]
        self.corner_bars = [corner_bars(corners) for corners in scene.corners]
        ordered = sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})
        self.bars = {pair: scene.contact(*pair) for pair in ordered}
        self.ties = [
            tie(self.home[body], group, bar)
            for body in self.bodies
            for group in self.groups_of[body][1:]
            for bar in self.corner_bars[body]
        ] + [
            tie(self.home[a], self.home[b], bar)
            for (a, b), bars in self.bars.items()
            if set(self.groups_of[a]).isdisjoint(self.groups_of[b])
            for bar in bars
        ]

    def hints(self, prime: int) -> dict[str, Any]:
        frame = self._spanning_probes(self.bodies, prime)
        gauges, basis, stresses = self._gauges(frame, prime)
        probes = frame + gauges
        rows = [
            self._group_row(probe) | {extra(number): -1} for number, probe in enumerate(probes)
        ] + self.ties
        lower = Elimination(rows, prime)
        chosen = lower.use(
            [*range(len(probes)), *(len(probes) + number for number in basis)], is_of_a_twist
        )
        _demand(len(chosen) == len(probes) + len(basis), "the gauges are not independent")
        contacts, body_rows, body_pivots = self._upper_bound(probes, prime)
        _refuse_long(lower)
        witness = lower.random_solution(Random(prime))
        self._demand_apart(witness, prime)
        found = (
            prime,
            frame,
            gauges,
            contacts,
            body_rows,
            body_pivots,
            chosen,
            list(lower.pivots.values()),
            _ordered_stresses(stresses, len(probes), rows, lower),
            sorted((u, value) for u, value in witness.items() if value),
        )
        return dict(zip(FIELDS, found, strict=True))

    def _bar(self, probe: Probe) -> Bar:
        return self.corner_bars[probe[0]][probe[1]]

    def _group_row(self, probe: Probe) -> Row:
        return twist_row(self.home[probe[0]], self._bar(probe))

    def _steadying(self, bodies: Iterable[int]) -> list[Bar]:
        corners = [corner for body in bodies for corner in self.scene.corners[body]]
        return steadying(corners, self.scene.planar)

    def _spanning_probes(self, bodies: Sequence[int], prime: int) -> list[Probe]:
        """Probes that fix the one twist of these bodies, as far as it moves them."""
        given = self._steadying(bodies)
        probes = [(body, k) for body in bodies for k in range(len(self.corner_bars[body]))]
        places = _independent([*given, *map(self._bar, probes)], prime)
        _demand(len(places) == 6 == len({*places, *range(len(given))}), "no frame is found")
        return [probes[place - len(given)] for place in places[len(given) :]]

    def _gauges(
        self, frame: list[Probe], prime: int
    ) -> tuple[list[Probe], list[int], dict[int, set[int]]]:
        """The gauges, a basis of the ties, and the circuit of each other tie."""
        offered = [probe for group in self.groups for probe in self._spanning_probes(group, prime)]
        probes, ties = frame + offered, len(self.ties)
        found = Elimination(self.ties + [self._group_row(probe) for probe in probes], prime)
        basis = found.use(range(ties))
        stresses = {number: found.circuit(number) for number in sorted({*range(ties)} - {*basis})}
        _demand(len(found.use(range(ties, ties + len(frame)))) == len(frame), "no frame is found")
        used = found.use(range(ties + len(frame), ties + len(probes)))
        _demand(len(used) == self.modes, f"its components have {len(used)} floppy modes")
        return [probes[number - ties] for number in used], basis, stresses

    def _upper_bound(
        self, probes: list[Probe], prime: int
    ) -> tuple[list[tuple[int, int]], list[int], list[int]]:
        """The contacts that are needed, the rows to take of probes and those, and their pivots."""
        own = [twist_row(body, bar) for body in self.bodies for bar in self._steadying([body])]
        read = [twist_row(probe[0], self._bar(probe)) for probe in probes]
        places = [(pair, k) for pair, bars in self.bars.items() for k in range(len(bars))]
        found = Elimination(
            own + read + [tie(*pair, self.bars[pair][k]) for pair, k in places], prime
        )
        found.use(range(len(own)))
        used = [number - len(own) for number in found.use(range(len(own), len(found.rows)))]
        _demand(len(found.pivots) == 6 * len(self.bodies), "its bodies have more floppy modes")
        _refuse_long(found)
        contacts = sorted({places[number - len(read)][0] for number in used if number >= len(read)})
        kept = [(pair, k) for pair in contacts for k in range(len(self.bars[pair]))]
        renumbered = {place: number for number, place in enumerate(kept, len(read))}
        rows = [n if n < len(read) else renumbered[places[n - len(read)]] for n in used]
        # A row that leaves the plane has one unknown, so its place in the order does not matter.
        pivots = list(found.pivots.values())[len(own) if self.scene.planar else 0 :]
        return contacts, rows, pivots

    def _demand_apart(self, witness: Row, prime: int) -> None:
        """The tests of Apart.v and of `groups_closed` must pass."""
        out_of_plane = OUT_OF_PLANE if self.scene.planar else []
        groups = range(len(self.groups))
        stopped = {u for group in groups for bar in out_of_plane for u in twist_row(group, bar)}
        twists = [
            [0 if u in stopped else witness[u] for u in unknowns_of(group)] for group in groups
        ]
        together = "more bodies are mutually rigid"
        if self.scene.planar:
            _demand(len({tuple(twist) for twist in twists}) == len(twists), together)
            return

        def felt(body: int, bar: Bar) -> int:
            return sum(a * b for a, b in zip(bar, twists[self.home[body]], strict=True))

        def apart(bodies: Sequence[int]) -> bool:
            rows = [(*bar, 0) for bar in self._steadying(bodies)]
            rows += [(*bar, -felt(body, bar)) for body in bodies for bar in self.corner_bars[body]]
            return len(_independent(rows, prime)) == 7

        sharing = np.zeros((len(self.bodies),) * 2, dtype=bool)
        for group in self.groups:
            sharing[np.ix_(group, group)] = True
        starts = np.array([[felt(body, bar) % prime for bar in _LENS] for body in self.bodies])
        ways = np.array([self._way(body, prime) for body in self.bodies])
        _demand(bool(ways[:, 2].all()), "the lens hides a body")
        moments = np.cross(starts, ways) % prime
        meeting = (moments @ ways.T + ways @ moments.T) % prime == 0
        for pair in np.argwhere(np.triu(meeting & ~sharing)).tolist():
            _demand(apart(pair), together)
        for group in self.groups:
            for body in set(np.flatnonzero(sharing[list(group)].all(axis=0)).tolist()) - set(group):
                _demand(apart([body, *sorted(group)]), together)

    def _way(self, body: int, prime: int) -> list[int]:
        """The turn about a body's first segment, as the lens shows it."""
        start, stop = self.scene.corners[body][:2]
        step = minus(stop, start)
        turn = *cross(start, step), *step
        return [sum(a * b for a, b in zip(bar, turn, strict=True)) % prime for bar in _LENS]


def _refuse_long(elimination: Elimination) -> None:
    if (products := elimination.products()) > MAX_PRODUCTS:
        raise LimitError(
            f"Coq would need {products:,} products to eliminate this network, and the limit is "
            f"{MAX_PRODUCTS:,}"
        )


def _ordered_stresses(
    circuits: dict[int, set[int]], first_tie: int, rows: list[Row], lower: Elimination
) -> list[tuple[list[int], list[int]]]:
    """Circuits that share a row are eliminated together, as (rows given, rows derived)."""
    joined = UnionFind()
    for number, circuit in circuits.items():
        joined.union(number, *circuit)
    turn = {number: k for k, number in enumerate(lower.pivots)}
    rank = defaultdict(int, {u: k - len(turn) for k, u in enumerate(lower.pivots.values())})
    stresses, budget = [], MAX_EXACT_COST
    for cluster in sorted(sorted(first_tie + number for number in own) for own in joined.to_sets()):
        given = sorted((number for number in cluster if number in turn), key=turn.__getitem__)
        derived = [number for number in cluster if number not in turn]
        cost = exact_cost(
            (rows[n] for n in given), (rows[n] for n in derived), lambda u: rank[u] or u, budget
        )
        if cost is None:
            raise _Unlucky("a stress is not exact")
        budget -= cost
        if budget < 0:
            raise LimitError(
                f"this network is in a special position, with a self-stress on {len(cluster):,} "
                "constraints whose exact numbers are too long for Coq"
            )
        stresses.append((given, derived))
    return stresses


def hints_for(statement: Statement, pairs: Iterable[tuple[int, int]]) -> dict[str, Any]:
    """The fields of Coq's `hints`, from the pairs of bodies that touch."""
    search, reason = _Search(statement, pairs), ""
    for prime in _primes(len(search.bodies) + sum(map(len, search.bars.values()))):
        try:
            return search.hints(prime)
        except _Unlucky as unlucky:
            reason = str(unlucky)
    raise InputError(
        f"no proof of the analysis' answer is found modulo {_PRIMES_TRIED} primes: {reason}"
    )
