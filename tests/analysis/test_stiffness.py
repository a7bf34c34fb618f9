"""`stiffness` from Python: its inputs, where the load goes, and the contact graph beside it."""

import pickle
from dataclasses import replace
from math import pi

import numpy as np
import pandas as pd
import pytest

from rgc_verify import Fibres, InputError, LimitError, Rods, analyze, generate, stiffness
from rgc_verify.analysis import stiffness as module
from rgc_verify.support.limits import MAX_BEAM_SEGMENTS

ROD = [(-1, 0, 3, 0)]
PLATES = {"diameter": 0.1, "walls": (0, 2)}
AREA, INERTIA = pi * 0.1**2 / 4, pi * 0.1**4 / 64


@pytest.mark.parametrize(
    ("network", "options", "message"),
    [
        (ROD, {"diameter": None}, "add --diameter D"),
        (ROD, {"diameter": 0}, "--diameter above 0"),
        (ROD, {"diameter": -1}, "--diameter above 0"),
        (ROD, {"diameter": "1e-90"}, "the diameter must be between"),
        (Fibres.from_points([[(0, 0), (1, 1)]], ["a"], 0), {}, "fibre .*a.*diameter 0"),
        (ROD, {"walls": None}, "add --walls A B .* or --period X Y for"),
        ([(0, 0, 0, 1, 1, 1)], {"walls": None, "period": (5, 5, 0)}, "--period X Y Z"),
        ([(0, 1), (1, 2)], {}, "needs coordinates.*--nodes"),
        (np.empty((0, 4)), {}, "there are no rods"),
        (ROD, {"young": 0}, "Young's modulus must be between"),
        (ROD, {"young": float("nan")}, "Young's modulus must be a finite number"),
        (ROD, {"young": 10**400}, "Young's modulus must be a finite number"),
        (ROD, {"poisson": -1}, "above -1 and at most 0.5"),
        (ROD, {"poisson": 0.51}, "above -1 and at most 0.5"),
        (ROD, {"joints": "glued"}, "hinged or welded"),
        (ROD, {"joints": "welded", "bends": "hinged"}, "leave out one"),
        (ROD, {"load": "xy"}, "one of x, y, or 2 numbers"),
        (ROD, {"load": (1, 2, 3)}, "one of x, y, or 2 numbers"),
        (ROD, {"load": 1}, "one of x, y, or 2 numbers"),
        (ROD, {"load": "0,0"}, "the size of the load"),
    ],
)
def test_a_refusal_says_what_to_do(network, options, message):
    with pytest.raises(InputError, match=message):
        stiffness(network, **PLATES | options)


@pytest.mark.parametrize(
    ("text", "diameters", "note"),
    [
        ("x1,y1,x2,y2,radius\n0,0,1,1,0.25\n", [0.5], "play no part"),
        ("x,y,angle [deg],length,diameter\n0,0,30,1,0.5\n", [0.5], "play no part"),
        ("# diameter = 0.5\nx1,y1,x2,y2\n0,0,1,1\n", [0.5], None),
        ("x1,y1,x2,y2,diameter\n0,0,1,1,thin\n", None, "no diameters were read"),
        ("x1,y1,x2,y2,diameter\n0,0,1,1,-1\n", None, "no diameters were read"),
        ("x1,y1,x2,y2,diameter [nm]\n0,0,1,1,5\n", None, "columns not used"),
        ("x1,y1,x2,y2,r\n0,0,1,1,5\n", None, "columns not used"),
    ],
)
def test_rods_in_the_plane_keep_a_size_that_is_beyond_doubt(read, text, diameters, note):
    rods = read(text)
    assert isinstance(rods, Rods)
    assert (rods.diameters if diameters is None else rods.diameters.tolist()) == diameters
    assert [note in each for each in analyze(rods).warnings] == ([True] if note else [])


def test_too_many_segments_are_refused_before_any_contact_is_sought(monkeypatch):
    monkeypatch.setattr(module, "beams_of", None)
    points = np.arange(3.0 * (MAX_BEAM_SEGMENTS["space"] + 2)).reshape(-1, 3)
    with pytest.raises(LimitError, match="for stiffness in 3D, the number of segments"):
        stiffness(Fibres(points, np.array([0, len(points)])), **PLATES)


