import json

import numpy as np
import pytest
from vector_files import LINES, lines_of

from rgc_verify import InputError, read_network
from rgc_verify.files.export import write_energy_export, write_export
from rgc_verify.model.fibres import Fibres

LABELS = np.array([1, 0])


@pytest.mark.parametrize("suffix", [".geojson", ".JSON", ".vtk"])
@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("names", [range(2), [2**40, "007"], ['=é "50%"\nb', "METADATA"]])
@pytest.mark.parametrize("diameters", [None, [0.1, 1e-9]])
def test_exports_read_back(tmp_path, suffix, dimension, names, diameters):
    random, path = np.random.default_rng(0), tmp_path / f"out{suffix}"
    fibres = Fibres.from_points(
        [random.normal(size=(n, dimension)) for n in (2, 5)], None, diameters
    )
    write_export(path, fibres, names, LABELS)
    again = read_network(path)
    assert (lines_of(again), again.names) == (lines_of(fibres), list(names))
    assert (again.diameters if diameters is None else again.diameters.tolist()) == diameters


def test_components_are_written(tmp_path):
    fibres = Fibres.from_points(LINES, diameters=0.5)
    for suffix in ("csv", "json", "vtk"):
        write_export(tmp_path / f"out.{suffix}", fibres, ["=a", np.int64(-3)], LABELS)
    rows = (tmp_path / "out.csv").read_text().splitlines()
    assert rows[:2] == ["rod,component,x,y,diameter", "'=a,1,0.0,0.0,0.5"]
    assert rows[5:] == ["-3,0,5.0,1.5,0.5"]
    last = json.loads((tmp_path / "out.json").read_text())["features"][1]
    assert last["properties"] == {"rod": -3, "component": 0, "diameter": 0.5}
    assert "component int 1\nLOOKUP_TABLE default\n1\n0\n" in (tmp_path / "out.vtk").read_text()


@pytest.mark.parametrize("suffix", ["csv", "json", "vtk"])
def test_energies_are_written_and_the_fibres_read_back(tmp_path, suffix):
    fibres, path = Fibres.from_points(LINES, diameters=0.5), tmp_path / f"out.{suffix}"
    write_energy_export(path, fibres, ["=a", "007"], np.array([[1, 0.5, 0.25], [0, 2e-30, 0]]))
    again = read_network(path)
    assert (lines_of(again), list(again.names)) == (lines_of(fibres), ["=a", "007"])
    assert again.diameters.tolist() == [0.5, 0.5]
    assert {
        "csv": "rod,energy,x,y,diameter,stretch,bend,twist\n'=a,1.75,0.0,0.0,0.5,1.0,0.5,0.25\n",
        "json": '"energy": 1.75, "diameter": 0.5, "stretch": 1.0, "bend": 0.5, "twist": 0.25}',
        "vtk": "bend 1 2 double\n0.5\n2e-30\n",
    }[suffix] in path.read_text()


def test_an_unknown_suffix_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"expected one of \.geojson"):
        write_export(tmp_path / "out.shp", Fibres.from_points(LINES), range(2), LABELS)
    assert not list(tmp_path.iterdir())
