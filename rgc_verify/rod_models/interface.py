"""What a rod model offers to all that is above it.

Its folder has an `assembly.py`, whose `ASSEMBLY` is a subclass of `Assembly`, and a `methods.py`,
whose `DECIDERS` has a function for each method that applies.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from ..algebra.pinned import Line, Place
from ..geometry.domain import Domain
from ..geometry.float_network import FloatNetwork, in_floats
from ..model.fibres import Fibres
from ..model.inputs import Network
from ..model.motifs.plane import Motif
from ..model.network import ContactNetwork, ties_of
from ..model.numbers import Number
from ..model.results import CompressionStep, Decision
from ..model.rod_models import RodModel
from ..model.rods import Rods
from ..support.arrays import Flags, Ints
from ..support.errors import InputError
from ..support.wording import listing
from . import part_of

OF_THE_CONTACT_GRAPH = (
    "; in a periodic box, the answer is for the contact graph; use stiffness to strain the box"
)


@dataclass(frozen=True)
class Method:
    """What a method needs and gives, in whichever model."""

    name: str
    compresses: bool = False  # it may miss rigidity, counts no modes, and can give a trace
    uses_matrix: bool = False  # it needs no check against the true geometry
    relaxes: bool = False  # it is slow, counts no modes, and may leave a network undecided
    yields_to_geometry: bool = False  # where the true geometry differs, that is the answer
    own_motifs: tuple[Motif, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def level(self) -> str:
        """What `crosscheck` holds it to."""
        return self.name if self.compresses else "exact"


class Components(Protocol):
    """An exact answer. Components may overlap, and `labels` then has each rod's largest."""

    @property
    def memberships(self) -> Ints: ...
    @property
    def labels(self) -> Ints: ...
    @property
    def floppy_modes(self) -> int | None: ...


class Special(NamedTuple):
    """Rods whose true positions give another answer than generic ones do."""

    rods: Ints
    is_true: bool  # the answer that carries this is the true one
    generic_rods: str = "generic rods"


class Answer(NamedTuple):
    """What a method gives, before it is dressed as a result."""

    decision: Decision
    basis: str
    trace: tuple[CompressionStep, ...] | None = None
    warnings: tuple[str, ...] = ()
    special: Special | None = None
    exact: bool = True
    shared: Ints | None = None  # the memberships that the labels lack
    largest_at_least: int | None = None
    undecided: bool = False


class Limits(NamedTuple):
    """The most that the methods in floating point take."""

    spring_rods: int
    only_just_rods: int
    only_just_contacts: int


