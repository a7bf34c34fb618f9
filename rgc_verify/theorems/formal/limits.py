"""The largest networks that are given to Coq. The manual lists these limits."""

from fractions import Fraction
from math import lcm

from ...support.errors import LimitError, require_range
from .statement import Statement

MAX_RODS = 3_000
MAX_POINTS = 12_000
MAX_CONTACTS = 15_000
MAX_DIGITS = 30  # of a coordinate, once all are whole numbers in one unit
MAX_FILE_BYTES = 32 << 20

_LIMITED = "for a proof in Coq, the number of"


def require_few(rods: int = 1, points: int = 0, contacts: int = 0) -> None:
    require_range(f"{_LIMITED} rods", rods, 1, MAX_RODS)
    require_range(f"{_LIMITED} points", points, 0, MAX_POINTS)
    require_range(f"{_LIMITED} contacts", contacts, 0, MAX_CONTACTS)


def require_few_digits(statement: Statement) -> None:
    numbers = [value for fibre in statement.fibres for point in fibre for value in point]
    numbers += statement.diameters or ()
    unit, largest = 1, max([Fraction(1), *(abs(value) for value in numbers)])
    for denominator in {value.denominator for value in numbers}:
        unit = lcm(unit, denominator)
        if largest * unit >= 10**MAX_DIGITS:
            raise LimitError(
                f"for a proof in Coq, the coordinates may have at most {MAX_DIGITS} digits when "
                "all are written over one denominator. A rounded copy can be proved, but may have "
                "another answer"
            )
