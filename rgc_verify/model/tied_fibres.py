"""Fibres as elastic beams, and the joints between them: what the stiffness is computed from."""

from collections.abc import Callable
from dataclasses import dataclass, field

from flint import fmpq

from ..support.arrays import Flags, Floats, Ints

FIXED_WALL, MOVED_WALL = -2, -1


@dataclass(frozen=True, eq=False)
class TiedFibres:
    """A tie holds two fibres together at a pin, or a fibre and a wall. A pin of k has k - 1 ties.

    Fibre k runs through `points[starts[k]:starts[k + 1]]`, unwrapped. A tie takes hold of each of
    its fibres at a point of the axis, from which a rigid arm reaches to the pin. Arrays with the
    shape [tie, side] have nothing of use on the side of a wall.
    """

    points: Floats = field(repr=False)
    starts: Ints = field(repr=False)
    diameters: Floats = field(repr=False)
    fibres: Ints = field(repr=False)
    """[tie, side]. The second may be FIXED_WALL or MOVED_WALL, or equal the first."""
    segments: Ints = field(repr=False)
    """[tie, side]: the row of `points` at which the held segment starts."""
    shares: Floats = field(repr=False)
    """[tie, side]: how far along that segment, from 0 to 1."""
    arms: Floats = field(repr=False)
    """[tie, side, axis]"""
    shifts: Ints = field(repr=False)
    """[tie, axis]: the pin by the first fibre is that by the second, plus this many periods."""
    welded: Flags = field(repr=False)
    """The ties that pass moments too."""
    periods: tuple[fmpq, ...]
    """0 where the box is open."""
    between_walls: bool
    """The load is then a shift of MOVED_WALL, and otherwise a strain of the box."""
    pins_modulo: Callable[[Ints, int], Ints] = field(repr=False)
    """Given some ties and a prime of 50 bits: the exact pins by their first fibres, [tie, axis]."""
    moves: Floats | None = field(default=None, repr=False)
    """[fibre, axis]: what to add to `points` to have the fibres where they were given.

    Fibres far from the origin are brought near it, so that floats keep their digits."""

    @property
    def dimension(self) -> int:
        return self.points.shape[1]

    def __len__(self) -> int:
        return len(self.starts) - 1
