"""A percolation study: what to run, and what is still missing."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from math import ceil
from typing import Any, NamedTuple

from ..geometry.materials import segments_each
from ..geometry.volumes import excluded_volume
from ..model.fibres import Fibres
from ..model.material import PLAIN, Material
from ..rod_models.trial_methods import TrialMethod
from ..support.errors import InputError, require_range, require_seed
from .moduli import methods_in, solved
from .rows import Elastic, Row, RowKey, key_of
from .summaries import PercolationResult, summary_of
from .twins import MAX_MEAN_CONTACTS, require_boundary, trial_of

SAMPLE_VERSION = 1  # of how seeds give rods. Stored runs and Dask workers must have the same
MIN_SIZE = 3  # below this, two rods could cross twice round the periodic direction
MAX_SIZE = 3_500  # keeps every index within 32 bits
MAX_DENSITY = 12
MAX_ROWS = 20_000_000
_USUAL_CONTACTS = 5  # a rod, at spanning


class Task(NamedTuple):
    """One sample, and the methods still to run on it. `rods` is set for a fixed density."""

    seed: int
    size: int
    trial: int
    methods: tuple[str, ...]
    rods: int | None
    sample_version: int = SAMPLE_VERSION
    material: Material = PLAIN
    library: Fibres | None = None
    elastic: Elastic | None = None  # set for moduli

    @property
    def _rods_a_contact(self) -> float:
        return self.material.volume(self.size) / excluded_volume(self.material)

    @property
    def work(self) -> int:
        """In proportion to the expected time."""
        contacts = self.rods / self._rods_a_contact if self.elastic and self.rods else 1
        return ceil(self._rods_a_contact * contacts**2) * len(self.methods)

    def expected(self, method: TrialMethod) -> tuple[float, float]:
        """Roughly and on the high side, the rods that a method takes, and the contacts of each."""
        if self.rods is not None:
            return self.rods, self.rods / self._rods_a_contact
        contacts = 1.1 * method.first_guess(self.material, self.size)[0]
        return contacts * self._rods_a_contact, contacts

    def portable(self) -> tuple[Any, ...]:
        """With none of our classes, so that a worker of another release can take it and say so."""
        fibres = self.library
        arrays = fibres and (fibres.points, fibres.starts, None, fibres.diameters)
        return (*self[:-3], self.material.to_json(), arrays, self.elastic and (*self.elastic,))

    @classmethod
    def from_portable(cls, fields: tuple[Any, ...]) -> "Task":
        *first, material, arrays, elastic = fields
        ours = arrays and Fibres(*arrays), elastic and Elastic(*elastic)
        return cls._make((*first, Material.from_json(material), *ours))


def run_task(task: Task) -> list[Row]:
    if task.sample_version != SAMPLE_VERSION:
        raise InputError("a worker has a release of rgc-verify that throws other samples")
    sample = task.seed, task.size, task.trial
    if task.elastic and task.rods is not None:
        return solved(*sample, task.methods, task.rods, task.material, task.library, task.elastic)
    trial = trial_of(task.material)
    if task.rods is None:
        return trial.first_spanning(*sample, task.methods, task.material, task.library)
    return trial.snapshots(*sample, task.methods, task.rods, task.material, task.library)


def is_small(tasks: Iterable[Task]) -> bool:
    """Whether plain Python would finish these sooner than the compiler could."""
    loads: dict[str, float] = defaultdict(float)
    for task in tasks:
        # About half of the time goes on finding contacts, which is done for each segment.
        segments = (1 + segments_each(task.material, task.library)) / 2
        for name in task.methods:
            method = methods_in(task.material, task.elastic)[name]
            rods, contacts = task.expected(method)
            loads[name] += max(rods, 1) * segments * max(contacts / _USUAL_CONTACTS, 1) ** 2
            if loads[name] > method.uncompiled_rods:
                return False
    return True


@dataclass(frozen=True)
class Study:
    sizes: tuple[int, ...]
    trials: int
    methods: tuple[str, ...]
    seed: int
    densities: tuple[float, ...]  # empty when each trial runs until it spans
    materials: tuple[Material, ...] = (PLAIN,)  # they differ in their `variant` alone
    library: Fibres | None = None
    elastic: Elastic | None = None  # set for moduli, when `methods` are kinds of joint

    def __post_init__(self) -> None:
        if not self.sizes or not self.methods:
            raise InputError("a study needs at least one size and one method")
        if not self.elastic:
            require_boundary(self.materials[0])
        known, model = methods_in(self.materials[0], self.elastic), self.materials[0].model
        for name in self.methods:
            if name not in known:
                exact = f"; in the {model.setting} {model.exact_method} is exact"
                raise InputError(
                    f"unknown method {name!r}; expected one of {', '.join(known)}"
                    + (exact if name == "rank" else "")
                )
        for name, material in product(self.methods, self.materials):
            if not self.densities and (reason := known[name].never_spans(material)):
                raise InputError(reason)
        if min(self.sizes) < MIN_SIZE:
            raise InputError(f"a size must be at least {MIN_SIZE}, not {min(self.sizes)}")
        for density, material in product(self.densities, self.materials):
            papers = material.is_plain and not self.elastic
            most = MAX_DENSITY if papers else MAX_MEAN_CONTACTS / excluded_volume(material)
            require_range("a density", density, 0, round(most))
        per_trial = len(self.materials) * len(self.sizes) * len(self.methods)
        per_trial *= max(len(self.densities), 1)
        require_range("the number of trials", self.trials, 1, MAX_ROWS // per_trial)
        require_seed(self.seed)

    @property
    def is_plain(self) -> bool:
        return not self.elastic and all(material.is_plain for material in self.materials)

    def _rod_counts(self, size: int) -> list[int | None]:
        volume = self.materials[0].volume(size)
        return [*sorted({round(density * volume) for density in self.densities})] or [None]

    def tasks(self, finished: Collection[RowKey]) -> Iterator[Task]:
        """What is left, trial by trial, so that a study stopped early is even across sizes."""
        for trial, material, size in product(range(self.trials), self.materials, self.sizes):
            sample = material.variant, size, trial
            for rods in self._rod_counts(size):
                methods = tuple(
                    each for each in self.methods if (*sample, each, rods) not in finished
                )
                if methods:
                    yield self.task(material, size, trial, methods, rods)

    def task(
        self, material: Material, size: int, trial: int, methods: tuple[str, ...], rods: int | None
    ) -> Task:
        sample = self.seed, size, trial
        return Task(*sample, methods, rods, SAMPLE_VERSION, material, self.library, self.elastic)

    def largest_tasks(self) -> list[Task]:
        """One for each material."""
        size = max(self.sizes)
        rods = self._rod_counts(size)[-1]
        return [self.task(material, size, 0, self.methods, rods) for material in self.materials]

    def summarize(self, rows: Iterable[Row]) -> PercolationResult:
        """The result for this study's own trials; a store may hold more."""
        groups: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
        for row in sorted(rows, key=lambda row: row.trial):
            variant, size, trial, method, rods = key_of(row)
            if trial < self.trials:
                groups[variant, size, method, rods].append(row)
        chosen = [
            groups[material.variant, size, method, rods]
            for material, size, method in product(self.materials, self.sizes, self.methods)
            for rods in self._rod_counts(size)
        ]
        return PercolationResult(
            self.seed,
            tuple(summary_of(group, not self.is_plain) for group in chosen),
            tuple(row for group in chosen for row in group),
        )
