"""The statement is the answer of `analyze`, and what Coq cannot state is refused by name."""

from fractions import Fraction

import networkx as nx
import pytest

from rgc_verify import Fibres, InputError, Members, analyze, prove
from rgc_verify.analysis.inputs import network_and_domain
from rgc_verify.theorems.formal import limits
from rgc_verify.theorems.formal.coverage import covered
from rgc_verify.theorems.formal.words import in_words

pytestmark = pytest.mark.slow
TRIANGLE = [(0, 0, 4, 0), (4, 0, 1, 3), (1, 3, 0, 0)]
SKEW = [(0, 0, 0, 4, 0, 0), (2, -1, 0.1, 2, 3, 0.1)]
MEETING = [(0, 0, 0, 4, 0, 1), (4, 0, 1, 2, 3, 0)]
BENT = Fibres.from_points([[(0, 0, 0), (2, 1, 0), (4, 0, 1)], [(0, 0, 0), (1, 5, 2)]])
ROUNDED = [[(0, 0, 0), (7.643, 3.821, 1.274), (15.285, 7.643, 2.548)], [(0, 0, 0), (0, 9, 1)]]
BACK = [[(0, 0, 0), (2, 2, 2), (1, 1, 1)], [(0, 0, 0), (0, 9, 1)]]
TWO_AT_ONE_PLACE = Members.from_nodes(
    {"a": (0, 0), "b": (1, 0), "c": (1, 0), "d": (2, 2)}, ["ab", "cd", "ad"]
)


def covering(network, seed=0, **options):
    source, domain, model = network_and_domain(network, **options)
    return covered(model, source, domain, options.get("shape"), seed)


@pytest.mark.parametrize(
    ("network", "options", "cause"),
    [
        (TRIANGLE, {"tolerance": 0.1}, "a tolerance"),
        (TRIANGLE, {"period": (20, 20)}, "a period"),
        ([*TRIANGLE, (9, 9, 9, 9)], {}, r"zero length \(fibre 3\)"),
        ([(0, 0, 1, "1e-40")], {}, "digits"),
        ([(k, 0, k, 1) for k in range(limits.MAX_RODS + 1)], {}, "number of rods"),
        ([[(k, k % 2) for k in range(limits.MAX_POINTS + 1)]], {}, "number of points"),
        (nx.complete_graph(200), {}, "number of contacts"),
        (nx.empty_graph(0), {}, "number of rods"),
        (TWO_AT_ONE_PLACE, {}, "different nodes at one place, as b and c"),
        (SKEW, {"diameter": 0.2}, "welded model.*--shape thick"),
        (nx.cycle_graph(3), {"dimension": 3}, "welded model.*--shape thick"),
        (MEETING, {"shape": "curved"}, "straight rods that are taken as curved"),
        (BENT, {"shape": "straight"}, "bent fibres that are taken as straight"),
        (Fibres.from_points(ROUNDED), {}, "bent fibres that are taken as straight"),
        (BENT, {"diameter": 0.1}, "curved fibres in a network with diameters"),
        (BENT, {"diameter": 0.1, "shape": "thick"}, "curved fibres in a network with diameters"),
        (BENT, {"diameter": 0.1, "bends": "hinged", "shape": "thick"}, "hinged fibres"),
    ],
)
def test_what_is_not_covered_is_refused_and_nothing_is_written(network, options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        prove(graph=network, formal=True, out=tmp_path / "proof", **options)
    assert not (tmp_path / "proof").exists()


def test_a_folder_and_a_claim_with_a_theorem_are_needed(cli, tmp_path):
    for arguments, cause in (
        (["2d3"], "--out"),
        (["maxwell", "--out", "proof"], "no proof in Coq of the claim 'maxwell'"),
    ):
        run = cli("prove", "--formal", *arguments)
        assert (run.code, cause in run.err) == (2, True)
    assert not (tmp_path / "proof").exists()


def test_coordinates_are_as_typed_without_repeats():
    fibres = [[("0.1", 0), ("0.10", 0), ("1/3", "0.30000000000000000001")]]
    (points,) = covering(Fibres.from_points(fibres)).statement.fibres
    assert points == ((Fraction(1, 10), 0), (Fraction(1, 3), Fraction("0.30000000000000000001")))


def test_a_straight_polyline_is_the_thick_rod_between_its_extremes():
    statement = covering(Fibres.from_points(BACK), shape="thick", diameter=1).statement
    assert statement.fibres[0] == ((0, 0, 0), (2, 2, 2))


def test_walls_are_left_out_with_a_note():
    found = covering(TRIANGLE, walls=(0.5, 3))
    assert found.statement == covering(TRIANGLE).statement
    assert "says nothing of spanning" in found.notes[0]


def test_rods_that_analyze_answers_as_thick_are_stated_as_thick():
    rails = [(0, y, 0, 9, y, 0) for y in (0, 3)]
    ladder = rails + [(x, -1, 0.09, x, 4, 0.09) for x in (1, 3, 5, 8)]
    statement = covering(ladder, diameter=0.1).statement
    assert (statement.kind, statement.diameters) == ("thick", (Fraction(1, 10),) * 6)
    assert statement.floppy_modes == analyze(ladder, diameter=0.1).floppy_modes == 2


def test_a_bare_graph_is_placed_by_its_seed_and_the_words_say_so():
    graph = nx.complete_bipartite_graph(2, 4)
    first, again, other = (covering(graph, seed).statement for seed in (1, 1, 2))
    assert first == again != other
    assert first.floppy_modes == other.floppy_modes == analyze(graph).floppy_modes
    assert "one position" in in_words(first)
    rods = [[*a, *b] for a, b in first.fibres]
    assert analyze(rods).contacts == 15  # so `only` has all the pairs to choose from


def test_a_note_says_that_diameters_are_doubles():
    rods = Fibres.from_points([[(0, 0, 0), (1, 0, 0)], [(0.5, -1, 0.1), (0.5, 1, 0.1)]])
    source, domain, model = network_and_domain(rods, shape="thick", diameter="0.1" + "0" * 20 + "1")
    found = covered(model, source, domain, "thick", 0)
    assert found.statement.diameters == (Fraction(1, 10),) * 2
    assert any("not past 17" in note for note in found.notes)
