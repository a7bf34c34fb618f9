"""Rods' names as files spell them."""

import re
from collections.abc import Hashable, Sequence
from unicodedata import category, normalize

from ..model.numbers import parse_exact
from ..support.wording import listing, quoted
from .tables.cell_values import GROUPED

_WHOLE = re.compile(r"-?(0|[1-9]\d{0,30})", re.ASCII)
_DECORATED = re.compile(r"[-+]?\d+[.,]\d*([eE][-+]?\d{1,2})?|\d[eE]\+\d\d", re.ASCII)


def rod_name(cell: str) -> Hashable:
    """A whole number, however written (12, 12.0, 1.2e+01); anything else, 007 too, is text."""
    text = cell.strip()
    if _WHOLE.fullmatch(text):
        return int(text)
    if len(text) < 60 and _DECORATED.fullmatch(text) and not GROUPED["."].fullmatch(text):
        value = parse_exact(text.replace(",", "."))
        if value.q == 1:
            return int(value.p)
    return text_name(text)


def text_name(text: str) -> str:
    """An accent is the same whether it is stored with its letter or after it."""
    return normalize("NFC", text)


def _appearance(name: str) -> str:
    if not name.isascii():
        name = "".join(c for c in normalize("NFKC", name) if category(c) != "Cf")
    return " ".join(name.casefold().split())


def lookalike_notes(names: Sequence[Hashable]) -> list[str]:
    first: dict[str, str] = {}
    twins = [
        (twin, name)
        for name in (() if isinstance(names, range) else names)
        if isinstance(name, str) and (twin := first.setdefault(_appearance(name), name)) != name
    ]
    shown = listing(twins, lambda pair: " and ".join(map(quoted, pair)), 5)
    return [f"names that differ only by case or look alike are separate rods: {shown}"] * bool(
        twins
    )
