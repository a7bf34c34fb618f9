"""Numbers, tuples and lists as Coq terms, and back. A term holds data, and never a command."""

import re
from collections.abc import Iterator
from fractions import Fraction
from textwrap import fill
from typing import Any

from flint import fmpz  # Python's own integers refuse to convert many digits

_PIECE = 200  # Coq's parser recurses along a list, so a longer one is joined from pieces
_DEEPEST = 20
_TOKEN = re.compile(r"-?\d+(?:\.\d+| # \d+)?|concat|\S", re.ASCII)
_CLOSERS = {"[": (";", "]"), "(": (",", ")")}


def _number(value: Fraction | int) -> str:
    """As a decimal, if it is one."""
    top, bottom = value.numerator, value.denominator
    if bottom == 1:
        return str(fmpz(top))
    places = next((k for k in range(bottom.bit_length() + 1) if 10**k % bottom == 0), None)
    if places is None:
        return f"{top} # {bottom}"
    digits = str(abs(top) * 10**places // bottom).zfill(places + 1)
    return f"{'-' * (top < 0)}{digits[:-places]}.{digits[-places:]}"


def _list(items: list[str], separator: str) -> str:
    if len(items) <= _PIECE:
        return f"[{separator.join(items)}]"
    pieces = [_list(items[k : k + _PIECE], separator) for k in range(0, len(items), _PIECE)]
    return f"(concat {_list(pieces, separator)})"


def _inline(data: Any) -> str:
    if isinstance(data, list):
        return _list([*map(_inline, data)], "; ")
    if isinstance(data, tuple):
        return f"({', '.join(map(_inline, data))})"
    return _number(data)


def wrapped(data: Any) -> str:
    """As a term that fills its lines."""
    return fill(_inline(data), 96, subsequent_indent="  ", break_long_words=False)


def by_rows(rows: list[Any]) -> str:
    """As a term with an item to a line."""
    return _list([*map(_inline, rows)], ";\n   ")


def _number_in(token: str) -> Fraction | int:
    top, _, bottom = token.partition(" # ")
    whole, _, decimals = top.partition(".")
    if not (token.isascii() and whole.removeprefix("-").isdigit()) or (bottom and not fmpz(bottom)):
        raise ValueError("expected a number")
    value = int(fmpz(whole + decimals))
    if bottom or decimals:
        return Fraction(value, int(fmpz(bottom)) if bottom else 10 ** len(decimals))
    return value


def _term(token: str, rest: Iterator[str], depth: int) -> Any:
    if depth > _DEEPEST:
        raise ValueError("the brackets are too deep")
    if token == "concat":
        pieces = _term(next(rest, ""), rest, depth + 1)
        if not (isinstance(pieces, list) and all(isinstance(each, list) for each in pieces)):
            raise ValueError("expected lists to join")
        return [item for piece in pieces for item in piece]
    if token not in _CLOSERS:
        return _number_in(token)
    (separator, closer), first = _CLOSERS[token], next(rest, "")
    if token + first == "[]":
        return []
    items = [_term(first, rest, depth + 1)]
    while (following := next(rest, "")) == separator:
        items.append(_term(next(rest, ""), rest, depth + 1))
    if following != closer:
        raise ValueError(f"expected {closer}")
    return items if token == "[" else tuple(items) if len(items) > 1 else items[0]


def data_in(term: str) -> Any:
    """What a term holds. Raises ValueError if it is anything but data."""
    tokens = (match[0] for match in _TOKEN.finditer(term))
    data = _term(next(tokens, ""), tokens, 0)
    if next(tokens, None) is not None:
        raise ValueError("expected the end of the term")
    return data
