"""Which column is which, from the names in a header."""

import re
from dataclasses import dataclass, replace

from ...support.errors import InputError
from ...support.wording import quoted
from .rows import Cells, looks_numeric

ROLES = {
    "rods": ("x1", "y1", "x2", "y2"),
    "centres": ("x", "y", "angle", "length"),
    "contacts": ("i", "j"),
}
_TAG_PAIRS = (
    "1/2 0/1 a/b start/end begin/end start/stop s/e from/to i/f i/j initial/final first/last "
    "head/tail source/target src/dst p1/p2 point1/point2 p0/p1 p/q end1/end2 u/v /2 /end"
)
_END_TAGS = [tuple(pair.split("/")) for pair in _TAG_PAIRS.split()]
_UNIT = re.compile(
    r"\s*[(\[](.*?)[)\]]\s*$|"
    r"[\s_/.]+(?:in[\s_])?([mnuc]?m|px|pixels?|microns?|deg\w*|rad\w*)_?$|(°)"
)
_CENTRE_TAGS = ("", "c", "m", "0", "centre", "center", "centroid", "mid", "middle", "pos")
_ROD_WORDS = r"rods?|wires?|fib(?:re|er)s?|nodes?|sticks?|body|vertex|segment|contour|filament"
_NAMES = re.compile(rf"(?:{_ROD_WORDS})?(?:id|name|label|index|no|number)?")
_ANGLES = ("angle", "theta", "phi", "orientation", "alpha", "θ", "φ")
_LENGTHS = ("length", "len", "l")
_TAGS = "|".join({*_CENTRE_TAGS, *(tag for pair in _END_TAGS for tag in pair)})
_DEPTH = re.compile(rf"z({_TAGS})|({_TAGS})z")
_TILTS = ("elevation", "inclination", "polar", "tilt", "dip", "plunge")
_FRAME = re.compile(r"(frame|slice|timestep|timepoint|snapshot)(id|index|no|nr|num|number)?")
_TIMES = ("time", "t", "step")  # these may also be a thickness, or when each rod arrived
_IMAGEJ_MEASURES = {"area", "mean", "stddev", "mode", "min", "max", "perim", "bx", "intden"}


@dataclass(frozen=True)
class Layout:
    """The columns of `ROLES[kind]`, in that order."""

    kind: str
    columns: tuple[int, ...]
    width: int
    name_column: int | None = None
    angles: str | None = None
    clockwise: bool = False  # angles turn from the x axis away from y
    frame_column: int | None = None
    frame_is_doubtful: bool = False
    depth_columns: tuple[int, ...] = ()
    headings: tuple[str, ...] = ()

    @property
    def used(self) -> list[int]:
        extra = (self.name_column, self.frame_column)
        return [*self.columns, *self.depth_columns, *(each for each in extra if each is not None)]

    def roles(self) -> dict[str, str]:
        found = dict(zip(self.columns, ROLES.get(self.kind, ()), strict=False))
        return {self.shown(column): role for column, role in sorted(found.items())}

    def shown(self, column: int) -> str:
        named = self.headings and self.headings[column]
        return quoted(named) if named else f"column {column + 1}"


def _parts(cell: str) -> tuple[str, str]:
    """A column's name without case or punctuation, and its unit."""
    text = cell.strip().lower().replace("\u03bc", "u").replace("\u00b5", "u")
    match = _UNIT.search(text)
    if match is None or (match[1] or "").isdigit():
        return re.sub(r"[\W_]", "", text), ""
    unit = (match[1] or match[2] or match[3] or "").strip()
    return re.sub(r"[\W_]", "", text[: match.start()]), unit


