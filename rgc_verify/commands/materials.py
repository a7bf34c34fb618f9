"""From the options of `generate` and `percolate` to the materials that they throw."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from os import PathLike
from typing import Any, NamedTuple

from ..model.fibres import Fibres, as_fibres
from ..model.inputs import as_network
from ..model.material import Material
from ..model.members import Members, position_keys
from ..model.network import ContactNetwork
from ..model.numbers import Number, as_float, as_typed
from ..model.rod_models import rod_model
from ..percolation.moduli import elastic_of
from ..percolation.own_fibres import Specimen, library_of
from ..percolation.rows import Elastic
from ..percolation.twins import setting_of
from ..support.errors import InputError, require_range
from ..support.limits import JOINTS

Values = float | Iterable[float] | None
_MAX_MATERIALS = 1_000


class Chosen(NamedTuple):
    materials: tuple[Material, ...]
    library: Fibres | None = None
    specimen: Specimen | None = None


class Like(NamedTuple):
    """A user's own fibres, and the options that describe them."""

    network: Any
    diameter: Number | None
    join: Number | None
    period: Sequence[Number | None] | None
    volume: float | None


def _own_fibres(like: Like, dimension: int | None) -> Fibres:
    """Thrown copies share no nodes, so members are taken as fibres that touch."""
    from ..analysis.inputs import chosen_network
    from ..files.reading import read_network
    from .from_python import with_tables_read

    given = like.network
    given = read_network(given) if isinstance(given, str | PathLike) else with_tables_read(given)
    given = Members.from_graph(given) if position_keys(given) else as_network(given)
    if isinstance(given, ContactNetwork):
        raise InputError("like needs rods or fibres with coordinates, not a contact graph")
    source, _ = chosen_network(
        given,
        "stiff",
        dimension,
        None,
        like.diameter,
        junctions="touching",
        join=like.join,
        period=like.period,
    )
    assert not isinstance(source, ContactNetwork)
    return as_fibres(source)


def _volume(like: Like) -> float | None:
    """That of a box which is periodic all round, unless one is given."""
    if like.volume is None and like.period is not None:
        return prod(as_float(as_typed(side or 0)) for side in like.period) or None
    return like.volume


def chosen_materials(
    dimension: int | None,
    shape: str | None,
    boundary: str,
    walls: str,
    scanned: tuple[Values, ...],
    like: Like,
) -> Chosen:
    """`scanned` has the aspect ratios, spreads, alignments and wavinesses; all are combined."""
    library = own = specimen = None
    if like.network is not None:
        library, own, specimen = library_of(_own_fibres(like, dimension), _volume(like))
        dimension = library.dimension
    elif like.join is not None or like.period is not None:
        raise InputError("joining and a period describe the fibres of --like, and none are given")
    elif like.diameter is not None or like.volume is not None:
        raise InputError("a diameter and a volume describe the fibres of --like; use --aspect")
    lists: list[list[Any]] = [[*each] if isinstance(each, Iterable) else [each] for each in scanned]
    lists = [each or [default] for each, default in zip(lists, (None, 0, 0, 0), strict=True)]
    require_range("the number of materials", prod(map(len, lists)), 1, _MAX_MATERIALS)
    model = rod_model(dimension, shape)
    if shape is None and like.network is None:
        wavy = any(lists[-1]) and "curved" in model.shapes
        shape = "curved" if wavy else model.shape_of_graph(None)
    if shape == "straight" and library and len(library.points) > 2 * len(library):
        raise InputError("some of these fibres are bent, so they cannot be thrown as straight")
    materials = (
        Material(model.dimension, shape, boundary, walls, own, *values)
        for values in product(*lists)
    )
    return Chosen(tuple(dict.fromkeys(materials)), library, specimen)


def chosen_joints(joints: str | Iterable[str] | None) -> tuple[str, ...]:
    kinds = JOINTS if joints is None else (joints,) if isinstance(joints, str) else tuple(joints)
    for kind in kinds or (None,):
        if kind not in JOINTS:
            raise InputError(f"joints must be {' or '.join(JOINTS)}, not {kind!r}")
    return kinds


def chosen_beams(
    dimension: int | None,
    walls: str,
    scanned: tuple[Values, ...],
    like: Like,
    poisson: float | None,
) -> tuple[Chosen, Elastic]:
    """The materials of a study of moduli. In the plane, the diameter is that of their beams."""
    diameter = None if like.diameter is None else as_float(as_typed(like.diameter))
    if like.network is None:
        like = like._replace(diameter=None)
    materials, library, specimen = chosen_materials(
        dimension, None, "periodic", walls, scanned, like
    )
    shape = setting_of(materials[0].model).BEAM_SHAPE
    if library and library.diameters is not None:
        diameter = None
    elif specimen and diameter is not None:
        diameter = float(f"{diameter / specimen.mean_length:.9g}")
        notes = [note for note in specimen.warnings if not note.startswith("diameters play no")]
        notes.append(f"every thrown fibre has the diameter given: {diameter:g} of the mean length")
        specimen = replace(specimen, warnings=tuple(notes))
    if poisson is not None and shape is None:
        raise InputError("Poisson's ratio cannot apply in the plane, where no fibre twists")
    elastic = elastic_of(materials[0], diameter, poisson)
    return Chosen(
        tuple(replace(each, shape=shape) for each in materials), library, specimen
    ), elastic
