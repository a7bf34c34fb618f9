"""The exponent f with which the hinged modulus vanishes, by finite-size scaling.

Near the threshold the mean modulus is L^(-f/nu) times a function of x = (density / threshold - 1)
L^(1/nu). So at the threshold it falls as L^(-f/nu). Each resample of the trials also draws a
threshold and a nu from their intervals.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import chi2

from ...support.arrays import Floats
from .curves import MIN_SIZES, Interval
from .means import Bounded, Mean, Threshold, in_largest_boxes

# The transition of a box is about 1 wide in x. Up to the second value a parabola fits log G.
WINDOW, _OFF_CENTRE = (-0.6, 1.2), 0.1
# From this x on the box hardly matters; and up to this excess of density a power law may hold.
_LARGE_BOX, _NEAR = 1.9, 0.2
_LEAST_STIFF = 30  # samples at the threshold; resampling fewer would miss their long tail


class Slope(NamedTuple):
    """f from some of the sizes. If `corrected`, log G has a further term in 1 / L."""

    sizes: tuple[int, ...]
    corrected: bool
    f: Bounded
    misfit: float | None  # chi-squared for each degree of freedom
    fits: bool


@dataclass(frozen=True)
class Exponent:
    """`f` is that of the most sizes that fit a power law. Its interval holds those of `slopes`
    for these sizes, for fewer, and for all with a correction.

    `errors` has the half-width that each cause would give alone. `local_slopes` are f between
    neighbouring sizes. The checks are `collapse`, from all densities in the transition, and
    `above`, the slope against the excess density in boxes too large to matter.
    """

    f: Bounded
    f_over_nu: Bounded
    sizes: tuple[int, ...]
    errors: dict[str, float]
    slopes: tuple[Slope, ...]
    local_slopes: tuple[Slope, ...]
    collapse: Bounded | None
    above: Bounded | None
    at_threshold: tuple[Mean, ...]

    def to_json(self) -> dict[str, Any]:
        def plain(value: Any) -> Any:
            if isinstance(value, Slope | Bounded):
                return {name: plain(each) for name, each in value._asdict().items()}
            return [*map(plain, value)] if isinstance(value, tuple) else value

        return {name: plain(value) for name, value in vars(self).items() if name != "at_threshold"}


def _drawn(value: float, interval: Interval, normal: Floats) -> Floats:
    """Positive values whose 95% interval is this one."""
    below, above = np.log([value / interval[0], interval[1] / value]) / 1.96
    return value * np.exp(normal * np.where(normal < 0, below, above))


def scaled(mean: Mean, threshold: Any, nu: Any) -> Any:
    return (mean.density / threshold - 1) * mean.size ** (1 / nu)


def _logs(means: Sequence[Mean]) -> Floats:
    """[resample, mean]"""
    return np.log([mean.shear for mean in means]).T


def _least_squares(terms: Sequence[Any], y: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """For each resample: the factors of the terms, and the residuals. A constant is added last."""
    design = np.stack(np.broadcast_arrays(*terms, np.ones_like(y)), axis=-1)
    roots = np.sqrt(weights)
    factors = np.linalg.pinv(design * roots[:, None]) @ (y * roots)[..., None]
    return factors[..., 0].T, y - (design @ factors)[..., 0]


def _collapse(means: Sequence[Mean], threshold: Floats, nu: Floats) -> Floats | None:
    """f / nu, and the rise of log G with x at the threshold. None without other densities."""
    x = np.transpose([scaled(mean, threshold, nu) for mean in means])
    sides = int(x[0].min() < -_OFF_CENTRE) + int(x[0].max() > _OFF_CENTRE)
    if not sides:
        return None
    y, sizes = _logs(means), np.array([mean.size for mean in means])
    weights = 1 / np.maximum(y[1:].var(axis=0), 1e-12)
    return _least_squares([-np.log(sizes), *[x, x**2][:sides]], y, weights)[0][:2]


def _slope(means: Sequence[Mean], y: Floats, nu: Floats, corrected: bool = False) -> Slope:
    """At the threshold all sizes have the same relative scatter, so a mean weighs as its trials.

    Its own scatter would be a poor weight: the distribution is skewed, so low means look precise.
    """
    sizes, trials = np.transpose([(mean.size, mean.trials) for mean in means])
    terms = [-np.log(sizes), 1 / sizes][: 1 + corrected]
    factors, residuals = _least_squares(terms, y, trials)
    scatter = max(np.mean(_logs(means)[1:].var(axis=0) * trials), 1e-12)
    squares, freedom = residuals[0] ** 2 @ trials / scatter, len(means) - len(terms) - 1
    misfit = float(squares / freedom) if freedom else None
    fits = not freedom or bool(chi2.sf(squares, freedom) > 0.05)
    return Slope(tuple(sizes.tolist()), corrected, Bounded.of(factors[0] * nu), misfit, fits)


def _above(means: Sequence[Mean], threshold: Floats, nu: float) -> Bounded | None:
    kept = [
        mean
        for mean in in_largest_boxes(means)
        if scaled(mean, threshold[0], nu) >= _LARGE_BOX
        and threshold.max() < mean.density <= (1 + _NEAR) * threshold[0]
    ]
    if len(kept) < MIN_SIZES:
        return None
    excess = np.log([mean.density - threshold for mean in kept]).T
    return Bounded.of(_least_squares([excess], _logs(kept), np.ones(len(kept)))[0][0])


def _at_threshold(means: Sequence[Mean], threshold: Threshold) -> list[Mean]:
    """For each size, the density nearest to it, if that is within its interval to half a rod."""
    (low, high), nearest = threshold.density_interval, {}
    for mean in sorted(means, key=lambda mean: -abs(mean.density - threshold.density)):
        half_a_rod = mean.density / mean.rods / 2
        if low - half_a_rod <= mean.density <= high + half_a_rod and mean.stiff[0] >= _LEAST_STIFF:
            nearest[mean.size] = mean
    return [nearest[size] for size in sorted(nearest)]


def _half_width(found: Bounded) -> float:
    return (found.interval[1] - found.interval[0]) / 2


def exponent_of(hinged: Sequence[Mean], threshold: Threshold, seed: int) -> Exponent | str:
    """Or what is missing for it."""
    if threshold.nu is None or threshold.nu_interval is None:
        return "the run of thresholds gives no nu"
    means = [mean for mean in hinged if (mean.shear > 0).all()]
    if len(critical := _at_threshold(means, threshold)) < MIN_SIZES:
        return (
            f"it needs {MIN_SIZES} sizes with {_LEAST_STIFF} stiff hinged samples at the density "
            f"{threshold.density:.5g}, and there are {len(critical)}"
        )
    normal = np.random.default_rng(seed).standard_normal((2, len(means[0].shear)))
    normal[:, 0] = 0
    densities = _drawn(threshold.density, threshold.density_interval, normal[0])
    nu = _drawn(threshold.nu, threshold.nu_interval, normal[1])
    near = [
        mean
        for mean in means
        if mean in critical or WINDOW[0] <= scaled(mean, densities[0], nu[0]) <= WINDOW[1]
    ]
    if (whole := _collapse(near, densities, nu)) is None:
        size = critical[-1].size
        return (
            "to weigh the error of the threshold it needs a density beside it; add "
            f"{threshold.density * (1 + 0.5 * size ** (-1 / nu[0])):.5g} at size {size}"
        )
    # Each mean is moved to the threshold that its resample drew.
    moves = -whole[1][:, None] * np.transpose([scaled(each, densities, nu) for each in critical])
    logs = _logs(critical)
    y, skips = logs + moves, range(len(critical) - MIN_SIZES + 1)
    slopes = [_slope(critical[skip:], y[:, skip:], nu) for skip in skips]
    skip = next((skip for skip in skips if slopes[skip].fits), skips[-1])
    if len(critical) > MIN_SIZES:
        slopes.append(_slope(critical, y, nu, corrected=True))
    best, kept = slopes[skip], critical[skip:]
    ends = [end for slope in slopes[skip:] for end in slope.f.interval]
    steady = np.full_like(nu, nu[0])
    alone = {
        "statistics": (logs + moves[0], steady),
        "threshold": (logs[0] + moves, steady),
        "nu": (np.broadcast_to(y[0], y.shape), nu),
    }
    errors = {name: _half_width(_slope(kept, z[:, skip:], n).f) for name, (z, n) in alone.items()}
    errors["sizes"] = max(abs(slope.f.value - best.f.value) for slope in slopes[skip:])
    check = _collapse([mean for mean in near if mean.size >= best.sizes[0]], densities, nu)
    return Exponent(
        f=Bounded(best.f.value, (min(ends), max(ends))),
        f_over_nu=_slope(kept, y[:, skip:], np.ones_like(nu)).f,
        sizes=best.sizes,
        errors=errors,
        slopes=tuple(slopes),
        local_slopes=tuple(
            _slope(pair, y[:, place : place + 2], nu)
            for place, pair in enumerate(pairwise(critical))
        ),
        collapse=None if check is None else Bounded.of(check[0] * nu),
        above=_above(means, densities, nu[0]),
        at_threshold=tuple(critical),
    )
