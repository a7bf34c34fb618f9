"""The Coq files that come with the package, and which of them a file needs."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from hashlib import sha256
from importlib.resources import files

Sources = Mapping[str, str]
"""The text of each Coq file, by its name, such as "Definitions.v"."""

LOGICAL_NAME = "RGC"
RELEASED = "released.sha256"
_REQUIRE = re.compile(rf"^From {LOGICAL_NAME} Require (?:Import|Export)?([\w\s]+)\.", re.MULTILINE)


@cache
def library() -> Sources:
    found = (each for each in (files(__package__) / "coq").iterdir() if each.name.endswith(".v"))
    return dict(sorted((each.name, each.read_text("utf-8")) for each in found))


def digest_line(name: str, text: str) -> str:
    """As `sha256sum` prints it."""
    return f"{sha256(text.encode()).hexdigest()}  {name}"


def is_released(name: str, text: str) -> bool:
    """Whether this release, or an earlier one, has just this file in its library."""
    earlier = (files(__package__) / RELEASED).read_text("utf-8").splitlines()
    return library().get(name) == text or digest_line(name, text) in earlier


def required_by(text: str) -> list[str]:
    return [f"{name}.v" for names in _REQUIRE.findall(text) for name in names.split()]


def with_required(names: Iterable[str], available: Sources) -> dict[str, str]:
    """These files and all that they need, each after its needs."""
    found: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in found:
            for needed in required_by(available[name]):
                add(needed)
            found[name] = available[name]

    for name in names:
        add(name)
    return found
