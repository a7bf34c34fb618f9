"""Where two segments touch, in exact arithmetic. A segment is (x1, y1, x2, y2)."""

from collections.abc import Sequence

from flint import fmpq

from ..model.numbers import Point

Segment = Sequence[fmpq]


def place_along(segment: Segment, point: Point) -> fmpq:
    """The foot of `point` on the segment's line: 0 at its start and 1 at its end."""
    x, y, dx, dy = segment[0], segment[1], segment[2] - segment[0], segment[3] - segment[1]
    return ((point[0] - x) * dx + (point[1] - y) * dy) / (dx * dx + dy * dy)


def nearest_place(segment: Segment, point: Point) -> fmpq:
    return min(max(place_along(segment, point), fmpq(0)), fmpq(1))


def point_along(segment: Segment, place: fmpq) -> Point:
    x1, y1, x2, y2 = segment
    return x1 + place * (x2 - x1), y1 + place * (y2 - y1)


def squared_distance(p: Point, q: Point) -> fmpq:
    return (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2


def touching_points(a: Segment, b: Segment) -> list[Point]:
    """No point, one, or the two ends of the stretch along which the segments overlap."""
    ax, ay, bx, by = a[2] - a[0], a[3] - a[1], b[2] - b[0], b[3] - b[1]
    gap_x, gap_y = b[0] - a[0], b[1] - a[1]
    turn, off_a = ax * by - ay * bx, gap_x * ay - gap_y * ax
    if turn:
        along_a = (gap_x * by - gap_y * bx) / turn
        return [point_along(a, along_a)] if 0 <= along_a <= 1 and 0 <= off_a / turn <= 1 else []
    if off_a:
        return []
    first, last = sorted([place_along(a, (b[0], b[1])), place_along(a, (b[2], b[3]))])
    first, last = max(first, fmpq(0)), min(last, fmpq(1))
    return [point_along(a, place) for place in sorted({first, last})] if first <= last else []


def near_miss(a: Segment, b: Segment, tolerance: fmpq) -> list[Point]:
    """For segments that do not touch: the end nearest to the other one, if within `tolerance`."""
    gaps = []
    for one, other in ((a, b), (b, a)):
        for end in ((one[0], one[1]), (one[2], one[3])):
            foot = point_along(other, nearest_place(other, end))
            gaps.append((squared_distance(end, foot), end))
    gap, end = min(gaps)
    return [end] if gap <= tolerance * tolerance else []
