"""Fit each material and method of a run, in the way that suits its setting."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Protocol

from ...model.material import Material
from ...rod_models.trial_methods import methods_for
from ...support.errors import InputError
from ...support.wording import Table, Tabular, listing
from ..rows import Moduli, Row
from ..summaries import caveats
from ..twins import setting_of
from . import moduli, plane, space
from .curves import MIN_SIZES
from .means import CONTACT, RIGIDITY, Threshold

Fit = plane.MethodFit | space.SpaceFit


class Fitter(Protocol):
    """What `plane.py` and `space.py` each offer."""

    MIN_TRIALS: int

    def point_of(self, rows: Sequence[Row], resamples: int, seed: int, /) -> object | None:
        """What is fitted of one size, or None if its densities miss the transition."""

    def fit_of(self, method: str, material: Material, points: Sequence[Any], /) -> Fit | None:
        """None if the transition does not clearly sharpen with size."""

    def table(self, fits: Sequence[Any], /) -> Table: ...
    def caption(self, fits: Sequence[Any], /) -> str: ...
    def doubts(self, fits: Sequence[Any], /) -> Iterable[str]: ...


def _fitter(material: Material) -> Fitter:
    fitters: dict[str, Fitter] = {"plane": plane, "space": space}
    return fitters[material.model.setting]


@dataclass(frozen=True)
class FitResult(Tabular):
    """A fit for each material and method. `messages` says what was left out, or is in doubt."""

    fits: tuple[Fit | moduli.ModuliFit, ...]
    messages: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return {"fits": [fit.to_json() for fit in self.fits], "messages": self.messages}

    @property
    def _wording(self) -> Any:
        first = self.fits[0]
        return moduli if isinstance(first, moduli.ModuliFit) else _fitter(first.material)

    def table(self) -> Table:
        table: Table = self._wording.table(self.fits)
        return table

    @property
    def caption(self) -> str:
        """For the table: what its errors are, and the sources that it cites."""
        return str(self._wording.caption(self.fits))


def _fit_sizes(rows: list[Row], resamples: int, seed: int, messages: list[str]) -> Fit | None:
    """`rows` are those of one material and method, in order of size."""
    method, material, points = rows[0].method, rows[0].material, []
    fitter, who = _fitter(material), material.title(method)
    for size, group in groupby(rows, lambda row: row.size):
        of_size = list(group)
        trials, least = len({row.trial for row in of_size}), fitter.MIN_TRIALS
        if trials < least:
            messages.append(f"{who}, size {size}: {trials} trials are too few; a fit needs {least}")
        elif point := fitter.point_of(of_size, resamples, seed):
            points.append(point)
        else:
            messages.append(f"{who}, size {size}: too few densities lie in the transition")
    if len(points) < MIN_SIZES:
        messages.append(f"{who}: a fit needs {MIN_SIZES} usable sizes, and there are {len(points)}")
        return None
    if (fit := fitter.fit_of(method, material, points)) is None:
        messages.append(f"{who}: the widths do not clearly shrink; add trials or larger sizes")
    return fit


def _threshold_name(row: Row) -> str | None:
    """None for a method that is not exact."""
    shape, model = row.material.shape, row.material.model
    if row.method == CONTACT:
        return CONTACT
    if row.method != model.exact_method:
        return None
    return RIGIDITY if shape == setting_of(model).BEAM_SHAPE else f"{shape or 'these'} rods"


def _thresholds(
    runs: Sequence[Iterable[Row]], material: Material, resamples: int, seed: int
) -> list[Threshold]:
    """Those of this material. Where several runs give one, the most precise is taken."""
    found: list[Threshold] = []
    wanted = material.dimension, material.like, material.variant
    for run in runs:
        rows = [
            row
            for row in run
            if (row.material.dimension, row.material.like, row.material.variant) == wanted
            and _threshold_name(row)
        ]
        names = {row.method: str(_threshold_name(row)) for row in rows}
        for fit in fit_rows(rows, resamples, seed).fits if rows else ():
            assert not isinstance(fit, moduli.ModuliFit)
            values = (getattr(fit.estimate, name) for name in Threshold._fields[1:])
            found.append(Threshold(names[fit.method], *values))
    found.sort(key=lambda each: each.density_interval[0] - each.density_interval[1])
    return sorted({each.name: each for each in found}.values(), key=lambda each: each.density)


def _fit_moduli(
    rows: Sequence[Any], runs: Sequence[Iterable[Row]], resamples: int, seed: int
) -> FitResult:
    messages: list[str] = []
    materials = sorted({row.material for row in rows}, key=lambda each: each.variant)
    try:
        thresholds = [_thresholds(runs, each, resamples, seed) for each in materials]
    except InputError as error:
        raise InputError(f"in a run of thresholds there is {error}") from None
    if runs and not any(thresholds):
        raise InputError("the runs of thresholds have no exact method for these same fibres")
    found = (
        moduli.fit_of([r for r in rows if r.material == each], known, resamples, seed, messages)
        for each, known in zip(materials, thresholds, strict=True)
    )
    if not (fits := tuple(filter(None, found))):
        raise InputError("too little data to fit: " + listing(messages, most=3))
    return FitResult(fits, (*messages, *caveats(rows)))


def fit_rows(
    rows: Iterable[Row],
    resamples: int,
    seed: int,
    min_size: int = 0,
    thresholds: Sequence[Collection[Row]] = (),
) -> FitResult:
    """`thresholds` has the rows of other runs, for a study of moduli."""
    kept = sorted(
        (row for row in rows if row.size >= min_size), key=lambda row: (row.size, row.trial)
    )
    if not kept:
        raise InputError("too little data to fit: there are no trials")
    if any(isinstance(row, Moduli) for run in thresholds for row in run):
        raise InputError("--thresholds takes a run of thresholds, and one of these is of moduli")
    if isinstance(kept[0], Moduli):
        return _fit_moduli(kept, thresholds, resamples, seed)
    if thresholds:
        raise InputError("--thresholds cannot apply, since this is not a run of moduli")
    methods = [*methods_for(kept[0].material)][::-1]
    groups: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in kept:
        groups[row.material.variant, methods.index(row.method)].append(row)
    messages: list[str] = []
    found = (_fit_sizes(groups[key], resamples, seed, messages) for key in sorted(groups))
    if not (fits := tuple(filter(None, found))):
        raise InputError("too little data to fit: " + "; ".join(messages))
    messages += _fitter(fits[0].material).doubts(fits)
    messages += caveats(kept)
    return FitResult(fits, tuple(messages))
