"""Marks by which both detection and the readers know a format."""

import re

SHAPEFILE_CODE = b"\0\0\x27\x0a"
WKT_START = re.compile(
    r"\b(?:SRID=-?\d+\s*;\s*)?"
    r"(?:(?:(?:MULTI)?(?:LINESTRING|POLYGON|POINT)|LINEARRING|CIRCULARSTRING)"
    r"\s*(?:ZM|Z|M)?(?:\s+EMPTY\b|\s*\([\s(]*(?:EMPTY|[-+\u2212.\d]+(?:e[-+]?\d+)?[\s,]))"
    r"|(?:GEOM(?:ETRY)?COLLECTION|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE)"
    r"\s*(?:ZM|Z|M)?(?:\s+EMPTY\b|\s*\())",
    re.IGNORECASE,
)


def shapefiles_among(members: list[str]) -> list[str]:
    """macOS adds a twin of each file to a zip, which holds no shapes."""
    names = (name for name in members if name.lower().endswith(".shp"))
    return [name for name in names if not name.rpartition("/")[2].startswith("._")]
