"""The paper's theorems in Coq: that they are listed, current and proved, and false ones are not."""

import re
from html import escape

import pytest
from markdown_it import MarkdownIt

from rgc_verify import prove
from rgc_verify.theorems.formal import build
from rgc_verify.theorems.formal.library import library, with_required
from rgc_verify.theorems.formal.motif_tables import motif_tables
from rgc_verify.theorems.formal.paper import (
    COVERAGE,
    FILES,
    THEOREMS,
    definitions_for,
    statement_of,
    theorems_of,
)
from rgc_verify.theorems.registry import CLAIMS
from rgc_verify.views.pages import report

NAMED = {theorem.name: theorem for theorem in THEOREMS}
IMPORTS = f"From RGC Require Import {' '.join(file.removesuffix('.v') for file in FILES)}.\n"


def coq_blocks(page):
    tokens = MarkdownIt().parse(page.read_text("utf-8"))
    return [token.content.rstrip("\n") for token in tokens if token.info == "coq"]


def test_the_table_has_every_theorem_once():
    stated = [
        (file, name)
        for file, text in with_required(FILES, library()).items()
        for name in re.findall(r"\bTheorem\s+(\w+)", text)
    ]
    assert sorted(stated) == sorted((theorem.file, theorem.name) for theorem in THEOREMS)
    assert len(NAMED) == len(THEOREMS)
    assert len(theorems_of("larger-motifs")) == 2 * (3 + 28)
    assert {theorem.claim for theorem in THEOREMS} == {None, *COVERAGE}
    assert COVERAGE.keys() < CLAIMS.keys()


def test_a_statement_and_its_words_are_those_of_the_source():
    theorem = NAMED["motif_2d2"]
    assert (theorem.claim, theorem.file) == ("2d2", "Paper.v")
    assert theorem.words == "Two bodies on two pins are rigid exactly when the pins are distinct."
    assert statement_of(theorem).endswith("<-> p1 <> p2.")
    for theorem in THEOREMS:
        assert f"*)\n{statement_of(theorem)}\nProof." in library()[theorem.file]
        assert "Proof" not in statement_of(theorem) + theorem.words


def test_no_statement_uses_a_word_that_its_page_leaves_undefined():
    def defined_in(text):
        return set(re.findall(r"^\s*(?:Definition|Fixpoint|Inductive|Record) (\w+)", text, re.M))

    ours = defined_in("\n".join(with_required(FILES, library()).values()))
    ours -= defined_in(library()["Definitions.v"])
    for claim in [None, *COVERAGE]:
        theorems = theorems_of(claim)
        shown = "\n".join([*definitions_for(theorems), *map(statement_of, theorems)])
        used = set(re.findall(r"\w+", re.sub(r"\(\*.*?\*\)", "", shown, flags=re.S)))
        assert used & ours == defined_in(shown), claim


def test_the_pages_show_each_statement_and_say_what_has_none(root):
    for theorem in THEOREMS:
        page = root / "proofs" / f"{theorem.claim or 'coq-examples'}.md"
        assert f"```coq\n{statement_of(theorem)}\n```" in page.read_text("utf-8")
    corrected = [theorem for name in ("2d3", "2d5", "laman") for theorem in theorems_of(name)]
    assert {*map(statement_of, corrected)} < {*coq_blocks(root / "proofs/corrections.md")}
    index = (root / "proofs/README.md").read_text("utf-8")
    extents = dict(re.findall(r"\]\(([\w-]+)\.md\) \|.*\| (yes|in part|no)\b[^|]*\|$", index, re.M))
    assert extents == dict.fromkeys(CLAIMS, "no") | {
        name: "in part" if left_out else "yes" for name, (_, left_out) in COVERAGE.items()
    }


def test_the_counterexamples_are_at_the_places_that_the_corrections_name(root):
    written = "".join(
        (root / "proofs" / f"{name}.md").read_text("utf-8") for name in ("2d3", "2d5")
    )
    named = set(re.findall(r"with the pins at (\(.*?\)), the", written))
    proved = set()
    for theorem in THEOREMS:
        found = re.findall(r"(?:p(\d) := )?Vector \(?(-?\d)\)? \(?(-?\d)", statement_of(theorem))
        if found and theorem.file == "Corrections.v":
            proved.add(", ".join(f"({x}, {y})" for _, x, y in sorted(found, key=lambda f: f[0])))
    assert proved == named
    assert len(named) == 5


@pytest.mark.slow
def test_the_report_shows_the_statements_and_says_that_coq_did_not_run():
    html = report._claim_section(prove(["lemma1"])["lemma1"])
    assert escape(statement_of(NAMED["lemma1"])) in html
    assert "did not run Coq" in html
    assert "href" not in html


@pytest.mark.slow
def test_the_tables_of_motifs_are_current():
    for file, text in motif_tables().items():
        assert library()[file] == text, f"{file} is stale: run `make results`"


