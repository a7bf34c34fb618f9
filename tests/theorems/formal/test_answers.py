"""Coq proves the answer of `analyze` for each kind of network, and rejects a false one."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cache
from random import Random

import networkx as nx
import pytest

from rgc_verify import Fibres, InputError, Members
from rgc_verify.analysis.inputs import network_and_domain
from rgc_verify.theorems.formal.coverage import covered
from rgc_verify.theorems.formal.hints import hints_for
from rgc_verify.theorems.formal.reader import read_network_sources
from rgc_verify.theorems.formal.writer import network_sources

pytestmark = pytest.mark.slow
CASES = 16
IMPORTS = "From RGC Require Import Definitions Networks Checker.\n"


def grid_points(random, dimension, count):
    """From so small a grid that overlaps, parallels and shared pins are the rule."""
    side = 3 if dimension == 2 else random.choice((2, 2, 3))
    cells = random.sample(range(side**dimension), count)
    return [[cell // side**axis % side for axis in range(dimension)] for cell in cells]


def polylines(random, dimension, most):
    count = random.randint(2, 9)
    return [grid_points(random, dimension, random.randint(2, most)) for _ in range(count)]


def fibres(dimension, most):
    return lambda random: Fibres.from_points(polylines(random, dimension, most))


def members(dimension):
    def make(random):
        nodes = dict(enumerate(grid_points(random, dimension, 5)))
        count = random.randint(3, 9)
        paths = [random.sample(range(5), random.choice((2, 2, 2, 3))) for _ in range(count)]
        return Members.from_nodes(nodes, paths)

    return make


def thick_rods(random):
    rods = polylines(random, 3, 2)
    return Fibres.from_points(rods, diameters=[random.choice((0, 0.5, 1, 1.5)) for _ in rods])


def graph(random):
    count = random.randint(2, 7)
    return nx.gnm_random_graph(count, random.randint(1, 3 * count), random.randrange(10**6))


def doubled_graph(random):
    doubled = nx.MultiGraph(graph(random))
    doubled.add_edge(*next(iter(doubled.edges())))
    return doubled


SPACE, AT_NODES = {"dimension": 3}, {"junctions": "nodes"}
KINDS = {
    "rods": (fibres(2, 2), {}),
    "polylines": (fibres(2, 4), {}),
    "hinged": (fibres(2, 3), {"bends": "hinged"}),
    "members": (members(2), AT_NODES),
    "rods in space": (fibres(3, 2), SPACE),
    "polylines in space": (fibres(3, 4), SPACE),
    "hinged in space": (fibres(3, 3), SPACE | {"bends": "hinged"}),
    "members in space": (members(3), SPACE | AT_NODES),
    "thick": (thick_rods, SPACE | {"shape": "thick"}),
    "graph": (graph, {}),
    "doubled graph": (doubled_graph, {}),
    "thick graph": (graph, SPACE | {"shape": "thick"}),
    "curved graph": (doubled_graph, SPACE | {"shape": "curved"}),
}


def stated(network, **options):
    source, domain, model = network_and_domain(network, **options)
    found = covered(model, source, domain, options.get("shape"), 0)
    return found.statement, found.pairs


@cache
def cases(kind, count=CASES):
    """Statements with their pairs, of which at least two are rigid and two floppy."""
    (make, options), random, found = KINDS[kind], Random(kind), {True: [], False: []}
    while sum(map(len, found.values())) < count:
        try:
            statement, pairs = stated(make(random), **options)
        except InputError as error:
            if "no two rods touch" not in str(error):
                raise
            continue
        if pairs and len(alike := found[statement.floppy_modes == 0]) < count - 2:
            alike.append((statement, pairs))
    return found[True] + found[False]


def in_one_file(texts):
    """Each text has a network's files, and becomes a module."""
    own = re.compile(r"^(From RGC .*|Print Assumptions .*)$|Network\.(?=claim)", re.MULTILINE)
    modules = (
        f"Module Case{k}.\n{own.sub('', text)}\nEnd Case{k}.\n" for k, text in enumerate(texts)
    )
    return IMPORTS + "".join(modules)


