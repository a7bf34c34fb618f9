"""Decide a whole network from its body-pin matrix alone, modulo a random prime.

The rank modulo a prime is at most the true rank, and is less only if the prime divides a minor.
One random kernel vector gives the components, and one random stress the redundant contacts.
"""

import marshal
from dataclasses import dataclass
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from ..geometry.framework import Framework
from ..model.network import ContactNetwork, repeated
from ..model.partition import renumbered
from ..model.results import Decision
from ..support.arrays import Flags, Ints, first_of_run, run_starts
from .modular import cross_products, random_prime
from .sparse_rank import solve


@dataclass(frozen=True)
class RankResult:
    decision: Decision
    stressed: Flags  # for each contact between two bodies: can it carry a self-stress?


class _Joints(NamedTuple):
    """A joint is a body on a pin. Each is tied to the first on its pin, by two rows."""

    pins: Ints
    bodies: Ints
    firsts: Flags
    of_contacts: Ints

    @classmethod
    def of(cls, contacts: Ints, pins: Ints) -> "_Joints":
        keys, places = np.unique(
            pins[:, None].astype(np.int64) << 32 | contacts, return_inverse=True
        )
        return cls(keys >> 32, keys.astype(np.int32), run_starts(keys >> 32), places.reshape(-1, 2))

    def ties(self) -> Ints:
        return np.column_stack([self.bodies[first_of_run(self.firsts)], self.bodies])[~self.firsts]

    def stressed_contacts(self, forces: Ints, prime: int) -> Flags:
        """A contact is stressed when its pin pushes on both of its bodies."""
        push = np.zeros((len(self.pins), 2), np.int64)
        push[~self.firsts] = forces
        push[self.firsts] = np.add.reduceat(push, np.flatnonzero(self.firsts)) % prime
        return np.all((push != 0)[self.of_contacts].any(axis=2), axis=1)


def _generic_pins(network: ContactNetwork, prime: int, random: np.random.Generator) -> Ints:
    lines = random.integers(prime, size=(network.rods, 3))
    pins = cross_products(lines[network.contacts[:, 0]], lines[network.contacts[:, 1]], prime)
    again = repeated(network.contacts)  # two lines cross once, so a second pin is put anywhere
    pins[again] = random.integers(prime, size=(len(again), 3))
    return pins


def _seed_with_input(seed: int, ties: Ints, points: Ints) -> int:
    """So that no input can be made of the primes that it will meet."""
    digest = blake2b(ties.astype("<i4").tobytes(), digest_size=16)
    numbers = points.ravel().tolist() if points.dtype == object else points.astype("<i8").tobytes()
    digest.update(marshal.dumps((int(seed), numbers), 2))
    return int.from_bytes(digest.digest(), "little")


def _constraint_count(network: ContactNetwork) -> int:
    """k rods on a pin have k (k - 1) / 2 contacts, and lose 2 (k - 1) freedoms."""
    contacts_on_pin = np.bincount(network.pin_numbers())
    return int(np.sum(np.sqrt(1 + 8 * contacts_on_pin).round() - 1))


def decide_by_rank(
    subject: ContactNetwork | Framework, seed: int, bodies: Ints | None = None
) -> RankResult:
    """At a framework's true positions, or at a random embedding of a contact network.

    The rods of each label in `bodies` are taken to be one rigid body.
    """
    network = subject.network if isinstance(subject, Framework) else subject
    if network.rods == 0:
        return RankResult(Decision(np.empty(0, np.int32), 0, 0), np.empty(0, bool))
    bodies = np.arange(network.rods, dtype=np.int32) if bodies is None else bodies
    ends, count = bodies[network.contacts], int(bodies.max()) + 1
    between = ends[:, 0] != ends[:, 1]
    joints = _Joints.of(ends[between], network.pin_numbers()[between])
    ties, pins = joints.ties(), joints.pins[~joints.firsts]
    points = subject.exact_pins(pins) if isinstance(subject, Framework) else np.empty(0)
    seed = _seed_with_input(seed, ties, points)
    prime, random = random_prime(seed), np.random.default_rng(seed)
    if isinstance(subject, Framework):
        residues, torn = (points % prime).astype(np.int64), subject.torn[pins]
        torn_pins, places = np.unique(pins[torn], return_inverse=True)
        residues[torn] = random.integers(prime, size=(len(torn_pins), 3))[places]
    else:
        residues = _generic_pins(network, prime, random)[pins]
    rank, motion, forces = solve(count, ties, residues, prime, random)
    modes, stressed = 3 * count - 3 - rank, np.zeros(len(ends), bool)
    stressed[between] = joints.stressed_contacts(forces, prime)
    redundant = _constraint_count(network) - (3 * network.rods - 3 - modes)
    return RankResult(Decision(renumbered(motion)[bodies], modes, redundant), stressed)
