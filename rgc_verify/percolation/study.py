"""A percolation study: what to run, what is still missing, and the summary of its trials."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import asdict, astuple, dataclass, field
from itertools import product
from statistics import fmean, stdev
from typing import Any, NamedTuple

from ..model.paper import DENSITY_UNIT
from ..support.errors import InputError, require_range, require_seed
from ..support.wording import Table, Tabular
from .methods import METHODS
from .sample import area
from .throwing import SAMPLE_VERSION
from .trial import Snapshot, Spanning, first_spanning, snapshots

MIN_SIZE = 3  # below this, two rods could cross twice round the periodic direction
MAX_SIZE = 3_500  # keeps every index within 32 bits
MAX_DENSITY = 12
MAX_ROWS = 20_000_000
Row = Spanning | Snapshot
RowKey = tuple[int, int, str, int | None]


class Task(NamedTuple):
    """One sample, and the methods still to run on it. `rods` is set for a fixed density."""

    seed: int
    size: int
    trial: int
    methods: tuple[str, ...]
    rods: int | None
    sample_version: int = SAMPLE_VERSION

    @property
    def work(self) -> int:
        return area(self.size) * len(self.methods)


def run_task(task: Task) -> list[Spanning] | list[Snapshot]:
    if task.sample_version != SAMPLE_VERSION:
        raise InputError("a worker has a release of rgc-verify that throws other samples")
    if task.rods is None:
        return first_spanning(task.seed, task.size, task.trial, task.methods)
    return snapshots(task.seed, task.size, task.trial, task.methods, task.rods)


def key_of(row: Row) -> RowKey:
    return row.size, row.trial, row.method, row.rods if isinstance(row, Snapshot) else None


@dataclass(frozen=True)
class Study:
    sizes: tuple[int, ...]
    trials: int
    methods: tuple[str, ...]
    seed: int
    densities: tuple[float, ...]  # empty when each trial runs until it spans

    def __post_init__(self) -> None:
        if not self.sizes or not self.methods:
            raise InputError("a study needs at least one size and one method")
        for method in self.methods:
            if method not in METHODS:
                raise InputError(f"unknown method {method!r}; expected one of {', '.join(METHODS)}")
        if min(self.sizes) < MIN_SIZE:
            raise InputError(f"a size must be at least {MIN_SIZE}, not {min(self.sizes)}")
        for density in self.densities:
            require_range("a density", density, 0, MAX_DENSITY)
        per_trial = len(self.sizes) * len(self.methods) * max(len(self.densities), 1)
        require_range("the number of trials", self.trials, 1, MAX_ROWS // per_trial)
        require_seed(self.seed)

    def _rod_counts(self, size: int) -> list[int | None]:
        counts = sorted({round(density * area(size)) for density in self.densities})
        return [*counts] or [None]

    def tasks(self, finished: Collection[RowKey]) -> Iterator[Task]:
        """What is left, trial by trial, so that a study stopped early is even across sizes."""
        for trial, size in product(range(self.trials), self.sizes):
            for rods in self._rod_counts(size):
                methods = tuple(
                    method for method in self.methods if (size, trial, method, rods) not in finished
                )
                if methods:
                    yield Task(self.seed, size, trial, methods, rods)

    def summarize(self, rows: Iterable[Row]) -> "PercolationResult":
        """The result for this study's own trials; a store may hold more."""
        groups: dict[tuple[int, str, int | None], list[Any]] = defaultdict(list)
        for row in sorted(rows, key=lambda row: row.trial):
            if row.trial < self.trials:
                groups[row.size, row.method, key_of(row)[3]].append(row)
        chosen = [
            groups[size, method, rods]
            for size, method in product(self.sizes, self.methods)
            for rods in self._rod_counts(size)
        ]
        summary = _at_fixed_density if self.densities else _at_threshold
        return PercolationResult(
            self.seed,
            tuple(summary(group) for group in chosen),
            tuple(row for group in chosen for row in group),
        )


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
class PercolationResult(Tabular):
    seed: int
    results: tuple[ThresholdSummary | DensitySummary, ...]
    rows: tuple[Row, ...] = field(repr=False)

    def table(self) -> Table:
        headings = [name.replace("_", " ") for name in asdict(self.results[0])]
        return headings, list(map(astuple, self.results))

    def to_json(self) -> dict[str, Any]:
        return {"seed": self.seed, "results": [asdict(result) for result in self.results]}


def _at_threshold(rows: list[Spanning]) -> ThresholdSummary:
    densities = [row.density for row in rows]
    mean = fmean(densities)
    return ThresholdSummary(
        rows[0].size,
        rows[0].method,
        len(rows),
        mean,
        stdev(densities) if len(rows) > 1 else None,
        mean / DENSITY_UNIT,
        fmean(row.spanning_rods for row in rows),
    )


def _at_fixed_density(rows: list[Snapshot]) -> DensitySummary:
    first = rows[0]
    return DensitySummary(
        first.size,
        first.method,
        len(rows),
        first.density,
        first.density / DENSITY_UNIT,
        fmean(row.spans for row in rows),
        fmean(row.largest_component for row in rows) / max(first.rods, 1),
    )
