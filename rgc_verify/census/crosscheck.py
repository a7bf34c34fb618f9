"""A regression suite for any engine that maps a networkx graph to a partition of its nodes."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import combinations
from random import Random
from typing import Any

import networkx as nx
import numpy as np

from ..engines import deciders
from ..geometry.dispersion import random_dispersion
from ..geometry.framework import build_framework
from ..model.graphs import graph_of, graph_of_graph6
from ..model.motifs import RGC_LEVELS, primitive_motifs
from ..model.network import ContactNetwork
from ..model.partition import refines, renumbered
from ..support.arrays import Ints
from ..support.errors import InputError, require_range, require_seed
from ..support.wording import Table, Tabular, quoted
from ..support.work import Progress, silent
from .graphlets import MAX_WITHOUT_GENG, graphlets_of_order

Engine = Callable[[nx.Graph], Any]
LEVELS = (*RGC_LEVELS, "exact")
_SEVERITY = ("incomplete", "invalid", "error", "unsound")


@dataclass(frozen=True)
class Counterexample:
    """A network that the engine gets wrong, from which no rod or contact can be taken.

    `kind` is unsound (it joins rods that can move), incomplete (it parts rods that its level
    joins), invalid (its answer is no partition) or error (it raised).
    """

    kind: str
    detail: str
    found_in: str
    nodes: tuple[Hashable, ...]
    edges: tuple[tuple[Hashable, Hashable], ...]
    expected: tuple[tuple[Hashable, ...], ...]
    answer: tuple[tuple[Hashable, ...], ...] | None

    def graph(self) -> nx.Graph:
        return graph_of(self.nodes, self.edges)

    def __str__(self) -> str:
        return (
            f"{self.kind}: {self.detail}\n  rods: {list(self.nodes)}\n  contacts: "
            f"{list(self.edges)}\n"
            f"  expected: {list(self.expected)}\n  answer: {self.answer and list(self.answer)}"
        )


@dataclass(frozen=True)
class Crosscheck(Tabular):
    """`failures` counts by kind. The counterexample is of the gravest kind found."""

    level: str
    cases: Mapping[str, int]
    failures: Mapping[str, int]
    counterexample: Counterexample | None

    @property
    def ok(self) -> bool:
        return self.counterexample is None

    def to_json(self) -> dict[str, Any]:
        return {"ok": self.ok, **asdict(self)}

    def table(self) -> Table:
        failures = [(f"failed: {kind}", count) for kind, count in self.failures.items()]
        return (f"engine at level {self.level}", "networks"), [*self.cases.items(), *failures]


def _relabelled(graph: nx.Graph, random: Random) -> nx.Graph:
    """Other names, and another order of nodes and edges."""
    numbers = random.sample(range(len(graph)), len(graph))
    styles: list[Callable[[int], Hashable]] = [int, lambda n: 1000 - 7 * n, lambda n: f"rod {n}"]
    name = dict(zip(graph, map(random.choice(styles), numbers), strict=True))
    edges = [random.sample([name[a], name[b]], 2) for a, b in graph.edges]
    return graph_of(random.sample(list(name.values()), len(name)), random.sample(edges, len(edges)))


def _with_compound_bodies(motif: nx.Graph, inner: nx.Graph, random: Random) -> nx.Graph:
    """Each body of `motif` as a rigid copy of `inner`, so the motif shows only in a later pass."""
    graph = nx.disjoint_union_all([inner] * len(motif))
    for a, b in motif.edges:
        graph.add_edge(*(body * len(inner) + random.randrange(len(inner)) for body in (a, b)))
    return graph


def _cases(max_rods: int, seed: int) -> Iterator[tuple[str, nx.Graph]]:
    random = Random(seed)
    for order in (1, 2, 3, 4):
        yield "paths and lone rods", nx.path_graph(order)
        yield "paths and lone rods", nx.empty_graph(order)
    texts = [text for rods in range(3, max_rods + 1) for text in graphlets_of_order(rods)]
    for text in texts:
        yield "census", graph_of_graph6(text)
    for text in texts[:600] + random.sample(texts[600:], min(len(texts[600:]), 600)):
        yield "relabelled", _relabelled(graph_of_graph6(text), random)
    for _ in range(100):
        parts = [graph_of_graph6(text) for text in random.choices(texts[:600], k=2)]
        graph = nx.disjoint_union_all([*parts, nx.path_graph(random.randint(1, 3))])
        yield "disconnected", graph.copy()
        for _ in range(random.randint(1, 2)):
            graph.add_edge(
                random.randrange(len(parts[0])), random.randrange(len(parts[0]), len(graph))
            )
        yield "loosely joined", graph
    motifs = [graph_of(range(m.bodies), m.contacts) for m in primitive_motifs(9)[1:]]
    for motif in [*motifs, nx.cycle_graph(4)]:
        yield "motifs", motif
        yield "motifs", _with_compound_bodies(motif, random.choice(motifs[:2]), random)
    for density in (4.0, 5.5, 6.7, 6.7, 8.0):
        for size in (3, 4, 6, 8):
            network = build_framework(
                random_dispersion(size, density, random.getrandbits(60))
            ).network
            yield "dispersions", graph_of(range(network.rods), network.contacts.tolist())


def _labels_of(answer: Any, nodes: list[Hashable]) -> Ints:
    """From parts of nodes, or a mapping from each node to its part's label."""
    if hasattr(answer, "partition") and not isinstance(answer, str | bytes):
        answer = answer.partition()
    if isinstance(answer, Mapping):
        numbers: dict[Hashable, int] = {}
        pairs = [(node, numbers.setdefault(label, len(numbers))) for node, label in answer.items()]
    else:
        pairs = [(node, number) for number, part in enumerate(answer) for node in part]
    part_of = dict(pairs)
    if len(part_of) < len(pairs) or part_of.keys() != set(nodes):
        raise ValueError("each node must be in exactly one part")
    return renumbered(np.array([part_of[node] for node in nodes]))


