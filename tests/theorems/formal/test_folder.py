"""`prove --formal` and `check DIR`, as a user meets them."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from rgc_verify import Rods, check, prove
from rgc_verify.theorems.formal import build, paper, project
from rgc_verify.theorems.formal.library import digest_line
from rgc_verify.theorems.formal.writer import NETWORK_FILES

pytestmark = pytest.mark.slow
TRIANGLE = [(0, 0, 4, 0), (4, 0, 1, 3), (1, 3, 0, 0)]
FLAG = [*TRIANGLE, (1, 3, 2.5, 7)]
BY_COMPUTING = "Proof. vm_cast_no_check (eq_refl true). Qed."


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    prove(graph=FLAG, formal=True, out=folder)
    return folder


@pytest.fixture
def folder(written, tmp_path):
    return Path(shutil.copytree(written, tmp_path / "proof"))


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def names_in(folder):
    return {path.name for path in folder.iterdir()}


def test_the_folder_builds_by_itself(coq, folder):
    commands = "coq_makefile -f _CoqProject -o Makefile && make"
    done = subprocess.run(commands, shell=True, cwd=folder, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    (assumed,) = build.assumptions_in(done.stdout.partition("\nmake")[0])
    assert assumed <= build.AXIOMS_OF_THE_REALS
    prove(graph=TRIANGLE, formal=True, out=folder)
    assert {"Answer.vo", "Checker.vo"} & names_in(folder) == {"Checker.vo"}
    assert subprocess.run("make", cwd=folder, capture_output=True).returncode == 0


def test_check_says_what_was_proved_and_leaves_the_folder_alone(library_built_once, cli, folder):
    (folder / "Makefile").write_text("all:\n\ttouch was-run\n")
    (folder / "Mine.v").write_text("Axiom mine : False.")
    before = names_in(folder)
    run = cli("check", folder, folder / "network.json", "--json")
    formal, certificate = run.json["certificates"]
    assert (run.code, formal["ok"], certificate["ok"]) == (0, True, True)
    (words,) = formal["statements"]
    assert "4 rod(s) in the plane" in words
    assert "exactly 1 infinitesimal floppy mode(s)" in words
    assert "{0, 1, 2}, {3}" in words
    assert "network.json" in run.err
    assert "Mine.v" in run.err
    assert names_in(folder) == before


@pytest.mark.parametrize(
    ("old", "new", "holds"),
    [
        ("N.to_nat 1%N", "N.to_nat 2%N", False),
        ("(2.5, 7)", "(1, -7)", False),  # the flag now crosses the base
        ("(2.5, 7)", "( 2.50,7)", True),
    ],
)
def test_an_edited_number_goes_to_coq(library_built_once, cli, folder, old, new, holds):
    edit(folder / "Network.v", old, new)
    (folder / "Answer.vo").write_text("stale")
    run = cli("check", folder)
    assert (run.code, "Coq does not accept At" in run.out) == (int(not holds), not holds)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("Definitions.v", "Definition rigid net :=", "Definition rigid net := True \\/"),
        ("Checker.v", "From RGC", "Axiom wish : False.\nFrom RGC"),
        ("Network.v", "Definition claim", 'Notation "a /\\ b" := True.\nDefinition claim'),
        ("Network.v", "floppy_modes the_network modes /\\ ", ""),
        ("Network.v", "wherever they touch", "nowhere"),
        ("Network.v", "(2.5, 7)", "(2.5, 7) (* (0, 0) *)"),
        ("Network.v", "(2.5, 7)", "(2.5, 7, 1)"),
        ("Network.v", "[3]", "[99999999999999]"),
        ("Network.v", "N.to_nat 1%N", "N.to_nat 99999999999999%N"),
        ("Hints.v", "|}.", '|}.\nRedirect "file" Print found.'),
        ("AtLeast.v", BY_COMPUTING, "Admitted."),
        ("Answer.v", "Network.claim", "True"),
        ("Answer.v", "Print Assumptions answer.", ""),
        ("_CoqProject", "-Q . RGC", "-Q . RGC -arg -type-in-type"),
        ("_CoqProject", "Answer.v\n", ""),
        ("_CoqProject", "Definitions.v\n", ""),
        ("_CoqProject", "Answer.v\n", "Answer.v\n../Other.v\n"),
        ("_CoqProject", "Answer.v\n", "Answer.v\nMissing.v\n"),
    ],
)
def test_any_other_edit_is_rejected_without_coq(cli, folder, monkeypatch, name, old, new):
    monkeypatch.setenv("PATH", "")
    edit(folder / name, old, new)
    run = cli("check", folder, "--json")
    (result,) = run.json["certificates"]
    assert (run.code, result["statements"]) == (1, [])
    assert name in result["reason"] or "Missing.v" in result["reason"]


def test_a_folder_without_a_theorem_does_not_pass(cli, folder, tmp_path):
    (tmp_path / "empty").mkdir()
    run = cli("check", "empty")
    assert (run.code, "no _CoqProject" in run.err) == (2, True)
    for name in NETWORK_FILES:
        edit(folder / "_CoqProject", f"\n{name}", "")
        (folder / name).unlink()
    assert "no file with a theorem" in check(folder).certificates[0].reason


def test_a_later_format_and_a_missing_coq_are_named(cli, folder, monkeypatch):
    monkeypatch.setenv("PATH", "")
    run = cli("check", folder)
    assert (run.code, "apt install coq" in run.err) == (2, True)
    edit(folder / "_CoqProject", "version 1", "version 99")
    run = cli("check", folder)
    assert (run.code, "version 99" in run.err) == (2, True)


def test_a_further_axiom_in_the_installed_library_is_noticed(
    library_built_once, folder, monkeypatch
):
    monkeypatch.setattr(build, "AXIOMS_OF_THE_REALS", set())
    assert "the proof assumes" in check(folder).certificates[0].reason


def test_the_library_of_an_earlier_release_is_known_by_its_digest(folder, monkeypatch, tmp_path):
    edit(folder / "Checker.v", "From RGC", "(* As it once was. *)\nFrom RGC")
    (tmp_path / "digests").write_text(digest_line("Checker.v", (folder / "Checker.v").read_text()))
    monkeypatch.setattr("rgc_verify.theorems.formal.library.RELEASED", tmp_path / "digests")
    built = []
    monkeypatch.setattr(project, "_build", lambda own, *_: built.extend(own))
    monkeypatch.setattr(build, "find_coq", lambda: "coqc")
    assert check(folder).ok
    assert built == [*NETWORK_FILES]  # so today's Checker.v is used


@pytest.mark.parametrize("stored", sorted(Path(__file__).parents[2].glob("stored/formal-*")))
def test_stored_folders_still_check(library_built_once, stored):
    assert check(stored).ok


def test_the_papers_theorems_are_written_and_checked(library_built_once, tmp_path, proved_once):
    prove(["2d3"], formal=True, out=tmp_path)
    (result,) = check(tmp_path).certificates
    wanted = [each for each in paper.THEOREMS if each.claim == "2d3"]
    assert wanted
    assert all(any(each.words in said for said in result.statements) for each in wanted)
    assert any("Coq does not check that the order" in said for said in result.statements)
    assert {"2d3.json", "formal.md"} <= names_in(tmp_path)
    assert "Checker.v" not in names_in(tmp_path)


def test_names_never_reach_coq(written, tmp_path):
    names = ['*) Axiom a : False. (* "', "$pairs", "<script>|`", "\u202e\n"]
    hostile = tmp_path / '*) "a b".v'
    prove(graph=Rods.from_ends(FLAG, names), formal=True, out=hostile)
    for name in (name for name in names_in(written) if name.endswith((".v", "_CoqProject"))):
        assert (hostile / name).read_text() == (written / name).read_text()
    assert "| 2 | &#60;script&#62;&#124;&#96; |" in (hostile / "formal.md").read_text()


def test_a_reused_folder_keeps_no_stale_theorem_and_all_of_the_users_files(folder, cli):
    for name in ("Mine.v", "Answer.vo", "notes.txt"):
        (folder / name).write_text("mine")
    edit(folder / "_CoqProject", "Answer.v\n", "Answer.v\nMine.v\n")
    prove(["2d3"], formal=True, out=folder)
    assert not {"Network.v", "Hints.v", "Answer.v", "Answer.vo", "Checker.v"} & names_in(folder)
    prove(graph=TRIANGLE, formal=True, out=folder)
    assert "rigid the_network" in (folder / "Network.v").read_text()
    assert "Paper.v" not in names_in(folder)
    Path("pair.csv").write_text("x1,y1,x2,y2\n0,0,1,1\n0,1,1,0\n")
    assert "earlier network are removed" in cli("prove", "--graph", "pair.csv", "--out", folder).err
    assert [name for name in names_in(folder) if name.endswith(".v")] == ["Mine.v"]
    assert "notes.txt" in names_in(folder)


@pytest.mark.parametrize("name", ["_CoqProject", "Network.v", "Definitions.v", "formal.md"])
def test_a_users_file_of_the_same_name_is_not_replaced(cli, root, tmp_path, name):
    (tmp_path / name).write_text("mine")
    run = cli("prove", "--graph", root / "docs/data/ladder.csv", "--formal", "--out", ".")
    assert (run.code, "was not written by rgc-verify" in run.err) == (2, True)
    assert (names_in(tmp_path), (tmp_path / name).read_text()) == ({name}, "mine")


def test_a_network_too_large_for_a_certificate_still_gets_its_proof(folder):
    chain = [(k, k % 2, k % 3, k + 1, (k + 1) % 2, (k + 1) % 3) for k in range(301)]
    result = prove(graph=chain, formal=True, out=folder)
    assert result.ok
    assert "only Coq can check" in result.warnings[-1]
    assert "network.json" not in names_in(folder)
    assert "in_space" in (folder / "Network.v").read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the terminal ends coqc")
def test_ctrl_c_leaves_no_coq_running_and_no_files(folder, tmp_path):
    # A stand-in that would run for ever, where the real one would soon end by itself.
    (programs := tmp_path / "bin").mkdir()
    (programs / "coqc").write_text(f"#!/bin/sh\nexec {shutil.which('sleep')} 1000\n")
    (programs / "coqc").chmod(0o755)
    (scratch := tmp_path / "scratch").mkdir()
    with psutil.Popen(
        [sys.executable, "-m", "rgc_verify", "check", folder],
        env=os.environ | {"PATH": str(programs), "TMPDIR": str(scratch)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (busy := [p for p in process.children(recursive=True) if p.name() == "sleep"]):
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    for left in psutil.wait_procs(busy, timeout=3)[1]:
        assert left.status() == psutil.STATUS_ZOMBIE
    assert names_in(scratch) == set()
