"""One geometry in well-known text."""

import re
from collections.abc import Callable

from ...support.errors import InputError
from ...support.wording import quoted
from ..features import EMPTY, MEASURES, POINTS, RINGS
from ..parts import Part, require_closed, typed_part

# How many brackets lie round the bracket that holds a run of points.
_DEPTHS = {"LINESTRING": 0, "LINEARRING": 0, "MULTILINESTRING": 1, "POLYGON": 1, "MULTIPOLYGON": 2}
_WIDTHS = {"": (2, 3, 4), "Z": (3,), "M": (3,), "ZM": (4,)}
_TAG = re.compile(r"\s*(?:SRID=(-?\d+)\s*;\s*)?([A-Z]+?)\s*(ZM|Z|M)?\s*(?=\(|\bEMPTY)", re.I)
_MARK = re.compile(r"\s*(EMPTY|[(),]|)", re.I)
_POINTS = re.compile(r"(?:[-+.\d\s,eE]|EMPTY|\([-+.\d\seE]*\))*\)", re.I)
_MAX_DEPTH = 20


class Geometry:
    """Parses from `start`. `end` is where it stopped."""

    def __init__(self, text: str, start: int) -> None:
        self._text, self.end = text, start
        self.parts: list[Part] = []
        self.remarks: list[str] = []
        self._tagged("", 0)

    def _unexpected(self, expected: str) -> InputError:
        found = self._text[self.end : self.end + 50].strip()
        return InputError(f"expected {expected}, not {quoted(found) if found else 'the end'}")

    def _mark(self, *expected: str) -> str:
        match = _MARK.match(self._text, self.end)
        if match is None or match[1].upper() not in expected:
            raise self._unexpected(" or ".join(map(repr, expected)))
        self.end = match.end()
        return match[1].upper()

    def _opens(self) -> bool:
        if self._mark("(", "EMPTY") == "(":
            return True
        self.remarks.append(EMPTY)
        return False

    def _each(self, item: Callable[[], None]) -> None:
        if self._opens():
            item()
            while self._mark(",", ")") == ",":
                item()

    def _tagged(self, outer_axes: str, nesting: int) -> None:
        match = _TAG.match(self._text, self.end)
        if match is None or nesting > _MAX_DEPTH:
            raise self._unexpected("a geometry such as LINESTRING (0 0, 1 1)")
        self.end, kind, axes = match.end(), match[2].upper(), (match[3] or outer_axes).upper()
        if match[1]:
            self.remarks.append(f"coordinates are taken as Cartesian, and SRID {match[1]} not used")
        if kind in _DEPTHS:
            self._runs(_DEPTHS[kind], axes, "LINESTRING" not in kind)
        elif kind in ("GEOMETRYCOLLECTION", "GEOMCOLLECTION"):
            self._each(lambda: self._tagged(axes, nesting + 1))
        elif kind not in ("POINT", "MULTIPOINT"):
            raise InputError(f"{quoted(kind)} is not read; expected LINESTRING, or a collection")
        elif self._opens():
            if (points := _POINTS.match(self._text, self.end)) is None:
                raise self._unexpected("the coordinates of points")
            self.end = points.end()
            self.remarks.append(POINTS)

    def _runs(self, depth: int, axes: str, rings: bool) -> None:
        if depth:
            self._each(lambda: self._runs(depth - 1, axes, rings))
        elif self._opens():
            self.parts.append(self._run(axes))
            if rings:
                require_closed(self.parts[-1])
                self.remarks.append(RINGS)

    def _run(self, axes: str) -> Part:
        stop = self._text.find(")", self.end)
        body = self._text[self.end : stop]
        if stop < 0 or "(" in body:
            raise self._unexpected("points and then ')'")
        body = body.replace("\xa0", " ").replace("\u2212", "-")
        cells = body.encode(errors="replace").replace(b",", b" , ").split()
        commas = body.count(",")
        width = cells.index(b",") if commas else len(cells)
        regular = len(cells) == (width + 1) * (commas + 1) - 1
        if not (
            width in _WIDTHS[axes] and regular and cells[width :: width + 1].count(b",") == commas
        ):
            numbers = _WIDTHS[axes][0] if axes else "2, or always 3,"
            raise self._unexpected(f"{numbers} numbers for each point and commas between points")
        del cells[width :: width + 1]
        measured = axes == "M" or width == 4
        self.remarks += [MEASURES] * measured
        self.end = stop + 1
        return typed_part(cells, width, width - measured)
