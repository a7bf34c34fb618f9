"""The `stiffness` command: lattices with closed forms, what it prints, and what it writes."""

import csv
from itertools import product
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest

from rgc_verify.commands import stiffness as command

YOUNG, DIAMETER = 7, 0.05
EA, EI = YOUNG * pi * DIAMETER**2 / 4, YOUNG * pi * DIAMETER**4 / 64
BEAMS = ("--diameter", DIAMETER, "--young", YOUNG)
ROD = ("stiffness", "rod.csv", *BEAMS, "--walls", 0, 2)


@pytest.fixture(autouse=True)
def rod(cli):
    Path("rod.csv").write_text("name,x1,y1,x2,y2\n=sum,-1,0,3,0\n007,5,5,6,6\n")


def lattice(bars):
    """Writes the bars, each given by its two ends."""
    axes = "xyz"[: len(bars[0][0])]
    rows = [[axis + end for end in "12" for axis in axes], *((*a, *b) for a, b in bars)]
    Path("lattice.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return "stiffness", "lattice.csv", *BEAMS


def grid(dimension):
    """Bars of length 2, in a box of side 6."""
    corners, steps = product((0, 2, 4), repeat=dimension), 2 * np.eye(dimension, dtype=int)
    bars = [(corner, corner + step) for corner in corners for step in steps]
    return *lattice(bars), "--period", *[6] * dimension


@pytest.mark.slow
@pytest.mark.parametrize("junctions", ["touching", "nodes"])
def test_a_triangular_lattice(cli, junctions):
    rise = 866025404  # over 10^9, within 3e-10 of the height of a triangle
    cells = [(x + y % 2 / 2, y) for x in range(3) for y in range(4)]
    steps = ((1, 0), (0.5, 1), (-0.5, 1))
    bars = [
        ((x, f"{y * rise}e-9"), (x + dx, f"{(y + dy) * rise}e-9"))
        for x, y in cells
        for dx, dy in steps
    ]
    box = ("--period", 3, f"{4 * rise}e-9", "--junctions", junctions)
    result, shear = cli(*lattice(bars), *box, "--json").json, sqrt(3) * EA / 4
    expected = shear * np.array([[3, 1, 0], [1, 3, 0], [0, 0, 1]])
    assert np.array(result["moduli"]) == pytest.approx(expected, rel=1e-8, abs=1e-14)
    assert result["below_error"][2] == [True, True, False]
    assert {name: each["value"] for name, each in result["derived"].items()} == pytest.approx(
        {"bulk": 2 * shear, "shear": shear, "poisson": 1 / 3}
        | dict.fromkeys(["young", "young_x", "young_y"], 8 * shear / 3)
    )
    assert (result["accurate"], result["free"], result["contact_graph"]) == (True, [], None)


@pytest.mark.slow
def test_a_welded_square_lattice_shears_by_bending(cli):
    result = cli(*grid(2), "--joints", "welded", "--json").json
    expected = np.diag([EA / 2, EA / 2, 6 * EI / 2**3])
    assert np.array(result["moduli"]) == pytest.approx(expected, rel=1e-9, abs=1e-15)
    assert result["energy"]["bend"] == pytest.approx(36 * expected[2, 2] / 2)
    assert (result["accurate"], result["load_name"]) == (True, "shear xy")


@pytest.mark.slow
def test_a_hinged_square_lattice_shears_freely_and_looks_it(cli):
    lines = [" ".join(line.split()) for line in cli(*grid(2)).out.splitlines()]
    assert "free strains shear xy" in lines
    assert "xy 0 0 0 0" in lines
    assert any(line.startswith(f"xx {EA / 2:.7g} 0 +- ") for line in lines)
    assert any(line.startswith("under stretch xx") for line in lines)


@pytest.mark.slow
@pytest.mark.parametrize("joints", ["hinged", "welded"])
def test_a_cubic_lattice(cli, joints):
    result = cli(*grid(3), "--junctions", "nodes", "--joints", joints, "--json").json
    shear, free = (6 * EI / 2**4, []) if joints == "welded" else (0, ["yz", "xz", "xy"])
    expected = np.diag([EA / 4] * 3 + [shear] * 3)
    assert np.array(result["moduli"]) == pytest.approx(expected, rel=1e-9, abs=1e-15)
    assert result["free_names"] == [f"shear {name}" for name in free]
    assert result["derived"]["young_z"]["value"] == pytest.approx(EA / 4)


@pytest.mark.slow
def test_energies_keep_the_names_and_can_go_to_standard_output(cli):
    run = cli(*ROD, "--load", "-2,0", "--energies", "-", "--export", "out.vtk")
    headings, loaded, loose = csv.reader(run.out.splitlines())
    assert headings == ["rod", "energy", "stretch", "bend", "twist"]
    assert (loaded[0], [*map(float, loaded[1:])]) == ("'=sum", pytest.approx([EA, EA, 0, 0]))
    assert loose == ["007", "0.0", "0.0", "0.0", "0.0"]
    assert "wall stiffness" in run.err
    assert "warning" not in run.err
    assert "SCALARS energy" in Path("out.vtk").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.html", b"<!doctype")])
def test_pictures(cli, name, start):
    assert cli(*ROD, "--plot", name).code == 0
    assert Path(name).read_bytes().lower().startswith(start.lower())


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (("--shape", "curved"), "--shape cannot apply"),
        (("--frame", "all"), "one frame at a time"),
        (("--young", "stiff"), "Young's modulus must be a finite number"),
        (("--energies", "rod.csv"), "would overwrite an input"),
        (("--energies", "a.xlsx"), "this output is CSV"),
        (("--energies", "a.csv", "--export", "a.csv"), "would overwrite another output"),
        (("--energies", "-"), "cannot share standard output"),
        (("--plot", "a.gif"), "expected a name that ends in"),
        (("--plot", "missing/a.png"), "does not exist"),
        (("--show-input",), "cannot apply with --show-input"),
    ],
)
def test_refusals_come_before_the_work(cli, monkeypatch, more, message):
    monkeypatch.setattr(command, "stiffness", None)
    run = cli(*ROD, *more, "--json")
    assert run.code == 2
    assert message in run.json["error"]


def test_the_input_can_be_shown(cli):
    Path("thick.csv").write_text("x1,y1,x2,y2,diameter\n0,0,1,1,0.5\n")
    shown = cli("stiffness", "thick.csv", "--show-input", "--json").json
    assert (shown["extent"]["diameter"], shown["warnings"]) == ([0.5, 0.5], [])


def test_analyze_points_here_for_a_periodic_box(cli):
    assert "use stiffness" in cli("analyze", "rod.csv", "--period", 9, 9, "--json").json["basis"]
