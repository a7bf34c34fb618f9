"""Certify a user's network."""

from typing import NamedTuple

from ...geometry.domain import Domain
from ...model.inputs import Network
from ...model.rod_models import RodModel
from ...support.errors import InputError
from ..claim import Claim
from .plane import network as plane
from .space import network as space

# The checker knows each model by rules of its own, so a new one cannot borrow another's facts.
_CERTIFIED = {
    "plane": plane.prove_network,
    "space": space.prove_network,
    "thick": space.prove_network,
}


class Question(NamedTuple):
    """A user's network, as it was read."""

    model: RodModel
    source: Network
    domain: Domain
    shape: str | None
    seed: int


def prove_network(
    model: RodModel, source: Network, domain: Domain, shape: str | None, seed: int
) -> Claim:
    if model.name not in _CERTIFIED:
        raise InputError(f"the checker has no facts for the rod model {model.name}")
    return _CERTIFIED[model.name](model, source, domain, shape, seed)
