"""Check an answer for generic rods against the true geometry."""

import numpy as np

from ..geometry.parallel import parallel_rods
from ..model.network import ContactNetwork
from ..model.results import Decision
from ..model.rods import Rods
from ..support.arrays import Flags, Ints
from ..support.limits import MAX_CONFIRMED_RODS, MAX_RANK_CONTACTS
from .case import Case
from .methods import Answer, Method


def confirmed(answer: Answer, case: Case, method: Method) -> Answer:
    if case.framework is None or method.uses_matrix:
        return answer
    if obstacle := _obstacle_to_rank(case):
        return answer._replace(warnings=tuple(_unconfirmed(case.framework.rods, obstacle)))
    generic = case.generic if method.compresses else answer.decision
    true = case.by_rank(generic.floppy_modes or 0)
    special = _special_rods(case.network, generic, true.decision, true.stressed)
    if len(special) == 0:
        basis = f"pebble game, confirmed by exact rank at {case.positions}"
        return answer if method.compresses else answer._replace(basis=basis)
    note = _special_note(case.names(special), generic, true.decision, method)
    if method.yields_to_geometry:
        answer = Answer(true.decision, f"exact rank at {case.positions} (sampled: random primes)")
    return answer._replace(warnings=(note,), special_rods=tuple(special.tolist()))


def _obstacle_to_rank(case: Case) -> str | None:
    if case.placed is None:
        return "in a periodic box"
    if case.network.rods > MAX_CONFIRMED_RODS:
        return f"above {MAX_CONFIRMED_RODS:,} rods"
    if len(case.network.contacts) > MAX_RANK_CONTACTS:
        return f"above {MAX_RANK_CONTACTS:,} contacts"
    return None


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


def _unconfirmed(rods: Rods, obstacle: str) -> list[str]:
    notes = [f"this answer assumes generic position: exact rank does not confirm it {obstacle}"]
    if parallel := parallel_rods(rods):
        notes.append(
            f"{rods.where(parallel)}: some rods are exactly parallel, so the network may be less "
            "rigid than this answer says"
        )
    return notes


def _special_rods(
    network: ContactNetwork, generic: Decision, true: Decision, stressed: Flags
) -> Ints:
    """The rods at contacts that behave as no generic contact does.

    Generically a contact that moves carries no stress, and one between components is not locked.
    """
    same_parts = np.array_equal(generic.labels, true.labels)
    if same_parts and generic.floppy_modes == true.floppy_modes:
        return np.empty(0, int)
    moves, should_move = (
        np.ptp(each.labels[network.contacts], axis=1) > 0 for each in (true, generic)
    )
    odd = moves & stressed
    if not odd.any():
        odd = moves != should_move
    if odd.any():
        return np.unique(network.contacts[odd])
    sizes = [np.bincount(each.labels)[each.labels] for each in (true, generic)]
    changed = np.flatnonzero(sizes[0] != sizes[1])
    return changed if len(changed) else np.arange(network.rods)
