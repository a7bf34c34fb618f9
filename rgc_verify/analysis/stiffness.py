"""One network of elastic beams in, its stiffness out."""

from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
from flint import fmpq

from ..geometry.digits import last_digit
from ..geometry.domain import Domain
from ..geometry.kinks import kinked_by_rounding
from ..geometry.nodes import OF_TORN_NODES
from ..geometry.segments import segment_points
from ..mechanics.stiffness.response import Response, respond
from ..model.fibres import Fibres
from ..model.numbers import Number, as_float, as_typed
from ..model.stiffness import ACCURACY, Beams, Quantity, Stiffness, load_in_words, load_names
from ..model.tied_fibres import FIXED_WALL, MOVED_WALL, TiedFibres
from ..support.arrays import Floats, frozen
from ..support.errors import InputError, require_range, require_seed
from ..support.jit import compiling_optional
from ..support.limits import (
    JOINTS,
    MAX_BEAM_SEGMENTS,
    MAX_MAGNITUDE,
    MAX_UNCOMPILED_TIES,
    MIN_MAGNITUDE,
)
from ..support.wording import quoted
from ..support.work import Progress, silent, worker_count
from . import moduli
from .beams import beams_of
from .box_and_graph import graph_where_it_differs
from .inputs import as_beams, is_small, network_and_domain

USUAL_POISSON = 0.3
_STUBBY = 2  # diameters; below this length, shear deforms a beam about as much as bending does


def _number(name: str, value: Any) -> float:
    try:
        return as_float(as_typed(value))
    except (InputError, OverflowError):
        raise InputError(f"{name} must be a finite number, not {quoted(value)}") from None


def require_material(young: Number, poisson: Number | None, joints: str) -> tuple[float, float]:
    """Young's modulus and Poisson's ratio of the fibres, as floats."""
    if joints not in JOINTS:
        raise InputError(f"joints must be {' or '.join(JOINTS)}, not {joints!r}")
    modulus = _number("Young's modulus", young)
    require_range("Young's modulus", modulus, MIN_MAGNITUDE, MAX_MAGNITUDE)
    ratio = USUAL_POISSON if poisson is None else _number("Poisson's ratio", poisson)
    if not -1 < ratio <= 0.5:
        raise InputError(f"Poisson's ratio must be above -1 and at most 0.5, not {ratio:g}")
    return modulus, ratio


def _require_boundary(domain: Domain) -> None:
    if not (domain.walls or all(domain.periods)):
        sides = " ".join("XYZ"[: len(domain.periods)])
        raise InputError(
            "stiffness needs a way to load the network: add --walls A B for two plates, or "
            f"--period {sides} for a box that is periodic in every direction"
        )


def _parsed_load(load: Any, names: Sequence[str]) -> list[fmpq]:
    if isinstance(load, str) and load.strip() in names:
        return [fmpq(int(name == load.strip())) for name in names]
    try:
        sizes = load.replace(",", " ").split() if isinstance(load, str) else list(load)
        parsed = list(map(as_typed, sizes))
    except (InputError, TypeError):
        parsed = []
    if len(parsed) != len(names):
        raise InputError(
            f"the load must be one of {', '.join(names)}, or {len(names)} numbers in that order, "
            f"as in 0.01{',0' * (len(names) - 1)}; not {quoted(load)}"
        )
    size = _number("the load", max(map(abs, parsed)))
    require_range("the size of the load", size, MIN_MAGNITUDE, MAX_MAGNITUDE)
    return parsed


def _usual_load(response: Response, domain: Domain) -> list[fmpq]:
    """A pull on the wall, or a shear in xy; if that costs nothing, the first load that does."""
    matrix, walls = response.matrix, domain.walls
    usual = domain.wall_axis if walls else len(matrix) - 1
    costly = np.flatnonzero(matrix.diagonal() > response.errors.diagonal()).tolist()
    load = [fmpq(0)] * len(matrix)
    load[usual if usual in costly or not costly else costly[0]] = fmpq(1)
    if walls and walls[1] < walls[0] and load[usual]:
        load[usual] = fmpq(-1)
    return load


