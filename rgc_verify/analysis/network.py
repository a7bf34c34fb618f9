"""One network in, one result out, by any method."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..geometry.domain import Domain
from ..geometry.framework import Framework, build_framework
from ..model.fibres import Fibres
from ..model.inputs import Network, rod_count
from ..model.network import ContactNetwork
from ..model.numbers import Number
from ..model.results import Analysis
from ..support.arrays import Floats, frozen
from ..support.errors import InputError, require_range, require_seed
from ..support.jit import compiling_optional
from ..support.limits import MAX_RANK_RODS, MAX_UNCOMPILED_RODS
from .case import Case
from .confirmation import confirmed
from .methods import METHODS, Method, choose_method
from .subject import plane_network


def analyze(
    network: Any,
    method: str = "auto",
    *,
    tolerance: Number = 0,
    period: Sequence[Number | None] | None = None,
    walls: Sequence[Number] | None = None,
    wall_axis: str = "x",
    motifs: Iterable[Any] | None = None,
    redundancy: bool = False,
    motions: bool = False,
    trace: bool = False,
    bends: str = "stiff",
    seed: int = 0,
) -> Analysis:
    """Find the rigid components of a graph, an edge array, rods x1, y1, x2, y2, or fibres.

    `auto` plays the pebble game and, given coordinates, confirms it by exact rank there. Three
    rods through one point look like a triangle in the contact graph, but they move:

    >>> analyze([(0, 1), (1, 2), (2, 0)]).rigid
    True
    >>> analyze([(-1, 0, 1, 0), (0, -1, 0, 1), (-1, -1, 1, 1)]).floppy_modes
    2

    For rods, `tolerance` snaps near misses, `period` is the width and height of a periodic box
    (0 or None where open), and `walls` asks whether one component joins two walls at these places
    along `wall_axis`. `motifs` runs RGC with your own motifs. `redundancy`, `motions` and `trace`
    fill the like-named fields of the result. A fibre, given as an array of points, is one
    body, unless `bends` is "hinged". docs/theory.md has the definitions.
    """
    require_seed(seed)
    with compiling_optional(small_job=True):
        chosen = choose_method(method, motifs)
    if trace and not chosen.compresses:
        raise InputError(f"a trace needs an RGC method, not {method}")
    source, domain = (
        plane_network(network, bends),
        Domain.parse(tolerance, period, walls, wall_axis),
    )
    if isinstance(source, ContactNetwork) and (domain != Domain.parse() or motions):
        raise InputError("a tolerance, a period, walls and motions need rods with coordinates")
    if any(domain.periods) and (chosen.uses_matrix or motions):
        raise InputError("rank and motions are not defined in a periodic box; use pebble")
    if chosen.uses_matrix or redundancy or motions:
        count = rod_count(source)
        require_range(
            "for exact rank, the number of rods", count, 0, MAX_RANK_RODS - len(domain.walls)
        )
    size = len(source.points) - len(source) if isinstance(source, Fibres) else rod_count(source)
    with compiling_optional(size <= MAX_UNCOMPILED_RODS):
        case = Case(_prepared(source, replace(domain, walls=())), seed, trace)
        result = _analysis(case, chosen)
        if redundancy:
            result = replace(result, redundant_contacts=_redundant_contacts(case))
        if motions:
            result = replace(result, motions=_motions(case))
        if domain.walls:
            result = _with_spanning(
                result, _analysis(Case(_prepared(source, domain), seed), chosen)
            )
    return replace(result, warnings=(*result.warnings, *chosen.warnings))


def _prepared(source: Network, domain: Domain) -> ContactNetwork | Framework:
    return source if isinstance(source, ContactNetwork) else build_framework(source, domain)


def _redundant_contacts(case: Case) -> tuple[tuple[Hashable, Hashable], ...]:
    pairs, name = (
        sorted(case.network.contacts[case.whole_matrix.stressed].tolist()),
        case.network.name,
    )
    return tuple(dict.fromkeys((name(a), name(b)) for a, b in pairs))


def _motions(case: Case) -> Floats:
    from ..algebra.motions import floppy_motions

    assert case.framework
    labels, modes, _ = case.true
    return floppy_motions(case.framework, labels, modes or 0)


def _with_spanning(result: Analysis, walled: Analysis) -> Analysis:
    notes = [f"with the walls: {note}" for note in walled.warnings if note not in result.warnings]
    spans = bool(walled.labels[-2] == walled.labels[-1])
    return replace(result, spans=spans, warnings=(*result.warnings, *notes))


def analyze_contacts(subject: ContactNetwork | Framework, seed: int) -> Analysis:
    """The method `auto`, for a caller that has found the contacts already."""
    return _analysis(Case(subject, seed), METHODS["auto"])


def _analysis(case: Case, method: Method) -> Analysis:
    network, framework = case.network, case.framework
    answer = confirmed(method.decide(case), case, method)
    return Analysis(
        method=method.name,
        contacts=len(network.contacts) - (framework.overlaps if framework else 0),
        floppy_modes=answer.decision.floppy_modes,
        redundant_constraints=answer.decision.redundant_constraints,
        basis=answer.basis,
        warnings=(*network.warnings, *["there are no rods"] * (not network.rods), *answer.warnings),
        labels=frozen(answer.decision.labels, np.int32),
        names=range(network.rods) if network.names is None else network.names,
        pairs=network.contacts,
        geometry=framework.geometry if framework else None,
        special_rods=tuple(map(network.name, answer.special_rods)),
        trace=answer.trace,
    )
