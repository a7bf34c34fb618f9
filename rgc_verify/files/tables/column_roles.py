"""Which column is which, from the names in a header."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import product

from ...support.errors import InputError
from ...support.wording import listing, quoted
from ..names import NODE_HEADING
from ..spellings import (
    ANGLES,
    CENTRE_TAGS,
    DIRECTIONS,
    DOUBTFUL_TILTS,
    END_TAGS,
    LENGTHS,
    ROD_WORDS,
    TILTS,
    has_role,
)
from .layout import ROLES, Layout, polylines_layout
from .rows import Cells, looks_numeric

_UNIT = re.compile(
    r"\s*[(\[](.*?)[)\]]\s*$|"
    r"[\s_/.]+(?:in[\s_])?([mnuc]?m|px|pixels?|microns?|deg\w*|rad(?!ius|ii)\w*)_?$|(°)"
)
_PREFIX = re.compile(r"^(?:real|pt|point|position|coord(?:inate)?)(?=[xyz]\d?$)|(?<=^[xyz])coord$")
_NO_LENGTHS = ("angle", "polar", "elevation", "dx", "dy", "dz", "order", "fibre")
_IMAGEJ_MEASURES = {"area", "mean", "stddev", "mode", "min", "max", "perim", "bx", "intden"}


def _parts(cell: str) -> tuple[str, str]:
    """A column's name without case or punctuation, and its unit."""
    text = cell.strip().lower().replace("\u03bc", "u").replace("\u00b5", "u")
    match = _UNIT.search(text)
    if match is None or (match[1] or "").isdigit():
        return re.sub(r"[\W_]", "", text), ""
    unit = (match[1] or match[2] or match[3] or "").strip()
    return re.sub(r"[\W_]", "", text[: match.start()]), unit


