"""A trial that measures moduli: a sample of `generate`, solved as `stiffness` solves it."""

from collections.abc import Mapping, Sequence
from hashlib import blake2b
from math import inf

import numpy as np

from ..geometry.volumes import fibre_volume
from ..model.fibres import Fibres, as_fibres
from ..model.material import Material
from ..rod_models.trial_methods import TrialMethod, methods_for
from ..support.errors import InputError, require_range
from ..support.limits import JOINTS, MAX_BEAM_SEGMENTS
from .rows import Elastic, Moduli, Row
from .twins import setting_of

_BYTES_PER_ROD = {"plane": 8_000, "space": 100_000}  # roughly; a dense network needs more
_DIAMETERS, _DIGITS = (0.0001, 0.5), 7


def methods_in(material: Material, elastic: Elastic | None) -> Mapping[str, TrialMethod]:
    """In a study of moduli, the kinds of joint take the place of the methods."""
    if not elastic:
        return methods_for(material)
    setting = material.model.setting
    solver = TrialMethod(
        first_guess=lambda *_: (0, 0),  # nothing is searched for
        uncompiled_rods=400,
        max_rods=MAX_BEAM_SEGMENTS[setting],
        bytes_per_rod=_BYTES_PER_ROD[setting],
    )
    return dict.fromkeys(JOINTS, solver)


def elastic_of(material: Material, diameter: float | None, poisson: float | None) -> Elastic:
    """The diameter is in mean lengths, and is only for fibres that have none of their own."""
    from ..analysis.stiffness import require_material

    _, ratio = require_material(1, poisson, JOINTS[0])
    if fibre_volume(material):
        if diameter is not None:
            raise InputError("in space the aspect ratio sets the diameter; use --aspect alone")
    elif diameter is None:
        raise InputError(
            "moduli in the plane need the fibres' diameter, which sets their section; add, say, "
            "--diameter 0.01"
        )
    else:
        require_range("the diameter over the mean length", diameter, *_DIAMETERS)
    return Elastic(diameter, ratio)


def sample_seed(seed: int, size: int, trial: int, rods: int) -> int:
    """For `generate`. Samples at different sizes and densities are independent."""
    digest = blake2b(f"{seed},{size},{trial},{rods}".encode(), digest_size=5).digest()
    return int.from_bytes(digest, "little")


def _as_stored(value: float, digits: int = _DIGITS) -> float:
    """So that a run that was resumed equals one that was not."""
    return float(f"{value:.{digits}g}") + 0.0


def solved(
    seed: int,
    size: int,
    trial: int,
    joints: Sequence[str],
    rods: int,
    material: Material,
    library: Fibres | None,
    elastic: Elastic,
) -> list[Row]:
    """A row for each kind of joint, on the same sample."""
    from ..analysis.beams import beams_of
    from ..analysis.inputs import network_and_domain
    from ..analysis.moduli import cleaned, of_box, relative_error
    from ..mechanics.stiffness.response import respond

    setting, seed = setting_of(material.model), sample_seed(seed, size, trial, rods)
    density = rods / material.volume(size)
    thrown = setting.dispersion(setting.as_generated(material), size, density, seed, library)
    source, domain, model = network_and_domain(
        thrown, period=material.periods(size), dimension=material.dimension
    )
    diameters = np.full(rods, elastic.diameter) if elastic.diameter else as_fibres(thrown).diameters
    assert diameters is not None
    rows: list[Row] = []
    for kind in joints:
        tied, _ = beams_of(source, domain, model, diameters, kind == "welded", 0)
        response = cleaned(respond(tied, 1.0, elastic.poisson))
        matrix, worst, of_shear = response.matrix, inf, inf
        if np.isfinite([matrix, response.errors]).all():
            worst = _as_stored(relative_error(response), 2)
            of_shear = _as_stored(of_box(response, material.dimension)["shear"].error, 2)
        entries = tuple(map(_as_stored, matrix[np.triu_indices(len(matrix))].tolist()))
        found = len(matrix) - len(response.free), entries, worst, of_shear
        rows.append(Moduli(size, trial, kind, rods, seed, *found, material, elastic))
    return rows
