"""What Python callers pass. Data frames need the rules of `files`, which `analysis` lies below."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from ..analysis import network as analysis
from ..analysis import stiffness as elastic
from ..model.common import is_data_frame
from ..model.inputs import Network
from ..support.arrays import plain_integers

Function = TypeVar("Function", bound=Callable[..., Any])


def _is_group(item: Any) -> bool:
    """A name and its rows, as `DataFrame.groupby` gives them."""
    return isinstance(item, tuple) and len(item) == 2 and is_data_frame(item[1])


def with_tables_read(given: Any, nodes: Any = None) -> Any:
    """The network in a data frame, or in one for each fibre. All else is left for `as_network`."""
    if nodes is not None:  # `given` lists members
        return given
    if isinstance(given, Network | np.ndarray | str | bytes) or hasattr(given, "is_multigraph"):
        return given
    if is_data_frame(given) and not hasattr(given, "ngroups"):
        from ..files.reading import read_network

        return read_network(given)
    if not isinstance(given, Iterable):
        return given
    items = list(given.items() if isinstance(given, Mapping) else given)
    if not items or not (is_data_frame(items[0]) or _is_group(items[0])):
        return given if isinstance(given, Mapping) else items
    from ..files.data_frames import fibres_of_frames

    if not all(map(_is_group, items)):
        return fibres_of_frames(items, None)
    names = [name[0] if isinstance(name, tuple) and len(name) == 1 else name for name, _ in items]
    return fibres_of_frames([rows for _, rows in items], names)


def _reading_tables(function: Function) -> Function:
    @wraps(function, assigned=("__name__", "__qualname__", "__doc__", "__annotations__"))
    def call(network: Any, *values: Any, **named: Any) -> Any:
        return function(with_tables_read(network, named.get("nodes")), *values, **named)

    return cast(Function, call)


analyze = plain_integers(_reading_tables(analysis.analyze))
analyze.__doc__ = """Find which rods or fibres form rigid bodies, if they hinge where they touch.

Parameters
----------
network
    Rows x1, y1, x2, y2; an array of points for each fibre; rows of two rod names; a networkx
    graph; a data frame; or what `read_network` or `generate` returns.
method
    "auto" is exact wherever it can be, and else sets `exact` to false. The others are
    "pebble", "pebble23", "rank", "springs", and "rgc3" to "rgc9", which can miss rigidity.
tolerance
    Gaps up to this distance count as contacts. Traced fibres need one.
period
    The sides of a periodic box, with 0 or None for a direction that is open.
walls, wall_axis
    Two places along the axis "x", "y" or "z". The result's `spans` says whether one rigid
    component joins walls there.
motifs
    Run RGC with these motifs, as graph6 strings or graphs, in the plane.
redundancy
    Find the `redundant_contacts`, which can carry stress with no load.
motions, stresses, softness, trace
    Fill the result's field of that name: the floppy motions, the self-stresses, the softest
    motions of the largest component, and the steps of an RGC method.
bends
    A fibre is one body ("stiff"), or a chain of rods ("hinged").
dimension
    2 or 3. By default the coordinates decide, and a graph is in the plane.
shape
    In space, take all rods as "straight" (5 freedoms) or "curved" (6). By default each has its
    own shape, and a graph is straight. With "thick", straight rods are taken at their true
    positions although their axes miss each other, and bent fibres stay curved.
diameter
    In space, rods touch when their axes are this near, unless they have diameters of their own.
nodes
    The coordinates of nodes, as an array, a dict or a data frame. `network` then lists the nodes
    of each bar or fibre, or is a graph whose edges are the bars. For a graph it may also be the
    name of an attribute, such as "pos".
junctions
    Members join only at shared "nodes", which is the default for bars, or wherever they are
    "touching". With either, a graph's edges are bars between its nodes' positions.
join
    Branches that meet at a node and turn by at most so many degrees are one fibre.
seed
    Of all that is random. The same seed gives the same result.

Returns
-------
Analysis
    `rigid`, `floppy_modes`, each rod's component in `labels`, and more. Read its `warnings`,
    and its `basis`, which says what the answer rests on.

Examples
--------
Three rods that all touch are rigid, unless they pass through one point:

>>> analyze([(0, 1), (1, 2), (2, 0)]).rigid
True
>>> analyze([(-1, 0, 1, 0), (0, -1, 0, 1), (-1, -1, 1, 1)]).floppy_modes
2
>>> analyze([(0, 1), (1, 2), (2, 0)], dimension=3, shape="curved").floppy_modes
3

Four bars between nodes can move, unless they are also pinned where two of them cross:

>>> bars, corners = [(0, 1), (1, 2), (2, 3), (3, 0)], [(0, 0), (4, 0), (1, 3), (5, 2)]
>>> analyze(bars, nodes=corners).rigid, analyze(bars, nodes=corners, junctions="touching").rigid
(False, True)
"""

stiffness = plain_integers(_reading_tables(elastic.stiffness))
stiffness.__doc__ = """Find how stiff a network is, if its fibres are round elastic beams.

It needs a diameter, and either walls or a period in every direction. The contacts are those that
`analyze` finds. There is no `shape`: each fibre has the shape that its points give it.

Parameters
----------
network
    Rods, fibres or members with coordinates, in any form that `analyze` takes.
diameter
    Of the fibres, unless they have diameters of their own. In space they also touch by it.
young, poisson
    Young's modulus and Poisson's ratio of the fibres. The ratio, by default 0.3, sets their
    stiffness in twist, so it matters only in space.
joints
    A "hinged" joint passes force, and a "welded" one moments too.
period
    The sides of a periodic box. Without walls the box is strained, and the result has `moduli`.
walls, wall_axis
    Two places along the axis "x", "y" or "z". The first wall is held and the second is shifted,
    and the result has `wall_stiffness`.
load
    The strain or shift whose `energies` are wanted: a name such as "xy" or "x", or a number for
    each row of the matrix. By default it is a unit shear xy, or a unit pull on the second wall; if
    that costs nothing, it is the first unit load that does.
tolerance, bends, dimension, nodes, junctions, join
    As for `analyze`.
seed
    Of the prime by which exact zeros are decided.
progress
    Called, for a large network, with the name of a stage, the work done and the whole work.

Returns
-------
Stiffness
    The `matrix` and its `errors`, the `free` loads that cost exactly nothing, the usual moduli in
    `derived`, and each fibre's `energies`. Check that it is `accurate`, and read its `warnings`.

Examples
--------
One rod between two walls resists a pull with E A / length, and on hinges nothing else:

>>> result = stiffness([(-1, 0, 3, 0)], diameter=0.1, young=1000, walls=(0, 2))
>>> result.wall_stiffness.round(4).tolist(), result.free_names
([[3.927, 0.0], [0.0, 0.0]], ['shift y'])
"""
