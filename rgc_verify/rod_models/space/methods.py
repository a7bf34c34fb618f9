"""The methods in space, and their warnings."""

import numpy as np

from ...engines.space import pebble, pin_sets, point_pebble, rgc
from ...engines.space.hyperboloids import hyperboloid_rods
from ...model.components import sets_of, split_cover
from ...model.motifs.plane import RGC_LEVELS
from ...model.motifs.space import SpaceMotif, space_motifs
from ...model.results import Decision
from ...model.space import SpaceDecision
from ...support.arrays import Ints
from ...support.errors import LimitError, require_range
from ...support.limits import MAX_RANK_RODS
from ..interface import Answer, Decider, Method, Special
from .assembly import ALWAYS_CHECKED_RODS, SpaceAssembly, rods_that_differ

UNCHECKED = "this answer assumes generic position, which was not checked at this size"
IN_A_PERIODIC_BOX = (
    "in a periodic box the answer is for the contact graph, at generic positions: it does "
    "not say whether the box itself resists strain. Use stiffness for that"
)


def _model(assembly: SpaceAssembly) -> str:
    """What RGC and the count answer for."""
    if assembly.network.pins is None:
        return assembly.generic_model
    periodic = assembly.framework and assembly.framework.periodic
    return f"generic pins that hold the same rods{' as in the periodic box' if periodic else ''}"


def _counted(assembly: SpaceAssembly) -> str:
    return f"counting game for {_model(assembly)}: an estimate, since no count is exact in space"


def _require_meeting_axes(assembly: SpaceAssembly) -> None:
    """The welded model has no shared pins, and the engines for those need true ball joints."""
    if assembly.framework and not assembly.framework.axes_meet:
        assembly.require_separate_pins("generic lines", assembly.way_to_true_positions())


def answer_of(
    assembly: SpaceAssembly, found: SpaceDecision, basis: str, warnings: list[str]
) -> Answer:
    graph, modes, redundant = assembly.graph, found.floppy_modes, None
    labels, shared = split_cover(found.memberships)
    if modes is not None:
        rigid_motions = min(graph.freedoms, 5 if _all_in_line(assembly) else 6)
        redundant = assembly.constraints - (graph.freedoms - rigid_motions - modes)
    decision = Decision(labels, modes, redundant)
    return Answer(decision, basis, None, tuple(warnings), exact=found.exact, shared=shared)


def _all_in_line(assembly: SpaceAssembly) -> bool:
    if not (
        assembly.framework
        and assembly.in_place
        and assembly.graph.rods
        and assembly.graph.straight.all()
    ):
        return False
    points = assembly.framework.geometry.points
    return bool(np.linalg.matrix_rank(points - points[0]) < 2)


def _beside_thick_rods(assembly: SpaceAssembly) -> str:
    if assembly.as_thick:
        return (
            "It ignores where the rods are, but as thick rods they are in no special position. "
            "--shape thick answers at the true positions, with no welds"
        )
    risk = (
        "It ignores where the rods are, so parallel or other special rods may move more freely "
        "than it says"
    )
    if not assembly.may_be_thick:
        return f"{risk}. --shape thick needs no welds"
    return (
        f"{risk}. That was not checked; as a rule it is, up to {ALWAYS_CHECKED_RODS:,} rods. "
        "--shape thick answers at the true positions"
    )


def _generic_warnings(assembly: SpaceAssembly) -> list[str]:
    framework, graph, notes = assembly.framework, assembly.graph, []
    if framework and not framework.axes_meet:
        notes.append(
            "the axes of straight rods do not all meet, so the answer is for generic lines with "
            f"the contacts found, in the welded model. {_beside_thick_rods(assembly)}"
        )
    elif framework and framework.periodic and not framework.unrolled:
        notes.append(IN_A_PERIODIC_BOX)
    welded = not assembly.uses_true_pins and assembly.network.pins is None
    if welded and len(rods := np.flatnonzero(hyperboloid_rods(graph))):
        notes.append(
            f"rods {assembly.names(rods)} are in a K(3,3), which has two generic answers. This "
            "one is for skew lines, on a hyperboloid that flexes; in one plane they would be rigid"
        )
    return notes


def _wrongly_joined(found: Ints, true: Ints) -> Ints:
    """The rods of each found component that lies in no true one."""
    homes: dict[int, set[int]] = {}
    for rod, component in true.tolist():
        homes.setdefault(rod, set()).add(component)
    wrong = (rods for rods in sets_of(found) if not set.intersection(*map(homes.__getitem__, rods)))
    return np.unique([rod for rods in wrong for rod in rods]).astype(int)


def _differences(assembly: SpaceAssembly, found: SpaceDecision) -> list[str]:
    """Where an answer for generic shared pins is not that of the true positions."""
    try:
        true = assembly.true
    except LimitError:
        return [UNCHECKED]
    said, joined = [], _wrongly_joined(found.memberships, true.memberships)
    if len(joined):
        said.append(f"rods {assembly.names(joined)} are not all held together as this answer says")
    if found.floppy_modes is not None:
        # A count claims its components to be whole, as RGC does not.
        if len(parted := _wrongly_joined(true.memberships, found.memberships)):
            said.append(f"rods {assembly.names(parted)} are in larger components than it finds")
        if found.floppy_modes != true.floppy_modes:
            said.append(f"there are {true.floppy_modes} floppy mode(s), not {found.floppy_modes}")
    if not said:
        return []
    return [
        f"this answer differs from exact rank at {assembly.where}, where {'; '.join(said)}. "
        "Use auto for the true one"
    ]


