"""Moduli against density: where each kind of joint takes off, and how the two compare."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import pi
from typing import Any, NamedTuple

import numpy as np

from ...model.material import SCANNED, Material
from ...support.arrays import Floats
from ...support.limits import JOINTS
from ...support.wording import Table
from ..rows import Elastic, Moduli
from .curves import fit_counts
from .exponent import Exponent, exponent_of
from .means import RIGIDITY, Bounded, Mean, Threshold, means_of

HINGED, WELDED = JOINTS
MIN_TRIALS, SHARE = 3, 0.1
_MOST_NUMERICAL_ERROR = 0.01  # of a mean
PUBLISHED_F, PUBLISHED_ERROR = 3.0, 0.2  # for plain rods in the plane; only shown, never used
SOURCE = "Head, MacKintosh and Levine, Phys. Rev. E 68, 025101 (2003)"


class Crossing(NamedTuple):
    """A density at which something is reached, in boxes of one size."""

    size: int
    density: Bounded

    def to_json(self) -> dict[str, Any]:
        value, interval = self.density
        return {"size": self.size, "density": value, "density_interval": interval}


@dataclass(frozen=True)
class ModuliFit:
    """`onsets` are the densities at which half of the samples resist some strain, by exact rank.

    `tenths` are those at which the mean hinged shear modulus is a tenth of the welded one.
    """

    material: Material
    elastic: Elastic
    thresholds: tuple[Threshold, ...]
    onsets: dict[str, tuple[Crossing, ...]]
    tenths: tuple[Crossing, ...]
    exponent: Exponent | None
    means: tuple[Mean, ...] = field(repr=False)

    @property
    def title(self) -> str:
        diameter = f"diameter {self.elastic.diameter:g}" if self.elastic.diameter else ""
        return ", ".join(filter(None, (diameter, self.material.label))) or "your fibres"

    @property
    def rigidity(self) -> Threshold | None:
        return next((each for each in self.thresholds if each.name == RIGIDITY), None)

    def affine_shear(self, densities: Floats) -> Floats | None:
        """Of plain rods in the plane: EA / 8 times the length between first and last contacts."""
        if not self.material.is_plain or not self.elastic.diameter:
            return None
        z = 2 / pi * densities  # a rod's contacts are a Poisson process with this mean
        held = 1 - 2 / z + (1 + 2 / z) * np.exp(-z)
        return pi * self.elastic.diameter**2 / 4 * densities * held / 8

    def to_json(self) -> dict[str, Any]:
        published = {"f": PUBLISHED_F, "error": PUBLISHED_ERROR, "source": SOURCE}
        return {
            **{name: getattr(self.material, name) for name in ("dimension", *SCANNED)},
            **self.elastic._asdict(),
            "thresholds": [each._asdict() for each in self.thresholds],
            "onsets": {kind: [c.to_json() for c in each] for kind, each in self.onsets.items()},
            "tenths": [each.to_json() for each in self.tenths],
            "exponent": self.exponent and self.exponent.to_json(),
            "published": published if self.material.is_plain else None,
            "means": [each.to_json() for each in self.means],
        }


def _onset(means: Sequence[Mean]) -> Bounded | None:
    """The centre of a logistic curve, if the densities of this one size resolve it."""
    stiff = np.transpose([mean.stiff for mean in means])
    trials = np.array([mean.trials for mean in means])
    shares = stiff[0] / trials
    if not shares.min() < 0.5 < shares.max():
        return None
    # Densities far from the transition say nothing, and would slow Newton's method.
    first, last = np.flatnonzero(shares > 0)[0], np.flatnonzero(shares < 1)[-1]
    kept = slice(max(first - 1, 0), last + 2)
    densities = np.array([mean.density for mean in means])
    if last <= first:
        return None
    centres, _ = fit_counts(densities[kept], stiff[:, kept], trials[kept])
    return Bounded.of(centres) if np.isfinite(centres).all() else None


def _reached(densities: Floats, values: Floats, level: float) -> Floats:
    """Where each row last rises through the level, along a straight line; NaN if it does not."""
    rises = (values[:, :-1] < level) & (values[:, 1:] >= level)
    step, rows = rises.shape[1] - 1 - rises[:, ::-1].argmax(axis=1), np.arange(len(values))
    low, high = values[rows, step], values[rows, step + 1]
    back = (high - level) / (high - low) * np.diff(densities)[step]
    return np.where(rises.any(axis=1), densities[step + 1] - back, np.nan)


def _tenth(hinged: Sequence[Mean], welded: Sequence[Mean]) -> Bounded | None:
    """The ratio curves upwards and its logarithm downwards, so the interval covers both lines."""
    by_rods = {mean.rods: mean for mean in welded if (mean.shear > 0).all()}
    both = [mean for mean in hinged if mean.rods in by_rods]
    if len(both) < 2:
        return None
    densities = np.array([mean.density for mean in both])
    ratios = np.transpose([mean.shear / by_rods[mean.rods].shear for mean in both])
    with np.errstate(all="ignore"):
        found = _reached(densities, ratios, SHARE), _reached(densities, np.log(ratios / SHARE), 0)
    if not np.isfinite(found).all():
        return None
    values, intervals = zip(*map(Bounded.of, found), strict=True)
    return Bounded(float(np.mean(values)), (float(np.min(intervals)), float(np.max(intervals))))


def _usable_means(
    rows: Sequence[Moduli], resamples: int, seed: int, notes: list[str]
) -> list[Mean]:
    groups: dict[tuple[int, int], list[Moduli]] = defaultdict(list)
    for row in rows:
        groups[row.size, row.rods].append(row)
    kept = []
    for mean in (each for key in sorted(groups) for each in means_of(groups[key], resamples, seed)):
        who = f"{mean.joints}, size {mean.size}, density {mean.density:.5g} is left out"
        if mean.trials < MIN_TRIALS:
            notes.append(f"{who}: {mean.trials} trial(s) are too few; a mean needs {MIN_TRIALS}")
        elif not mean.numerical_error <= _MOST_NUMERICAL_ERROR * mean.shear[0]:
            notes.append(f"{who}: its solves are not accurate enough to give the mean to 1%")
        else:
            kept.append(mean)
    return kept


def _doubts(exponent: Exponent) -> Iterator[str]:
    low, high = exponent.f.interval
    if high > 2 * low:
        yield "the interval of f spans over a factor of 2, so these sizes support no estimate"
    for name, check in (("collapse", exponent.collapse), ("slope above it", exponent.above)):
        if check and not low <= check.value <= high:
            yield f"f from the threshold is not borne out by the {name}, which is {check.shown()}"
    if not any(slope.fits for slope in exponent.slopes if not slope.corrected):
        yield "no power law fits the sizes, so f is only an effective exponent; add larger sizes"
    elif len(exponent.slopes) == 1:
        yield "three sizes cannot show how f drifts, so its interval leaves that out"
    for small, large in pairwise(exponent.local_slopes[-2:]):
        (a, b), (c, d) = small.f.interval, large.f.interval
        if b < c or d < a:
            yield "the local slopes still drift at the largest sizes, so f may lie beyond them"


def fit_of(
    rows: Sequence[Moduli],
    thresholds: Sequence[Threshold],
    resamples: int,
    seed: int,
    messages: list[str],
) -> ModuliFit | None:
    """`rows` and `thresholds` are those of one material. None if no mean can be used."""
    notes: list[str] = []
    means = _usable_means(rows, resamples, seed, notes)
    onsets: dict[str, tuple[Crossing, ...]] = dict.fromkeys(JOINTS, ())
    tenths = []
    for size in sorted({mean.size for mean in means}):
        series = [[m for m in means if (m.size, m.joints) == (size, kind)] for kind in JOINTS]
        for kind, each in zip(JOINTS, series, strict=True):
            if each and (onset := _onset(each)):
                onsets[kind] += (Crossing(size, onset),)
        if tenth := _tenth(*series):
            tenths.append(Crossing(size, tenth))
    if not tenths and {mean.joints for mean in means} == set(JOINTS):
        notes.append("the densities do not clearly enclose that at which hinged is 0.1 of welded")
    found: Exponent | str = "it needs the threshold of rigidity; give its run with --thresholds"
    for threshold in thresholds:
        if threshold.name == RIGIDITY:
            found = exponent_of([mean for mean in means if mean.joints == HINGED], threshold, seed)
    exponent = found if isinstance(found, Exponent) else None
    notes += _doubts(exponent) if exponent else [f"there is no exponent: {found}"]
    material = rows[0].material
    messages += (": ".join(filter(None, (material.label, note))) for note in notes)
    if not means:
        return None
    return ModuliFit(
        material, rows[0].elastic, tuple(thresholds), onsets, tuple(tenths), exponent, tuple(means)
    )


def _span(sizes: Sequence[int]) -> str:
    return f"{sizes[0]}-{sizes[-1]}"


def _rows(fit: ModuliFit) -> Iterator[tuple[str, str, str]]:
    for each in fit.thresholds:
        density = Bounded(each.density, each.density_interval)
        yield f"threshold of {each.name}", "infinite", density.shown(".3f")
    for kind in reversed(JOINTS):
        for size, density in fit.onsets[kind]:
            yield f"half of the {kind} samples are stiff", str(size), density.shown()
    for size, density in fit.tenths:
        yield "hinged is a tenth of welded", str(size), density.shown()
    if not (found := fit.exponent):
        return
    yield "exponent f", _span(found.sizes), found.f.shown()
    if fit.material.is_plain:
        yield "published f", "", f"{PUBLISHED_F} ±{PUBLISHED_ERROR}"
    yield "f / nu", _span(found.sizes), found.f_over_nu.shown()
    for cause, error in found.errors.items():
        yield f"error of f from {cause}", "", f"±{error:.2f}"
    for slope in found.slopes:
        how = "with a term in 1 / L" if slope.corrected else "from one power"
        yield f"f {how}", _span(slope.sizes), f"{slope.f.shown()}, misfit {slope.misfit:.1f}"
    for slope in found.local_slopes:
        yield "f from the local slope", _span(slope.sizes), slope.f.shown()
    if found.collapse:
        yield "f from the collapse", _span(found.sizes), found.collapse.shown()
    if found.above:
        yield "slope above the threshold", "largest", found.above.shown()


def table(fits: Sequence[ModuliFit]) -> Table:
    rows = [
        ("" if place else fit.title, *row)
        for fit in fits
        for place, row in enumerate([*_rows(fit)] or [("see the figure", "", "")])
    ]
    return ("material", "quantity", "sizes", "estimate"), rows


def caption(fits: Sequence[ModuliFit]) -> str:
    lines = ["Thresholds, onsets and tenths are densities. Intervals are 95%."]
    if any(fit.exponent for fit in fits):
        lines.append("That of the exponent f covers the threshold, nu and the choice of sizes.")
    if any(fit.exponent and fit.material.is_plain for fit in fits):
        lines.append(f"Source: {SOURCE}.")
    return "\n".join(lines)
