"""What a percolation study throws, and into what box. Lengths are in mean fibre lengths."""

from dataclasses import asdict, dataclass, replace
from math import isfinite
from numbers import Real
from typing import Any

from ..support.errors import InputError, require_range
from .rod_models import RodModel, rod_model

BOUNDARIES, WALL_SIDES = ("walls", "periodic"), ("across", "along")
SCANNED = ("aspect", "spread", "alignment", "waviness")  # one run can hold several values of each
MAX_SPREAD, MAX_ALIGNMENT, MAX_WAVINESS = 2, 0.99, 270
Box = tuple[tuple[float, float], ...]  # a range on each axis


@dataclass(frozen=True)
class Likeness:
    """What a material that is `like` a user's own fibres keeps of them, in results and on disk.

    The fibres themselves travel apart, as a library. `digest` is their hash, so that a stored run
    is never resumed with others. The two volumes are means, and turn a density into mean contacts
    and a volume fraction.
    """

    digest: str
    excluded_volume: float
    fibre_volume: float


@dataclass(frozen=True)
class Material:
    """`spread` is the standard deviation of log-normal lengths, `alignment` the order parameter,
    and `waviness` the degrees through which an arc turns. `walls` stand across or along the
    direction of alignment. In space, `shape` None lets each of a user's fibres have its own.
    """

    dimension: int = 2
    shape: str | None = None
    boundary: str = "walls"
    walls: str = "across"
    like: Likeness | None = None
    aspect: float | None = None
    spread: float = 0.0
    alignment: float = 0.0
    waviness: float = 0.0

    def __post_init__(self) -> None:
        rod_model(self.dimension or 0, self.shape)
        for name, choices in (("boundary", BOUNDARIES), ("walls", WALL_SIDES)):
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"{name} must be {' or '.join(choices)}, not {value!r}")
        for name in SCANNED:
            value = getattr(self, name)
            if value is not None or name != "aspect":
                if not isinstance(value, Real) or not isfinite(value):
                    raise InputError(f"the {name} must be a number, not {value!r}")
                object.__setattr__(self, name, float(value) + 0.0)
        require_range("the spread", self.spread, 0, MAX_SPREAD)
        require_range("the waviness, in degrees,", self.waviness, 0, MAX_WAVINESS)
        if self.like and any(self.variant):
            raise InputError(
                "like takes lengths, directions, shapes and diameters from the file, so it cannot "
                "go with an aspect ratio, spread, alignment or waviness"
            )
        if self.dimension == 2:
            require_range("the alignment", self.alignment, 0, MAX_ALIGNMENT)
            if self.aspect is not None:
                raise InputError("rods need dimension 3 to have an aspect ratio")
        elif not self.like:
            # At -1/2 all fibres would lie flat, square to the axis.
            require_range("the alignment", self.alignment, -0.49, MAX_ALIGNMENT)
            if self.aspect is None:
                raise InputError("rods in space need an aspect ratio: their length over diameter")
            require_range("the aspect ratio", self.aspect, 2, 10_000)
            if self.waviness and self.shape in (None, "straight"):
                raise InputError("wavy fibres are curved; set the shape to curved")

    @property
    def model(self) -> RodModel:
        return rod_model(self.dimension, self.shape)

    @property
    def variant(self) -> tuple[float, ...]:
        """What tells the materials of one run apart."""
        return tuple(getattr(self, name) or 0.0 for name in SCANNED)

    @property
    def label(self) -> str:
        named = zip(SCANNED, self.variant, strict=True)
        return ", ".join(f"{name} {value:g}" for name, value in named if value)

    @property
    def is_plain(self) -> bool:
        """The paper's model: straight, isotropic unit rods of no width, and so in the plane."""
        return not self.like and not any(self.variant)

    def title(self, method: str) -> str:
        return ", ".join(filter(None, (method, self.label)))

    def with_variant(self, values: tuple[float, ...]) -> "Material":
        changes: dict[str, Any] = dict(zip(SCANNED, values, strict=True))
        changes["aspect"] = changes["aspect"] or None
        return replace(self, **changes)

    @property
    def _margin(self) -> int:
        """Rods are thrown this far behind each wall too, so that they do not thin out near it."""
        return 1 if self.boundary == "walls" else 0

    def box(self, size: float) -> Box:
        """The range of the centres on each axis. Walls stand at x = 0 and x = size."""
        return ((-self._margin, size + self._margin), *[(0, size)] * (self.dimension - 1))

    def periods(self, size: float) -> tuple[float, ...]:
        return (size if self.boundary == "periodic" else 0, *[size] * (self.dimension - 1))

    def volume(self, size: float) -> float:
        """In the plane, the area."""
        return (size + 2 * self._margin) * size ** (self.dimension - 1)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Material":
        values: dict[str, Any] = data | {"like": data["like"] and Likeness(**data["like"])}
        return cls(**values)


PLAIN = Material()
