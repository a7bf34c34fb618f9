"""Writes the Coq files on the motifs of 7 and 9 bodies, from the catalogue and its brackets.

Run it as a module, with the library's folder as its argument.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from textwrap import fill

import networkx as nx

from ...model.motifs.plane import Motif, primitive_motifs
from ..certify.plane.brackets import best_loops, bracket_terms
from ..certify.plane.facts import rigid_fact

_WIDTH = 100
_GLUE = "\0"  # a space at which no line is broken
_HEAD = """(* {}
   `make results` writes this file, from the catalogue of motifs. *)
From RGC Require Export {}.

(* ---- The claim larger-motifs ---- *)
"""


def _named_motifs() -> Iterator[tuple[str, Motif]]:
    larger = (motif for motif in primitive_motifs(9) if motif.bodies > 5)
    for bodies, motifs in groupby(larger, key=lambda motif: motif.bodies):
        for number, motif in enumerate(motifs, 1):
            yield f"motif_{bodies}_{number}", motif


def _wrapped(text: str, indent: str = "  ", later: str = "    ") -> str:
    lines = fill(text, _WIDTH, initial_indent=indent, subsequent_indent=later)
    return lines.replace(_GLUE, " ")


def _list(items: Iterable[object]) -> str:
    return "[" + "; ".join(str(item).replace(" ", _GLUE) for item in items) + "]"


def _number(value: int | Sequence[int]) -> str:
    """An integer or a fraction of a certificate, as the argument of a function."""
    if isinstance(value, int):
        return f"({value})" if value < 0 else str(value)
    return f"({value[0]} / {value[1]})"


def _pins(motif: Motif, places: Iterable[str]) -> str:
    pins = zip(motif.contacts, places, strict=True)
    return _list(f"({a}, {b}, {place})" for (a, b), place in pins) + "%N"


def _polynomial(terms: Sequence[Sequence]) -> str:
    text = ""
    for factor, *trios in terms:
        factors = [_GLUE.join(["bracket", *(f"p{k + 1}" for k in trio)]) for trio in trios]
        size = [str(abs(factor))] if abs(factor) > 1 else []
        text += (" + " if factor > 0 else " - ") + f"{_GLUE}*{_GLUE}".join(size + factors)
    return text.removeprefix(" + ")


def _spanning_tree(motif: Motif) -> list[int]:
    """For each body from 1 on, the pin that leads towards body 0."""
    pin = {frozenset(pair): k for k, pair in enumerate(motif.contacts, 1)}
    parents = sorted(nx.bfs_predecessors(nx.Graph(list(motif.contacts)), 0))
    return [pin[frozenset(pair)] for pair in parents]


def _condition(name: str, motif: Motif) -> list[str]:
    places = [f"p{k + 1}" for k in range(len(motif.contacts))]
    loops = best_loops(motif.bodies, motif.contacts)
    signed = _list(_list(sign * (k + 1) for k, sign in sorted(loop.items())) for loop in loops)
    return [
        f"(* Motif {motif.name} is rigid exactly when this polynomial is not zero. *)",
        f"Theorem {name} {' '.join(places)} :",
        _wrapped(f"rigid (motif {motif.bodies} {_pins(motif, places)}) <->"),
        _wrapped(f"{_polynomial(bracket_terms(loops))} <>{_GLUE}0.", later="  "),
        _wrapped(f"Proof. by_loops {signed}%Z {_list(_spanning_tree(motif))}%nat. Qed.", "", "  "),
    ]


def _position(name: str, motif: Motif) -> list[str]:
    fact = rigid_fact(motif.bodies, motif.contacts)
    pins = _pins(motif, (f"Vector {_number(x)} {_number(y)} 0" for x, y in fact["pins"]))
    lines = _list(f"({slope}, {height})" for slope, height in fact["lines"])
    return [
        f"(* Motif {motif.name} is rigid at these pins, which lie on straight rods. *)",
        f"Theorem {name}_of_rods : let pins :=",
        _wrapped(f"{pins} in", later="   "),
        _wrapped(f"pins_in_line {lines} pins /\\ rigid{_GLUE}(motif {motif.bodies} pins)."),
        f"Proof. by_arithmetic {name}. Qed.",
    ]


def motif_tables() -> dict[str, str]:
    """The text of each file, by its name."""
    motifs = list(_named_motifs())
    conditions = [
        _HEAD.format("Just where each motif of 7 or 9 bodies is rigid.", "Loops"),
        *("\n".join(_condition(*each)) + "\n" for each in motifs),
    ]
    positions = [
        _HEAD.format("Each motif of 7 or 9 bodies as rigid straight rods.", "LargerMotifs"),
        *("\n".join(_position(*each)) + "\n" for each in motifs),
    ]
    return {"LargerMotifs.v": "\n".join(conditions), "MotifsOfRods.v": "\n".join(positions)}


if __name__ == "__main__":
    for file, source in motif_tables().items():
        (Path(sys.argv[1]) / file).write_text(source, "utf-8")
