"""Check an answer for generic rods against the true geometry."""

import numpy as np

from ..geometry.framework import Framework
from ..geometry.parallel import parallel_rods
from ..model.results import Decision
from ..model.rods import Rods
from ..support.arrays import Ints
from ..support.errors import LimitError
from ..support.wording import listing
from .case import Case
from .methods import Answer, Method


def confirmed(answer: Answer, case: Case, method: Method) -> Answer:
    if case.framework is None or method.uses_matrix:
        return answer
    try:
        true, special = case.true, _special_rods(case, case.framework)
    except LimitError:
        doubt = "this answer assumes generic position: the network is too tangled for exact rank"
        return answer._replace(warnings=(doubt, *_parallel_warning(case.framework.rods)))
    warnings = _torn_warnings(case, case.framework)
    if len(special):
        warnings.insert(0, _special_note(case.names(special), case.generic, true, method))
        if method.yields_to_geometry:
            answer = Answer(true, f"exact rank at {case.positions} (sampled: random primes)")
    elif not method.compresses:
        answer = answer._replace(basis=f"pebble game, confirmed by exact rank at {case.positions}")
    return answer._replace(warnings=tuple(warnings), special_rods=tuple(special.tolist()))


def _special_note(names: str, generic: Decision, true: Decision, method: Method) -> str:
    def counts(decision: Decision) -> str:
        components = decision.labels.max() + 1
        return f"{decision.floppy_modes} floppy mode(s) and {components} component(s)"

    shown = "true one" if method.yields_to_geometry else "generic one; use auto for the true one"
    return (
        f"rods {names} are in special position: the true geometry has {counts(true)}, where "
        f"generic rods would have {counts(generic)}. Such extra motions may be infinitesimal "
        f"only. This answer is the {shown}"
    )


def _parallel_warning(rods: Rods) -> list[str]:
    parallel = parallel_rods(rods)
    note = "some rods are exactly parallel, so the network may be less rigid than this answer says"
    return [f"{rods.where(parallel)}: {note}"] if parallel else []


def _torn_warnings(case: Case, framework: Framework) -> list[str]:
    torn = case.network.contacts[framework.torn[case.network.pin_numbers()]]
    if len(torn) == 0:
        return []
    contacts = listing(torn, lambda pair: "-".join(str(case.network.name(rod)) for rod in pair))
    return [
        f"this answer assumes generic position at the contacts {contacts}: they close loops round "
        "the periodic box, which no position in the plane can. Exact rank has checked all others",
        *_parallel_warning(framework.rods),
    ]


def _special_rods(case: Case, framework: Framework) -> Ints:
    """The rods at contacts that carry a stress among the true components, taken as solid bodies.

    Generic components have no such stress: a smallest stressed set of generic bodies is rigid.
    """
    true, generic = case.true, case.generic
    if true.floppy_modes == generic.floppy_modes and np.array_equal(true.labels, generic.labels):
        return np.empty(0, int)
    stressed = case.rank(framework, true.labels, true.floppy_modes or 0).stressed
    if stressed.any():
        return np.unique(case.network.contacts[stressed])
    sizes = [np.bincount(each.labels)[each.labels] for each in (true, generic)]
    changed = np.flatnonzero(sizes[0] != sizes[1])
    return changed if len(changed) else np.arange(case.network.rods)
