"""Every theorem of the library is proved, from the axioms of the reals alone."""

import re

import pytest

from rgc_verify.theorems.formal.build import AXIOMS_OF_THE_REALS, CoqError, assumptions_in
from rgc_verify.theorems.formal.library import library, required_by, with_required

UNPROVED = re.compile(
    r"\b(Admitted|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Declare|Primitive|"
    r"bypass_check|Unset \w+ Checking|native_\w+)\b"
)


def without_comments(text):
    return re.sub(r"\(\*.*?\*\)", "", text, flags=re.DOTALL)


def test_nothing_is_admitted_or_assumed():
    found = {name: UNPROVED.findall(without_comments(text)) for name, text in library().items()}
    assert not any(found.values()), found


def test_the_definitions_fit_on_two_screens_and_stand_alone():
    text = library()["Definitions.v"]
    assert len(text.splitlines()) <= 110
    assert required_by(text) == []


def test_a_file_comes_after_those_that_it_needs():
    files = {"A.v": "From RGC Require Import B\n  C.", "B.v": "From RGC Require Export C."}
    assert [*with_required(["A.v"], files | {"C.v": "", "D.v": ""})] == ["C.v", "B.v", "A.v"]


@pytest.mark.slow
def test_the_library_builds_without_a_warning(coq):
    folder = coq.built(library())
    assert [name for name in library() if "Warning" in (folder / f"{name}.log").read_text()] == []


@pytest.mark.slow
def test_every_theorem_assumes_only_the_axioms_of_the_reals(coq):
    """One term holds them all, and so assumes all that any of them does."""
    stated = re.compile(r"^\s*(?:Theorem|Corollary|Example) ([\w']+)", re.MULTILINE)
    theorems = [
        f"@RGC.{name[:-2]}.{theorem}"
        for name, text in library().items()
        for theorem in stated.findall(text)
    ]
    assert "@RGC.Checker.check_sound" in theorems
    printed = coq.run(
        f"From RGC Require {' '.join(name[:-2] for name in library())}.\n"
        f"Definition theorems := ({', '.join(theorems)}).\nPrint Assumptions theorems."
    )
    (assumed,) = assumptions_in(printed)
    assert assumed <= AXIOMS_OF_THE_REALS


@pytest.mark.slow
def test_an_axiom_or_a_false_proof_would_be_noticed(coq):
    text = "Axiom wish : False. Print Assumptions wish. Print Assumptions I."
    assert assumptions_in(coq.run(text)) == [{"wish"}, set()]
    assert "wish" not in AXIOMS_OF_THE_REALS
    with pytest.raises(CoqError, match="expected to have type"):
        coq.run("Theorem wrong : False. Proof. exact I. Qed.")
