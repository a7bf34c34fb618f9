"""What the fits of moduli start from: resampled means, and thresholds from other runs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...support.arrays import Floats
from ..rows import Moduli
from .curves import Interval, resample_weights

CONTACT, RIGIDITY = "contact", "rigidity"


class Threshold(NamedTuple):
    """`name` is CONTACT, RIGIDITY for hinged beams, or that of another model's threshold."""

    name: str
    density: float
    density_interval: Interval
    nu: float | None
    nu_interval: Interval | None


class Bounded(NamedTuple):
    """With its 95% interval."""

    value: float
    interval: Interval

    @classmethod
    def of(cls, values: Floats) -> "Bounded":
        """From a value for the data, and then one for each resample."""
        low, high = np.percentile(values[1:], [2.5, 97.5])
        return cls(float(values[0]), (float(low), float(high)))

    def shown(self, form: str = ".2f") -> str:
        return f"{self.value:{form}} ({self.interval[0]:{form}} to {self.interval[1]:{form}})"


@dataclass(frozen=True, eq=False)
class Mean:
    """At one size and density. Each array is for the data, then for each resample."""

    joints: str
    size: int
    rods: int
    density: float
    trials: int
    numerical_error: float
    shear: Floats = field(repr=False)
    stiff: Floats = field(repr=False)  # the trials that resist some strain

    def to_json(self) -> dict[str, Any]:
        shear = Bounded.of(self.shear)
        return {
            **{name: getattr(self, name) for name in ("joints", "size", "density", "trials")},
            "shear": shear.value,
            "shear_interval": shear.interval,
            "shear_numerical_error": self.numerical_error,
            "stiff_share": float(self.stiff[0] / self.trials),
        }


def means_of(rows: Sequence[Moduli], resamples: int, seed: int) -> list[Mean]:
    """Of the rows of one size and density. A sample is resampled with all its kinds of joint."""
    samples: dict[int, dict[str, Moduli]] = defaultdict(dict)
    for row in sorted(rows, key=lambda row: (row.trial, row.method)):
        samples[row.trial][row.method] = row
    first, sums = rows[0], defaultdict(list)
    random = np.random.default_rng([seed, first.size, first.rods])
    for kinds in sorted({tuple(sample) for sample in samples.values()}):
        alike = [sample.values() for sample in samples.values() if tuple(sample) == kinds]
        values = np.array([[(row.averages.shear, row.rank > 0) for row in each] for each in alike])
        weights = resample_weights(len(alike), resamples, random)
        totals = np.concatenate([np.tensordot(block, values, 1) for block in weights])
        for place, kind in enumerate(kinds):
            sums[kind].append(totals[:, place])
    found = []
    for kind in sorted(sums):
        errors = [row.shear_error for row in rows if row.method == kind]
        shear, stiff = np.sum(sums[kind], axis=0).T
        where = first.size, first.rods, first.density
        trials, error = len(errors), float(np.mean(errors))
        found.append(Mean(kind, *where, trials, error, shear / trials, stiff))
    return found


def in_largest_boxes(means: Iterable[Mean]) -> list[Mean]:
    """In order of density: those that no larger box has nearly the same density as."""
    kept: list[Mean] = []
    for mean in sorted(means, key=lambda each: -each.size):
        a_rod = mean.density / max(mean.rods, 1)
        if all(each.size == mean.size or abs(each.density - mean.density) > a_rod for each in kept):
            kept.append(mean)
    return sorted(kept, key=lambda each: each.density)
