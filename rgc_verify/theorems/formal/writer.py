"""The Coq files of one network: fixed text, with holes that take only numbers.

The text is part of the format. To change any of it, comments included, raise `VERSION`.
"""

from collections.abc import Mapping
from string import Template
from typing import Any, NamedTuple

from .statement import Kind, Statement
from .terms import by_rows, wrapped

VERSION = 1
MARK = "rgc-verify formal proof"
NETWORK_FILES = "Network.v", "Hints.v", "AtMost.v", "AtLeast.v", "Answer.v"
NETWORK, HINTS, AT_MOST, AT_LEAST, ANSWER = NETWORK_FILES
NEEDED_BY_NETWORKS = "Networks.v", "Checker.v"


class _Model(NamedTuple):
    comment: str
    type: str
    network: str
    scene: str


_POLYLINES = "The points of each rod or fibre. They are hinged wherever they touch."
_MEMBERS = "The nodes of each member. Members are hinged at the nodes that they share."
_THICK = "The two ends of each thick rod, and its diameter."
_PLANE, _SPACE = "list (list (Q * Q))", "list (list (Q * Q * Q))"
MODELS: dict[tuple[Kind, bool], _Model] = {
    ("touching", True): _Model(_POLYLINES, _PLANE, "touching (in_plane coordinates)", "plane"),
    ("touching", False): _Model(_POLYLINES, _SPACE, "touching (in_space coordinates)", "space"),
    ("members", True): _Model(_MEMBERS, _PLANE, "members (in_plane coordinates)", "plane_members"),
    ("members", False): _Model(_MEMBERS, _SPACE, "members (in_space coordinates)", "space_members"),
    ("thick", False): _Model(
        _THICK, "list (Q * Q * Q * (Q * Q * Q) * Q)", "thick_rods coordinates", "thick"
    ),
}


class Form(NamedTuple):
    """All that the fixed text depends on."""

    kind: Kind
    planar: bool
    is_graph: bool
    is_rigid: bool


def _heading(subject: str) -> str:
    return f"(* {MARK}, version {VERSION}.\n   {subject} *)"


def _network_template(form: Form) -> str:
    model = MODELS[form.kind, form.planar]
    claim = "floppy_modes the_network modes /\\ components the_network groups"
    claim = "rigid the_network" if form.is_rigid else claim
    parts = [
        _heading(
            "The network, and what is claimed of it, in the words of Definitions.v.\n"
            "   Bodies are numbered from 0, in the order of their coordinates."
        )
        + "\nFrom RGC Require Import Definitions.",
        f"(* {model.comment} *)\nDefinition coordinates : {model.type} :=\n  $coordinates%Q.",
    ]
    if form.is_graph:
        claim = f"all_joined pairs the_network /\\\n  {claim}"
        parts += [
            "(* Only these pairs are joined. The coordinates are one position of this contact"
            "\n   graph, and the claim is about that position alone. *)\n"
            "Definition pairs : list (N * N) :=\n  $pairs%N.",
            f"Definition the_network := only pairs ({model.network}).",
        ]
    else:
        parts.append(f"Definition the_network := {model.network}.")
    if not form.is_rigid:
        parts.append(
            "Definition modes := N.to_nat $modes%N.\n"
            "Definition groups : list (list N) :=\n  $groups%N."
        )
    return "\n\n".join([*parts, f"Definition claim := {claim}.\n"])


def _hints_template(fields: tuple[str, ...]) -> str:
    values = ";\n\n".join(f"  {field} :=\n  ${field}%N" for field in fields)
    heading = _heading("Hints for the checker. Nobody need read them: a false one proves nothing.")
    return (
        f"{heading}\nFrom RGC Require Import Definitions Checker.\n\n"
        f"Definition found : hints := {{|\n{values} |}}.\n"
    )


def _picture(form: Form) -> tuple[str, str]:
    """The network in integers, and the proof that it is a true picture."""
    scene = f"{MODELS[form.kind, form.planar].scene}_scene"
    picture, faithful = f"{scene} coordinates", f"{scene}_pictures coordinates"
    if form.is_graph:
        return f"only_scene pairs ({picture})", f"only_scene_pictures pairs _ _ ({faithful})"
    return picture, faithful


def _run_template(subject: str, **checks: str) -> str:
    lemmas = (
        f"Lemma {name} : {check} = true.\nProof. vm_cast_no_check (eq_refl true). Qed.\n"
        for name, check in checks.items()
    )
    heading = _heading(f"{subject}\n   The kernel runs the checker at Qed.")
    imports = "From RGC Require Import Definitions Networks Checker Hints Network."
    return f"{heading}\n{imports}\n\n" + "\n".join(lemmas)


def _run_templates(form: Form) -> dict[str, str]:
    """The checker's two halves have a file each, so that they can run side by side."""
    picture, _ = _picture(form)
    answer = "0 [map N.of_nat (seq 0 (length coordinates))]" if form.is_rigid else "modes groups"
    joined = {"all_pairs_meet": f"check_joined ({picture}) pairs"} if form.is_graph else {}
    return {
        AT_MOST: _run_template(
            "The network has no more motions than are claimed.",
            no_more=f"check_at_most ({picture}) found",
        ),
        AT_LEAST: _run_template(
            "The network has all the motions that are claimed, and they part its components.",
            no_fewer=f"check_at_least ({picture}) {answer} found",
            **joined,
        ),
    }


def _answer_template(form: Form) -> str:
    picture, faithful = _picture(form)
    proof = "check_sound _ _ _ _ _ faithful no_more no_fewer"
    proof = f"rigid_without_modes _ (proj1 ({proof}))" if form.is_rigid else proof
    if form.is_graph:
        proof = f"conj (joined_sound _ _ _ faithful all_pairs_meet)\n    ({proof})"
    parts = [
        _heading("The proof of the claim in Network.v, by a checker that is proved sound.")
        + "\nFrom RGC Require Import Definitions Networks Checker AtMost AtLeast Network.",
        f"Lemma faithful : pictured ({picture}) the_network.\nProof. exact ({faithful}). Qed.",
        f"Theorem answer : Network.claim.\nProof.\n  exact ({proof}).\nQed.",
        "Print Assumptions answer.\n",
    ]
    return "\n\n".join(parts)


def templates(form: Form, fields: tuple[str, ...]) -> dict[str, str]:
    """`fields` are those of the checker's hints. A hole is written as `$name`."""
    return {
        NETWORK: _network_template(form),
        HINTS: _hints_template(fields),
        **_run_templates(form),
        ANSWER: _answer_template(form),
    }


def form_of(statement: Statement) -> Form:
    everything = tuple(range(len(statement.fibres)))
    is_rigid = statement.floppy_modes == 0 and statement.components == (everything,)
    return Form(statement.kind, statement.planar, statement.only is not None, is_rigid)


def network_sources(statement: Statement, hints: Mapping[str, Any]) -> dict[str, str]:
    rows: list[Any] = [*map(list, statement.fibres)]
    if statement.diameters is not None:
        rows = [(*ends, size) for ends, size in zip(rows, statement.diameters, strict=True)]
    holes = {
        NETWORK: {
            "coordinates": by_rows(rows),
            "pairs": wrapped(list(statement.only or ())),
            "modes": wrapped(statement.floppy_modes),
            "groups": wrapped([*map(list, statement.components)]),
        },
        HINTS: {field: wrapped(data) for field, data in hints.items()},
    }
    return {
        name: Template(text).substitute(holes.get(name, {}))
        for name, text in templates(form_of(statement), tuple(hints)).items()
    }
