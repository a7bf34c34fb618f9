"""A statement's network in integers: the twin of the scenes of `coq/Networks.v`.

Hints refer to bars by their places, so `contact` gives the same integers as Coq, in the same order.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, product
from math import lcm
from typing import NamedTuple

from ...geometry.space.exact import approach
from .statement import Statement

Vector = tuple[int, int, int]
Bar = tuple[int, ...]  # a force, then its moment about the origin
Segment = tuple[Vector, Vector]

AXES = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def _plus(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def _times(k: int, a: Vector) -> Vector:
    return k * a[0], k * a[1], k * a[2]


def _dot(a: Vector, b: Vector) -> int:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


class _Spot(NamedTuple):
    """The point top / bottom."""

    top: Vector
    bottom: int = 1

    def bar(self, direction: Vector) -> Bar:
        return *_times(self.bottom, direction), *cross(self.top, direction)


def _spot_along(a: Vector, b: Vector, share: int, whole: int) -> _Spot:
    return _Spot(_plus(_times(whole, a), _times(share, minus(b, a))), whole)


def _crossing(a: Vector, b: Vector, c: Vector, e: Vector, normal: Vector) -> list[_Spot]:
    across = minus(c, a)
    if _dot(across, normal):
        return []
    axis = max(k for k in range(3) if normal[k])
    facing = _times(1 if normal[axis] > 0 else -1, AXES[axis])
    whole = _dot(facing, normal)
    s, t = (_dot(facing, cross(across, step)) for step in (minus(e, c), minus(b, a)))
    if not (0 <= s <= whole and 0 <= t <= whole):
        return []
    for end, is_there in ((c, t == 0), (e, t == whole), (a, s == 0), (b, s == whole)):
        if is_there:
            return [_Spot(end)]
    return [_spot_along(a, b, s, whole)]


def _overlap(a: Vector, b: Vector, c: Vector, e: Vector) -> list[_Spot]:
    u = minus(b, a)
    if any(cross(minus(c, a), u)):
        return []
    if _dot(u, c) > _dot(u, e):
        c, e = e, c
    first = c if _dot(u, a) <= _dot(u, c) else a
    last = e if _dot(u, e) <= _dot(u, b) else b
    return [_Spot(first), _Spot(last)] if _dot(u, first) <= _dot(u, last) else []


def _meeting(a: Vector, b: Vector, c: Vector, e: Vector) -> list[_Spot]:
    """The point that two segments share, or the two ends of the stretch."""
    normal = cross(minus(b, a), minus(e, c))
    return _crossing(a, b, c, e, normal) if any(normal) else _overlap(a, b, c, e)


def _pins(spots: list[_Spot], planar: bool) -> list[Bar]:
    # Of equal spots, Coq's `nodup` keeps the last.
    distinct = reversed(dict.fromkeys(reversed(spots)))
    return [spot.bar(axis) for spot in distinct for axis in (AXES[:2] if planar else AXES)]


def _segments_near(corners: list[Vector], others: list[Vector]) -> list[Segment]:
    box = [(min(values), max(values)) for values in zip(*others, strict=True)]
    return [
        (a, b)
        for a, b in pairwise(corners)
        if all(
            min(p, q) <= high and low <= max(p, q)
            for p, q, (low, high) in zip(a, b, box, strict=True)
        )
    ]


def _within(reach: int, a: Vector, b: Vector, c: Vector, e: Vector) -> bool:
    top, bottom = approach((*a, *minus(b, a), 1), (*c, *minus(e, c), 1)).squared()
    return top <= reach * reach * bottom


def _thick_bars(a: Vector, b: Vector, c: Vector, e: Vector) -> list[Bar]:
    u, v, across = minus(b, a), minus(e, c), minus(c, a)
    normal = cross(u, v)
    if any(normal):
        foot = _spot_along(a, b, _dot(normal, cross(across, v)), _dot(normal, normal))
        other = _Spot(_plus(foot.top, _times(_dot(across, normal), normal)), foot.bottom)
        return [foot.bar(normal), other.bar(u), foot.bar(v)]
    whole, places = _dot(u, u), (_dot(across, u), _dot(minus(e, a), u))
    middle = _spot_along(a, b, max(0, min(places)) + min(whole, max(places)), 2 * whole)
    gap = minus(_times(whole, across), _times(places[0], u))
    pin = _Spot(_plus(middle.top, gap), middle.bottom)
    return [pin.bar(u), pin.bar(gap)] if any(gap) else _pins([pin, *_meeting(a, b, c, e)], False)


@dataclass(frozen=True)
class Scene:
    kind: str
    planar: bool
    scale: int  # lengths are in units of 1 / scale, the largest such unit that makes all whole
    corners: list[list[Vector]]
    radii: list[int]
    only: frozenset[frozenset[int]] | None

    @classmethod
    def of(cls, statement: Statement) -> "Scene":
        fibres, only = statement.fibres, statement.only
        radii = [Fraction(width, 2) for width in statement.diameters or [0] * len(fibres)]
        numbers = [*radii, *(value for fibre in fibres for point in fibre for value in point)]
        scale = lcm(*{value.denominator for value in numbers})

        def whole(value: Fraction) -> int:
            return value.numerator * (scale // value.denominator)

        def corner(point: tuple[Fraction, ...]) -> Vector:
            return whole(point[0]), whole(point[1]), 0 if statement.planar else whole(point[2])

        return cls(
            statement.kind,
            statement.planar,
            scale,
            [[corner(point) for point in fibre] for fibre in fibres],
            [whole(radius) for radius in radii],
            None if only is None else frozenset(map(frozenset, only)),
        )

    def contact(self, a: int, b: int) -> list[Bar]:
        """The bars that tie the bodies a < b; none if they do not touch."""
        if self.only is not None and frozenset((a, b)) not in self.only:
            return []
        first, second = self.corners[a], self.corners[b]
        if self.kind == "thick":
            ends = first[0], first[1], second[0], second[1]
            return _thick_bars(*ends) if _within(self.radii[a] + self.radii[b], *ends) else []
        if self.kind == "members":
            return _pins([_Spot(corner) for corner in first if corner in second], self.planar)
        pairs = product(_segments_near(first, second), _segments_near(second, first))
        return _pins([spot for own, other in pairs for spot in _meeting(*own, *other)], self.planar)
