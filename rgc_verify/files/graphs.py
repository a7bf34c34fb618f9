"""Graph files: graph6, sparse6 and GraphML."""

import re
from collections.abc import Iterator
from io import BytesIO

import numpy as np

from ..model import graph6
from ..model.network import ContactNetwork, cleaned
from ..support.errors import InputError
from .containers import parsing
from .options import ReadOptions

_GRAPH6 = re.compile(r">>(graph|sparse)6<<.*|:?[?-~]+")


def _graph_lines(lines: list[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines, 1):
        if (text := line.strip()) and not text.startswith("#") and text not in graph6.HEADERS:
            yield number, text


def looks_like_graph6(lines: list[str]) -> bool:
    texts = [text for _, text in _graph_lines(lines[:20])]
    return bool(texts) and all(_GRAPH6.fullmatch(text) for text in texts)


def graphs_of_lines(lines: list[str]) -> Iterator[tuple[int, int, list[graph6.Edge]]]:
    """The line number, order and edges of each graph."""
    for number, text in _graph_lines(lines):
        try:
            yield number, *graph6.decode(text)
        except InputError as error:
            raise type(error)(f"line {number}: {error}") from None


def read_graph6(lines: list[str], options: ReadOptions) -> ContactNetwork:
    graphs = graphs_of_lines(lines)
    first, second = next(graphs, None), next(graphs, None)
    if first is None:
        raise InputError("the file holds no graph")
    if second is not None:
        raise InputError(
            f"line {second[0]}: a second graph; expected one network (graphlets --from reads many)"
        )
    _, order, edges = first
    return cleaned(np.array(edges, np.int32).reshape(-1, 2), range(order), options.repeats)


def read_graphml(data: bytes, options: ReadOptions) -> ContactNetwork:
    import networkx as nx
    from defusedxml import ElementTree

    with parsing("GraphML"):
        root = ElementTree.fromstring(data)  # refuses entities, which networkx would expand
        if sum(element.tag.rpartition("}")[2] == "graph" for element in root) != 1:
            raise InputError("expected GraphML with one graph")
        graph = nx.read_graphml(BytesIO(data))
    return ContactNetwork.from_graph(graph, repeats=options.repeats)
