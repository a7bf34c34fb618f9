"""Rods given by centre, angle and length."""

from math import cos, radians, sin

import numpy as np
from flint import fmpq

from ..model.numbers import as_float
from ..model.rods import ExactRow
from ..support.arrays import Floats


def _direction_of_degrees(angle: fmpq) -> tuple[float, float]:
    # Folded into 0..45 degrees, so that right angles and mirror images come out exactly.
    quarters = (angle / 90).floor()
    rest = angle - 90 * quarters
    folded = radians(as_float(min(rest, 90 - rest)))
    x, y = cos(folded), cos(folded) if rest == 45 else sin(folded)
    if rest > 45:
        x, y = y, x
    return ((x, y), (-y, x), (-x, -y), (y, -x))[int(quarters % 4)]


def ends_from_centres(
    values: Floats, exact: ExactRow, degrees: bool, clockwise: bool = False
) -> tuple[Floats, ExactRow]:
    """End points from rows x, y, angle, length.

    Only the direction is rounded. So equal angles stay exactly parallel, and equal centres meet.
    """
    angles, first, inverse = np.unique(values[:, 2], return_index=True, return_inverse=True)
    if degrees:
        directions = np.array([_direction_of_degrees(exact(rod)[2]) for rod in first.tolist()])
    else:
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
    directions = directions.reshape(-1, 2)[inverse] * [1, -1 if clockwise else 1]
    half = directions * values[:, 3:] / 2

    def exact_row(rod: int) -> list[fmpq]:
        x, y, _, length = exact(rod)
        dx, dy = (fmpq(*part.as_integer_ratio()) * length / 2 for part in directions[rod].tolist())
        return [x - dx, y - dy, x + dx, y + dy]

    return np.hstack([values[:, :2] - half, values[:, :2] + half]), exact_row
