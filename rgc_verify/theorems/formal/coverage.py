"""From a user's network to the statement of its answer, or to the reason why Coq has none."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...analysis.network import analysis_of
from ...geometry.domain import Domain
from ...geometry.segments import HingedFibres
from ...model.fibres import Fibres, as_fibres
from ...model.graph6 import Edge
from ...model.inputs import Network
from ...model.members import Members
from ...model.network import ContactNetwork
from ...model.numbers import as_fraction, as_typed
from ...model.rod_models import RodModel
from ...rod_models.interface import Assembly, assemble
from ...support.errors import InputError
from ..claim import Claim, Proof
from .limits import require_few, require_few_digits
from .placing import groups_of, placed
from .statement import Point, Statement
from .words import in_words

_Polylines = tuple[tuple[Point, ...], ...]
# Definitions.v knows each rod model by rules of its own, so a new one cannot borrow another's.
_IS_PLANAR = {"plane": True, "space": False, "thick": False}
_WITHOUT = "Without --formal, prove writes a certificate for it"


class Covered(NamedTuple):
    statement: Statement
    pairs: list[Edge]  # that touch
    names: Sequence[object]  # of the bodies
    notes: list[str]  # on what the theorem leaves out
    warnings: tuple[str, ...]  # of the analysis

    def claim_without_certificate(self, cause: str) -> Claim:
        """For a network that is past the limits of the other checker."""
        verdict = "infinitesimally flexible" if self.statement.floppy_modes else "rigid"
        proof = Proof("network", f"Your network is {verdict}", in_words(self.statement))
        proof.check(
            "Exact rank gives this answer. It is proved once Coq accepts the folder.",
            passed=True,
            strength="computed modulo a prime",
        )
        proof.notes += [*self.warnings, f"only Coq can check this answer, since {cause}"]
        return proof.finish()


def _refusal(what: str, advice: str) -> InputError:
    return InputError(f"the proofs in Coq do not cover {what}. {advice}")


def _refuse_some(fibres: Fibres, chosen: Sequence[bool], what: str, advice: str) -> None:
    if any(chosen):
        raise _refusal(f"{what} ({fibres.where(np.flatnonzero(chosen))})", advice)


def _require_covered_options(
    model: RodModel, source: Network, domain: Domain, shape: str | None
) -> None:
    if model.name not in _IS_PLANAR:
        raise InputError(f"Coq has no definition of the rod model {model.name}")
    if domain.tolerance:
        raise _refusal("a tolerance", _WITHOUT)
    if any(domain.periods):
        raise _refusal("a period", _WITHOUT)
    if not isinstance(source, ContactNetwork):
        require_few(len(source), len(as_fibres(source).points))
        return
    require_few(source.rods, contacts=len(source.contacts))
    if source.pins is not None:
        raise _refusal("a bare graph with three rods on one pin", "Give its coordinates")
    if model.shape_of_graph(shape) == "straight":
        raise _refusal(
            "the welded model, in which a bare graph in space is answered by default",
            "Choose the model that fits your rods, with --shape thick or --shape curved",
        )


def _exact_point(fibres: Fibres, point: int) -> Point:
    return tuple(map(as_fraction, fibres.exact(point)))


def _polylines(fibres: Fibres) -> _Polylines:
    """As typed, but for points that only repeat the one before."""
    points = [_exact_point(fibres, point) for point in range(len(fibres.points))]
    runs = zip(fibres.starts.tolist(), fibres.starts[1:].tolist(), strict=False)
    found = tuple(tuple(point for point, _ in groupby(points[a:b])) for a, b in runs)
    _refuse_some(fibres, [len(each) < 2 for each in found], "rods of zero length", "Remove them")
    return found


def _require_nodes_apart(members: Members) -> None:
    """For Coq a node is its place."""
    at_place = defaultdict(set)
    for point, node in enumerate(members.nodes.tolist()):
        at_place[_exact_point(members, point)].add(node)
    if nodes := next((each for each in at_place.values() if len(each) > 1), None):
        one, other, *_ = (members.node_names[node] for node in sorted(nodes))
        raise _refusal(
            f"different nodes at one place, as {one} and {other} are",
            "If they are one joint, give them one name",
        )


def _is_in_line(points: Sequence[Point]) -> bool:
    steps = np.array(points[1:], object) - np.array(points[0], object)
    return len(steps) == 1 or bool((np.cross(steps[0], steps[1:]) == 0).all())


def _require_shapes_as_typed(assembly: Assembly, fibres: Fibres, typed: _Polylines) -> None:
    """For Coq a fibre in space has five freedoms just if its points are in line."""
    in_line, straight = np.array([*map(_is_in_line, typed)]), assembly.framework.straight
    what = "straight rods that are taken as curved"
    _refuse_some(fibres, [*in_line & ~straight], what, "Leave out --shape curved")
    advice = "If they are meant to be straight, give only their two ends"
    if assembly.shape == "straight":
        advice += "; if not, leave out --shape straight"
    _refuse_some(fibres, [*straight & ~in_line], "bent fibres that are taken as straight", advice)


def _ends(points: tuple[Point, ...]) -> tuple[Point, ...]:
    """Of points in line, which may turn back."""
    return tuple(sorted((min(points), max(points)), key=points.index))


def _diameters(fibres: Fibres) -> tuple[Fraction, ...]:
    given = np.zeros(len(fibres)) if fibres.diameters is None else fibres.diameters
    return tuple(as_fraction(as_typed(diameter)) for diameter in given.tolist())


def _in_space(assembly: Assembly, fibres: Fibres, statement: Statement) -> Statement:
    """As thick rods, if that is how they are answered."""
    _require_shapes_as_typed(assembly, fibres, statement.fibres)
    if statement.kind == "members":
        return statement
    diameters, straight = _diameters(fibres), assembly.framework.straight
    if any(diameters):
        _refuse_some(fibres, [*~straight], "curved fibres in a network with diameters", _WITHOUT)
        if isinstance(fibres, HingedFibres) and len(set(fibres.chains.tolist())) < len(fibres):
            raise _refusal("hinged fibres with a diameter", _WITHOUT)
    if assembly.model.name == "thick" and straight.all():
        ends = tuple(map(_ends, statement.fibres))
        return replace(statement, kind="thick", fibres=ends, diameters=diameters)
    if not assembly.in_place:
        raise _refusal(
            "the welded model, in which straight rods are answered if their axes do not all meet",
            "With --shape thick they are answered at their true positions, and that is covered",
        )
    return statement


def _notes(source: Network, domain: Domain, statement: Statement) -> list[str]:
    has_diameters = isinstance(source, Fibres) and any(_diameters(source))
    notes = {
        "the theorem in Coq is about the network without its walls, and says nothing of "
        "spanning": domain.walls,
        "the theorem in Coq is about one position of this graph, at which exact rank gives the "
        "generic answer": statement.only is not None,
        "the theorem in Coq has no diameters: all contacts are where axes meet": has_diameters
        and statement.kind == "touching"
        and not statement.planar,
        "diameters are read to 15 or more digits, but not past 17, and Network.v has them as "
        "read": has_diameters and statement.kind == "thick",
    }
    return [note for note, applies in notes.items() if applies]


def covered(
    model: RodModel, source: Network, domain: Domain, shape: str | None, seed: int
) -> Covered:
    """The answer of `analyze`. Raises InputError if Definitions.v cannot state it."""
    _require_covered_options(model, source, domain, shape)
    statement = Statement("touching", _IS_PLANAR[model.name], (), None, None, 0, ())
    fibres = None if isinstance(source, ContactNetwork) else as_fibres(source)
    if fibres is not None:
        statement = replace(statement, fibres=_polylines(fibres))
        require_few_digits(statement)
    if isinstance(fibres, Members):
        _require_nodes_apart(fibres)
        statement = replace(statement, kind="members")
    assembly = assemble(model, source, replace(domain, walls=()), shape, seed)
    require_few(contacts=len(assembly.network.contacts))
    assembly = assembly.stand_in or assembly
    if fibres is not None and not statement.planar:
        statement = _in_space(assembly, fibres, statement)
    result = analysis_of(assembly)
    if result.floppy_modes is None or not result.exact:
        raise _refusal("a network for which analyze has no exact answer", _WITHOUT)
    statement = replace(statement, floppy_modes=result.floppy_modes, components=groups_of(result))
    if fibres is None:
        statement = placed(assembly, statement)
    require_few(points=sum(map(len, statement.fibres)))
    require_few_digits(statement)
    pairs = sorted({(min(pair), max(pair)) for pair in result.pairs.tolist()})
    return Covered(
        statement, pairs, result.names, _notes(source, domain, statement), result.warnings
    )
