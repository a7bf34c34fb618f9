import csv
import io
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import rgc_verify
from rgc_verify.files.atomic import replacing
from rgc_verify.theorems.formal.library import library

TRIANGLE = "x1,y1,x2,y2\n0,0,5,0\n5,0,1,2\n1,2,0,0\n"


@pytest.mark.slow
def test_verify_with_its_report(cli, few_samples, proved_once):
    run = cli("verify", "--max-rods", 6, "--report", "report", "--json")
    assert (run.code, run.json["ok"]) == (0, True)
    assert "census" in run.err
    page = Path("report/index.html").read_text("utf-8")
    assert all(
        part in page
        for part in ("<mtable", "holds with a correction", "rgc5 misses", "data:image/svg")
    )
    assert not re.search(r'<script|<link|(src|href)="(?!data:|#)|url\(|\$|\\[A-Za-z]{3}', page)


def test_generate_then_analyze(cli):
    for name, seed in (("a.csv", 1), ("b.csv", 1), ("c.csv", 2)):
        assert cli("generate", "--size", 8, "--density", 7, "--seed", seed, "--out", name).code == 0
    assert Path("a.csv").read_text() == Path("b.csv").read_text() != Path("c.csv").read_text()
    run = cli("analyze", "a.csv", "--labels", "labels.csv", "--json")
    expected = rgc_verify.analyze(rgc_verify.generate(8, 7, seed=1))
    for key in (
        "rods",
        "contacts",
        "method",
        "rigid",
        "floppy_modes",
        "components",
        "largest_component",
    ):
        assert run.json[key] == getattr(expected, key)
    assert run.json["warnings"] == []
    header, *rows = csv.reader(Path("labels.csv").read_text().splitlines())
    assert header == ["rod", "component"]
    assert rows == [[str(rod), str(label)] for rod, label in enumerate(expected.labels)]
    assert cli("analyze", "a.csv", "--method", "rgc5", "--json").json["floppy_modes"] is None


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TRIANGLE.encode("utf-16"))))
    assert cli("analyze", "-", "--json").json["rigid"]


def test_names_stay_text(cli):
    Path("in.csv").write_text("=1+1,$\\frac$\n$\\frac$,[bold]\x1b[31m\n<b>,<b>\n")
    run = cli("analyze", "in.csv", "--labels", "out.csv", "--plot", "out.svg")
    assert run.code == 0
    assert "[bold]\\x1b[31m" in run.out
    assert "'=1+1,0" in Path("out.csv").read_text()
    assert "<b>" not in rgc_verify.analyze(rgc_verify.read_network("in.csv"))._repr_html_()


def test_prove_then_check(cli):
    Path("in.csv").write_text(TRIANGLE)
    run = cli("prove", "lemma1", "--graph", "in.csv", "--out", "out", "--json")
    assert [claim["name"] for claim in run.json["claims"]] == ["lemma1", "network"]
    assert "infinitesimally rigid" in cli("check", "out/network.json", "out/lemma1.json").out
    Path("false.json").write_text(
        Path("out/network.json").read_text().replace('"rank":6', '"rank":7')
    )
    run = cli("check", "false.json", "--json")
    assert (run.code, run.json["ok"]) == (1, False)


@pytest.mark.slow
def test_percolate_takes_lists_then_fit(cli):
    run = cli(
        "percolate",
        "--size",
        6,
        12,
        "--size=24",
        "--trials",
        50,
        "--method",
        "pebble",
        "rgc3",
        "--out",
        "run",
        "--json",
    )
    assert [(r["size"], r["method"], r["trials"]) for r in run.json["results"]] == [
        (s, m, 50) for s in (6, 12, 24) for m in ("pebble", "rgc3")
    ]
    assert {"mean_density", "sd_density"} < run.json["results"][0].keys()
    assert len(cli("fit", "run", "--resamples", 100, "--json").json["fits"]) == 2
    assert len(list(Path("run/figures").glob("*.png"))) == 5


def test_own_motifs_from_the_search(cli):
    assert list(cli("motifs", "--max-rods", 5, "--out", ".", "--json").json["motifs"]) == ["3", "5"]
    Path("in.csv").write_text(TRIANGLE)
    assert (
        cli("analyze", "in.csv", "--motifs", "motifs.g6", "--trace", "--json").json["trace"][0][
            "motif"
        ]
        == "Bw"
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("analyze missing.csv", "cannot read missing.csv"),
        ("analyze .", "cannot read"),
        ("analyze in.csv --method rgc4", "rgc4"),
        ("analyze in.csv --labels in.csv", "overwrite"),
        ("analyze in.csv --labels nowhere/out.csv", "does not exist"),
        ("analyze in.csv --plot out.bmp", ".png"),
        ("analyze in.csv --tolerance -1", "negative"),
        ("analyze in.csv --trace", "RGC"),
        ("generate --size 1e5 --density 7 --out x.csv", "number of rods"),
        ("generate --size nan --density 7 --out x.csv", "size"),
        ("graphlets --max-rods 40", "between 3 and"),
        ("motifs --max-rods 40", "between 3 and"),
        ("check in.csv", "not valid JSON"),
        ("fit .", "run.json"),
        ("prove --out in.csv", "folder"),
        ("verify --seed -1", "seed"),
    ],
)
def test_bad_input_exits_2(cli, arguments, cause):
    Path("in.csv").write_text(TRIANGLE)
    run = cli(*arguments.split(), "--json")
    assert (run.code, run.json["ok"]) == (2, False)
    assert cause in run.err
    assert os.listdir() == ["in.csv"]


@pytest.mark.parametrize("command", ["analyze", "check", "fit", "generate", "percolate"])
def test_a_missing_argument_is_bad_usage(cli, command):
    run = cli(command)
    assert (run.code, "Missing" in run.err) == (2, True)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def write_half():
        with replacing(tmp_path / "out.csv") as scratch:
            scratch.write_text("half")
            raise OSError(28, "No space left on device")

    (tmp_path / "out.csv").write_text("old")
    with pytest.raises(OSError, match=r"out\.csv"):
        write_half()
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "rgc_verify", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "percolate" in done.stdout
    assert not re.search(r"\b(numpy|numba|sympy|networkx|matplotlib|scipy)\b", done.stderr)


def test_the_version_is_one(cli, root):
    assert cli("--version").out.split() == ["rgc-verify", rgc_verify.__version__]
    assert f"\nversion: {rgc_verify.__version__}\n" in (root / "CITATION.cff").read_text()


def test_the_wheel_runs_elsewhere_with_no_writable_cache(root, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=root,
        check=True,
    )
    (wheel,) = tmp_path.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        data = {
            "py.typed",
            "model/motifs/motifs.g6",
            "views/pages/report.css",
            "theorems/arguments/order.md",
            "theorems/formal/released.sha256",
            *(f"theorems/formal/coq/{name}" for name in library()),
        }
        assert {f"rgc_verify/{name}" for name in data} <= set(archive.namelist())
        archive.extractall(tmp_path / "site")
    # A file where each cache folder would go stops even root from making it.
    for package in (tmp_path / "site").rglob("__init__.py"):
        (package.parent / "__pycache__").touch()
    environment = {
        "PYTHONPATH": str(tmp_path / "site"),
        "HOME": str(wheel),
        "XDG_CACHE_HOME": str(wheel),
    }
    program = "import rgc_verify as r; print(r.__file__, r.analyze([(0, 1), (1, 2)]).floppy_modes)"
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.stdout.split() == [str(tmp_path / "site/rgc_verify/__init__.py"), "2"], done.stderr
    assert not list(tmp_path.rglob("*.nbi"))
