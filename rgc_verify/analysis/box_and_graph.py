"""Whether the contact graph of a periodic box tells the same story as a strain of the box."""

import numpy as np

from ..geometry.plane.periodic import cells_of
from ..model.components import count_of
from ..model.tied_fibres import TiedFibres
from ..rod_models.interface import Assembly
from ..support.arrays import Ints
from ..support.errors import InputError
from .methods import METHODS, methods_of


def _largest(tied: TiedFibres, memberships: Ints) -> tuple[int, int]:
    """The fibres of the largest component, and in how many directions it wraps round the box.

    As in percolation, a loop may pass through single fibres outside the component.
    """
    inside = np.zeros(len(tied), bool)
    inside[memberships[memberships[:, 1] == np.bincount(memberships[:, 1]).argmax(), 0]] = True
    kept = inside[tied.fibres].any(axis=1) & (inside.sum() > 1 or np.equal(*tied.fibres.T))
    pairs, steps = tied.fibres[kept], tied.shifts[kept]
    cells, torn = cells_of(len(tied), pairs, steps)
    loops = cells[pairs[torn, 1]] - cells[pairs[torn, 0]] - steps[torn]
    return int(inside.sum()), int(np.linalg.matrix_rank(loops.T @ loops))


def graph_where_it_differs(
    assembly: Assembly, tied: TiedFibres, resisted: int, strains: int, is_small: bool
) -> str | None:
    """The answer of `analyze` in words, if it differs.

    The largest component wraps in no direction, some or all; and the box resists no strain, some
    or all. The two agree if they say the same of these three.
    """

    def agrees(directions: int) -> bool:
        return (directions > 0, directions == tied.dimension) == (resisted > 0, resisted == strains)

    # Where pebbles are exact, rank would only confirm them, and takes several times as long.
    by_pebbles = assembly.model.exact_method == "pebble" and not is_small
    if by_pebbles and agrees(_largest(tied, assembly.generic.memberships)[1]):
        return None
    try:
        answer = methods_of(assembly.model)["auto"](assembly, METHODS["auto"])
    except InputError as error:
        return f"not compared: {error}"
    memberships = answer.decision.memberships
    if answer.shared is not None:
        memberships = np.vstack([memberships, answer.shared])
    size, directions = _largest(tied, memberships)
    if agrees(directions):
        return None
    whole = count_of(memberships) == 1
    subject = "it is rigid, and" if whole else f"its largest component, of {size:,} fibre(s),"
    ways = "every direction" if directions == tied.dimension else f"{directions} direction(s)"
    wraps = f"wraps the box in {ways}" if directions else "does not wrap the box"
    return (
        f"differs{'' if answer.exact else ', by an estimate'}: {subject} {wraps}, but the box "
        f"resists {resisted} of {strains} strains. The box is the true test"
    )
