"""One position in small whole numbers, at which a bare graph has its generic answer."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np

from ...algebra.space.rank import Positions
from ...algebra.space.thick import decide_thick
from ...geometry.domain import Domain
from ...model.components import sets_of
from ...model.graph6 import Edge
from ...model.members import Members
from ...model.network import repeated
from ...model.space import SpaceGraph
from ...rod_models.interface import Assembly, Components, assemble
from ...support.errors import InputError
from .statement import Kind, Point, Statement

_TRIES = 8  # each in a box ten times as wide as the last
_Polylines = list[list[Point]]
_Placed = tuple[_Polylines, Components] | None


def _point(*coordinates: int) -> Point:
    return tuple(map(Fraction, coordinates))


def _answer_at(assembly: Assembly, ends: _Polylines, pins: list[Point]) -> Components | None:
    """By exact rank, with a pin for each contact and no other. None if two points coincide."""
    nodes = [*pins, *(point for points in ends for point in points)]
    paths: list[list[int]] = [[] for _ in ends]
    for pin, pair in enumerate(_pairs(assembly)):
        for body in pair:
            paths[body].append(pin)
    spare = iter(range(len(pins), len(nodes)))
    for path, points in zip(paths, ends, strict=True):
        path += [next(spare) for _ in points]
    if len(set(nodes)) < len(nodes):
        return None
    members = Members.from_nodes(dict(enumerate(nodes)), paths)
    domain = Domain.parse(dimension=assembly.model.dimension)
    return assemble(assembly.model, members, domain, None, assembly.seed).true


def _pairs(assembly: Assembly) -> list[Edge]:
    return [(a, b) for a, b in assembly.network.contacts.tolist()]


def _crossing_rods(assembly: Assembly, random: Random, size: int) -> _Placed:
    """Rods span the box, and reach its right side in the reverse order. So every two cross."""
    count = assembly.network.rods
    lefts, rights = (sorted(random.sample(range(size), count)) for _ in range(2))
    heights = random.sample([*zip(lefts, reversed(rights), strict=True)], count)
    pins: list[Point] = []
    for a, b in _pairs(assembly):
        (left, right), (other_left, other_right) = heights[a], heights[b]
        share = Fraction(left - other_left, left - other_left - right + other_right)
        pins.append((share * size, left + share * (right - left)))
    rods = [[_point(0, left), _point(size, right)] for left, right in heights]
    answer = _answer_at(assembly, rods, pins)
    return (rods, answer) if answer else None


def _through_pins(assembly: Assembly, random: Random, size: int) -> _Placed:
    """Each body is a polyline through its pins, and through at least three points."""
    dimension = assembly.model.dimension

    def anywhere() -> Point:
        return _point(*(random.randrange(size) for _ in range(dimension)))

    pins = [anywhere() for _ in _pairs(assembly)]
    held: _Polylines = [[] for _ in range(assembly.network.rods)]
    for pin, pair in zip(pins, _pairs(assembly), strict=True):
        for body in pair:
            held[body].append(pin)
    spare = [[anywhere() for _ in range(3 - len(own))] for own in held]
    answer = _answer_at(assembly, spare, pins)
    fibres = [own + more for own, more in zip(held, spare, strict=True)]
    return (fibres, answer) if answer else None


def _thick_rods(assembly: Assembly, random: Random, size: int) -> _Placed:
    count, contacts = assembly.network.rods, assembly.network.contacts
    ends = np.array([random.randrange(size) for _ in range(6 * count)], object).reshape(-1, 2, 3)
    steps = ends[:, 1] - ends[:, 0]
    normals = np.cross(steps[contacts[:, 0]], steps[contacts[:, 1]])
    if (steps == 0).all(axis=1).any() or (normals == 0).all(axis=1).any():
        return None
    axes = np.concatenate([ends, np.ones((count, 2, 1), object)], axis=2)
    lines = Positions(np.empty(0, int), np.empty((0, 4), object), axes, np.arange(len(contacts)))
    answer = decide_thick(SpaceGraph.of(count, contacts, "thick"), assembly.seed, lines)
    return [[_point(*end) for end in rod] for rod in ends.tolist()], answer


def _way_to_place(assembly: Assembly) -> tuple[Kind, Callable[[Assembly, Random, int], _Placed]]:
    if assembly.shape == "thick":
        return "thick", _thick_rods
    # Two straight rods cannot have two pins, so such a graph is one of bodies.
    if assembly.shape == "curved" or len(repeated(assembly.network.contacts)):
        return "members", _through_pins
    return "touching", _crossing_rods


def groups_of(answer: Components) -> tuple[tuple[int, ...], ...]:
    return tuple(sorted(map(tuple, sets_of(answer.memberships))))


def placed(assembly: Assembly, generic: Statement) -> Statement:
    """`generic` has the answer for the graph, and no coordinates yet."""
    (kind, place), random = _way_to_place(assembly), Random(assembly.seed)
    count, pairs = assembly.network.rods, {(min(pair), max(pair)) for pair in _pairs(assembly)}
    first = len(str(count)) + 1
    for size in (10**digits for digits in range(first, first + _TRIES)):
        fibres, answer = place(assembly, random, size) or ([], None)
        wanted = generic.floppy_modes, generic.components
        if answer and (answer.floppy_modes, groups_of(answer)) == wanted:
            return replace(
                generic,
                kind=kind,
                fibres=tuple(map(tuple, fibres)),
                diameters=(Fraction(2 * size),) * count if kind == "thick" else None,
                only=tuple(sorted(pairs)),
            )
    raise InputError(
        "no position was found at which this graph has its generic answer; try another --seed"
    )