class _Header:
    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.names, self.units = zip(*map(_parts, cells), strict=True)

    def find(self, *spellings: str) -> int | None:
        for spelling in spellings:
            if self.names.count(spelling) > 1 and len(self.names) > 2:
                raise InputError(f"the column {quoted(spelling)} is there twice; use --columns")
            if spelling in self.names:
                return self.names.index(spelling)
        return None

    def axis(self, axis: str, *tags: str) -> int | None:
        return self.find(*(name for tag in tags for name in (axis + tag, tag + axis)))

    def layout(self, kind: str, found: list[int | None]) -> Layout | None:
        columns = tuple(column for column in found if column is not None)
        if len(columns) < len(found):
            return None
        rest = {column: name for column, name in enumerate(self.names) if column not in columns}
        frames = [column for column, name in rest.items() if _FRAME.fullmatch(name)]
        times = [column for column, name in rest.items() if name in _TIMES]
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
        lengths = [c for role, c in zip(ROLES[kind], columns, strict=True) if role != "angle"]
        if len(units := {self.units[column] for column in lengths} - {""}) > 1:
            raise InputError(f"the columns are in different units: {', '.join(sorted(units))}")
        unit = self.units[columns[2]][:3] if kind == "centres" else ""
        named = [column for column, name in rest.items() if name and _NAMES.fullmatch(name)]
        return replace(
            layout,
            name_column=next(iter(named), None),
            angles={"deg": "degrees", "°": "degrees", "rad": "radians"}.get(unit),
            depth_columns=tuple(column for column, name in rest.items() if _DEPTH.fullmatch(name)),
        )

    def rods(self) -> Layout | None:
        for tags in _END_TAGS:
            if layout := self.layout(
                "rods", [self.axis(axis, tag) for tag in tags for axis in "xy"]
            ):
                if (
                    tags[1].isdigit()
                    and self.axis("x", "0" if "0" not in tags else "2", "3") is not None
                ):
                    raise InputError(
                        "a rod has two ends, so polylines with more points are not read"
                    )
                return layout
        return None

    def _is_imagej(self, layout: Layout) -> bool:
        """Its row numbers and its other measures are signs; in its own spelling, one is enough."""
        x, _, angle, length = (self.names[column] for column in layout.columns)
        if (
            x not in ("x", "xm")
            or (angle, length) != ("angle", "length")
            or layout.angles == "radians"
        ):
            return False
        signs = len(_IMAGEJ_MEASURES.intersection(self.names)) + (self.names[0] == "")
        return signs >= (1 if self.cells[layout.columns[2]].startswith("Angle") else 2)

    def centres(self) -> Layout | None:
        centre = [self.axis(axis, *_CENTRE_TAGS) for axis in "xy"]
        layout = self.layout("centres", [*centre, self.find(*_ANGLES), self.find(*_LENGTHS)])
        if layout is None:
            return None
        if self.find(*_TILTS) is not None or {"theta", "phi"} <= set(self.names):
            raise InputError(
                "rods in 3D, with two angles, are not read; to take one, use --columns"
            )
        return (
            replace(layout, angles="degrees", clockwise=True) if self._is_imagej(layout) else layout
        )

    def contacts(self) -> Layout | None:
        for tags in _END_TAGS[:-2]:
            found = []
            for tag in tags:
                pattern = re.compile(rf"({_ROD_WORDS})?(id)?{tag}({_ROD_WORDS})?(id)?")
                spellings = [name for name in self.names if pattern.fullmatch(name)]
                found.append(self.find(*(name for name in spellings if not name.isdigit())))
            if layout := self.layout("contacts", found):
                return layout
        return None


def layout_of_header(cells: Cells, kind: str | None) -> Layout | None:
    """The layout that a row names, or None if it is no header that we know."""
    if len(cells) < 2 or len(cells) > 1000 or all(map(looks_numeric, cells)):
        return None
    header = _Header([cell[:200] for cell in cells])
    readers = {"rods": header.rods, "centres": header.centres, "contacts": header.contacts}
    if kind == "rods":
        return header.rods() or header.centres()
    for name, reader in readers.items():
        if kind in (None, name) and (layout := reader()):
            return layout
    return None


def is_placeholder(cells: Cells) -> bool:
    """Names that software makes up, such as Var1, Var2, which say nothing about the columns."""
    return all(re.fullmatch(r"(var|v|col|column|field|unnamed)\W*\d+|", c.lower()) for c in cells)


def layout_of_option(columns: str) -> Layout:
    """From a list such as "id,x1,x2,y1,y2,-", with a role for each column in order."""
    names = [name.strip().lower() for name in columns.split(",")]
    clockwise = "-angle" in names
    names = ["angle" if name == "-angle" else name for name in names]
    extra = {name: names.index(name) for name in ("id", "frame") if names.count(name) == 1}
    used = sorted(name for name in names if name not in ("-", "", *extra))
    for kind, roles in ROLES.items():
        if used == sorted(roles):
            return Layout(
                kind,
                tuple(map(names.index, roles)),
                len(names),
                extra.get("id"),
                clockwise=clockwise,
                frame_column=extra.get("frame"),
            )
    expected = " or ".join(",".join(roles) for roles in ROLES.values())
    raise InputError(
        f"--columns needs {expected} in the file's order, with id, frame or - for the rest"
    )
