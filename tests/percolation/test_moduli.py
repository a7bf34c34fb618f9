"""Runs of moduli: their samples, their store, and what they refuse."""

import json
import shutil
from dataclasses import replace
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

from rgc_verify import InputError, LimitError, fit, generate, percolate, read_network, stiffness
from rgc_verify.files.run_store import RunWriter, read_run
from rgc_verify.percolation import study as studies
from rgc_verify.percolation.rows import Elastic
from rgc_verify.percolation.study import Study, Task

PLANE = {"moduli": True, "diameter": 0.02, "densities": [4, 9], "seed": 5}
SPACE = {"moduli": True, "dimension": 3, "aspect": 4, "densities": [6], "poisson": 0.2, "seed": 5}
STORED = [("moduli-run-v3", PLANE), ("space-moduli-run-v3", SPACE)]


def same(matrix, other):
    return np.allclose(matrix, other, rtol=0, atol=2e-6 * np.abs(other).max())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("density", "material", "beams"),
    [
        (9, {}, {"diameter": 0.02}),
        (11, {"spread": 0.2, "alignment": 0.4, "waviness": 30}, {"diameter": 0.02}),
        (6, {"dimension": 3, "aspect": 4}, {"poisson": 0.2}),
    ],
)
def test_any_trial_can_be_redone_with_generate_and_stiffness(tmp_path, density, material, beams):
    rows = percolate([3], 1, moduli=True, densities=[density], **material, **beams).rows
    assert [row.method for row in rows] == ["hinged", "welded"]
    box = {"boundary": "periodic"} if "aspect" in material else {}
    for row in rows:
        generate(3, row.density, seed=row.seed, out=tmp_path / "a.csv", **material, **box)
        period = [3] * row.material.dimension
        again = stiffness(
            read_network(tmp_path / "a.csv"), period=period, joints=row.method, **beams
        )
        assert row.rank == len(again.matrix) - len(again.free) > 0
        assert same(row.matrix, again.matrix)
        assert row.averages.shear == pytest.approx(again.derived["shear"].value, rel=2e-6)


@pytest.mark.slow
def test_own_fibres_in_the_plane_take_the_diameter_in_their_units():
    mine = generate(3, 5, spread=0.2).ends
    options = {"moduli": True, "densities": [9], "joints": "welded"}
    small, large = (
        percolate([3], 1, like=mine * unit, volume=9 * unit**2, diameter=0.02 * unit, **options)
        for unit in (1, 8)
    )
    assert same(small.rows[0].matrix, large.rows[0].matrix)
    assert small.rows[0].rank == 3
    assert ["has the diameter given" in each for each in large.warnings] == [True]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), STORED)
def test_version_3_runs_open_and_resume_on_the_same_samples(root, tmp_path, name, options):
    shutil.copytree(root / "tests/stored" / name, tmp_path / name)
    stored, done = read_run(tmp_path / name).rows, []
    resumed = percolate([3], 3, **options, out=tmp_path / name, progress=lambda *_: done.append(1))
    assert len(done) - 1 == len(options["densities"])
    assert set(stored.values()) < set(resumed.rows) == set(read_run(tmp_path / name).rows.values())
    for kept, fresh in zip(resumed.rows, percolate([3], 3, **options).rows, strict=True):
        assert (kept.seed, kept.rank) == (fresh.seed, fresh.rank)
        assert same(kept.matrix, fresh.matrix)
    means = pd.read_csv(tmp_path / name / "trials.csv").groupby(["joints", "rods"]).shear.mean()
    assert list(means) == pytest.approx([each.shear for each in resumed.results], rel=1e-5)