def _checked(assembly: SpaceAssembly, found: SpaceDecision, basis: str, notes: list[str]) -> Answer:
    """An answer for generic positions, with a warning if the true ones have another."""
    if assembly.in_place and assembly.network.pins is not None:
        return answer_of(assembly, found, basis, [*notes, *_differences(assembly, found)])
    return _confirmed(assembly, answer_of(assembly, found, basis, notes), is_true=False)


def _confirmed(assembly: SpaceAssembly, answer: Answer, is_true: bool) -> Answer:
    """Compare the true positions with generic ones, where that is possible and cheap."""
    if not assembly.in_place or assembly.network.pins is not None:
        return answer
    try:
        require_range("the rods", assembly.graph.rods, 0, MAX_RANK_RODS)
        true, generic = assembly.true, assembly.generic
    except LimitError:
        return answer if is_true else answer._replace(warnings=(*answer.warnings, UNCHECKED))
    if true.agrees_with(generic):
        return answer
    special = Special(rods_that_differ(assembly.graph, true, generic), is_true)
    if assembly.graph.straight.any():
        special = special._replace(generic_rods="the welded model, which may itself be wrong here,")
    return answer._replace(special=special)


def by_rank(assembly: SpaceAssembly, _: Method) -> Answer:
    found, notes = assembly.true, _generic_warnings(assembly)
    strength = "checked modulo a random prime" if found.floppy_modes else "proved"
    if not (found.floppy_modes or assembly.uses_true_pins):
        strength = "certain in that model"
    if not found.exact:
        strength = "an estimate"
        notes.append(
            f"no order is sure to lay lines through all the contacts of rods "
            f"{assembly.names(np.array(found.unplaced))}. So this answer is an estimate: it can "
            "err either way, and can depend on the order of the rows"
        )
    answer = answer_of(assembly, found, f"exact rank at {assembly.where} ({strength})", notes)
    return _confirmed(assembly, answer, is_true=True)


def by_counting(assembly: SpaceAssembly, _: Method) -> Answer:
    _require_meeting_axes(assembly)
    if assembly.network.pins is None:
        found = pebble.play(assembly.graph)
    else:
        found = point_pebble.play(assembly.network, assembly.graph.straight)[0]
    note = "in space the pebble game is an estimate, and can err either way; auto takes the rank"
    return _checked(assembly, found, _counted(assembly), [note, *_generic_warnings(assembly)])


def by_rank_or_counting(assembly: SpaceAssembly, method: Method) -> Answer:
    try:
        return by_rank(assembly, method)
    except LimitError as error:
        cause = str(error)
    _require_meeting_axes(assembly)
    if assembly.network.pins is None:
        found, bodies = pebble.play(assembly.graph), rgc.compress(assembly.graph, space_motifs(3))
    else:
        found, bodies = point_pebble.play(assembly.network, assembly.graph.straight)
    largest = int(np.bincount(bodies[:, 1]).max())
    notes = [
        f"{cause}. So this is the pebble game's estimate. In the same model, RGC-3 shows that "
        f"the largest component has at least {largest:,} rods",
    ]
    if assembly.in_place:
        notes.append("it assumes generic position")
    notes += _generic_warnings(assembly)
    return answer_of(assembly, found, _counted(assembly), notes)._replace(largest_at_least=largest)


def about_motif_sizes(method: Method, motifs: tuple[SpaceMotif, ...]) -> list[str]:
    most = motifs[-1].bodies
    note = f"in space the motifs go up to {most} bodies, and {method.name} uses those"
    return [note] if most < RGC_LEVELS[method.name] else []


def by_motifs(assembly: SpaceAssembly, method: Method) -> Answer:
    name, bodies = method.name, RGC_LEVELS[method.name]
    _require_meeting_axes(assembly)
    motifs, notes, steps = space_motifs(bodies), _generic_warnings(assembly), None
    notes += about_motif_sizes(method, motifs)
    if assembly.network.pins is not None:
        if bodies > 3:
            notes.append(
                f"{name} seeks motifs of more than three bodies only on pins that hold two rods. "
                "On the pins that hold more, as in a frame of bars, it adds nothing to rgc3"
            )
        found, taken = pin_sets.compress(
            assembly.network, assembly.graph.straight, motifs, assembly.trace
        )
        steps = taken if assembly.trace else None
    elif assembly.trace:
        found, steps = rgc.compress_with_trace(assembly.graph, motifs)
    else:
        found = rgc.compress(assembly.graph, motifs)
    rigid = (
        "is rigid unless other contacts tie its lines"
        if assembly.graph.straight.any()
        else "is rigid"
    )
    basis = f"motifs, for {_model(assembly)}: each component {rigid}, but may not be maximal"
    return _checked(assembly, SpaceDecision(found), basis, notes)._replace(trace=steps)


DECIDERS: dict[str, Decider] = {
    "auto": by_rank_or_counting,
    **dict.fromkeys(RGC_LEVELS, by_motifs),
    "pebble": by_counting,
    "rank": by_rank,
}
