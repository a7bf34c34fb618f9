"""Small helpers for messages and for showing results in notebooks."""

import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any


def listing(items: Any, show: Callable[[Any], str] = str, most: int = 10) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(show(item) for item in items[:most])
    return shown + (f" and {len(items) - most:,} more" if len(items) > most else "")


def quoted(text: object, most: int = 40) -> str:
    """Users' text for a message: short, and with control characters made visible."""
    whole = str(text)
    return repr(whole if len(whole) <= most else whole[:most] + "...")


def markdown_text(text: object) -> str:
    """Users' text for a Markdown page, where it must not act as markup or mathematics."""
    return re.sub(r"[\\`*_~|<>&$\[\]\x00-\x1f]", lambda match: f"&#{ord(match[0])};", str(text))


def cell_text(value: object) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    return f"{value:.4f}" if isinstance(value, float) else str(value)


Table = tuple[Sequence[str], Sequence[Sequence[object]]]
"""Headings and rows."""


def html_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "".join(f"<{tag}>{escape(cell_text(cell))}</{tag}>" for cell in cells)

    body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
    return f"<table><thead><tr>{line('th', headings)}</tr></thead><tbody>{body}</tbody></table>"


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(cell_text, line)) + " |" for line in lines)


class Tabular:
    """A result with a summary table, which the command line prints and Jupyter shows."""

    def table(self) -> Table:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return html_table(*self.table())
