"""What a reader returns, and how it says what it guessed or left out."""

from collections.abc import Sequence
from dataclasses import replace

from ..model.network import ContactNetwork
from ..model.rods import Rods

Network = Rods | ContactNetwork


def with_notes(network: Network, notes: Sequence[str]) -> Network:
    return replace(network, warnings=(*notes, *network.warnings)) if notes else network
