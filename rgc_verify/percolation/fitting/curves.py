"""The spanning probability at one size: a logistic curve, for many bootstrap resamples at once.

scipy fits one sample a call, and a study needs tens of thousands of fits. Both likelihoods are
concave in (a, b) for the curve 1 / (1 + exp(-a - b x)), so Newton's method serves.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import expit, logit

from ...model.paper import DENSITY_UNIT
from ...support.arrays import Floats
from ..rows import Row, Snapshot, Spanning

MIN_SIZES = 3
Interval = tuple[float, float]
_Slopes = Callable[[Floats, Floats], tuple[Floats, Floats, Floats | float, Floats | float]]


@dataclass(frozen=True)
class Curve:
    """The spanning probability at one size. Each fit is for the data, then for each resample."""

    size: int
    trials: int
    q: Floats
    probability: Floats
    centres: Floats
    scales: Floats
    masses: Floats | None  # the mean number of rods in the spanning component

    @property
    def widths(self) -> Floats:
        return self.scales * np.pi / np.sqrt(3)

    @property
    def weight(self) -> float:
        """In the extrapolation: proportional to the inverse variance of a point on the curve."""
        return float(self.trials / self.scales[0] ** 2)

    def q_at(self, level: float) -> Floats:
        return self.centres + self.scales * logit(level)


def _newton(x: Floats, resamples: int, start: float, slopes: _Slopes) -> tuple[Floats, Floats]:
    """Centres and scales; NaN where there is no maximum. `slopes` gives the likelihood's terms."""
    middle, spread = x.mean(), x.std()
    with np.errstate(all="ignore"):
        x = (x - middle) / spread
        a, b = np.zeros(resamples), np.full(resamples, start)
        for _ in range(40):
            gradient, curvature, b_gradient, b_curvature = slopes(
                expit(a[:, None] + np.outer(b, x)), b
            )
            ga, gb = gradient.sum(axis=1), gradient @ x + b_gradient
            aa, ab, bb = curvature.sum(axis=1), curvature @ x, curvature @ x**2 + b_curvature
            step_a, step_b = np.array([bb * ga - ab * gb, aa * gb - ab * ga]) / (aa * bb - ab**2)
            size = np.maximum(np.abs(step_a), np.abs(step_b))
            damping = 1 / np.maximum(1, 2 * size / np.maximum(np.abs(b), 1))
            a, b = a + damping * step_a, b + damping * step_b
            if not (size > 1e-8).any():
                break
        b = np.where((size <= 1e-8) & (b > 0), b, np.nan)
        return middle - spread * a / b, spread / b


def fit_values(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The logistic distribution of `values`, for each row of `weights`."""
    total = weights.sum(axis=1)
    return _newton(
        values,
        len(weights),
        np.pi / np.sqrt(3),
        lambda p, b: (weights * (1 - 2 * p), 2 * weights * p * (1 - p), total / b, total / b**2),
    )


def fit_counts(levels: Floats, successes: Floats, attempts: Floats) -> tuple[Floats, Floats]:
    """The logistic regression of successes at `levels`, for each row of the counts."""
    return _newton(
        levels,
        len(successes),
        0.0,
        lambda p, _: (successes - attempts * p, attempts * p * (1 - p), 0, 0),
    )


def resample_weights(trials: int, resamples: int, random: np.random.Generator) -> Iterable[Floats]:
    """The data themselves, then how often each trial is drawn in each resample, in blocks."""
    yield np.ones((1, trials))
    block = max(1, 200_000 // trials)
    for start in range(0, resamples, block):
        draws = random.integers(trials, size=(min(block, resamples - start), trials))
        yield np.array([np.bincount(row, minlength=trials) for row in draws], float)


def _threshold_curve(rows: Sequence[Spanning], weights: Iterable[Floats]) -> Curve:
    q = np.array([row.density for row in rows]) / DENSITY_UNIT
    mass = np.array([row.spanning_rods for row in rows]) / len(rows)
    centres, scales, masses = np.hstack(
        [(*fit_values(q, block), block @ mass) for block in weights]
    )
    probability = (np.arange(len(q)) + 0.5) / len(q)
    return Curve(rows[0].size, len(rows), np.sort(q), probability, centres, scales, masses)


def _fixed_density_curve(rows: Sequence[Snapshot], weights: Iterable[Floats]) -> Curve:
    """A trial is one sample at all its densities, so it is resampled whole."""
    q, column = np.unique([row.density / DENSITY_UNIT for row in rows], return_inverse=True)
    trials, trial = np.unique([row.trial for row in rows], return_inverse=True)
    ran, spanned = np.zeros((2, len(trials), len(q)))
    ran[trial, column], spanned[trial, column] = 1, [row.spans for row in rows]
    centres, scales = np.hstack([fit_counts(q, block @ spanned, block @ ran) for block in weights])
    probability = spanned.sum(axis=0) / ran.sum(axis=0)
    return Curve(rows[0].size, len(trials), q, probability, centres, scales, None)


def curve_of(rows: Sequence[Row], resamples: int, seed: int) -> Curve:
    """From the rows of one size. Its centres are not finite if the transition was missed."""
    random = np.random.default_rng([seed, rows[0].size])
    weights = resample_weights(len({row.trial for row in rows}), resamples, random)
    build: Any = _threshold_curve if isinstance(rows[0], Spanning) else _fixed_density_curve
    curve: Curve = build(rows, weights)
    return curve


def with_error(value: float | None, interval: Interval | None, places: int) -> str | None:
    if value is None or interval is None:
        return None
    return f"{value:.{places}f} ±{(interval[1] - interval[0]) / 2:.{places}f}"
