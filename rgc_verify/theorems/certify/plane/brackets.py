"""Where a network with no redundancy turns flexible, as a short sum of products of areas.

One body turns against the next about their pin, so their twists differ by a multiple of that
point (x, y, 1). Round each loop of contacts these multiples add up to zero. For a basis of loops
that is a square system. Expanded by loops, its determinant is a sum over the ways to deal three
contacts to each. This is the pure condition of White and Whiteley, The algebraic geometry of
motions of bar-and-body frameworks, SIAM J. Algebraic Discrete Methods 8 (1987).
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import prod

import networkx as nx
from flint import fmpz_mat

from ...claim import Fact
from ..fields import network_fields

Loop = dict[int, int]  # its contacts, each with its direction
Trio = tuple[int, ...]


def _loops(contacts: Sequence[Sequence[int]]) -> list[Loop]:
    number = {(a, b): (k, 1) for k, (a, b) in enumerate(contacts)}
    number |= {(b, a): (k, -1) for k, (a, b) in enumerate(contacts)}
    cycles = nx.simple_cycles(nx.Graph(list(number)))
    loops = [dict(map(number.__getitem__, nx.utils.pairwise(c, cyclic=True))) for c in cycles]
    return sorted(loops, key=lambda loop: (len(loop), sorted(loop)))


def _deals(loops: Sequence[Loop], left: frozenset[int]) -> Iterator[tuple[Trio, ...]]:
    if not loops:
        yield ()
    for trio in combinations(sorted(left & loops[0].keys()), 3) if loops else ():
        yield from ((trio, *rest) for rest in _deals(loops[1:], left.difference(trio)))


def _deal_count(loops: Sequence[Loop], trios: dict[frozenset[int], list[int]]) -> int:
    """As many as `_deals` gives. Deals that have used the same contacts are counted together."""
    ways = {0: 1}
    for loop in loops:
        before, ways = ways, defaultdict(int)
        for trio in trios[frozenset(loop)]:
            for used, count in before.items():
                if not used & trio:
                    ways[used | trio] += count
    return sum(ways.values())


def _is_basis(loops: Sequence[Loop], contacts: int, trees: int) -> bool:
    """Over the integers. Its Gram determinant is then the number of spanning trees."""
    rows = fmpz_mat([[loop.get(k, 0) for k in range(contacts)] for loop in loops])
    return bool((rows * rows.transpose()).det() == trees)


def _sign(loops: Sequence[Loop], deal: Sequence[Trio]) -> int:
    order = [k for trio in deal for k in trio]
    directions = prod(loop[k] for loop, trio in zip(loops, deal, strict=True) for k in trio)
    return directions * (-1) ** sum(a > b for a, b in combinations(order, 2))


def best_loops(rods: int, contacts: Sequence[Sequence[int]]) -> Sequence[Loop]:
    """The basis of loops that gives the fewest terms. No contact may be doubled."""
    trees = round(nx.number_of_spanning_trees(nx.Graph([tuple(pair) for pair in contacts])))
    all_loops = _loops(contacts)
    trios = {
        frozenset(loop): [sum(1 << k for k in trio) for trio in combinations(loop, 3)]
        for loop in all_loops
    }
    choices = combinations(all_loops, len(contacts) - rods + 1)
    bases = (loops for loops in choices if _is_basis(loops, len(contacts), trees))
    return min(bases, key=lambda loops: _deal_count(loops, trios))


def bracket_terms(loops: Sequence[Loop]) -> list[list]:
    """Each term is a factor, and then the three contacts of each of its brackets."""
    every = frozenset(contact for loop in loops for contact in loop)
    totals: dict[tuple[Trio, ...], int] = {}
    for deal in _deals(loops, every):
        totals[tuple(sorted(deal))] = totals.get(tuple(sorted(deal)), 0) + _sign(loops, deal)
    terms = [(deal, factor) for deal, factor in sorted(totals.items()) if factor]
    lead = 1 if terms[0][1] > 0 else -1
    return [[lead * factor, *map(list, deal)] for deal, factor in terms]


def brackets_fact(rods: int, contacts: Sequence[Sequence[int]]) -> Fact:
    terms = bracket_terms(best_loops(rods, contacts))
    return {"kind": "brackets", **network_fields(rods, contacts), "terms": terms}


def in_latex(terms: Sequence[Sequence]) -> str:
    """Contacts count from 1, as pins do on the pages."""
    text = ""
    for factor, *trios in terms:
        text += " + " if factor > 0 else " - "
        if abs(factor) > 1:
            text += str(abs(factor))
        text += "".join("[" + r"\,".join(str(k + 1) for k in trio) + "]" for trio in trios)
    return text.removeprefix(" + ")
