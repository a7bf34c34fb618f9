"""Which attribute of a feature is its name, its diameter or its frame."""

import re
from collections.abc import Iterable

_FIBRE = r"(rod|fib(re|er)|fibril|filament|wire|(poly|stream)?line)"
_SPELLINGS = {
    "fibre": [rf"{_FIBRE}_?(id|ids|name|index|no|number|label)", "rod|fib(re|er)|filament|wire"],
    "name": ["id", r"properties_id", "name"],
    "label": ["label", "fid|ogc_fid|gid|objectid"],
    "diameter": [rf"({_FIBRE}_?)?(diameters?|diam)"],
    "radius": [rf"({_FIBRE}_?|tube_?)?(radius|radii)"],
    "frame": [r"(frame|slice|time_?step|time_?point|snapshot)_?(id|index|no|nr|num|number)?"],
    "time": ["time|t|step"],
}


def with_role(keys: Iterable[str], *roles: str) -> list[str]:
    """The keys that have one of the roles, the likeliest first."""
    plain = {key: re.sub(r"\W+", "_", key.strip().lower()) for key in keys}
    spellings = [spelling for role in roles for spelling in _SPELLINGS[role]]
    return [key for spelling in spellings for key in plain if re.fullmatch(spelling, plain[key])]
