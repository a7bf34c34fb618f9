"""The result of a percolation study: its trials, and their means."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from math import expm1, inf, isfinite, sqrt
from statistics import fmean, stdev
from typing import Any

import numpy as np

from ..geometry.volumes import excluded_volume, fibre_volume
from ..model.material import SCANNED, Material
from ..model.stiffness import ACCURACY
from ..rod_models.trial_methods import methods_for
from ..support.arrays import Floats
from ..support.wording import Table, Tabular
from .own_fibres import Specimen
from .rows import Moduli, Row, Snapshot
from .twins import setting_of


def measures(material: Material, density: float) -> dict[str, Any]:
    """A density in other terms. Fibres overlap, so they cover less than their total volume."""
    volume = fibre_volume(material)
    return {
        "mean_contacts": density * excluded_volume(material),
        "volume_fraction": volume and density * volume,
        "covered_fraction": volume and -expm1(-density * volume),
    }


@dataclass(frozen=True)
class ThresholdSummary:
    """Over the trials of one size and method: the density at which each first spanned."""

    size: int
    method: str
    trials: int
    mean_density: float
    sd_density: float | None
    mean_q: float
    mean_spanning_rods: float


@dataclass(frozen=True)
class DensitySummary:
    """Over the trials of one size and method at one density."""

    size: int
    method: str
    trials: int
    density: float
    q: float
    spanning_probability: float
    largest_fraction: float


@dataclass(frozen=True)
class OfMaterial:
    """What a summary gains in space, or for a material. The fractions are None in the plane."""

    aspect: float | None
    spread: float
    alignment: float
    waviness: float
    mean_contacts: float
    volume_fraction: float | None
    covered_fraction: float | None


@dataclass(frozen=True)
class MaterialThresholdSummary(OfMaterial, ThresholdSummary):
    """`mean_q` is None in space."""


@dataclass(frozen=True)
class MaterialDensitySummary(OfMaterial, DensitySummary):
    """`q` is None in space."""


@dataclass(frozen=True)
class _MeanModuli:
    size: int
    joints: str
    trials: int
    density: float
    stiff_share: float
    rigid_share: float
    shear: float | None
    shear_standard_error: float | None
    bulk: float | None
    inaccurate: int
    shear_numerical_error: float | None


@dataclass(frozen=True)
class ModuliSummary(OfMaterial, _MeanModuli):
    """Over the trials of one size, kind of joint and density. The means include the zeros.

    `stiff_share` of the samples resist some strain, and `rigid_share` every strain. `inaccurate`
    counts the solves that `stiffness` would warn of. A mean is None if one gave no number.
    """


def _inaccuracies(rows: Sequence[Moduli]) -> list[str]:
    if not (count := sum(not row.accurate for row in rows)):
        return []
    sums: dict[Any, Floats] = defaultdict(lambda: np.zeros(2))
    for row in rows:
        sums[row.material, row.size, row.method, row.rods] += row.shear_error, row.averages.shear
    shares = [e / abs(shear) if shear else inf for e, shear in sums.values() if e]
    effect = (
        f"may move a mean shear modulus by {max(shares, default=0):.1g} of itself"
        if all(share < 1 for share in shares)
        else "leave at least one mean shear modulus unknown"
    )
    return [
        f"{count:,} of {len(rows):,} solves did not reach the accuracy of {ACCURACY:g}. They stay "
        f"in the means, since they tend to be the softest, and {effect}"
    ]


def caveats(rows: Sequence[Any]) -> list[str]:
    """Why some of the trials are not exact."""
    if rows and isinstance(rows[0], Moduli):
        return _inaccuracies(rows)
    reasons = Counter(
        methods_for(row.material)[row.method].caveat for row in rows if getattr(row, "bound", 0)
    )
    return [f"in {count:,} trial(s) {reason}" for reason, count in reasons.items()]


Summary = ThresholdSummary | DensitySummary | ModuliSummary
_CELL_FORMATS = dict.fromkeys(SCANNED, "g") | {
    "shear": ".4g",
    "bulk": ".4g",
    "shear_standard_error": ".2g",
}


@dataclass(frozen=True)
class PercolationResult(Tabular):
    """`sample` describes the user's own fibres, where the study is like them."""

    seed: int
    results: tuple[Summary, ...]
    rows: tuple[Row, ...] = field(repr=False)
    sample: Specimen | None = None

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*(self.sample.warnings if self.sample else ()), *caveats(self.rows))

    def _records(self) -> list[dict[str, Any]]:
        records = list(map(asdict, self.results))
        for record in records:
            if self.sample and (mean := record.get("mean_density")):
                ratio = self.sample.density / mean
                error = (record["sd_density"] or 0) / mean / sqrt(record["trials"])
                record["sample_over_threshold"] = ratio
                record["ratio_error"] = 1.96 * ratio * error or None
        return records

    def table(self) -> Table:
        records = self._records()
        optional = (*SCANNED, "mean_q", "q", "volume_fraction")
        unused = [name for name in optional if not any(each.get(name) for each in records)]
        unused += ["covered_fraction", "shear_numerical_error"]
        unused += ["mean_contacts"] if "joints" in records[0] else []  # the table is wide enough
        names = [name for name in records[0] if name not in unused or not self._of_material]
        names.sort(key=lambda name: name not in SCANNED)

        def cell(name: str, value: object) -> object:
            as_is = value is None or name not in _CELL_FORMATS
            return value if as_is else format(value, _CELL_FORMATS[name])

        return [name.replace("_", " ") for name in names], [
            tuple(cell(name, record[name]) for name in names) for record in records
        ]

    @property
    def _of_material(self) -> bool:
        return isinstance(self.results[0], OfMaterial)

    def to_json(self) -> dict[str, Any]:
        data = {"seed": self.seed, "results": self._records()}
        if self._of_material:
            settings = self.rows[0].material.to_json()
            data |= {name: settings[name] for name in ("dimension", "shape", "boundary", "walls")}
            data |= {"sample": self.sample and asdict(self.sample), "warnings": self.warnings}
        if isinstance(self.rows[0], Moduli):
            data |= self.rows[0].elastic._asdict()
        return data


