"""One network, with what several methods need of it worked out at most once."""

from functools import cached_property
from typing import TYPE_CHECKING

from ..engines import deciders
from ..geometry.framework import Framework
from ..model.network import ContactNetwork
from ..model.results import Decision
from ..support.arrays import Ints
from ..support.errors import InputError
from ..support.wording import listing

if TYPE_CHECKING:
    from ..algebra.network_rank import RankResult


class Case:
    def __init__(self, subject: ContactNetwork | Framework, seed: int, trace: bool = False) -> None:
        self.framework = subject if isinstance(subject, Framework) else None
        self.network = subject.network if isinstance(subject, Framework) else subject
        self.placed = None if self.framework and self.framework.periodic else self.framework
        self.seed, self.trace = seed, trace
        self._ranked: RankResult | None = None

    def by_rank(self, at_least: int = 0) -> "RankResult":
        """A second prime is tried unless the floppy modes meet the known bound `at_least`."""
        from ..algebra.network_rank import decide_by_rank

        if self.placed is None and self.network.pins is not None:
            raise InputError("with three rods on one pin, rank needs coordinates in the open plane")
        if self._ranked is None:
            subject = self.placed or self.network
            tries = [decide_by_rank(subject, 2 * self.seed)]
            if tries[0].decision.floppy_modes != at_least:
                tries.append(decide_by_rank(subject, 2 * self.seed + 1))
            self._ranked = min(tries, key=lambda result: result.decision.floppy_modes or 0)
        return self._ranked

    @cached_property
    def generic(self) -> Decision:
        """The answer for generic rods with these pins."""
        if self.network.pins is not None:
            return deciders.point_pebble_game(self.network)
        return deciders.body_pebble_game(self.network)

    @property
    def positions(self) -> str:
        """Where the matrix has its pins, for a result's basis."""
        if self.placed is None:
            return "a random embedding"
        if self.placed.snapped:
            return "the snapped positions, where the tolerance put some pins off their rods"
        return "the true positions"

    def names(self, rods: Ints) -> str:
        return listing(rods, lambda rod: str(self.network.name(rod)))