@pytest.mark.slow
class TestSolved:
    def test_the_energy_of_a_welded_rod_splits_into_stretch_and_bend(self):
        result = stiffness(ROD, **PLATES, young=5, joints="welded", load=(0.1, 2))
        expected = [5 * AREA / 2 * 0.1**2 / 2, 12 * 5 * INERTIA / 2**3 * 2**2 / 2, 0]
        assert result.energies[0] == pytest.approx(expected)
        assert result.energy.value == pytest.approx(sum(expected))
        assert (result.moduli, result.warnings, result.accurate) == (None, (), True)
        assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()

    @pytest.mark.parametrize("walls", [(0, 2), (2, 0)])
    def test_the_usual_load_pulls_the_walls_apart(self, walls):
        assert stiffness(ROD, diameter=0.1, walls=walls).beams.tension == pytest.approx([AREA / 2])

    def test_a_free_load_has_exactly_no_energy(self):
        result = stiffness(ROD, **PLATES, load="y")
        assert (result.energy, len(result.beams.fibres)) == ((0, 0), 0)
        assert result.to_json()["most_loaded"] == []

    def test_a_typed_load_is_exact(self):
        result = stiffness([(-1, -3, 3, 9)], **PLATES, load=(0.3, -0.1))
        assert (result.free_names, result.energy) == (["1 x - 0.333333 y"], (0, 0))

    def test_an_array_of_rods_has_the_modulus_of_their_share_of_the_section(self):
        rods = [(x, y, 0.5, x, y, 4.5) for x in (0, 1) for y in (0, 1, 2)]
        result = stiffness(rods, diameter=0.1, walls=(1, 4), wall_axis="z", period=(2, 3, 0))
        assert result.section == 6
        assert result.derived["apparent_tension"].value == pytest.approx(AREA)
        assert result.free_names == ["shift x", "shift y"]

    def test_an_open_section_is_what_lies_between_the_walls(self):
        cross = [(-1, -1, 5, 5), (-1, 5, 5, -1), (9, -20, 9, 20)]
        result = stiffness(cross, diameter=0.1, walls=(0, 4))
        assert (result.section, result.contacts) == (4, 1)

    def test_diameters_of_the_file_set_each_section_in_the_plane(self):
        table = pd.DataFrame(
            [("thin", -1, 0, 3, 0, 0.1), ("thick", -1, 0.01, 3, 0.01, 0.2)],
            columns=["id", "x1", "y1", "x2", "y2", "diameter"],
        )
        result = stiffness(table, walls=(0, 2))
        assert result.energies[:, 0] == pytest.approx([AREA / 4, AREA])
        assert (result.contacts, result.warnings) == (0, ())
        assert [each["rod"] for each in result.to_json()["most_loaded"]] == ["thick", "thin"]

    def test_a_size_above_the_table_yields_to_the_option(self, read):
        rods = read("# diameter = 0.2\nx1,y1,x2,y2\n-1,0,3,0\n")
        stated = stiffness(rods, walls=(0, 2))
        assert stated.matrix[0, 0] == pytest.approx(2 * AREA)
        assert "gives the diameter 0.2" in stated.warnings[0]
        assert stiffness(rods, **PLATES).matrix[0, 0] == pytest.approx(AREA / 2)

    @pytest.mark.parametrize("options", [{}, {"dimension": 3}, {"junctions": "nodes"}])
    def test_hinged_bends_keep_their_diameters(self, options):
        lines = [[(-1, 0), (1, 0), (3, 0)], [(-1, 5), (1, 6), (3, 5)]]
        fibres = Fibres.from_points(lines, "ab", [0.1, 0.3])
        result = stiffness(fibres, walls=(0, 2), bends="hinged", **options)
        assert list(result.names) == ["a:0", "a:1", "b:0", "b:1"]
        assert result.matrix[0, 0] == pytest.approx(AREA / 2)

    @pytest.mark.parametrize(
        ("options", "warning"),
        [
            ({"walls": (0, 4)}, "no fibre reaches the wall at x = 4"),
            ({"diameter": 3}, "shorter than 2 diameters"),
            ({"poisson": 0.2}, "Poisson's ratio plays no part"),
        ],
    )
    def test_a_doubtful_setup_gets_one_warning(self, options, warning):
        (given,) = stiffness(ROD, **PLATES | options).warnings
        assert warning in given

    @pytest.mark.parametrize("options", [{}, {"junctions": "nodes"}, {"dimension": 3}])
    @pytest.mark.parametrize("third", ["0.333333", 1 / 3, "1/3", "0.34"])
    def test_a_line_of_bars_that_rounding_bends_is_named(self, third, options):
        bars = [(0, 0, 1, third), (3, 1, 1, third)]
        result = stiffness(bars, diameter=0.01, walls=(0, 3), **options)
        assert result.matrix.any() == (third == "1/3")
        is_named = any("only rounding bends" in note for note in result.warnings)
        assert is_named == (third in ("0.333333", 1 / 3))

    def test_an_inaccurate_solve_says_so_everywhere(self, monkeypatch):
        def roughly(*arguments):
            response = exactly(*arguments)
            return replace(response, errors=np.full((2, 2), 1e-9))

        exactly = module.respond
        monkeypatch.setattr(module, "respond", roughly)
        result = stiffness(ROD, **PLATES, joints="welded")
        assert result.to_json()["accurate"] is False
        assert dict(result.table()[1])["accurate"].startswith("NO")
        assert "not accurate" in result.warnings[0]
        assert "--tolerance" in result.warnings[0]

    def test_the_energies_of_a_box_add_up_to_that_of_its_moduli(self):
        rods, load = generate(size=3, density=9, seed=1), np.array([0.3, -1, 2])
        result = stiffness(rods, diameter=0.02, period=(3, 3), load=load)
        assert result.energies.sum() == pytest.approx(9 * load @ result.moduli @ load / 2)
        assert result.contacts == analyze(rods, period=(3, 3)).contacts
        assert (result.accurate, result.contact_graph) == (True, None)

    @pytest.mark.parametrize("small", [True, False])
    def test_a_ring_round_the_box_is_a_rigid_graph_but_holds_nothing(self, small, monkeypatch):
        monkeypatch.setattr(module, "is_small", lambda _: small)
        ring = [(0, 0, 3, 1), (3, 1, 6, -1), (6, -1, 9, 0)]
        result = stiffness(ring, diameter=0.1, period=(9, 9))
        assert analyze(ring, period=(9, 9)).rigid
        assert "rigid, and wraps the box in 1 direction(s)" in result.contact_graph
        assert "resists 0 of 3 strains" in result.contact_graph

    def test_a_straight_chain_round_the_box_is_a_floppy_graph_but_holds_a_strain(self):
        nodes, bars = [(x, 0) for x in range(5)], [(x, (x + 1) % 5) for x in range(5)]
        result = stiffness(bars, nodes=nodes, diameter=0.1, period=(5, 2))
        assert "does not wrap the box, but the box resists 1 of 3" in result.contact_graph
        assert result.derived["young_x"].value == pytest.approx(AREA / 2)
        assert result.load_name == "stretch xx"
        assert [note for note in result.warnings if "unwrapped" not in note] == []
