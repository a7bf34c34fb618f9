"""What `plane/` and `space/` each offer to a study, and the search that their trials share."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Protocol, TypeVar

from ..model.fibres import Fibres
from ..model.material import Material
from ..model.rod_models import RodModel
from ..model.rods import Rods
from ..rod_models import for_setting
from ..support.errors import InputError
from .rows import Row

MAX_MEAN_CONTACTS = 40
EARLIER, LATER = "earlier", "later"
Found = TypeVar("Found")
Amount = TypeVar("Amount", int, float)


class Setting(Protocol):
    """`setting.py`: how rods are thrown and measured there."""

    EXTENT: str  # "area" or "volume"
    BOUNDARIES: tuple[str, ...]  # of its thresholds and of `generate`
    BEAM_SHAPE: str | None  # that of rods whose floppy modes are those of hinged beams
    q_of: Callable[[float], float | None]  # a density in the paper's unit, where that applies
    prepared: Callable[[Fibres], Fibres]  # a user's own, as they are thrown
    quick_material: Callable[[Material], Material]  # needs the same kernels, and takes no time
    as_generated: Callable[[Material], Material]  # a study's beams, as `generate` is asked for them
    # The rods that `generate` gives for a size, density and seed; and what it says of them.
    dispersion: Callable[[Material, float, float, int, Fibres | None], Rods | Fibres]
    remark: Callable[[float, float, str], str]


class Trial(Protocol):
    """`trial.py`: a row for each method, from a seed, a size, a trial number and the methods."""

    first_spanning: Callable[[int, int, int, Sequence[str], Material, Fibres | None], list[Row]]
    snapshots: Callable[[int, int, int, Sequence[str], int, Material, Fibres | None], list[Row]]


def setting_of(model: RodModel) -> Setting:
    setting: Setting = for_setting(model, __package__, "setting")
    return setting


def require_boundary(material: Material) -> None:
    if material.boundary not in setting_of(material.model).BOUNDARIES:
        raise InputError("periodic boundaries need dimension 3, except in a study of moduli")


@lru_cache(256)
def trial_of(material: Material) -> Trial:
    trial: Trial = for_setting(material.model, __package__, "trial")
    return trial


def move_bracket(
    look: Callable[[Amount, Amount], Found | str],
    low: Amount,
    high: Amount,
    stride: Amount,
    growth: int,
) -> Found:
    """Move a bracket of rods until `look` finds in it the first that makes the sample span.

    Otherwise `look` says EARLIER or LATER. Adding rods one by one gives the threshold of a sample
    in a single pass (Newman and Ziff 2000), and those before the bracket can go in all at once.
    """
    while isinstance(found := look(low, high), str):
        if found == EARLIER:
            low, high = max(low - 2 * (high - low), 0), low
        else:
            low, high, stride = high, high + stride, growth * stride
    return found
