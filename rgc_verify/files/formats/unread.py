"""Formats that are known but not read. Taken as loose tables, they would give wrong networks."""

import re

from ...support.errors import InputError

_SUFFIXES = {
    ".am": "Amira",
    ".amiramesh": "Amira",
    ".lammpstrj": "LAMMPS dump",
    ".lmp": "LAMMPS data",
    ".swc": "SWC",
    ".dxf": "DXF",
}
_MARKS = {
    "Amira": r"\A#\s*(AmiraMesh|(Avizo|Amira) (3D |BINARY|ASCII)|HyperSurface)",
    "LAMMPS dump": r"^ITEM: (TIMESTEP|NUMBER OF|ATOMS)",
    "LAMMPS data": r"^[ \t]*\S+[ \t]+\S+[ \t]+xlo[ \t]+xhi\b",
    "DXF": r"\A(AutoCAD Binary DXF|(999[ \t]*\n.*\n[ \t]*)*0[ \t]*\n[ \t]*SECTION\b)",
}
_SWC_ROW = re.compile(r"(\d+)\s+\d+(?:\s+[-+.\deE]+){4}\s+(-1|\d+)")


def _looks_like_swc(head: str) -> bool:
    """Rows of a node, a type, x, y, z, a radius and an earlier node, from a root."""
    lines = [line.strip() for line in head.split("\n")[:-1]]
    rows = [_SWC_ROW.fullmatch(line) for line in lines if line and line[0] != "#"][:50]
    seen = {"-1"}
    for row in rows:
        if row is None or row[2] not in seen or row[1] in seen:
            return False
        seen.add(row[1])
    return any(row and row[2] != "-1" for row in rows)


def refuse_unread(head: str, suffix: str, columns_are_named: bool) -> None:
    marked = (name for name, mark in _MARKS.items() if re.search(mark, head, re.MULTILINE))
    name = next(marked, _SUFFIXES.get(suffix))
    if name is None and not columns_are_named and _looks_like_swc(head):
        name = "SWC"
    if name is not None:
        raise InputError(
            f"{name} files are not read; export a table with one point a row (id,x,y[,z]). "
            "If this is such a table, use --format text"
        )