class Assembly(ABC):
    """One network under one rod model. What several methods need is worked out at most once.

    `network` has the contacts, and `framework` their pins, or None for a bare contact graph.
    """

    body_freedoms: ClassVar[int]
    limits: ClassVar[Limits]
    rank_takes_whole_matrix: ClassVar[bool]  # so it is limited in size, and needs an open box
    network: ContactNetwork
    framework: Any

    def __init__(
        self,
        model: RodModel,
        source: Network,
        domain: Domain,
        shape: str | None,
        seed: int,
        trace: bool = False,
        digit: float = 0.0,
    ) -> None:
        """`digit` is the place to which the coordinates were rounded, if they were."""
        self.model, self.shape, self.seed, self.trace = model, shape, seed, trace
        self.digit = digit
        if isinstance(source, ContactNetwork):
            self.framework, self.network = None, source
        else:
            self.framework = self.find_contacts(source, domain, digit)
            self.network = self.framework.network

    # Contacts and positions

    @abstractmethod
    def find_contacts(self, source: Any, domain: Domain, digit: float) -> Any:
        """The framework of rods that have coordinates."""

    @property
    @abstractmethod
    def in_place(self) -> bool:
        """Whether the rods have true positions, at which their pins really hold."""

    @property
    def uses_true_pins(self) -> bool:
        """Whether `true` rests on coordinates, if only for some of the pins."""
        return self.in_place

    @property
    @abstractmethod
    def where(self) -> str:
        """Where exact rank has the pins, in words."""

    @property
    def typed(self) -> Rods | Fibres | None:
        """The coordinates as they were given."""
        return None if self.framework is None else self.framework.geometry

    @abstractmethod
    def exact_pins(self, contacts: Ints) -> list[Place]: ...

    @abstractmethod
    def random_positions(self) -> tuple[FloatNetwork | None, str]:
        """Positions in floats with these contacts, if any are found, and what they stand for."""

    # Freedoms

    @property
    def shapes(self) -> dict[str, int] | None:
        """How many rods have each shape, if the model has several."""
        return None

    @staticmethod
    def with_shapes(
        network: Network, tolerance: Number, shape: str | None
    ) -> tuple[Network, dict[str, int] | None]:
        """The rods as they will be taken, and their `shapes`, without a search for contacts."""
        return network, None

    def exact_lines(self, rods: Ints) -> list[Line]:
        """The axis of each rod whose spin about it is no freedom, and None for any other."""
        return [None] * len(rods)

    def freedoms_of(self, bodies: Ints) -> int:
        """Before any contact, of the bodies that `solid_bodies` gave."""
        return self.body_freedoms * (int(bodies.max()) + 1)

    # Ranks

    @property
    @abstractmethod
    def true(self) -> Components:
        """By exact rank, at the true positions if there are any. May raise LimitError."""

    @property
    @abstractmethod
    def generic(self) -> Components:
        """For generic rods with these contacts."""

    @abstractmethod
    def stressed(self) -> Flags:
        """The contacts that can carry a self-stress."""

    @abstractmethod
    def modes_alone(self, rods: Ints) -> int:
        """The floppy modes of some rods at their true positions, with all others taken away."""

    # What a model may improve on

    @property
    def stand_in(self) -> "Assembly | None":
        """The same rods in another model, if that sees a special position which this one ignores.

        It then gives every answer. A network that has one without its walls keeps it with them.
        """
        return None

    @property
    def has_ball_joints(self) -> bool:
        """Whether each contact just holds one point of two rods together."""
        return True

    def allows_turning(self, spins: Sequence[Sequence[int] | None]) -> bool:
        """Whether rods with these spins may turn about `exact_pins`. None leaves a rod out."""
        return True

    def in_floats(self, ties: Ints) -> FloatNetwork:
        return in_floats(self.framework, ties)

    def for_springs(self) -> tuple[FloatNetwork | None, str]:
        """Bodies on ball joints, of which the first are the rods; and what they stand for."""
        if self.in_place:
            return self.in_floats(ties_of(self.network)), self.where
        return self.random_positions()

    def solid_bodies(self, error: float = 0.0) -> Ints:
        """A body for each rod: sets that their own pins hold rigid, despite an `error` in each."""
        return np.arange(self.network.rods)

    def pins_between(self, bodies: Ints) -> tuple[FloatNetwork, FloatNetwork, Ints]:
        """The pins between solid bodies; the same on the rods that place them; their numbers."""
        ties = ties_of(self.network)
        floats = self.in_floats(ties)
        return floats, floats, self.network.pin_numbers()[ties]

    def qualified(self, answer: Answer) -> Answer:
        """Any method's answer, with what the geometry leaves in doubt."""
        return answer

    # For the methods

    def names(self, rods: Ints) -> str:
        return listing(rods, lambda rod: str(self.network.name(rod)))

    def among(self, rods: Ints) -> tuple[Ints, Ints, ContactNetwork]:
        """The contacts and the pins that join these rods, and the network that they make."""
        contacts = np.flatnonzero(np.isin(self.network.contacts, rods).all(axis=1))
        pins, numbers = np.unique(self.network.pin_numbers()[contacts], return_inverse=True)
        pairs = np.searchsorted(rods, self.network.contacts[contacts])
        return contacts, pins, ContactNetwork(len(rods), pairs, pins=numbers)

    def require_separate_pins(self, who: str, advice: str) -> None:
        pins = self.network.pins
        if pins is not None:
            rods = np.unique(self.network.contacts[pins == np.bincount(pins).argmax()])
            raise InputError(
                f"{who} cannot be used: rods {self.names(rods)} meet at one point, which a contact "
                f"graph cannot express. {advice}"
            )


Decider = Callable[[Any, Method], Answer]  # the first argument is the model's own assembly


def assembly_class(model: RodModel) -> type[Assembly]:
    return part_of(model, "assembly").ASSEMBLY


def assemble(model: RodModel, *arguments: Any, **options: Any) -> Assembly:
    """The arguments are those of `Assembly`."""
    return assembly_class(model)(model, *arguments, **options)


def deciders_of(model: RodModel) -> Mapping[str, Decider]:
    return part_of(model, "methods").DECIDERS