def _of_material(material: Material, density: float) -> dict[str, Any]:
    return {name: getattr(material, name) for name in SCANNED} | measures(material, density)


def _mean_moduli(rows: Sequence[Moduli]) -> ModuliSummary:
    def known(value: Any) -> float | None:
        return float(value) if isfinite(value) else None

    first, shears = rows[0], np.array([row.averages.shear for row in rows])
    return ModuliSummary(
        size=first.size,
        joints=first.method,
        trials=len(rows),
        density=first.density,
        stiff_share=fmean(row.rank > 0 for row in rows),
        rigid_share=fmean(row.rank == len(row.matrix) for row in rows),
        shear=known(shears.mean()),
        shear_standard_error=known(shears.std(ddof=1) / sqrt(len(rows))) if rows[1:] else None,
        bulk=known(np.mean([row.averages.bulk for row in rows])),
        inaccurate=sum(not row.accurate for row in rows),
        shear_numerical_error=known(fmean(row.shear_error for row in rows)),
        **_of_material(first.material, first.density),
    )


def summary_of(rows: list[Any], of_material: bool) -> Summary:
    """Of the trials of one material, size and method, and at fixed densities of one of those."""
    if isinstance(rows[0], Moduli):
        return _mean_moduli(rows)
    first, fixed = rows[0], isinstance(rows[0], Snapshot)
    densities = [row.density for row in rows]
    density = first.density if fixed else fmean(densities)
    q = setting_of(first.material.model).q_of(density)
    if fixed:
        kind: Any = MaterialDensitySummary if of_material else DensitySummary
        largest = fmean(row.largest_component for row in rows) / max(first.rods, 1)
        values: tuple[Any, ...] = q, fmean(row.spans for row in rows), largest
    else:
        kind = MaterialThresholdSummary if of_material else ThresholdSummary
        spread = stdev(densities) if len(rows) > 1 else None
        values = spread, q, fmean(row.spanning_rods for row in rows)
    more = _of_material(first.material, density) if of_material else {}
    summary: ThresholdSummary | DensitySummary
    summary = kind(first.size, first.method, len(rows), density, *values, **more)
    return summary
