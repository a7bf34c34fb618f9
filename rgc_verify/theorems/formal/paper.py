"""The theorems about the paper, and the examples, as the library's Coq files state them.

Nothing is typed twice. A theorem's words are the comment above it, and its claim is the one that
the last heading of the form `(* ---- The claim NAME ---- *)` names.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .library import library

FILES = ("Paper.v", "Corrections.v", "LargerMotifs.v", "MotifsOfRods.v", "Sanity.v", "Examples.v")
_DEFINED_IN = ("PaperDefinitions.v", "Examples.v")

_FINITE = "what is said of finite motions and of the second order"

_COMMENT = r"\(\* (?P<words>(?:(?!\*\)).)*) \*\)\n"
_HEADING = r"^\(\* ---- (?:The claim (?P<claim>\S+)|[^\n]*) ---- \*\)$"
_THEOREM = rf"^{_COMMENT}(?P<text>Theorem (?P<name>\w+).*?\.)\nProof\."
_DEFINITION = rf"^{_COMMENT}(?:Definition|Inductive) (?P<name>\w+).*?\.$"
_FLAGS = re.MULTILINE | re.DOTALL


class Theorem(NamedTuple):
    claim: str | None  # None for the examples, and for what holds of the definitions in general
    file: str
    name: str
    words: str


class Coverage(NamedTuple):
    """How much of a claim its theorems prove."""

    proved: str
    left_out: str = ""


COVERAGE = {
    "lemma1": Coverage("the whole claim, for any planar network"),
    "2d2": Coverage("the whole claim, and its converse"),
    "2d3": Coverage("the corrected statement, and the counterexample's floppy mode", _FINITE),
    "2d5": Coverage(
        "the corrected statement, and each counterexample's floppy mode",
        f"{_FINITE}, or the remark on the appendix",
    ),
    "laman": Coverage("the counterexample", "that Henneberg's steps build just the Laman graphs"),
    "order": Coverage(
        "only that a step of compression is sound", "that the order of the steps does not matter"
    ),
    "larger-motifs": Coverage(
        "each motif's exact condition, and one position of straight rods at which it is rigid",
        "that the motifs are primitive, that RGC-5 misses them, that the list is complete, or "
        "the step from one position to almost all",
    ),
}


def _stated_in(file: str) -> Iterator[tuple[Theorem, str]]:
    first, *sections = re.split(_HEADING, library()[file], flags=re.MULTILINE)
    for claim, section in [(None, first), *zip(sections[::2], sections[1::2], strict=True)]:
        for found in re.finditer(_THEOREM, section, _FLAGS):
            words = " ".join(found["words"].split())
            yield Theorem(claim, file, found["name"], words), found["text"]


_STATEMENTS = {theorem: text for file in FILES for theorem, text in _stated_in(file)}
THEOREMS = tuple(_STATEMENTS)


def theorems_of(claim: str | None) -> list[Theorem]:
    return [theorem for theorem in THEOREMS if theorem.claim == claim]


def statement_of(theorem: Theorem) -> str:
    """Its Coq text, from `Theorem` up to the proof."""
    return _STATEMENTS[theorem]


def definitions_for(theorems: Iterable[Theorem]) -> list[str]:
    """What the statements use beyond Definitions.v, as Coq text with its comments."""
    used = set(re.findall(r"\w+", " ".join(map(statement_of, theorems))))
    needed: list[str] = []
    text = "\n".join(library()[file] for file in _DEFINED_IN)
    # A definition uses only earlier ones, so one pass backwards finds them all.
    for found in reversed(list(re.finditer(_DEFINITION, text, _FLAGS))):
        if found["name"] in used:
            needed.insert(0, found[0])
            used |= set(re.findall(r"\w+", text[found.end("name") : found.end()]))
    return needed
