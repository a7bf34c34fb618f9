"""The usual moduli, from a matrix of stiffness. Each carries the error of the matrix with it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from flint import fmpq

from ..mechanics.stiffness.loads import free_units
from ..mechanics.stiffness.response import Response
from ..model.stiffness import Quantity, averages_from, voigt_averages
from ..support.arrays import Floats, Ints

_ROUNDING = 4 * np.finfo(float).eps


def cleaned(response: Response) -> Response:
    """With an error of 0 just where rank shows an entry to be 0: in the row of a free unit load."""
    resisted, matrix = ~free_units(response.free), (response.matrix + response.matrix.T) / 2
    sizes = np.sqrt(np.abs(matrix.diagonal()))
    sizes = np.maximum(sizes, max(_ROUNDING * sizes.max(), 1e-140))
    errors = np.maximum(response.errors, response.errors.T)
    errors = np.maximum(errors, _ROUNDING * np.outer(sizes, sizes))
    kept = np.outer(resisted, resisted)
    return replace(response, matrix=np.where(kept, matrix, 0.0), errors=np.where(kept, errors, 0.0))


def _resisted_part(response: Response) -> tuple[Ints, Floats, Floats]:
    """Unit loads of which no sum is free, their matrix, and a diagonal that bounds its error.

    So the true matrix lies between this one less the diagonal, and this one plus it.
    """
    pivots = (response.free != 0).argmax(axis=1)
    loads = np.setdiff1d(np.arange(len(response.matrix)), pivots)
    matrix, errors = (each[np.ix_(loads, loads)] for each in (response.matrix, response.errors))
    sizes = np.sqrt(np.abs(matrix.diagonal()) + errors.diagonal())
    return loads, matrix, sizes * (errors / sizes).sum(axis=1)


def relative_error(response: Response) -> float:
    """Of the energy, under the resisted load for which that is worst. `response` is `cleaned`.

    A soft direction of a stiff matrix is a small difference of its entries, so it decides.
    """
    loads, matrix, bound = _resisted_part(response)
    if len(loads) == 0:
        return 0.0
    if not np.isfinite(bound).all() or (matrix.diagonal() <= 0).any():
        return np.inf
    # Scaled to a unit diagonal, so that stiffnesses of very different sizes lose no digits.
    sizes = np.sqrt(matrix.diagonal())
    values, vectors = np.linalg.eigh(matrix / np.outer(sizes, sizes))
    if values[0] <= 0:
        return np.inf
    spread = (np.sqrt(bound) / sizes)[:, None] * vectors / np.sqrt(values)
    overall = response.errors.max() / np.abs(response.matrix).max()
    return float(max(np.linalg.norm(spread, 2) ** 2, overall))


def _relaxed(matrix: Floats, place: int) -> float:
    """The stiffness under one load once all others have relaxed, or 0 if some are unstable."""
    order = np.roll(np.arange(len(matrix)), -1 - place)
    try:
        return float(np.linalg.cholesky(matrix[np.ix_(order, order)])[-1, -1] ** 2)
    except np.linalg.LinAlgError:
        return 0.0


def _between(value: float, bounds: Sequence[float]) -> Quantity:
    return Quantity(value, max(_ROUNDING * abs(value), *(abs(each - value) for each in bounds)))


def under_one_force(response: Response, load: int) -> Quantity:
    """The stiffness if only that stress or force acts. Any free load with a share of it yields."""
    if response.free[:, load].any():
        return Quantity(0.0, 0.0)
    loads, matrix, bound = _resisted_part(response)
    place = int(np.searchsorted(loads, load))
    low, value, high = (_relaxed(matrix + side * np.diag(bound), place) for side in (-1, 0, 1))
    return _between(value, (low, high or abs(matrix[place, place]) + bound[place]))


def _voigt(response: Response, dimension: int) -> tuple[Quantity, Quantity]:
    """The bulk and shear moduli. They are linear in the entries, so the errors add."""
    size = len(response.matrix)
    units = np.eye(size * size).reshape(-1, size, size)
    weights = np.array([voigt_averages(unit)[:2] for unit in units])
    errors = (response.errors.ravel() @ np.abs(weights)).tolist()
    bulk, shear = map(Quantity, voigt_averages(response.matrix)[:2], errors)
    loads, zero = np.eye(size, dtype=int), Quantity(0.0, 0.0)
    dilation, shears = loads[:dimension].sum(axis=0), loads[1:].copy()
    shears[: dimension - 1, 0] = -1

    def are_free(*strains: Ints) -> bool:
        return all(response.is_free([*map(fmpq, strain.tolist())]) for strain in strains)

    return zero if are_free(dilation) else bulk, zero if are_free(*shears) else shear


def of_box(response: Response, dimension: int) -> dict[str, Quantity]:
    """Poisson's ratio is left out where both the moduli that it rests on may be 0."""
    bulk, shear = _voigt(response, dimension)
    middle = averages_from(max(bulk.value, 0), max(shear.value, 0), dimension)
    ranges = [(max(value - error, 0), value + error) for value, error in (bulk, shear)]
    corners = [averages_from(one, other, dimension) for one, other in product(*ranges)]
    ratios = [corner.poisson for corner in corners if corner.poisson is not None]
    young = _between(middle.young, [corner.young for corner in corners])
    found = {"bulk": bulk, "shear": shear, "young": young}
    if middle.poisson is not None and len(ratios) == len(corners):
        found["poisson"] = _between(middle.poisson, ratios)
    return found | {f"young_{'xyz'[k]}": under_one_force(response, k) for k in range(dimension)}


def of_walls(response: Response, axis: int, scale: float | None) -> dict[str, Quantity]:
    """`scale` is the gap over the cross-section, which turns a stiffness into a modulus."""
    diagonal = map(
        Quantity, response.matrix.diagonal().tolist(), response.errors.diagonal().tolist()
    )
    shears = dict(zip("xyz", diagonal, strict=False))
    tension = shears.pop("xyz"[axis])
    tests = {"tension": tension} | {f"shear_{name}": each for name, each in shears.items()}
    found = {"tension": tension, "tension_sliding": under_one_force(response, axis)} | tests
    if scale is not None:
        for name, (value, error) in tests.items():
            found[f"apparent_{name}"] = Quantity(scale * value, scale * error)
    return found