def proof_of(statement, hints):
    sources = network_sources(statement, hints)
    assert read_network_sources(sources) == (statement, hints)
    return "".join(sources.values())


def rejection_of(statement, hints):
    """The checker's verdict is computed, so that no slip in the text can pass for a rejection."""
    text = "".join(network_sources(statement, hints).values())
    verdicts = " && ".join(re.findall(r"^Lemma \w+ : (check.*) = true\.$", text, re.MULTILINE))
    opening = text[: text.index("Lemma no_more")]
    return f"{opening}Goal ({verdicts})%bool = false. vm_cast_no_check (eq_refl false). Qed."


@pytest.mark.parametrize("kind", KINDS)
def test_coq_proves_the_answer(coq, kind):
    proofs = [proof_of(each, hints_for(each, pairs)) for each, pairs in cases(kind)]
    assert "Warning" not in coq.run(in_one_file(proofs))


def false_answers(statement):
    modes, groups = statement.floppy_modes, statement.components
    everything = (tuple(range(len(statement.fibres))),)
    yield replace(statement, floppy_modes=modes + 1)
    if modes:
        yield replace(statement, floppy_modes=0, components=everything)
        yield replace(statement, floppy_modes=modes - 1)
        yield replace(statement, components=(tuple(sorted({*groups[0], *groups[1]})), *groups[2:]))
        yield replace(statement, components=groups[1:])
    largest, *others = sorted(groups, key=len, reverse=True)
    if len(largest) > 1:
        yield replace(statement, components=(largest[:1], largest[1:], *others))


def with_best_hints(false, true_hints, pairs):
    """Those of the true answer, and any that can be found for the false one."""
    yield rejection_of(false, true_hints)
    if len({body for group in false.components for body in group}) < len(false.fibres):
        return
    with suppress(InputError):
        yield rejection_of(false, hints_for(false, pairs))


@pytest.mark.parametrize("kind", KINDS)
def test_coq_rejects_false_answers(coq, kind):
    texts = []
    for statement, pairs in (cases(kind)[0], cases(kind)[-1]):
        hints = hints_for(statement, pairs)
        for false in false_answers(statement):
            texts += with_best_hints(false, hints, pairs)
    assert len(texts) >= 7
    coq.run(in_one_file(texts))


def test_coq_finds_a_contact_that_is_left_out_and_a_pair_that_is_not_joined(coq):
    texts = []
    for points, options in (
        ([(0, 0), (4, 0), (1, 3)], {}),
        ([(0, 0), (4, 0), (1, 3)], {"junctions": "nodes"}),
        ([(0, 0, 0), (4, 0, 1), (1, 3, 2)], {}),
        ([(0, 0, 0), (4, 0, 1), (1, 3, 2)], {"junctions": "nodes"}),
        ([(0, 0, 0), (4, 0, 1), (1, 3, 2)], {"shape": "thick", "diameter": 0.1}),
    ):
        a, b, c = points
        triangle, closed = stated(Fibres.from_points([[a, b], [b, c], [c, a]]), **options)
        short = [(2 * x + y) / 3 for x, y in zip(a, c, strict=True)]
        chain, pairs = stated(Fibres.from_points([[a, b], [b, c], [c, short]]), **options)
        assert (triangle.floppy_modes, len(closed), len(pairs)) == (0, 3, 2)
        # The chain's answer holds for the triangle's rods if one pair is struck out, and only then.
        opened = replace(chain, fibres=triangle.fibres, only=tuple(pairs))
        hints = hints_for(opened, pairs)
        texts += [proof_of(opened, hints), rejection_of(replace(opened, only=None), hints)]
        hints = hints_for(chain, pairs)
        texts += [proof_of(replace(chain, only=tuple(pairs)), hints)]
        texts += [rejection_of(replace(chain, only=tuple(closed)), hints)]
    coq.run(in_one_file(texts))