def _under(
    load: Floats, is_free: bool, response: Response, domain: Domain
) -> tuple[Quantity, Beams]:
    """The energy and its beams. Those of a load that may be free would only show rounding."""
    half = 0.5 if domain.walls else 0.5 * prod(map(as_float, domain.periods))
    error = np.abs(load) @ response.errors @ np.abs(load)
    energy = Quantity(half * float(load @ response.matrix @ load) + 0.0, half * float(error))
    if is_free:
        energy = Quantity(0.0, 0.0)
    elif energy.value > energy.error:
        return energy, response.beams(load)
    ends = np.empty((0, 2, len(domain.periods)))
    return energy, Beams(np.empty(0, int), ends, np.empty(0), np.empty((0, 3)))


def _section(ends: Floats, domain: Domain) -> float | None:
    """Along the walls: the periods, or where it is open, the reach of what lies between them."""
    axis, (low, high) = domain.wall_axis, sorted(map(as_float, domain.walls))
    ends = ends[(ends[:, :, axis].max(axis=1) >= low) & (ends[:, :, axis].min(axis=1) <= high)]
    if len(ends) == 0:
        return None
    along, steps = ends[:, :, axis], np.diff(ends, axis=1)
    rise = steps[:, :, axis]
    cut = ends + ((along.clip(low, high) - along) / np.where(rise, rise, 1))[:, :, None] * steps
    reach = np.ptp(cut, axis=(0, 1)).tolist()
    sides = [as_float(period) or side for period, side in zip(domain.periods, reach, strict=True)]
    return prod(sides[:axis] + sides[axis + 1 :]) or None


def _about_the_setup(
    fibres: Fibres, lengths: Floats, tied: TiedFibres, domain: Domain
) -> list[str]:
    assert fibres.diameters is not None
    notes = [
        f"no fibre reaches the wall at {'xyz'[domain.wall_axis]} = {as_float(place):g}; put the "
        "walls a little inside the sample"
        for wall, place in zip((FIXED_WALL, MOVED_WALL), domain.walls, strict=False)
        if not (tied.fibres[:, 1] == wall).any()
    ]
    if np.mean((lengths > 0) & (lengths < _STUBBY * fibres.diameters)) > 0.5:
        notes.append(
            f"most fibres are shorter than {_STUBBY} diameters, which beam theory makes too stiff "
            "in bending. Check that the diameters are in the units of the coordinates"
        )
    return notes


def _about_kinks(fibres: Fibres, tied: TiedFibres, digit: float) -> list[str]:
    if len(kinked := kinked_by_rounding(fibres, tied, digit)) == 0:
        return []
    return [
        f"{fibres.where(kinked)}: bars meet end to end in a line that only rounding bends. Hinges "
        "let such a line straighten for nothing, so the network may be softer than the one you "
        "mean, and no tolerance mends that. Give the coordinates exactly: as fractions, or as "
        "exact multiples of one rounded step"
    ]


def _about_the_answer(error: float, energy: Quantity, load: str) -> list[str]:
    notes = []
    if error > ACCURACY:
        size = f"{error:.1g} of" if error < 1 else "larger than"
        notes.append(
            f"this result is not accurate to {ACCURACY:g}: the estimated error is {size} the "
            "stiffness under its softest load, so trust each number only as far as its own error "
            "allows. The network is close to a mechanism. If its coordinates are within rounding "
            "of a special position, as in a lattice, give them exactly; where joints that should "
            "be one point just miss, a --tolerance above that rounding merges them"
        )
    if energy.below_error:
        notes.append(f"the energy under {load} is below its error, so no fibre is shown as loaded")
    return notes


