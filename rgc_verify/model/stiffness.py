"""What `stiffness` returns."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from math import floor, isfinite, log10
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import Flags, Floats, Ints
from ..support.wording import Table, Tabular, html_table
from .fibres import Fibres

ACCURACY = 1e-6
ENERGY_KINDS = ("stretch", "bend", "twist")
_STRAINS = {2: ("xx", "yy", "xy"), 3: ("xx", "yy", "zz", "yz", "xz", "xy")}
_DIMENSIONS = {len(names): dimension for dimension, names in _STRAINS.items()}
_FORCE_PER_LENGTH = "E x length, a force per length"
_UNITS = {2: f"{_FORCE_PER_LENGTH}; over a thickness, a stress", 3: "those of E, a stress"}
_DIGITS, _LISTED_FIBRES = 7, 10
_MEANINGS = {
    "bulk": "bulk modulus, Voigt's average",
    "shear": "shear modulus, Voigt's average",
    "young": "Young's modulus from those",
    "poisson": "Poisson's ratio from those",
    "tension": "stiffness in tension",
    "tension_sliding": "the same, if the wall may slide",
    "apparent_tension": "apparent modulus in tension",
    **{f"young_{axis}": f"Young's modulus along {axis}" for axis in "xyz"},
    **{f"shear_{axis}": f"stiffness in shear along {axis}" for axis in "xyz"},
    **{f"apparent_shear_{axis}": f"apparent modulus in shear along {axis}" for axis in "xyz"},
}


class Beams(NamedTuple):
    """The straight stretches between ties and corners that can carry stress, under one load."""

    fibres: Ints
    ends: Floats  # [beam, end, axis], where the fibres were given
    tension: Floats  # the force along each; negative in compression
    energy: Floats  # [beam, 3]: of stretch, bend and twist


class Quantity(NamedTuple):
    """A number and its estimated numerical error. Only an exact zero has the error 0."""

    value: float
    error: float

    @property
    def below_error(self) -> bool:
        """Whether it cannot be told from zero, although it is not known to be zero."""
        return self.error > 0 and abs(self.value) <= self.error

    def __str__(self) -> str:
        """With no digit that is finer than the error."""
        if self.below_error:
            return f"0 +- {abs(self.value) + self.error:.2g}"
        if self.error == 0:
            return f"{self.value:.{_DIGITS}g}"
        sure = floor(log10(abs(self.value))) - floor(log10(self.error))
        return f"{self.value:.{min(max(sure, 1), _DIGITS)}g}"

    def to_json(self) -> dict[str, Any]:
        return {**self._asdict(), "below_error": self.below_error}


class Averages(NamedTuple):
    bulk: float
    shear: float
    young: float
    poisson: float | None  # None if nothing resists any strain


def averages_from(bulk: float, shear: float, dimension: int) -> Averages:
    """The isotropic material with these two moduli."""
    both = dimension * (dimension - 1) * bulk + 2 * shear
    if both <= 0:
        return Averages(bulk, shear, 0.0, None)
    young = 2 * dimension**2 * bulk * (shear / both)
    return Averages(bulk, shear, young, (dimension * bulk - 2 * shear) / both)


def voigt_averages(matrix: Floats) -> Averages:
    """Of moduli in Voigt's order, 3 by 3 or 6 by 6, averaged over all directions."""
    moduli = np.asarray(matrix, float)
    d = _DIMENSIONS[len(moduli)]
    bulk = moduli[:d, :d].sum() / d**2
    shear = (moduli[:d, :d].trace() + 2 * moduli[d:, d:].trace() - d * bulk) / (d * d + d - 2)
    return averages_from(float(bulk), float(shear), d)


def load_names(dimension: int, between_walls: bool) -> tuple[str, ...]:
    """Of the rows of the matrix."""
    return tuple("xyz"[:dimension]) if between_walls else _STRAINS[dimension]


