"""GraphML."""

from io import BytesIO

from ...model.network import ContactNetwork
from ...support.errors import InputError
from ..options import ReadOptions
from .guards import parsing


def read(data: bytes, options: ReadOptions) -> ContactNetwork:
    import networkx as nx
    from defusedxml import ElementTree

    with parsing("GraphML"):
        root = ElementTree.fromstring(data)  # refuses entities, which networkx would expand
        if sum(element.tag.rpartition("}")[2] == "graph" for element in root) != 1:
            raise InputError("expected GraphML with one graph")
        graph = nx.read_graphml(BytesIO(data))
    return ContactNetwork.from_graph(graph, repeats=options.repeats)
