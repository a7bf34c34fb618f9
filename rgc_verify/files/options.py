"""The options that settle how a network file is read."""

from dataclasses import dataclass

from ..model.network import REPEATS
from ..support.errors import InputError
from .formats import MODULES

_CHOICES = {
    "format": tuple(MODULES),
    "kind": ("rods", "centres", "contacts", "adjacency"),
    "angles": ("degrees", "radians"),
    "decimal": (".", ","),
    "repeats": REPEATS,
}


@dataclass(frozen=True)
class ReadOptions:
    """None means: tell from the file, and say so or refuse where that is a guess."""

    format: str | None = None
    kind: str | None = None
    columns: str | None = None
    header: bool | None = None
    angles: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    table: str | None = None
    repeats: str = "merge"

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value is not None and value not in choices:
                raise InputError(f"--{name} must be one of {' '.join(choices)}, not {value!r}")