def load_in_words(load: Floats, names: Sequence[str]) -> str:
    """Such as "shear xy", "shift x" or "1 xx - 0.5 yy"."""
    terms = [(size, name) for size, name in zip(load.tolist(), names, strict=True) if size]
    if len(terms) == 1 and terms[0][0] == 1:
        name = terms[0][1]
        kind = "shift" if len(name) == 1 else "stretch" if name[0] == name[1] else "shear"
        return f"{kind} {name}"
    return " + ".join(f"{size:.6g} {name}" for size, name in terms).replace("+ -", "- ")


@dataclass(frozen=True, eq=False)
class Stiffness(Tabular):
    """How stiff one network of elastic beams is, and where one load goes.

    In a periodic box `matrix` is `moduli`: the stress for each unit strain in `labels`, with shears
    as angles. Between walls it is `wall_stiffness`: the force on the second wall for each unit
    shift of it. `errors` estimates the numerical error of each entry, and is 0 just for an exact
    zero. The rows of `free` span the loads that cost exactly nothing. `derived` has the usual
    moduli, each with its error.

    `energies` says where `load` goes: a row of stretch, bend and twist for each fibre.
    """

    matrix: Floats
    errors: Floats = field(repr=False)
    free: Floats = field(repr=False)
    derived: Mapping[str, Quantity] = field(repr=False)
    relative_error: float  # of the energy, under the resisted load for which that is worst
    joints: str
    young: float
    poisson: float
    contacts: int
    warnings: tuple[str, ...]
    geometry: Fibres = field(repr=False)  # with the diameters that were used
    periods: tuple[float, ...]  # 0 where the box is open
    walls: tuple[float, ...]  # the fixed one and the moved one, or neither
    wall_axis: int
    load: Floats = field(repr=False)
    energy: Quantity = field(repr=False)  # of the whole sample under `load`
    beams: Beams = field(repr=False)  # under `load`; none if `energy` is 0 or below its error
    carrying: Flags = field(repr=False)  # the fibres that can carry stress under some load
    section: float | None = None  # the width or area that the apparent moduli refer to
    contact_graph: str | None = None  # its answer, where that differs from the strained box's

    @property
    def dimension(self) -> int:
        return self.geometry.dimension

    @property
    def rods(self) -> int:
        return len(self.geometry)

    @property
    def names(self) -> Sequence[Hashable]:
        return range(self.rods) if self.geometry.names is None else self.geometry.names

    @property
    def moduli(self) -> Floats | None:
        return None if self.walls else self.matrix

    @property
    def wall_stiffness(self) -> Floats | None:
        return self.matrix if self.walls else None

    @property
    def labels(self) -> tuple[str, ...]:
        """The strains or shifts that the rows and columns stand for."""
        return load_names(self.dimension, bool(self.walls))

    @property
    def accurate(self) -> bool:
        """Whether the energy of every resisted load is known to a millionth of itself."""
        return self.relative_error <= ACCURACY

    @property
    def free_names(self) -> list[str]:
        return [load_in_words(row, self.labels) for row in self.free]

    @property
    def load_name(self) -> str:
        return load_in_words(self.load, self.labels)

    @cached_property
    def energies(self) -> Floats:
        """[fibre, 3]: of stretch, bend and twist under `load`."""
        kinds = [np.bincount(self.beams.fibres, kind, self.rods) for kind in self.beams.energy.T]
        return np.column_stack(kinds).astype(float)

    @property
    def units(self) -> str:
        """Of the matrix, in terms of the user's own."""
        return _FORCE_PER_LENGTH if self.walls else _UNITS[self.dimension]

    def _entries(self) -> list[list[Quantity]]:
        rows = zip(self.matrix.tolist(), self.errors.tolist(), strict=True)
        return [list(map(Quantity, values, errors)) for values, errors in rows]

    def _most_loaded(self) -> list[int]:
        totals = self.energies.sum(axis=1)
        # Rounded, so that fibres with equal loads are listed in their order on every machine.
        shares = np.round(totals / (totals.max(initial=0) or 1), 9)
        order = np.argsort(-shares, kind="stable")[:_LISTED_FIBRES]
        return order[shares[order] > 0].tolist()

    def to_json(self) -> dict[str, Any]:
        def split(energies: Floats) -> dict[str, float]:
            return dict(zip(ENERGY_KINDS, energies.tolist(), strict=True))

        keys = (
            "dimension rods contacts joints young poisson labels units accurate free_names "
            "section contact_graph load_name warnings"
        )
        return {
            "wall_stiffness" if self.walls else "moduli": self.matrix.tolist(),
            "errors": self.errors.tolist(),
            "below_error": [[entry.below_error for entry in row] for row in self._entries()],
            "relative_error": self.relative_error if isfinite(self.relative_error) else None,
            "free": self.free.tolist(),
            "derived": {name: each.to_json() for name, each in self.derived.items()},
            "carrying": int(self.carrying.sum()),
            "load": self.load.tolist(),
            "energy": self.energy.to_json() | split(self.energies.sum(axis=0)),
            "most_loaded": [
                {"rod": self.names[fibre], **split(self.energies[fibre])}
                for fibre in self._most_loaded()
            ],
            **{key: getattr(self, key) for key in keys.split()},
        }

    def _accuracy_in_words(self) -> str:
        if len(self.free) == len(self.matrix):
            return "yes, exactly zero"
        if self.accurate:
            return f"yes, to better than {ACCURACY:g}"
        if self.relative_error < 1:
            return f"NO, only to {self.relative_error:.1g} of the result"
        return "NO, the error exceeds the softest stiffness"

    def table(self) -> Table:
        rows: dict[str, object] = {
            "dimension": self.dimension,
            "fibres": self.rods,
            "contacts": self.contacts,
            "fibres that can carry stress": int(self.carrying.sum()),
            "E of the fibres": f"{self.young:.{_DIGITS}g}",
            "units of stiffness": self.units if self.walls else None,
            "units of moduli": None if self.walls and not self.section else _UNITS[self.dimension],
            f"free {'shifts' if self.walls else 'strains'}": "; ".join(self.free_names) or "none",
            "cross-section": None if self.section is None else self._section_in_words(),
            "contact graph": self.contact_graph,
            "accurate": self._accuracy_in_words(),
        }
        return ("joints", self.joints), [row for row in rows.items() if row[1] is not None]

    def _section_in_words(self) -> str:
        periodic = np.count_nonzero(self.periods) == self.dimension - 1
        basis = "the periods" if periodic else "how far the fibres reach between the walls"
        return f"{self.section:.{_DIGITS}g}, from {basis}"

    def _energy_table(self) -> Table:
        heading = f"under {self.load_name}"
        if not (total := self.energies.sum()):
            return (heading, "energy"), [("all fibres", str(self.energy))]
        kinds = ENERGY_KINDS[: self.dimension]  # nothing twists in the plane
        fibres = [(f"fibre {self.names[k]}", self.energies[k]) for k in self._most_loaded()]
        rows = [
            (
                name,
                f"{parts.sum():.4g}",
                f"{parts.sum() / total:.1%}",
                *(f"{part / parts.sum():.1%}" for part in parts[: len(kinds)]),
            )
            for name, parts in [("all fibres", self.energies.sum(axis=0)), *fibres]
        ]
        return (heading, "energy", "share", *kinds), rows

    def tables(self) -> list[Table]:
        """The summary, the matrix, the usual moduli, and where the load goes."""
        matrix = [
            (label, *map(str, row), f"{max(entry.error for entry in row):.1g}")
            for label, row in zip(self.labels, self._entries(), strict=True)
        ]
        derived = [
            (_MEANINGS[name], str(each), f"{each.error:.1g}" if each.error else "exact")
            for name, each in self.derived.items()
        ]
        return [
            self.table(),
            (("wall stiffness" if self.walls else "moduli", *self.labels, "error"), matrix),
            (("derived", "value", "error"), derived),
            self._energy_table(),
        ]

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings)
        return "".join(html_table(*table) for table in self.tables()) + notes