def stiffness(
    network: Any,
    *,
    diameter: Number | None = None,
    young: Number = 1,
    poisson: Number | None = None,
    joints: str = "hinged",
    period: Sequence[Number | None] | None = None,
    walls: Sequence[Number] | None = None,
    wall_axis: str = "x",
    load: str | Sequence[Number] | None = None,
    tolerance: Number = 0,
    bends: str = "stiff",
    dimension: int | None = None,
    nodes: Any = None,
    junctions: str | None = None,
    join: Number | None = None,
    seed: int = 0,
    progress: Progress = silent,
) -> Stiffness:
    """The public `stiffness`, which describes the options, once any tables have been read."""
    require_seed(seed)
    modulus, ratio = require_material(young, poisson, joints)
    if (bends, joints) == ("hinged", "welded"):
        raise InputError(
            "hinged bends cannot apply with welded joints, which would weld the bends again; "
            "leave out one of the two"
        )
    source, domain, model = network_and_domain(
        network,
        tolerance=tolerance,
        period=period,
        walls=walls,
        wall_axis=wall_axis,
        bends=bends,
        dimension=dimension,
        nodes=nodes,
        junctions=junctions,
        join=join,
        for_beams=True,
    )
    source, fibres = as_beams(source, model, bends, diameter, poisson is not None)
    assert fibres.diameters is not None
    _require_boundary(domain)
    most, segments = MAX_BEAM_SEGMENTS[model.setting], len(fibres.points) - len(fibres)
    require_range(f"for stiffness in {model.dimension}D, the number of segments", segments, 0, most)
    names = load_names(model.dimension, bool(domain.walls))
    asked = None if load is None else _parsed_load(load, names)

    small, digit, in_graph = is_small(source), last_digit(source), None
    progress, workers = (silent, 1) if small else (progress, worker_count(None))
    with compiling_optional(small):
        progress("finding the contacts", 0, None)
        tied, assembly = beams_of(
            source, domain, model, fibres.diameters, joints == "welded", seed, digit
        )
        with compiling_optional(small and len(tied.fibres) <= MAX_UNCOMPILED_TIES[model.setting]):
            response = moduli.cleaned(respond(tied, modulus, ratio, seed, progress, workers))
        if not np.isfinite(response.matrix).all():
            raise InputError(
                "the stiffness is outside the range of floating point; choose units in which the "
                "lengths and Young's modulus are nearer to 1"
            )
        exact = asked or _usual_load(response, domain)
        applied = frozen([*map(as_float, exact)], float)
        energy, beams = _under(applied, response.is_free(exact), response, domain)
        error = moduli.relative_error(response)
        may_yield = joints == "hinged" and (len(response.free) > 0 or error > ACCURACY)
        about_kinks = _about_kinks(fibres, tied, digit) if may_yield else []
        if joints == "hinged" and not domain.walls:
            resisted = len(names) - len(response.free)
            in_graph = graph_where_it_differs(assembly, tied, resisted, len(names), small)

    pairs, owners = segment_points(fibres)
    ends, places = fibres.points[pairs], tuple(map(as_float, domain.walls))
    lengths = np.bincount(owners, np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1))
    if places:
        section = _section(ends, domain)
        scale = section and abs(places[1] - places[0]) / section
        derived = moduli.of_walls(response, domain.wall_axis, scale)
    else:
        section, derived = None, moduli.of_box(response, model.dimension)
    contacts = assembly.network.contacts
    return Stiffness(
        matrix=frozen(response.matrix, float),
        errors=frozen(response.errors, float),
        free=frozen(response.free + 0.0, float),
        derived=derived,
        relative_error=error,
        joints=joints,
        young=modulus,
        poisson=ratio,
        contacts=int((contacts < len(fibres)).all(axis=1).sum()) - assembly.framework.overlaps,
        warnings=(
            # Only the contact graph tears nodes apart; the beams stay where they were given.
            *(note for note in assembly.network.warnings if not note.startswith(OF_TORN_NODES)),
            *_about_the_setup(fibres, lengths, tied, domain),
            *about_kinks,
            *_about_the_answer(error, energy, load_in_words(applied, names)),
        ),
        geometry=fibres,
        periods=tuple(map(as_float, domain.periods)),
        walls=places,
        wall_axis=domain.wall_axis,
        load=applied,
        energy=energy,
        beams=beams,
        carrying=response.carrying,
        section=section,
        contact_graph=in_graph,
    )