def _judge(engine: Engine, level: str, graph: nx.Graph, family: str) -> Counterexample | None:
    nodes, network = list(graph), ContactNetwork.from_graph(graph)
    edges = tuple(graph.edges)
    truth = expected = deciders.body_pebble_game(network).labels
    if level in RGC_LEVELS:
        expected = deciders.compression(network, primitive_motifs(RGC_LEVELS[level])).labels

    def parts(labels: Ints) -> tuple[tuple[Hashable, ...], ...]:
        grouped: dict[int, list[Hashable]] = {}
        for node, label in zip(nodes, labels.tolist(), strict=True):
            grouped.setdefault(label, []).append(node)
        return tuple(map(tuple, grouped.values()))

    def failure(kind: str, detail: str, labels: Ints | None = None) -> Counterexample:
        answered = None if labels is None else parts(labels)
        wanted = parts(truth if kind == "unsound" else expected)
        return Counterexample(kind, detail, family, tuple(nodes), edges, wanted, answered)

    try:
        answer = engine(graph_of(nodes, edges))
        answer = list(answer) if isinstance(answer, Iterator) else answer
    except (Exception, SystemExit) as error:
        return failure("error", f"the engine raised {type(error).__name__}: {error}")
    try:
        labels = _labels_of(answer, nodes)
    except Exception as error:
        return failure(
            "invalid", f"expected a partition of the nodes, not {quoted(answer)}: {error}"
        )
    if not refines(labels, truth):
        return failure("unsound", "it joins rods that are not mutually rigid", labels)
    if not refines(expected, labels):
        return failure("incomplete", f"it parts rods that level {level} joins", labels)
    return None


def _without_runs(items: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
    """With a run of items left out: long runs first, down to each single item."""
    for halvings in range(len(items).bit_length()):
        run = len(items) >> halvings
        for start in range(0, len(items), run):
            yield items[:start] + items[start + run :]


def _smaller(case: Counterexample) -> Iterator[nx.Graph]:
    """With rods taken out, or contacts, or with two rods made one."""
    nodes, edges = case.nodes, case.edges
    for kept in filter(None, _without_runs(nodes)):
        yield graph_of(kept, filter(set(kept).issuperset, edges))
    for kept in _without_runs(edges):
        yield graph_of(nodes, kept)
    for a, b in edges if len(nodes) > 12 else combinations(nodes, 2):
        yield nx.contracted_nodes(case.graph(), a, b, self_loops=False)


def _shrunk(engine: Engine, level: str, case: Counterexample) -> Counterexample:
    while True:
        trials = (_judge(engine, level, graph, case.found_in) for graph in _smaller(case))
        smaller = next((trial for trial in trials if trial and trial.kind == case.kind), None)
        if smaller is None:
            return case
        case = smaller


def run_suite(
    engine: Engine, level: str, max_rods: int, seed: int, progress: Progress = silent
) -> Crosscheck:
    if level not in LEVELS:
        raise InputError(f"unknown level {level!r}; expected one of {', '.join(LEVELS)}")
    require_range("the largest order", max_rods, 3, MAX_WITHOUT_GENG)
    require_seed(seed)
    cases: dict[str, int] = {}
    failures: dict[str, int] = {}
    smallest: dict[str, Counterexample] = {}
    for done, (family, graph) in enumerate(_cases(max_rods, seed), 1):
        cases[family] = cases.get(family, 0) + 1
        if case := _judge(engine, level, graph, family):
            failures[case.kind] = failures.get(case.kind, 0) + 1
            rivals = smallest.get(case.kind, case), case
            smallest[case.kind] = min(rivals, key=lambda each: (len(each.nodes), len(each.edges)))
        progress("networks", done, None)
    worst = max(smallest, key=_SEVERITY.index, default=None)
    return Crosscheck(
        level, cases, failures, _shrunk(engine, level, smallest[worst]) if worst else None
    )
