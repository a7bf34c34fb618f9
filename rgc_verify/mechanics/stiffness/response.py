"""How tied fibres answer a strain of their box, or a shift of a wall."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.tied_fibres import TiedFibres
from ...support.arrays import Flags, Floats, Ints
from ...support.work import Progress, silent


class Beams(NamedTuple):
    """The straight stretches between ties and corners that can carry stress, under one load."""

    fibres: Ints
    ends: Floats  # [beam, end, axis], where the fibres were given
    tension: Floats  # the force along each; negative in compression
    energy: Floats  # [beam, 3]: of stretch, bend and twist


@dataclass(frozen=True, eq=False)
class Response:
    """Loads are strains in Voigt's order with shears as angles, or shifts of the wall."""

    matrix: Floats
    """Twice the energy is load . matrix . load, for each unit of area or volume if in a box."""
    errors: Floats
    """An estimate of the absolute numerical error of each entry."""
    free: Floats
    """Rows that span the loads which cost exactly nothing, in reduced echelon form.

    Their number, and which of their entries are zero, are decided by exact rank."""
    carrying: Flags = field(repr=False)
    """The fibres that have a tie which can carry stress."""
    beams: Callable[[Floats], Beams] = field(repr=False)
    """Under a given load. Their energy is the total, not that of a unit of volume."""


def respond(
    tied: TiedFibres, young: float, poisson: float, seed: int = 0, progress: Progress = silent
) -> Response:
    """Raises LimitError if the network is too tangled to be solved in memory."""
    raise NotImplementedError
