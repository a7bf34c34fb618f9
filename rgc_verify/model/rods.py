"""Rods with coordinates."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from flint import fmpq

from ..support.arrays import Floats, Ints, frozen
from ..support.errors import InputError, require_range
from ..support.limits import MAX_DECIMAL_EXPONENT, MAX_RODS
from ..support.wording import listing
from .common import (
    ReadOnlyArrays,
    checked_names,
    coordinates_in,
    is_data_frame,
    require_aligned,
    state_with_rows,
)
from .numbers import as_float, as_typed

ExactRow = Callable[[int], Sequence[fmpq]]


def with_decimals(exact_row: ExactRow, decimals: Callable[[], Ints | None]) -> ExactRow:
    """Add a quicker way to all rows at once: a table of byte strings, if all are plain decimals."""
    vars(exact_row)["decimals"] = decimals
    return exact_row


def decimals_of(exact_row: ExactRow | None) -> Ints | None:
    return getattr(exact_row, "decimals", lambda: None)()


def rearranged(new: ExactRow, old: ExactRow, arrange: Callable[[Ints], Ints]) -> ExactRow:
    """`new` has numbers of `old`, which `arrange` picks from a table of them."""
    return with_decimals(new, lambda: None if (all_ := decimals_of(old)) is None else arrange(all_))


def shortest_decimals(values: Floats) -> Ints:
    return np.array([*map(repr, values.ravel().tolist())], bytes).reshape(values.shape)


@dataclass(frozen=True, eq=False)
class Rods(ReadOnlyArrays):
    """Closed segments. `ends` has a row x1, y1, x2, y2 for each, rounded to floats.

    Decisions are made on the exact values, which `exact` gives; few are ever needed, so they are
    worked out on demand. Build one with `from_ends`.
    """

    ends: Floats = field(repr=False)
    names: Sequence[Hashable] | None = field(default=None, repr=False)
    lines: Ints | None = field(default=None, repr=False)  # where each rod stands in its file
    warnings: tuple[str, ...] = ()
    exact_row: ExactRow | None = field(default=None, repr=False)
    diameters: Floats | None = field(default=None, repr=False, kw_only=True)  # for stiffness
    diameters_from_comment: bool = field(default=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        require_range("the number of rods", len(self.ends), 0, MAX_RODS)
        ends = frozen(self.ends, np.float64)
        if ends.shape[1:] != (4,):
            raise InputError(f"rods need four columns x1, y1, x2, y2, not the shape {ends.shape}")
        object.__setattr__(self, "names", checked_names(self.names, len(ends), "rod"))
        usable = np.abs(ends) < 10.0 ** (MAX_DECIMAL_EXPONENT + 1)
        if not usable.all():
            raise InputError(
                f"{self.where(np.flatnonzero(~usable.all(axis=1)))}: expected finite coordinates, "
                f"at most 1e{MAX_DECIMAL_EXPONENT}"
            )
        object.__setattr__(self, "ends", ends)

    def __len__(self) -> int:
        return len(self.ends)

    def __getstate__(self) -> dict[str, Any]:
        return state_with_rows(self, len(self))

    def __repr__(self) -> str:
        return f"<{len(self):,} rods>"

    def exact(self, rod: int) -> Sequence[fmpq]:
        if self.exact_row is not None:
            return self.exact_row(rod)
        return [as_typed(value) for value in self.ends[rod].tolist()]

    def rescaled(self) -> tuple[Floats, fmpq]:
        """The ends measured from the very first, in the unit returned: at most 1, rounded once."""
        origin = list(self.exact(0)[:2]) * 2
        shifted = [
            [value - start for value, start in zip(self.exact(rod), origin, strict=True)]
            for rod in range(len(self))
        ]
        unit = max(abs(value) for row in shifted for value in row) or fmpq(1)
        return np.array([[as_float(value / unit) for value in row] for row in shifted]), unit

    def where(self, rods: Ints | Sequence[int]) -> str:
        """Some rods, for a message: by line if they came from a text file, else by name."""
        return where_in_source(rods, self.lines, self.names, "rod")

    @classmethod
    def from_ends(cls, ends: Any, names: Sequence[Hashable] | None = None) -> "Rods":
        """Rods from rows x1, y1, x2, y2 of floats, integers, fractions or decimal strings.

        A float stands for its shortest decimal, so (0.3, 0.1) lies on the line y = x / 3.

        >>> Rods.from_ends([[0, 0, 0.9, "1/3"]]).exact(0)
        [0, 0, 9/10, 1/3]
        """
        if is_data_frame(ends):
            require_aligned(ends, names)
            ends = coordinates_in(ends, ["x1", "y1", "x2", "y2"])
        array = ends if isinstance(ends, np.ndarray) else np.array(ends, dtype=object)
        if array.size == 0 or array.shape[1:] == (2, 2):
            array = array.reshape(-1, 4)
        if array.ndim != 2:
            raise InputError("each rod needs the same four numbers x1, y1, x2, y2")
        require_range("the number of rods", len(array), 0, MAX_RODS)
        rounded, exact = rounded_rows(array, "rod")
        return cls(rounded, names, exact_row=exact)


def where_in_source(
    which: Ints | Sequence[int], lines: Ints | None, names: Sequence[Hashable] | None, noun: str
) -> str:
    if lines is not None:
        return "line " + listing(which, lambda each: str(lines[each]))
    return f"{noun} " + listing(which, lambda each: str(each if names is None else names[each]))


def rounded_rows(array: np.ndarray, noun: str) -> tuple[Floats, ExactRow | None]:
    """A table as floats, and its exact rows unless the floats' shortest decimals are those."""
    if array.dtype == np.float64:
        return array, None
    if array.dtype.kind in "iu" and np.abs(array.astype(float)).max(initial=0) < 1e15:
        return array, None
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        return array.astype(str).astype(np.float64), None
    if all(isinstance(v, float) or (type(v) is int and abs(v) < 1e15) for v in array.flat):
        return array, None
    rows, rounded = [], []
    for place, row in enumerate(array):
        try:
            rows.append([as_typed(value) for value in row])
            rounded.append([as_float(value) for value in rows[-1]])
        except (InputError, OverflowError) as error:
            raise InputError(f"{noun} {place}: {error}") from None
    return np.array(rounded), rows.__getitem__
