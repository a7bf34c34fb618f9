"""Decide a whole network from its body-pin matrix alone, modulo a random prime.

The rank modulo a prime is at most the true rank, and is less only if the prime divides a minor.
One random kernel vector gives the components, and one random stress the redundant contacts.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import splu

from ..geometry.framework import Framework
from ..model.network import ContactNetwork, repeated
from ..model.partition import renumbered
from ..model.results import Decision
from ..support.arrays import Flags, Ints, for_kernel
from ..support.errors import LimitError, require_range
from ..support.jit import kernel
from ..support.limits import MAX_RANK_CONTACTS, MAX_RANK_RODS
from . import elimination
from .modular import cross_products, minus, random_prime, times

_MAX_FILL = 40_000_000


@dataclass(frozen=True)
class RankResult:
    decision: Decision
    stressed: Flags  # for each contact: can it carry a self-stress?


def _random_pins(network: ContactNetwork, prime: int, random: np.random.Generator) -> Ints:
    lines = random.integers(prime, size=(network.rods, 3))
    pins = cross_products(lines[network.contacts[:, 0]], lines[network.contacts[:, 1]], prime)
    again = repeated(network.contacts)  # two lines cross once, so a second pin is put anywhere
    pins[again] = random.integers(prime, size=(len(again), 3))
    return pins


def _true_pins(framework: Framework, prime: int) -> Ints:
    return (framework.exact_pins(framework.network.pin_numbers()) % prime).astype(np.int64)


def _constraints(network: ContactNetwork) -> Ints:
    """The contacts of each pin's first rod: k rods on a pin need k - 1 of their contacts."""
    if network.pins is None:
        return np.arange(len(network.contacts))
    lower = network.contacts.min(axis=1)
    first = np.full(len(lower), network.rods)
    np.minimum.at(first, network.pins, lower)
    return np.flatnonzero(lower == first[network.pins])


@kernel
def _take_some(contacts: Ints, candidates: Ints, bodies: int, quota: int, chosen: Flags) -> None:
    taken = np.zeros(bodies, np.int64)
    for contact in candidates:
        a, b = contacts[contact, 0], contacts[contact, 1]
        if min(taken[a], taken[b]) < quota:
            chosen[contact] = True
            taken[a] += 1
            taken[b] += 1


def _sparing_order(bodies: int, contacts: Ints) -> Ints:
    """A minimum-degree position for each body. SuperLU has one, but only with a factorisation."""
    links = coo_array((np.ones(len(contacts)), tuple(contacts.T)), (bodies, bodies))
    links = links + links.T
    dominant = (diags_array(links.sum(axis=0) + 1.0) - links).tocsc()
    options = {"SymmetricMode": True}
    return splu(dominant, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).perm_c


def _solve(
    bodies: int, contacts: Ints, pins: Ints, prime: int, random: np.random.Generator
) -> tuple[int, Ints, Ints]:
    """The rank, a random motion and a random stress.

    Most contacts of a dense network are redundant and costly to reduce. So a few for each body are
    taken, those of well-connected bodies first, and more only while a random motion tears some.
    """
    degrees = np.bincount(contacts.ravel(), minlength=bodies)
    standing = np.argsort(np.argsort(-degrees, kind="stable"))[contacts]
    priority = standing.min(axis=1) * bodies + standing.max(axis=1)
    chosen, torn, quota = np.zeros(len(contacts), bool), np.arange(len(contacts)), 3
    while True:
        _take_some(contacts, torn[np.argsort(priority[torn], kind="stable")], bodies, quota, chosen)
        position = _sparing_order(bodies, contacts[chosen])
        moved, rows = for_kernel(position[contacts]), np.flatnonzero(chosen)
        rows = rows[np.argsort(moved[rows].min(axis=1), kind="stable")]
        echelon = elimination.eliminate(bodies, moved, pins, rows, prime, _MAX_FILL)
        if not echelon.complete:
            raise LimitError("the network is too tangled for exact rank; use the pebble method")
        motion = random.integers(prime, size=3 * bodies)
        elimination.complete_motion(echelon, motion, prime)
        torn, quota = elimination.torn_contacts(moved, pins, motion, prime), 2 * quota
        if len(torn) == 0:
            stress = random.integers(1, prime, size=2 * len(contacts))
            elimination.complete_stress(echelon, moved, pins, stress, prime)
            return len(echelon.sequence), motion.reshape(-1, 3)[position], stress.reshape(-1, 2)


@kernel
def _pushes(joints: Ints, count: int, forces: Ints, pins: Ints, prime: int) -> Ints:
    """The net force at each joint. A contact's rows carry its pin's homogeneous weight."""
    push = np.zeros((count, 2), np.int64)
    for contact in range(len(joints)):
        a, b = joints[contact, 0], joints[contact, 1]
        for axis in range(2):
            force = times(forces[contact, axis], pins[contact, 2], prime)
            push[a, axis] = minus(push[a, axis], minus(0, force, prime), prime)
            push[b, axis] = minus(push[b, axis], force, prime)
    return push


def _stressed(network: ContactNetwork, used: Ints, forces: Ints, pins: Ints, prime: int) -> Flags:
    """A contact is stressed when its pin pushes on both of its rods. A joint is a rod on a pin."""
    if network.pins is None:
        return np.asarray(forces.any(axis=1))
    keys = network.pins[:, None].astype(np.int64) * network.rods + network.contacts
    distinct, joints = np.unique(keys, return_inverse=True)
    joints = joints.reshape(-1, 2)
    pushed = _pushes(joints[used], len(distinct), forces, pins, prime).any(axis=1)
    return np.asarray(pushed[joints].all(axis=1))


def decide_by_rank(subject: ContactNetwork | Framework, seed: int) -> RankResult:
    """At a framework's true positions, or at a random embedding of a contact network."""
    network = subject.network if isinstance(subject, Framework) else subject
    require_range("for exact rank, the number of rods", network.rods, 0, MAX_RANK_RODS)
    require_range("for exact rank, the contacts", len(network.contacts), 0, MAX_RANK_CONTACTS)
    if network.rods == 0:
        return RankResult(Decision(np.empty(0, np.int32), 0, 0), np.empty(0, bool))
    prime, random = random_prime(seed), np.random.default_rng(seed)
    if isinstance(subject, Framework):
        pins = _true_pins(subject, prime)
    else:
        pins = _random_pins(network, prime, random)
    used = _constraints(network)
    rank, motion, forces = _solve(network.rods, network.contacts[used], pins[used], prime, random)
    decision = Decision(renumbered(motion), 3 * network.rods - 3 - rank, 2 * len(used) - rank)
    return RankResult(decision, _stressed(network, used, forces, pins[used], prime))
