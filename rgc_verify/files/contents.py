"""What a reader returns: how it understood the file, and a way to build each frame."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar, cast

from ..model.inputs import Network


@dataclass(frozen=True)
class Contents:
    layout: str  # for --show-input, as in "one point a row"
    build: Callable[[int], Network]  # from a place in `frames`; from 0 if there are none
    frames: Sequence[Hashable] = ()
    roles: Mapping[str, str] = field(default_factory=dict)  # of each column, by its heading
    warnings: tuple[str, ...] = ()  # on every frame
    frame_advice: str = ""

    @classmethod
    def of(cls, layout: str, network: Network) -> "Contents":
        return cls(layout, lambda _: network)


Noted = TypeVar("Noted", bound=Network | Contents)


def with_notes(subject: Noted, notes: Sequence[str]) -> Noted:
    """Say what was guessed or left out."""
    if not notes:
        return subject
    return cast(Noted, replace(cast(Contents, subject), warnings=(*notes, *subject.warnings)))