@pytest.mark.slow
def test_every_theorem_rests_only_on_the_reals(coq):
    everything = ", ".join(f"@{name}" for name in NAMED)
    printed = coq.run(f"{IMPORTS}Definition all := ({everything}).\nPrint Assumptions all.\n")
    (assumed,) = build.assumptions_in(printed)
    assert assumed <= build.AXIOMS_OF_THE_REALS


# Each is a theorem, and a change that makes it false.
FALSE_VERSIONS = [
    ("motif_2d3_bracket", "<> 0", "= 0"),
    ("motif_2d5_brackets", " - bracket", " + bracket"),
    ("motif_7_2", " +\n", " -\n"),
    ("motif_7_3", "bracket p1 p3 p6", "bracket p3 p1 p6"),
    ("motif_9_24", " -\n", " +\n"),
    ("motif_7_1_of_rods", "(29, 32)", "(29, 33)"),
    ("motif_7_1_of_rods", "motif 7", "motif 8"),
    ("collinear_2d3", "]%N) 1", "]%N) 2"),
    ("collinear_2d3", "Vector 5 0 0", "Vector 5 1 0"),
]


@pytest.mark.slow
def test_a_proof_that_passes_fails_on_a_false_version(coq):
    text = IMPORTS
    for name, old, new in FALSE_VERSIONS:
        true = statement_of(NAMED[name])
        proof = library()[NAMED[name].file].split(f"{true}\nProof.")[1].split(". Qed.")[0]
        assert old in true
        text += f"{true.replace(name, 'control')}\nProof. solve [{proof}]. Abort.\n"
        false = true.replace(name, "wrong").replace(old, new, 1)
        text += f'{false}\nProof. Fail solve [{proof}]. idtac "rejected". Abort.\n'
    assert coq.run(text).split().count("rejected") == len(FALSE_VERSIONS)


REFUTATIONS = r"""
(* Lemma 1 needs another body. *)
Goal ~ forall net i c, flat net = true -> rigid net -> has_length net i -> ~ held_only_at net i c.
Proof.
  intros H; apply (H (motif 1 []) 0%N zero);
    [easy| |now apply motif_has_length|now intros ? ? ? ? []].
  apply motif_rigid_iff; intros m _ i ?; f_equal; lia.
Qed.

(* Motif 2D2 needs distinct pins. *)
Goal ~ forall p1 p2, on_plane [p1; p2] -> rigid (motif 2 [(0, 1, p1); (0, 1, p2)]%N).
Proof.
  assert (level : on_plane [zero; zero]) by repeat constructor.
  intros H; now apply (motif_2d2 zero zero level); [apply H|].
Qed.

(* Motif 2D3, as the paper states it. *)
Goal ~ forall p1 p2 p3, on_plane [p1; p2; p3] -> p1 <> p2 -> p2 <> p3 -> p1 <> p3 ->
  rigid (motif 3 [(0, 2, p1); (0, 1, p2); (1, 2, p3)]%N).
Proof.
  intros H; apply (floppy_is_not_rigid _ _ collinear_2d3), H;
    [repeat constructor|distinct_points..].
Qed.

(* Motif 2D5, as the paper states it. *)
Goal ~ forall p1 p2 p3 p4 p5 p6, ~ collinear p1 p3 p5 ->
  rigid (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N).
Proof.
  intros H; destruct concurrent_2d5 as (_ & spread & _ & mode).
  now apply (floppy_is_not_rigid _ _ mode), H.
Qed.

(* A wrong sign. *)
Goal ~ forall p1 p2 p3 p4 p5 p6,
  rigid (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N) <->
  bracket p1 p2 p3 * bracket p4 p5 p6 + bracket p1 p2 p4 * bracket p3 p5 p6 <> 0.
Proof.
  intros H; destruct concurrent_2d5 as (_ & _ & _ & mode).
  apply (floppy_is_not_rigid _ _ mode), H; numbers_only; lra.
Qed.

(* A wrong count. *)
Goal ~ floppy_modes
  (motif 3 [(0, 2, Vector 0 0 0); (0, 1, Vector 2 0 0); (1, 2, Vector 5 0 0)]%N) 2.
Proof. now intros ?%(floppy_modes_unique _ _ _ collinear_2d3). Qed.

(* Compression needs groups that meet at the pins. *)
Goal ~ forall net groups pins, flat net = true -> Forall (mutually_rigid net) groups ->
  rigid (motif (N.of_nat (length groups)) pins) -> mutually_rigid net (concat groups).
Proof.
  intros H; apply cross_is_not_mutually_rigid.
  apply (H _ [[0]; [1]]%N [(0, 1, zero); (0, 1, Vector 1 0 0)]%N); [easy| |].
  - repeat constructor; apply one_body_is_rigid.
  - apply motif_2d2; [repeat constructor|distinct_points].
Qed.

(* The corrected wording of a Laman graph excludes a square without its diagonal. *)
Goal ~ laman 4 [(0, 3); (1, 3); (0, 2); (1, 2)]%nat.
Proof. now intros []. Qed.
"""


@pytest.mark.slow
def test_false_versions_are_refuted(coq):
    assert coq.run(IMPORTS + REFUTATIONS) == ""