class Header:
    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        names, self.units = zip(*map(_parts, cells), strict=True)
        # Scanners give voxels as X1 and lengths as RealX1, and diameters as lengths.
        names = tuple(f"voxel{name}" if f"real{name}" in names else name for name in names)
        bare = [_PREFIX.sub("", name) for name in names]
        self.names = tuple(b if bare.count(b) == 1 else n for b, n in zip(bare, names, strict=True))

    def find(self, *spellings: str) -> int | None:
        for spelling in spellings:
            if self.names.count(spelling) > 1 and len(self.names) > 2:
                raise InputError(f"the column {quoted(spelling)} is there twice; use --columns")
            if spelling in self.names:
                return self.names.index(spelling)
        return None

    def axis(self, axis: str, *tags: str) -> int | None:
        return self.find(*(name for tag in tags for name in (axis + tag, tag + axis)))

    def matching(self, *roles: str, taken: Collection[int | None] = ()) -> list[int]:
        named = ((column, name) for column, name in enumerate(self.names) if column not in taken)
        return [column for column, name in named if name and has_role(name, *roles)]

    def size(self, taken: Collection[int]) -> dict[str, int]:
        """The first column of diameters or radii, by its role."""
        radii = self.matching("radius", "short radius", taken=taken)
        sizes = sorted(radii + self.matching("diameter", "short diameter", taken=taken))
        return {"radius" if column in radii else "diameter": column for column in sizes[:1]}

    def layout(self, kind: str, found: list[int | None], **roles: int | None) -> Layout | None:
        columns = tuple(column for column in found if column is not None)
        if len(columns) < len(found):
            return None
        extra = {role: column for role, column in roles.items() if column is not None}
        frames, times = (self.matching(role, taken=columns) for role in ("frame", "time"))
        layout = Layout(
            kind,
            columns,
            len(self.cells),
            frame_column=next(iter(frames + times), None),
            frame_is_doubtful=not frames,
            headings=tuple(self.cells),
        )
        if kind == "contacts":
            return layout
        taken = [*columns, *extra.values()]
        if not {"z", "z1"} & set(extra) and (depths := self.matching("depth", taken=taken)):
            if len(depths) > (2 if kind == "rods" else 1):
                raise InputError(f"which of {listing(depths, layout.shown)} is z? Use --columns")
            extra |= zip(("z1", "z2") if len(depths) == 2 else ("z",), depths, strict=True)
        if kind == "points" or {"z", "z1"} & set(extra):
            extra |= self.size(taken)
        else:  # the plane can do without a size, so one that is in doubt is left unused
            named = self.matching("diameter", "radius", taken=taken)
            usable = [
                column for column in named if self.units[column] in ("", self.units[columns[0]])
            ]
            extra |= self.size(set(range(len(self.cells))) - set(usable))
        roles_of = [*zip(ROLES[kind], columns, strict=True), *extra.items()]
        units = {self.units[c] for role, c in roles_of if role not in _NO_LENGTHS} - {""}
        if len(units) > 1:
            raise InputError(f"the columns are in different units: {', '.join(sorted(units))}")
        unit = self.units[columns[2]][:3] if kind == "centres" else ""
        return replace(
            layout,
            name_column=next(iter(self.matching("row name", taken=taken)), None),
            angles={"deg": "degrees", "°": "degrees", "rad": "radians"}.get(unit),
            extra=extra,
            unit=next(iter(units), ""),
        )

    def polylines(self) -> Layout | None:
        """x1, y1, x2, y2, x3 and so on, in just that order."""
        labelled = not self.names[0].startswith("x")
        rest = list(self.names[1:] if labelled else self.names)
        for axes, first in product(("xy", "xyz"), (0, 1)):
            run = [f"{axis}{first + k}" for k in range(len(rest) // len(axes)) for axis in axes]
            if rest == run and len(run) > 2 * len(axes):
                return replace(polylines_layout(labelled, len(axes)), headings=tuple(self.cells))
        return None

    def rods(self) -> Layout | None:
        for tags in END_TAGS:
            ends = [self.axis(axis, tag) for tag in tags for axis in "xy"]
            if None in ends:
                continue
            further = "2" if "0" in tags else "0"
            if tags[1].isdigit() and self.axis("x", further, "3") is not None:
                raise InputError("polylines need their points in order, as in x1,y1,x2,y2,x3,y3")
            depths = [self.axis("z", tag) for tag in tags]
            if depths.count(None) == 1 and len(self.matching("depth", taken=ends)) == 1:
                given = next(self.cells[column] for column in depths if column is not None)
                raise InputError(
                    f"{quoted(given)} gives z at one end only; expected both z1 and z2. If it "
                    "holds for both ends, name it z in --columns, or skip it with -"
                )
            z1, z2 = (None, None) if None in depths else depths
            fibre = next(iter(self.matching("curve", taken=ends)), None)
            layout = self.layout("rods", ends, z1=z1, z2=z2, fibre=fibre)
            return layout and (
                replace(layout, name_column=fibre) if layout.name_column is None else layout
            )
        return None

    def _is_imagej(self, layout: Layout) -> bool:
        """Its row numbers and its other measures are signs; in its own spelling, one is enough."""
        x, _, angle, length = (self.names[column] for column in layout.columns)
        same_names = x in ("x", "xm") and (angle, length) == ("angle", "length")
        if not same_names or layout.angles == "radians":
            return False
        signs = len(_IMAGEJ_MEASURES.intersection(self.names))
        if self.names[0] == "":
            signs += 1
        return signs >= (1 if self.cells[layout.columns[2]].startswith("Angle") else 2)

    def _centre(self) -> list[int | None]:
        return [self.axis(axis, *CENTRE_TAGS) for axis in "xy"]

    def centres(self) -> Layout | None:
        angle = self.find(*ANGLES)
        tilts = {role: self.find(name) for name, role in TILTS.items() if name in self.names}
        for theta, phi in (("theta", "phi"), ("θ", "φ")):
            # Together, they are taken as in physics: theta from the z axis, and phi round it.
            if not tilts and {theta, phi} <= set(self.names):
                tilts, angle = {"polar": self.find(theta)}, self.find(phi)
        layout = self.layout("centres", [*self._centre(), angle, self.find(*LENGTHS)], **tilts)
        if layout is None:
            return None
        if self.find(*DOUBTFUL_TILTS) is not None or len(tilts) > ("z" in layout.extra):
            raise InputError(
                "rods in 3D need x,y,z,length, an azimuth, and a polar angle or an elevation; name "
                "them with --columns, or take x,y,angle,length alone"
            )
        return (
            replace(layout, angles="degrees", clockwise=True) if self._is_imagej(layout) else layout
        )

    def directions(self) -> Layout | None:
        for dx, dy, dz in DIRECTIONS:
            found = [*self._centre(), self.find(dx), self.find(dy), self.find(*LENGTHS)]
            if layout := self.layout("directions", found, dz=self.find(dz)):
                if "dz" in layout.extra and "z" not in layout.extra:
                    raise InputError("the direction has a z and the centre has none; use --columns")
                return layout
        return None

    def points(self) -> Layout | None:
        centre = self._centre()
        if None in centre:
            return None
        orders = self.matching("order")
        node = self.cells.index(NODE_HEADING) if NODE_HEADING in self.cells else None
        snake = self.find("s")  # SOAX numbers its fibres in s, and their points in p
        snakes = [snake] if {"s", "p"} <= set(self.names) else []
        ids = [
            *self.matching("curve"),
            *snakes,
            *self.matching("track", "row name", taken=orders),
            None,
        ]
        layout = self.layout("points", centre, order=next(iter(orders), None), node=node)
        if layout is None:
            return None
        if ids[0] is None and len(set(layout.used) - {layout.name_column}) < len(self.cells):
            return None  # with no id, only a table of nothing but points is taken for them
        return replace(layout, name_column=ids[0])

    def contacts(self) -> Layout | None:
        # The last two pairs, as in x and x2, leave one end without a tag, and fit coordinates only.
        for tags in END_TAGS[:-2]:
            found = []
            for tag in tags:
                pattern = re.compile(rf"({ROD_WORDS})?(id)?{tag}({ROD_WORDS})?(id)?")
                spellings = [name for name in self.names if pattern.fullmatch(name)]
                found.append(self.find(*(name for name in spellings if not name.isdigit())))
            if layout := self.layout("contacts", found):
                return layout
        return None


def layout_of_header(cells: Cells, kind: str | None) -> Layout | None:
    """The layout that a row names, or None if it is no header that we know."""
    if len(cells) < 2 or len(cells) > 1000 or all(map(looks_numeric, cells)):
        return None
    header = Header([cell[:200] for cell in cells])
    readers = {
        "rods": (header.rods, header.centres, header.directions),
        "centres": (header.centres, header.directions),
        "contacts": (header.contacts,),
        "points": (header.points,),
        "polylines": (header.polylines,),
    }
    every = (header.polylines, *readers["rods"], header.contacts, header.points)
    return next(filter(None, (read() for read in (readers.get(kind, ()) if kind else every))), None)


def is_placeholder(cells: Cells) -> bool:
    """Names that software makes up, such as Var1, Var2, which say nothing about the columns."""
    return all(re.fullmatch(r"(var|v|col|column|field|unnamed)\W*\d+|", c.lower()) for c in cells)
