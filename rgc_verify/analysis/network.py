"""One network in, one result out, by any method."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .. import mechanics
from ..geometry.digits import last_digit
from ..geometry.domain import Domain
from ..mechanics.fragility import fragility_warnings
from ..model.components import count_of
from ..model.inputs import Network, rod_count
from ..model.network import ContactNetwork
from ..model.numbers import Number, as_float
from ..model.results import Analysis
from ..model.rod_models import RodModel
from ..rod_models import for_setting
from ..rod_models.interface import Assembly, Method, Special, assemble, assembly_class
from ..support.arrays import frozen
from ..support.errors import InputError, require_range, require_seed
from ..support.jit import compiling_optional
from ..support.limits import MAX_RANK_RODS
from .inputs import is_small, network_and_domain
from .measures import require_few_stresses, require_true_positions, with_softness, with_stresses
from .methods import METHODS, choose_method, methods_of, require_method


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
    stresses: bool = False,
    softness: bool = False,
    trace: bool = False,
    bends: str = "stiff",
    dimension: int | None = None,
    shape: str | None = None,
    diameter: Number | None = None,
    nodes: Any = None,
    junctions: str | None = None,
    join: Number | None = None,
    seed: int = 0,
) -> Analysis:
    """The public `analyze`, which describes the options, once any tables have been read."""
    require_seed(seed)
    with compiling_optional(small_job=True):
        chosen = choose_method(method, motifs)
    if trace and not chosen.compresses:
        raise InputError(f"a trace needs an RGC method, not {method}")
    source, domain, model = network_and_domain(
        network,
        tolerance=tolerance,
        period=period,
        walls=walls,
        wall_axis=wall_axis,
        bends=bends,
        dimension=dimension,
        shape=shape,
        diameter=diameter,
        nodes=nodes,
        junctions=junctions,
        join=join,
    )
    require_method(model, chosen)
    require_coordinates(source, domain, motions)
    if stresses:
        require_few_stresses(rods=rod_count(source))
    _require_within_limits(model, chosen, rod_count(source), domain, redundancy, motions)
    reach = as_float(domain.tolerance)
    digit = 0.0 if isinstance(source, ContactNetwork) else last_digit(source)
    with compiling_optional(is_small(source)):
        assembly = assemble(model, source, replace(domain, walls=()), shape, seed, trace, digit)
        assembly = assembly.stand_in or assembly
        if stresses or softness:
            require_true_positions(assembly)
        if stresses:
            require_few_stresses(contacts=len(assembly.network.contacts))
        result = _checked_analysis(assembly, chosen, reach, digit)
        if stresses or softness:
            exact = result if chosen.yields_to_geometry else analysis_of(assembly)
            result = with_stresses(result, assembly, exact) if stresses else result
            result = with_softness(result, assembly, exact, reach, digit) if softness else result
        if redundancy:
            result = replace(result, redundant_contacts=_redundant_contacts(assembly))
        if motions:
            basis, notes = for_setting(model, mechanics.__name__, "motions").motions_of(assembly)
            result = replace(result, motions=basis, warnings=(*result.warnings, *notes))
        if domain.walls:
            walled = assemble(assembly.model, source, domain, shape, seed, digit=digit)
            walled = walled.stand_in or walled
            result = _with_spanning(result, _checked_analysis(walled, chosen, reach, digit))
    return replace(result, warnings=(*result.warnings, *chosen.warnings))


def _require_within_limits(
    model: RodModel, method: Method, rods: int, domain: Domain, redundancy: bool, motions: bool
) -> None:
    kind = assembly_class(model)
    if method.relaxes:
        require_range("for springs, the number of rods", rods, 0, kind.limits.spring_rods)
    whole_matrix = method.uses_matrix and kind.rank_takes_whole_matrix
    if any(domain.periods) and (whole_matrix or motions):
        if kind.rank_takes_whole_matrix:
            raise InputError("rank and motions are not defined in a periodic box; use pebble")
        raise InputError("motions are not defined in a periodic box")
    if whole_matrix or redundancy or motions:
        most = MAX_RANK_RODS - len(domain.walls)
        require_range("for exact rank, the number of rods", rods, 0, most)


def require_coordinates(source: Network, domain: Domain, needed: bool = False) -> None:
    plain = domain == Domain.parse(dimension=len(domain.periods))
    if isinstance(source, ContactNetwork) and (needed or not plain):
        raise InputError("a tolerance, a period, walls and motions need rods with coordinates")


def _redundant_contacts(assembly: Assembly) -> tuple[tuple[Hashable, Hashable], ...]:
    pairs, name = (
        sorted(assembly.network.contacts[assembly.stressed()].tolist()),
        assembly.network.name,
    )
    return tuple(dict.fromkeys((name(a), name(b)) for a, b in pairs))


def _with_spanning(result: Analysis, walled: Analysis) -> Analysis:
    notes = [f"with the walls: {note}" for note in walled.warnings if note not in result.warnings]
    spans = bool(walled.labels[-2] == walled.labels[-1])  # a wall is in one component only
    exact = result.exact and walled.exact
    return replace(
        result,
        spans=spans or (None if walled.undecided else False),
        exact=exact,
        warnings=(*result.warnings, *notes),
    )


def _checked_analysis(
    assembly: Assembly, method: Method, tolerance: float, digit: float
) -> Analysis:
    """With a warning for each component that errors in the coordinates could free."""
    result = analysis_of(assembly, method)
    warnings = fragility_warnings(assembly, tolerance, digit)
    return replace(result, warnings=(*result.warnings, *warnings))


def _about_special_rods(assembly: Assembly, special: Special) -> tuple[str, str | None]:
    """A warning that gives both answers, and whether the network really moves."""
    from ..mechanics.mobility import explained, mobility_of

    true, generic = (
        f"{each.floppy_modes} floppy mode(s) and {count_of(each.memberships)} component(s)"
        for each in (assembly.true, assembly.generic)
    )
    moves, verdict = "It is rigid", None
    if assembly.true.floppy_modes:
        moves, verdict = explained(assembly, special.rods), mobility_of(assembly).verdict
    shown = "true one" if special.is_true else "generic one; use auto for the true one"
    return (
        f"rods {assembly.names(special.rods)} are in special position: the true geometry has "
        f"{true}, where {special.generic_rods} would have {generic}. {moves}. "
        f"This answer is the {shown}"
    ), verdict


def analysis_of(assembly: Assembly, method: Method = METHODS["auto"]) -> Analysis:
    network, framework = assembly.network, assembly.framework
    nodes = framework and framework.nodes
    answer = assembly.qualified(methods_of(assembly.model)[method.name](assembly, method))
    warnings, special_rods, mobility = [*network.warnings], [], None
    if network.rods == 0:
        warnings.append("there are no rods")
    if answer.special:
        note, mobility = _about_special_rods(assembly, answer.special)
        warnings.append(note)
        special_rods = answer.special.rods.tolist()
    return Analysis(
        method=method.name,
        contacts=len(network.contacts) - (framework.overlaps if framework else 0),
        floppy_modes=answer.decision.floppy_modes,
        redundant_constraints=answer.decision.redundant_constraints,
        basis=answer.basis + ("; members join only at shared nodes" if nodes else ""),
        warnings=(*warnings, *answer.warnings),
        labels=frozen(answer.decision.labels, np.int32),
        names=range(network.rods) if network.names is None else network.names,
        pairs=network.contacts,
        geometry=assembly.typed,
        special_rods=tuple(map(network.name, special_rods)),
        trace=answer.trace,
        dimension=assembly.model.dimension,
        exact=answer.exact,
        largest_at_least=answer.largest_at_least,
        mobility=mobility,
        undecided=answer.undecided,
        _shared=answer.shared,
        shapes=assembly.shapes,
        _pair_nodes=nodes.nodes[network.pin_numbers()] if nodes else None,
    )
