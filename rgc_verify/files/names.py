"""Rods' names as files spell them, and as the cells of the CSV files that we write."""

import re
from collections.abc import Hashable, Sequence
from unicodedata import category, normalize
from urllib.parse import quote, unquote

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
    note = f"names that differ only by case or look alike are separate rods: {shown}"
    return [note] if twins else []


NODES_KEY, NODE_HEADING = "joins_at_nodes", "at_node"  # in exports, of a member and of a point
SUMMARIES = ("total", "totals", "sum", "mean", "average", "min", "max", "sd")
_CONTROL = r"\x00-\x1f\x7f-\x9f\u2028\u2029"
# Spreadsheets pass over spaces and control characters. A name that looks guarded is guarded again.
_FORMULA = re.compile(rf"'*(?:[\t\r\n]|[\s{_CONTROL}\ufeff]*[-=+@])")
_SPECIAL = re.compile(rf'[,;"{_CONTROL}]')
_PLAIN = re.compile(r"[A-Za-z][A-Za-z0-9_./:-]*|[0-9]+[:/][0-9:/]+|'[-=+@][A-Za-z0-9_]*")
_EXPORT_HEADER = re.compile(
    rb"(\xef\xbb\xbf)?rod,(component|energy),x,y(,z)?(,diameter)?(,components|,stretch,bend,twist)?"
    rb"(,at_node)?[\r\n]"
)
_MARKED = re.compile(r"""(?<=[\r\n])(?:"((?:[^"]|"")*+)"|('[^,\r\n]*+))(?=,)""")


def name_cell(name: Hashable, verbatim: bool = False) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula.

    With `verbatim`, quotes also go round all that a table's reader could take for something else.
    """
    if isinstance(name, int):
        return str(name)
    text = str(name)
    if _FORMULA.match(text):
        text = "'" + text
    doubtful = verbatim and (not _PLAIN.fullmatch(text) or text.lower().strip(":") in SUMMARIES)
    return '"' + text.replace('"', '""') + '"' if doubtful or _SPECIAL.search(text) else text


def node_word(name: Hashable) -> str:
    """A node's name in an export: one word, with % codes for spaces and special characters."""
    word = quote(str(name), safe="():/", errors="replace")
    return "%2D" + word[1:] if word.startswith("-") and not isinstance(name, int) else word


def node_name(word: str) -> Hashable:
    return int(word) if _WHOLE.fullmatch(word) else unquote(word)


def is_exported_table(data: bytes) -> bool:
    return _EXPORT_HEADER.match(data) is not None


def names_set_aside(text: str) -> tuple[str, dict[Hashable, str]]:
    """An exported table with a stand-in for each quoted or guarded name, and the names by those.

    Such a name is kept to the letter, line breaks too, where other tables are tidied.
    """
    mark, stand_ins = "name", dict[str, str]()
    while mark in text:
        mark += "_" * len(mark)

    def stand_in(cell: re.Match[str]) -> str:
        name = cell[2] or cell[1].replace('""', '"')
        if name.startswith("'") and _FORMULA.match(name):
            name = name[1:]
        if _PLAIN.fullmatch(name) and name.lower().strip(":") not in SUMMARIES:
            return name  # it may also stand without quotes, in another row
        return stand_ins.setdefault(name, f"{mark}{len(stand_ins)}")

    return _MARKED.sub(stand_in, text), {key: name for name, key in stand_ins.items()}
