"""A diameter or radius that is given once, above a table, as in "rod_radius = 25 nm"."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from ...model.fibres import Fibres
from ...model.inputs import Network
from ...model.numbers import as_float, parse_exact
from ...support.errors import InputError
from ...support.wording import quoted

_POWERS = {  # of ten, in metres
    "å|angstroms?": -10,
    "nm|nanomet(?:er|re)s?": -9,
    "[u\u00b5\u03bc]m|microns?|micromet(?:er|re)s?": -6,
    "mm|millimet(?:er|re)s?": -3,
    "cm|centimet(?:er|re)s?": -2,
    "m|met(?:er|re)s?": 0,
}
_PIXELS = "px|pix|pixels?"
_UNIT = "|".join([*_POWERS, _PIXELS, "[a-z]m|voxels?|vox|inch(?:es)?|mils?|sigma"])
_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:e[-+]?\d{1,2})?"
_STATED = re.compile(
    r"(?:^|[,;]\s*|\b(?:rod|fib(?:re|er))[ _]?)(?P<role>radius|diameter)"
    rf"(?:\s*[(\[](?P<before>[^)\]]*)[)\]]|[ _](?:in )?(?P<joined>{_UNIT}))?\s*[=:,;]?\s*"
    rf"(?P<number>{_NUMBER})(?:\s*/\s*(?P<divisor>{_NUMBER}))?"
    rf"(?:\s*[(\[](?P<after>[^)\]]*)[)\]]|\s*(?P<word>{_UNIT})\b(?!\s*=))?"
    # A range, a product or a list is not one size.
    r"(?P<more>\w|[.,]\d|\s*(?:[-+*/^%±\u00d7\u2013]|(?:x|to)\s*\d|\d))?",
    re.IGNORECASE,
)


class StatedSize(NamedTuple):
    diameter: float | None = None
    note: str = ""

    def noted_in(self, network: Network) -> Network:
        """Contact graphs have no use for a size, and plain rods in the plane seldom have."""
        if not self.note or not isinstance(network, Fibres):
            return network
        return replace(
            network,
            warnings=(*network.warnings, self.note),
            diameters_from_comment=self.diameter is not None,
        )


def _power(unit: str) -> int | None:
    return next((n for names, n in _POWERS.items() if re.fullmatch(names, unit, re.I)), None)


def _scale(unit: str, of_columns: str) -> fmpq | None:
    in_pixels = all(re.fullmatch(_PIXELS, each) for each in (unit, of_columns))
    if unit in ("", of_columns) or in_pixels:
        return fmpq(1)
    own, wanted = _power(unit), _power(of_columns)
    return None if own is None or wanted is None else fmpq(10) ** (own - wanted)


def _diameter(match: re.Match[str], of_columns: str) -> float | None:
    unit = match["before"] or match["joined"] or match["after"] or match["word"] or ""
    scale = _scale(unit.strip().lower(), of_columns)
    if scale is None or match["more"]:
        return None
    try:
        size, divisor = (
            parse_exact(text.replace(",", "."))
            for text in (match["number"], match["divisor"] or "1")
        )
        return as_float(size / divisor * scale * (2 if match["role"].lower() == "radius" else 1))
    except (InputError, ZeroDivisionError, OverflowError):
        return None


def stated_size(above: Iterable[str], unit: str) -> StatedSize:
    """`unit` is that of the coordinates, if the header gives one."""
    lines = (line[:2000] for line in above)
    found = {
        _diameter(match, unit): quoted(line[match.start() :].lstrip(",; "))
        for line in lines
        for match in _STATED.finditer(line)
    }
    if not found:
        return StatedSize()
    diameter, shown = next(iter(found)), " and ".join(list(found.values())[:3])
    if diameter is None or len(found) > 1:
        return StatedSize(
            None,
            f"{shown} above the table was not used, as it is not one size in a unit that the "
            "columns are known to have; give it with --diameter",
        )
    note = f"{shown} above the table gives the diameter {diameter:g}, unless --diameter is given"
    return StatedSize(diameter, note)