def test_a_task_travels_with_its_beams():
    task = Task(1, 3, 0, ("hinged",), 50, elastic=Elastic(0.02, 0.3))
    assert Task.from_portable(json.loads(json.dumps(task.portable()))).elastic == task.elastic
    assert type(task.portable()[-1]) is tuple


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("moduli-run-v3", PLANE | {"diameter": 0.01}, "diameter 0.02, not 0.01"),
        ("space-moduli-run-v3", SPACE | {"poisson": None}, "poisson 0.2, not 0.3"),
        ("moduli-run-v3", {"seed": 5}, "mode moduli, not threshold"),
        ("run-v1", PLANE, "mode threshold, not moduli"),
        ("material-run-v2", PLANE, "mode threshold, not moduli"),
    ],
)
def test_runs_of_other_beams_do_not_mix(root, tmp_path, name, options, cause):
    shutil.copytree(root / "tests/stored" / name, tmp_path / name)
    with pytest.raises(InputError, match=cause):
        percolate([3], 1, **options, out=tmp_path / name)


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("run.json", '"diameter": 0.02', '"diameter": null', "beams are damaged"),
        ("run.json", '"diameter": 0.02', '"diameter": "a"', "beams are damaged"),
        ("run.json", '"beams"', '"bars"', "beams are damaged"),
        ("run.json", '"periodic"', '"walls"', "material is damaged"),
        ("run.json", '"moduli"', '"threshold"', "a known mode"),
        ("trials.csv", "hinged", "glued", "line 2: unknown joints"),
        ("trials.csv", ",0,0,4\n", ",0,1,4\n", "line 2: the rank is 0"),
        ("trials.csv", ",0,4\n", ",0,5\n", "line 2: the density"),
        ("trials.csv", "e-07,", "e-02,", "does not match the matrix"),
    ],
)
def test_a_damaged_run_of_moduli_is_named(root, tmp_path, name, old, new, cause):
    shutil.copytree(root / "tests/stored/moduli-run-v3", tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        read_run(tmp_path)


@pytest.mark.parametrize(
    ("spoilt", "effect"),
    [
        ({"error": 1e-3, "shear_error": 1e-12}, "may move a mean shear modulus by"),
        ({"error": inf, "shear_error": inf, "entries": (nan,) * 6}, "mean shear modulus unknown"),
    ],
)
def test_a_solve_that_is_not_accurate_is_stored_and_counted(root, tmp_path, spoilt, effect):
    run = read_run(root / "tests/stored/moduli-run-v3")
    good = next(row for row in run.rows.values() if (row.method, row.rank) == ("hinged", 3))
    study = Study((3,), 3, ("hinged",), 5, (9,), (run.settings,), None, run.elastic)
    with RunWriter(tmp_path, study) as store:
        store.append([replace(good, trial=k, **(spoilt if k == 1 else {})) for k in range(3)])
    result = percolate([3], 3, **PLANE | {"densities": [9]}, joints="hinged", out=tmp_path)
    (summary,), (warning,) = result.results, result.warnings
    assert (summary.trials, summary.inaccurate) == (3, 1)
    assert warning.startswith("1 of 3 solves")
    assert effect in warning
    json.dumps(result.to_json(), allow_nan=False)
    if "unknown" in effect:
        assert summary.shear is None
        with pytest.raises(InputError, match="not accurate enough"):
            fit(tmp_path)
    else:
        assert summary.shear == pytest.approx(good.averages.shear)
        assert warning in fit(tmp_path).messages


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"diameter": None}, "--diameter 0.01"),
        ({"diameter": 0}, "diameter over the mean length"),
        ({"densities": []}, "add --density"),
        ({"densities": [100]}, "a density must be between"),
        ({"joints": "glued"}, "hinged or welded"),
        ({"joints": []}, "hinged or welded"),
        ({"methods": ["pebble"]}, "cannot apply to moduli"),
        ({"shape": "thick"}, "cannot apply to moduli"),
        ({"boundary": "walls"}, "periodic boxes"),
        ({"poisson": 0.3}, "cannot apply in the plane"),
        ({"aspect": 100}, "need dimension 3"),
        ({"dimension": 3, "aspect": 10}, "use --aspect alone"),
        (SPACE | {"diameter": None, "poisson": 0.6}, "at most 0.5"),
        ({"moduli": False, "joints": "welded"}, "without --moduli"),
    ],
)
def test_what_cannot_apply_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        percolate([3], 1, **PLANE | options)


def test_a_box_too_large_to_solve_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(studies, "solved", pytest.fail)
    with pytest.raises(LimitError, match="number of segments"):
        percolate([3, 100], 1, **SPACE)


@pytest.mark.slow
def test_the_commands(cli, tmp_path):
    command = "percolate --moduli --diameter 1/50 --size 3 --trials 3 --density 0 12 --out run"
    assert "shear standard error" in cli(*command.split(), "--joints", "welded", "hinged").out
    empty, dense = json.loads(cli(*command.split(), "--joints", "hinged", "--json").out)["results"]
    assert (empty["shear"], empty["stiff_share"], dense["rigid_share"]) == (0, 0, 1)
    fitted = cli("fit", "run")
    assert (fitted.code, "--thresholds" in fitted.err) == (0, True)
    assert [path.name for path in (tmp_path / "run/figures").iterdir()] == ["moduli.png"]
    assert "periodic boxes" in cli(*command.split(), "--boundary", "walls").err
