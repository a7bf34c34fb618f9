"""Fibres: polylines with coordinates, in the plane or in space."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Self, TypeVar

import numpy as np
from flint import fmpq

from ..support.arrays import Floats, Ints, frozen
from ..support.errors import InputError, require_range
from ..support.limits import MAX_DECIMAL_EXPONENT, MAX_RODS
from .common import ReadOnlyArrays, checked_names, coordinates_in, is_data_frame, state_with_rows
from .numbers import as_typed
from .rods import ExactRow, Rods, rearranged, rounded_rows, where_in_source

BENDS = ("stiff", "hinged")


@dataclass(frozen=True, eq=False)
class Fibres(ReadOnlyArrays):
    """Polylines. Fibre k runs through `points[starts[k]:starts[k + 1]]`, which `fibres[k]` gives.

    `points` has 2 or 3 columns, rounded to floats; `exact` gives a point as it was typed. Build one
    with `from_points`.
    """

    points: Floats = field(repr=False)
    starts: Ints = field(repr=False)
    names: Sequence[Hashable] | None = field(default=None, repr=False)
    diameters: Floats | None = field(default=None, repr=False)  # one for each fibre
    lines: Ints | None = field(default=None, repr=False)  # where each fibre starts in its file
    warnings: tuple[str, ...] = ()
    exact_row: ExactRow | None = field(default=None, repr=False)
    diameters_from_comment: bool = field(default=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        require_range("the number of points", len(self.points), 0, 2 * MAX_RODS)
        points, starts = frozen(self.points, np.float64), frozen(self.starts, np.int64)
        if points.shape[1:] not in ((2,), (3,)):
            raise InputError(f"points need 2 or 3 coordinates, not the shape {points.shape}")
        if starts.ndim != 1 or starts[:1].tolist() != [0] or starts[-1] != len(points):
            raise InputError("starts must run from 0 to the number of points")
        object.__setattr__(self, "points", points)
        object.__setattr__(self, "starts", starts)
        require_range("the number of segments", len(points) - len(self), 0, MAX_RODS)
        object.__setattr__(self, "names", checked_names(self.names, len(self), "fibre"))
        self._refuse(np.flatnonzero(np.diff(starts) < 1), "expected at least one point")
        wild = np.flatnonzero(~(np.abs(points) < 10.0 ** (MAX_DECIMAL_EXPONENT + 1)))
        self._refuse(
            np.unique(np.searchsorted(starts, wild // points.shape[1], "right") - 1),
            f"expected finite coordinates, at most 1e{MAX_DECIMAL_EXPONENT}",
        )
        if self.diameters is not None:
            if np.shape(self.diameters) not in ((), (len(self),)):
                raise InputError("expected one diameter, or one for each fibre")
            diameters = frozen(np.broadcast_to(self.diameters, len(self)), np.float64)
            unusable = ~(np.isfinite(diameters) & (diameters >= 0))
            self._refuse(np.flatnonzero(unusable), "a diameter must be finite and not negative")
            object.__setattr__(self, "diameters", diameters)

    def _refuse(self, fibres: Ints, cause: str) -> None:
        if len(fibres):
            raise InputError(f"{self.where(fibres)}: {cause}")

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, fibre: int) -> Floats:
        fibre = range(len(self))[fibre]
        return self.points[self.starts[fibre] : self.starts[fibre + 1]]

    def __getstate__(self) -> dict[str, Any]:
        return state_with_rows(self, len(self.points))

    def __repr__(self) -> str:
        return f"<{len(self):,} fibres of {len(self.points):,} points, in {self.dimension}D>"

    @property
    def dimension(self) -> int:
        return self.points.shape[1]

    def exact(self, point: int) -> Sequence[fmpq]:
        if self.exact_row is not None:
            return self.exact_row(point)
        return [as_typed(value) for value in self.points[point].tolist()]

    def where(self, fibres: Ints | Sequence[int]) -> str:
        return where_in_source(fibres, self.lines, self.names, "fibre")

    def of_points(self, points: Ints, starts: Ints, **fields: Any) -> Self:
        """Other fibres through these points. `fields` replace those that no longer fit."""
        exact = self.exact_row
        exact_row = exact and (lambda point: exact(int(points[point])))
        return replace(
            self, points=self.points[points], starts=starts, exact_row=exact_row, **fields
        )

    @classmethod
    def from_points(
        cls, fibres: Iterable[Any], names: Sequence[Hashable] | None = None, diameters: Any = None
    ) -> "Fibres":
        """From an array of points for each fibre. Numbers are taken as by `Rods.from_ends`.

        >>> Fibres.from_points([[(0, 0), (2, 3), (4, 0)], [(-1, 1), (5, "3/2")]])
        <2 fibres of 5 points, in 2D>
        """
        arrays = [_point_array(fibre, place) for place, fibre in enumerate(fibres)]
        if len({array.shape[1] for array in arrays}) > 1:
            raise InputError("some fibres have 2 coordinates and others 3")
        if len({array.dtype for array in arrays}) > 1:
            arrays = [
                a.astype(str if a.dtype.kind == "f" else object).astype(object) for a in arrays
            ]
        points, exact = rounded_rows(np.vstack(arrays) if arrays else np.empty((0, 2)), "point")
        starts = np.cumsum([0, *map(len, arrays)])
        return cls(points, starts, names, diameters, exact_row=exact)


Shapes = TypeVar("Shapes", bound=Fibres)


def _point_array(fibre: Any, place: int) -> np.ndarray:
    if is_data_frame(fibre):
        fibre = coordinates_in(fibre, [*"xyz"[: max(len(fibre.columns), 2)]])
    array = fibre if isinstance(fibre, np.ndarray) else np.array(fibre, dtype=object)
    if array.shape[1:] not in ((2,), (3,)):
        raise InputError(f"fibre {place}: expected rows of 2 or 3 coordinates")
    return array


def in_plane_if_flat(fibres: Fibres) -> Fibres:
    """Without a z that is the same throughout, and with a warning that says so."""
    if fibres.dimension == 2 or len(fibres) == 0 or np.ptp(fibres.points[:, 2]):
        return fibres
    exact = fibres.exact_row
    note = f"z is {fibres.points[0, 2]:g} throughout, so the network lies in a plane"
    return replace(
        fibres,
        points=fibres.points[:, :2],
        warnings=(*fibres.warnings, note),
        exact_row=exact and (lambda point: exact(point)[:2]),
    )


def as_fibres(shapes: Rods | Fibres) -> Fibres:
    if isinstance(shapes, Fibres):
        return shapes
    exact_row = None
    if shapes.exact_row is not None:
        ends = lru_cache(1)(shapes.exact_row)
        exact_row = rearranged(
            lambda point: ends(point // 2)[2 * (point % 2) :][:2],
            shapes.exact_row,
            lambda table: table.reshape(-1, 2),
        )
    return Fibres(
        shapes.ends.reshape(-1, 2),
        2 * np.arange(len(shapes) + 1),
        shapes.names,
        lines=shapes.lines,
        warnings=shapes.warnings,
        exact_row=exact_row,
    )


def rods_between(fibres: Fibres, pairs: Ints, **fields: Any) -> Rods:
    """Straight rods between pairs of the points of plane fibres."""
    exact = fibres.exact_row
    exact_row = exact and (lambda rod: [n for point in pairs[rod].tolist() for n in exact(point)])
    return Rods(fibres.points[pairs].reshape(-1, 4), exact_row=exact_row, **fields)
