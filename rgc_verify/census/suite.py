"""The networks that `crosscheck` puts to an engine."""

from collections.abc import Callable, Hashable, Iterator
from random import Random

import networkx as nx

from ..geometry.dispersion import random_dispersion
from ..geometry.framework import build_framework
from ..model.graphs import graph_of, graph_of_graph6
from ..model.motifs import primitive_motifs
from .graphlets import graphlets_of_order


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


def suite_cases(max_rods: int, seed: int) -> Iterator[tuple[str, nx.Graph]]:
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
