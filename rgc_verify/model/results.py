"""What an analysis returns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import Floats, Ints
from ..support.wording import Table, Tabular
from .fibres import Fibres
from .motifs import Motif
from .partition import parts_of
from .rods import Rods


class CompressionStep(NamedTuple):
    """One motif compressed. `bodies[i]` is the position of a rod in the motif's body i."""

    motif: Motif
    bodies: tuple[int, ...]


class Decision(NamedTuple):
    """One decider's answer. Components are numbered in the order of their first rods."""

    labels: Ints
    floppy_modes: int | None = None
    redundant_constraints: int | None = None


@dataclass(frozen=True, eq=False)
class Analysis(Tabular):
    """The rigid components of one network.

    The RGC methods can miss rigidity: for them `rigid` false means "not shown to be rigid", and
    the two counts are None. `basis` says what the answer rests on. The fields from `spans` on are
    None unless they were asked for.
    """

    method: str
    contacts: int
    floppy_modes: int | None
    redundant_constraints: int | None
    basis: str
    warnings: tuple[str, ...]
    labels: Ints = field(repr=False)
    names: Sequence[Hashable] = field(repr=False)
    pairs: Ints = field(repr=False)  # the contacts, as positions of rods
    geometry: Rods | Fibres | None = field(default=None, repr=False)
    special_rods: tuple[Hashable, ...] = ()
    spans: bool | None = None
    redundant_contacts: tuple[tuple[Hashable, Hashable], ...] | None = field(
        default=None, repr=False
    )
    motions: Floats | None = field(default=None, repr=False)  # [mode, rod] -> u1, v1, u2, v2
    trace: tuple[CompressionStep, ...] | None = field(default=None, repr=False)

    @property
    def rods(self) -> int:
        return len(self.labels)

    @property
    def components(self) -> int:
        return int(self.labels.max(initial=-1)) + 1

    @property
    def largest_component(self) -> int:
        return int(np.bincount(self.labels, minlength=1).max())

    @property
    def rigid(self) -> bool:
        return self.components <= 1

    def partition(self) -> list[set[Hashable]]:
        """The components as sets of rod names, in the order of their labels."""
        return [{self.names[rod] for rod in part} for part in parts_of(self.labels)]

    def to_json(self) -> dict[str, Any]:
        keys = (
            "rods contacts method rigid floppy_modes components largest_component warnings "
            "redundant_constraints basis special_rods spans redundant_contacts"
        )
        data = {key: getattr(self, key) for key in keys.split()}
        if self.trace is not None:
            data["trace"] = [
                {"motif": step.motif.name, "bodies": [self.names[rod] for rod in step.bodies]}
                for step in self.trace
            ]
        return data

    def table(self) -> Table:
        undecided = not self.rigid and self.floppy_modes is None
        redundant = self.redundant_contacts
        rows: dict[str, object] = {
            "rods": self.rods,
            "contacts": self.contacts,
            "rigid": "not shown by these motifs" if undecided else self.rigid,
            "floppy modes": self.floppy_modes,
            "redundant constraints": self.redundant_constraints,
            "redundant contacts": None if redundant is None else len(redundant),
            "components": self.components,
            "largest component": self.largest_component,
            "spans the walls": self.spans,
            "basis": self.basis,
        }
        return ("method", self.method), [row for row in rows.items() if row[1] is not None]

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings)
        return super()._repr_html_() + notes
