"""SVG path data as runs of exact points. Curves are flattened; their ends are never moved."""

import math
import re
from itertools import pairwise

from flint import fmpq

from ...model.numbers import as_float, as_typed, parse_exact
from ...support.errors import InputError
from ...support.wording import quoted
from .svg_transforms import NUMBER, ZERO, Matrix, Point, rotation

BEZIER_STEPS = 16
STEPS_IN_A_TURN = 64
# The numbers of each command: along x, along y, neither, or a flag.
_ARGUMENTS = {"M": "xy", "L": "xy", "H": "x", "V": "y", "Z": "", "A": "nnnffxy"}
_ARGUMENTS |= {"C": "xyxyxy", "S": "xyxy", "Q": "xyxy", "T": "xy"}
_COMMAND = re.compile(r"[\s,]*([MLHVZACSQTmlhvzacsqt])")
_NUMBER, _FLAG = re.compile(rf"[\s,]*({NUMBER})"), re.compile(r"[\s,]*([01])")
_END = re.compile(r"[\s,]*\Z")


def _bezier(controls: list[Point]) -> list[Point]:
    found = []
    for step in range(1, BEZIER_STEPS + 1):
        t, row = fmpq(step, BEZIER_STEPS), controls
        while len(row) > 1:
            row = [(x + (u - x) * t, y + (v - y) * t) for (x, y), (u, v) in pairwise(row)]
        found.append(row[0])
    return found


def _arc(start: Point, end: Point, values: list[fmpq]) -> list[Point]:
    """Worked out where the ellipse is the unit circle, about the middle of the chord."""
    rx, ry, tilt, large, sweep = abs(values[0]), abs(values[1]), *values[2:5]
    if start == end or rx == 0 or ry == 0:
        return [end] * (start != end)
    middle = Matrix(e=(start[0] + end[0]) / 2, f=(start[1] + end[1]) / 2)
    u, v = rotation(-tilt).apply((start[0] - middle.e, start[1] - middle.f))
    x, y = as_float(u / rx), as_float(v / ry)
    half = math.hypot(x, y)
    radius = max(half, 1.0)  # radii that are too small grow
    reach = math.sqrt(max(1 - half * half, 0)) / half * (1 if large != sweep else -1)
    cx, cy = reach * y, -reach * x
    angle = 2 * math.asin(half / radius)
    angle = (math.tau - angle if large else angle) * (1 if sweep else -1)
    steps = max(math.ceil(abs(angle) / math.tau * STEPS_IN_A_TURN - 1e-9), 2)
    first = math.atan2(y - cy, x - cx)
    back = middle.after(rotation(tilt)).after(Matrix(a=rx, d=ry))
    turns = (first + angle * step / steps for step in range(1, steps))
    circle = ((cx + radius * math.cos(t), cy + radius * math.sin(t)) for t in turns)
    return [*(back.apply((as_typed(p), as_typed(q))) for p, q in circle), end]


def _commands(text: str) -> list[tuple[str, list[fmpq]]]:
    found: list[tuple[str, list[fmpq]]] = []
    position, letter = 0, ""
    while not _END.match(text, position):
        if match := _COMMAND.match(text, position):
            letter, position = match[1], match.end()
        else:
            letter = {"M": "L", "m": "l", "Z": "", "z": ""}.get(letter, letter)
        if not letter or (not found and letter not in "Mm"):
            raise InputError(f"expected a path command, from M on, at {quoted(text[position:])}")
        values = []
        for role in _ARGUMENTS[letter.upper()]:
            if (match := (_FLAG if role == "f" else _NUMBER).match(text, position)) is None:
                raise InputError(f"expected a number for {letter}, not {quoted(text[position:])}")
            values.append(parse_exact(match[1]))
            position = match.end()
        found.append((letter, values))
    return found


def subpaths(text: str) -> tuple[list[list[Point]], bool]:
    """The runs of points, and whether any curve was flattened."""
    runs: list[list[Point]] = []
    here = control = (ZERO, ZERO)
    previous, curved = "", False
    for letter, values in _commands(text):
        kind = letter.upper()
        if letter != kind:
            shifts = {"x": here[0], "y": here[1]}
            values = [
                v + shifts.get(r, ZERO) for v, r in zip(values, _ARGUMENTS[kind], strict=True)
            ]
        points = list(zip(values[::2], values[1::2], strict=False))
        if previous == "Z" and kind not in "MZ":
            runs.append([here])
        if kind == "M":
            runs.append(points)
        elif kind == "Z":
            runs[-1] += [runs[-1][0]] * (here != runs[-1][0])
        elif kind in "HV":
            runs[-1].append((values[0], here[1]) if kind == "H" else (here[0], values[0]))
        elif kind == "L":
            runs[-1] += points
        elif kind == "A":
            runs[-1] += _arc(here, (values[5], values[6]), values)
        else:
            if kind in "ST":
                smooth = previous in ("CS" if kind == "S" else "QT")
                mirrored = (2 * here[0] - control[0], 2 * here[1] - control[1])
                points.insert(0, mirrored if smooth else here)
            control = points[-2]
            runs[-1] += _bezier([here, *points])
        here, previous, curved = runs[-1][-1], kind, curved or kind in "ACSQT"
    return runs, curved
