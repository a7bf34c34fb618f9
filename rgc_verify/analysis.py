"""One network in, one result out, by any method."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .engines import deciders
from .geometry.framework import Domain, Framework, build_framework
from .geometry.parallel import parallel_rods
from .model.inputs import as_motif, as_network, rod_count
from .model.motifs import DOUBLE_CONTACT, RGC_LEVELS, Motif, primitive_motifs
from .model.network import ContactNetwork
from .model.numbers import Number
from .model.results import Analysis, Decision
from .model.rods import Rods
from .support.arrays import Flags, Ints, frozen
from .support.errors import InputError, require_range, require_seed
from .support.limits import MAX_CONFIRMED_RODS, MAX_MOTIFS, MAX_RANK_CONTACTS, MAX_RANK_RODS
from .support.wording import listing

if TYPE_CHECKING:
    from .algebra.network_rank import RankResult

METHODS = ("auto", *RGC_LEVELS, "pebble", "pebble23", "rank")
_CUSTOM = "rgc"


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
    seed: int = 0,
) -> Analysis:
    """Find the rigid components of a networkx graph, an edge array, or rods x1, y1, x2, y2.

    `auto` plays the pebble game and, given coordinates, confirms it by exact rank there. Three
    rods through one point look like a triangle in the contact graph, but they move:

    >>> analyze([(0, 1), (1, 2), (2, 0)]).rigid
    True
    >>> analyze([(-1, 0, 1, 0), (0, -1, 0, 1), (-1, -1, 1, 1)]).floppy_modes
    2

    For rods, `tolerance` snaps near misses, `period` is the width and height of a periodic box
    (0 or None where open), and `walls` asks whether one component joins two walls at these places
    along `wall_axis`. `motifs` runs RGC with your own motifs. `redundancy`, `motions` and `trace`
    fill the like-named fields of the result. docs/theory.md has the definitions.
    """
    require_seed(seed)
    motif_set, notes = _choose_motifs(method, motifs)
    if motifs is not None:
        method = _CUSTOM
    if trace and not motif_set:
        raise InputError(f"a trace needs an RGC method, not {method}")
    source, domain = as_network(network), Domain.parse(tolerance, period, walls, wall_axis)
    if isinstance(source, ContactNetwork) and (domain != Domain.parse() or motions):
        raise InputError("a tolerance, a period, walls and motions need rods with coordinates")
    if any(domain.periods) and (method == "rank" or motions):
        raise InputError("rank and motions are not defined in a periodic box; use pebble")
    if method == "rank" or redundancy or motions:
        count = rod_count(source)
        require_range(
            "for exact rank, the number of rods", count, 0, MAX_RANK_RODS - len(domain.walls)
        )

    def prepare(domain: Domain) -> ContactNetwork | Framework:
        return build_framework(source, domain) if isinstance(source, Rods) else source

    case = _Case(prepare(replace(domain, walls=())), seed)
    result = case.analysis(method, motif_set, trace)
    if redundancy:
        pairs = sorted(case.network.contacts[case.by_rank().stressed].tolist())
        named = dict.fromkeys((result.names[a], result.names[b]) for a, b in pairs)
        result = replace(result, redundant_contacts=tuple(named))
    if motions and case.framework:
        from .algebra.motions import floppy_motions

        labels, modes, _ = case.by_rank().decision
        result = replace(result, motions=floppy_motions(case.framework, labels, modes or 0))
    if domain.walls:
        walled = _Case(prepare(domain), seed).analysis(method, motif_set, trace=False)
        result = replace(result, spans=bool(walled.labels[-2] == walled.labels[-1]))
        notes += [
            f"with the walls: {note}" for note in walled.warnings if note not in result.warnings
        ]
    return replace(result, warnings=(*result.warnings, *notes))


def analyze_contacts(subject: ContactNetwork | Framework, seed: int) -> Analysis:
    """The method `auto`, for a caller that has found the contacts already."""
    return _Case(subject, seed).analysis("auto", (), trace=False)


def _choose_motifs(
    method: str, motifs: Iterable[Any] | None
) -> tuple[tuple[Motif, ...], list[str]]:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; expected one of {', '.join(METHODS)}")
    if motifs is None:
        return primitive_motifs(RGC_LEVELS[method]) if method in RGC_LEVELS else (), []
    if method != "auto":
        raise InputError(f"give your own motifs or the method {method}, not both")
    from .engines.order import check_order

    chosen = checked_motifs(motifs)
    stuck = check_order(chosen, all_partitions=False).stuck
    if stuck is None:
        return chosen, []
    return chosen, [
        f"the result may depend on the order of compression: motif {stuck[0].name} does not "
        f"compress once its bodies are grouped as {list(stuck[1])}"
    ]


def checked_motifs(motifs: Iterable[Any]) -> tuple[Motif, ...]:
    """2D2, then the given motifs. One that is not rigid is refused, with its motion."""
    given = [as_motif(motif, place) for place, motif in enumerate(motifs, 1)]
    require_range("the number of motifs", len(given), 0, MAX_MOTIFS)
    for motif in given:
        if deciders.body_pebble_game(
            ContactNetwork(motif.bodies, np.array(motif.contacts))
        ).floppy_modes:
            from .algebra.embedding import random_embedding
            from .algebra.exact_motion import exact_motion

            embedding = random_embedding(motif.bodies, motif.contacts, spread=5)
            pins = "; ".join(f"{a}-{b} at ({x}, {y})" for (x, y), (a, b) in embedding.pins)
            raise InputError(
                f"motif {motif.name} is not rigid. With its pins {pins}, its bodies can move with "
                f"these (x velocity at the origin, y velocity, spin): {exact_motion(embedding)}"
            )
    return DOUBLE_CONTACT, *(motif for motif in given if motif.bodies > 2)


class _Case:
    """One network, with its exact rank worked out at most once."""

    def __init__(self, subject: ContactNetwork | Framework, seed: int) -> None:
        self.framework = subject if isinstance(subject, Framework) else None
        self.network = subject.network if isinstance(subject, Framework) else subject
        self._placed = None if self.framework and self.framework.periodic else self.framework
        self._seed = seed
        self._ranked: RankResult | None = None

    def by_rank(self, at_least: int = 0) -> "RankResult":
        """A second prime is tried unless the floppy modes meet the known bound `at_least`."""
        from .algebra.network_rank import decide_by_rank

        if self._placed is None and self.network.pins is not None:
            raise InputError("with three rods on one pin, rank needs coordinates in the open plane")
        if self._ranked is None:
            subject = self._placed or self.network
            tries = [decide_by_rank(subject, 2 * self._seed)]
            if tries[0].decision.floppy_modes != at_least:
                tries.append(decide_by_rank(subject, 2 * self._seed + 1))
            self._ranked = min(tries, key=lambda result: result.decision.floppy_modes or 0)
        return self._ranked

    def _by_pebbles(self, on_points: bool = False) -> Decision:
        if on_points or self.network.pins is not None:
            return deciders.point_pebble_game(self.network)
        return deciders.body_pebble_game(self.network)

    def _require_simple_pins(self, method: str) -> None:
        network = self.network
        if network.pins is not None:
            rods = np.unique(network.contacts[network.pins == np.bincount(network.pins).argmax()])
            raise InputError(
                f"{method} cannot be used: rods "
                f"{listing(rods, lambda rod: str(network.name(rod)))} "
                "meet at one point, which a contact graph cannot express. Use pebble or auto"
            )

    def analysis(self, method: str, motifs: tuple[Motif, ...], trace: bool) -> Analysis:
        network, steps, special = self.network, None, np.empty(0, int)
        warnings = list(network.warnings) + ["there are no rods"] * (network.rods == 0)
        if motifs:
            self._require_simple_pins(method)
            if trace:
                decision, steps = deciders.traced_compression(network, motifs)
            else:
                decision = deciders.compression(network, motifs)
            basis = "motifs: each component is rigid for generic rods, but may not be maximal"
        elif method == "rank":
            decision = self.by_rank().decision
            where = "the true positions" if self._placed else "a random embedding"
            strength = "sampled: two random primes" if decision.floppy_modes else "proved"
            basis = f"exact rank at {where} ({strength})"
        else:
            decision = self._by_pebbles(on_points=method == "pebble23")
            basis = "pebble game: exact for generic rods"

        if self.framework and method != "rank":
            if obstacle := self._obstacle_to_rank():
                warnings += _unconfirmed(self.framework.rods, obstacle)
            else:
                generic = self._by_pebbles() if motifs else decision
                true = self.by_rank(generic.floppy_modes or 0)
                special = _special_rods(network, generic, true.decision, true.stressed)
                if len(special):
                    warnings.append(self._special_note(special, generic, true.decision, method))
                    if method == "auto":
                        decision = true.decision
                        basis = "exact rank at the true positions (sampled: random primes)"
                elif not motifs:
                    basis = "pebble game, confirmed by exact rank at the true positions"

        overlaps = self.framework.overlaps if self.framework else 0
        return Analysis(
            method=method,
            contacts=len(network.contacts) - overlaps,
            floppy_modes=decision.floppy_modes,
            redundant_constraints=decision.redundant_constraints,
            basis=basis,
            warnings=tuple(warnings),
            labels=frozen(decision.labels, np.int32),
            names=range(network.rods) if network.names is None else network.names,
            pairs=network.contacts,
            geometry=self.framework.rods if self.framework else None,
            special_rods=tuple(network.name(rod) for rod in special),
            trace=steps,
        )

    def _obstacle_to_rank(self) -> str | None:
        if self._placed is None:
            return "in a periodic box"
        if self.network.rods > MAX_CONFIRMED_RODS:
            return f"above {MAX_CONFIRMED_RODS:,} rods"
        if len(self.network.contacts) > MAX_RANK_CONTACTS:
            return f"above {MAX_RANK_CONTACTS:,} contacts"
        return None

    def _special_note(self, rods: Ints, generic: Decision, true: Decision, method: str) -> str:
        def counts(decision: Decision) -> str:
            components = decision.labels.max() + 1
            return f"{decision.floppy_modes} floppy mode(s) and {components} component(s)"

        names = listing(rods, lambda rod: str(self.network.name(rod)))
        shown = "the true one" if method == "auto" else "the generic one; use auto for the true one"
        return (
            f"rods {names} are in special position: the true geometry has {counts(true)}, where "
            f"generic rods would have {counts(generic)}. Such extra motions may be infinitesimal "
            f"only. This answer is {shown}"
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
