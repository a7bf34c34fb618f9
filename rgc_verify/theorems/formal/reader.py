"""Read a network's Coq files back, if they are the writer's text with only numbers in its holes."""

import re
from fractions import Fraction
from itertools import product
from typing import Any

from ...checking.core import Refuted
from .hints import FIELDS
from .library import Sources
from .limits import require_few, require_few_digits
from .statement import Statement
from .terms import data_in
from .writer import HINTS, MODELS, NETWORK, Form, templates

_FORMS = [Form(*model, *flags) for model in MODELS for flags in product((False, True), repeat=2)]
_MOST_FREEDOMS = 6  # of a body


class Unrecognised(Refuted):
    """A file is not as `prove` writes it, so it is not given to Coq."""

    def __init__(self, name: str, how: str = "") -> None:
        super().__init__(f"{name} is not as rgc-verify writes it{how and f': {how}'}")


def _holes(template: str, text: str) -> dict[str, str] | None:
    parts = re.split(r"\$(\w+)", template)
    pattern = "".join(
        f"(?P<{part}>[^%]*)" if place % 2 else re.escape(part) for place, part in enumerate(parts)
    )
    match = re.fullmatch(pattern, text)
    return match.groupdict() if match else None


def _data(name: str, template: str, sources: Sources) -> dict[str, Any]:
    holes = _holes(template, sources[name])
    if holes is None:
        raise Unrecognised(name)
    try:
        return {hole: data_in(term) for hole, term in holes.items()}
    except ValueError as error:
        raise Unrecognised(name, str(error)) from None


def _shaped(data: Any, shape: Any) -> Any:
    """The data in tuples, if it has this shape. `int` stands for a natural number."""
    if isinstance(shape, list) and isinstance(data, list):
        return tuple(_shaped(item, shape[0]) for item in data)
    if isinstance(shape, tuple) and isinstance(data, tuple) and len(data) == len(shape):
        return tuple(map(_shaped, data, shape))
    if shape is Fraction and isinstance(data, int | Fraction):
        return Fraction(data)
    if shape is int and isinstance(data, int) and data >= 0:
        return data
    raise Unrecognised(NETWORK, "some numbers do not have the type that it declares")


def _is_natural(data: Any) -> bool:
    if isinstance(data, list | tuple):
        return all(map(_is_natural, data))
    return isinstance(data, int) and data >= 0


def _statement(form: Form, data: dict[str, Any]) -> Statement:
    point, diameters = (Fraction,) * (2 if form.planar else 3), None
    if form.kind == "thick":
        rods = _shaped(data["coordinates"], [(point, point, Fraction)])
        fibres, diameters = tuple(rod[:2] for rod in rods), tuple(rod[2] for rod in rods)
    else:
        fibres = _shaped(data["coordinates"], [[point]])
    return Statement(
        form.kind,
        form.planar,
        fibres,
        diameters,
        _shaped(data["pairs"], [(int, int)]) if form.is_graph else None,
        _shaped(data.get("modes", 0), int),
        _shaped(data.get("groups", [[*range(len(fibres))]]), [[int]]),
    )


def _require_within_limits(statement: Statement) -> None:
    rods = len(statement.fibres)
    require_few(rods, sum(map(len, statement.fibres)), len(statement.only or ()))
    require_few_digits(statement)
    # Coq counts to these numbers in unary.
    named = [rod for rods in (*statement.components, *(statement.only or ())) for rod in rods]
    if statement.floppy_modes > _MOST_FREEDOMS * rods or max(named, default=0) >= rods:
        raise Unrecognised(NETWORK, "it names more bodies or modes than there can be")


def read_network_sources(sources: Sources) -> tuple[Statement, dict[str, Any]]:
    """The statement and the hints. Nothing here says whether they are true."""
    for form in _FORMS:
        expected = templates(form, tuple(FIELDS))
        if _holes(expected[NETWORK], sources[NETWORK]) is not None:
            data = {name: _data(name, expected[name], sources) for name in expected}
            statement = _statement(form, data[NETWORK])
            _require_within_limits(statement)
            if not _is_natural([*data[HINTS].values()]):
                raise Unrecognised(HINTS, "expected natural numbers")
            return statement, data[HINTS]
    raise Unrecognised(NETWORK)
