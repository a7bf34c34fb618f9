"""A statement about a network, in words."""

from ...support.wording import listing
from .statement import Statement
from .writer import NETWORK, form_of

_JOINTS = {
    "touching": "hinged at every point that they share",
    "members": "hinged only at the nodes that they share",
    "thick": "each with its diameter, joined wherever they touch",
}
_MOST_LISTED = 12


def _bodies(statement: Statement) -> str:
    count = len(statement.fibres)
    if statement.kind != "touching":
        return f"{count:,} {'thick rod(s)' if statement.kind == 'thick' else 'stiff member(s)'}"
    rods = sum(len(fibre) == 2 for fibre in statement.fibres)
    counts = (rods, "rod(s)"), (count - rods, "stiff polyline(s)")
    return " and ".join(f"{number:,} {name}" for number, name in counts if number)


def _answer(statement: Statement) -> str:
    if form_of(statement).is_rigid:
        return "is rigid: each of its infinitesimal motions moves it as a whole"
    groups = sorted(statement.components, key=len, reverse=True)
    if len(statement.fibres) <= _MOST_LISTED:
        which = ", ".join("{" + ", ".join(map(str, group)) + "}" for group in groups)
        which = f"with the bodies {which}"
    else:
        which = f"whose sizes are {listing([len(group) for group in groups])}"
    return (
        f"has exactly {statement.floppy_modes:,} infinitesimal floppy mode(s), and exactly the "
        f"{len(groups):,} component(s) listed there, {which}"
    )


def in_words(statement: Statement) -> str:
    where = f"in {'the plane' if statement.planar else 'space'}, at the coordinates in {NETWORK}"
    opening = f"The network of {_bodies(statement)} {where}, {_JOINTS[statement.kind]},"
    if statement.only is None:
        return f"{opening} {_answer(statement)}."
    pairs = len({frozenset(pair) for pair in statement.only})
    return (
        f"{opening} but only in the {pairs:,} pair(s) listed, which are all joined, "
        f"{_answer(statement)}. This is one position of that contact graph, and says nothing of "
        "others."
    )
