"""What a Coq theorem says about one network: its coordinates, its model and its answer."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Kind = Literal["touching", "members", "thick"]
Point = tuple[Fraction, ...]


@dataclass(frozen=True)
class Statement:
    """A network of Definitions.v with its floppy modes and components. Bodies count from 0."""

    kind: Kind
    """The definition that says where bodies join."""
    planar: bool
    fibres: tuple[tuple[Point, ...], ...]
    """Points have 2 coordinates in the plane and 3 in space. None is repeated in succession."""
    diameters: tuple[Fraction, ...] | None
    """One for each thick rod."""
    only: tuple[tuple[int, int], ...] | None
    """For a bare graph, its edges: these pairs are all joined, and no others count."""
    floppy_modes: int
    components: tuple[tuple[int, ...], ...]
