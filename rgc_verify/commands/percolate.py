"""The `percolate` command."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from math import ceil
from operator import index
from typing import Any

import numpy as np

from ..files.destinations import PathLike
from ..files.run_store import RunWriter
from ..geometry.volumes import excluded_volume
from ..model.numbers import Number
from ..percolation.backends import Threads
from ..percolation.cluster import Cluster, ClusterError
from ..percolation.rows import Row, RowKey, key_of
from ..percolation.study import MIN_SIZE, Study, Task
from ..percolation.summaries import PercolationResult
from ..support.arrays import plain_integers
from ..support.errors import InputError
from ..support.work import Progress, silent
from .materials import Chosen, Like, Values, chosen_beams, chosen_joints, chosen_materials

_USUAL_FIBRES = 10_000


class _Default(tuple[str, ...]):
    """Tells methods that were left out from the same ones given."""


class _DefaultBoundary(str):
    """Likewise."""


EXACT_METHOD, USUAL_BOUNDARY = _Default(("pebble",)), _DefaultBoundary("walls")


def _usual_size(chosen: Chosen) -> int:
    """Large enough for some thousands of fibres, and beside nearly all of their lengths."""
    assert chosen.library
    dimension, density = chosen.library.dimension, 4 / excluded_volume(chosen.materials[0])
    reach = np.quantile(np.linalg.norm(chosen.library.points, axis=1), 0.99)
    return max(ceil((_USUAL_FIBRES / density) ** (1 / dimension)), ceil(6 * reach), MIN_SIZE)


@plain_integers
def percolate(
    sizes: Iterable[int],
    trials: int,
    methods: Iterable[str] = EXACT_METHOD,
    *,
    densities: Iterable[float] = (),
    dimension: int | None = None,
    aspect: Values = None,
    shape: str | None = None,
    boundary: str = USUAL_BOUNDARY,
    spread: Values = 0,
    alignment: Values = 0,
    waviness: Values = 0,
    walls: str = "across",
    like: Any = None,
    diameter: Number | None = None,
    volume: float | None = None,
    join: Number | None = None,
    period: Sequence[Number | None] | None = None,
    moduli: bool = False,
    joints: str | Iterable[str] | None = None,
    poisson: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: Progress = silent,
) -> PercolationResult:
    """Add random rods to a box until a rigid component spans it, in many trials.

    A sample depends on the seed, size and trial alone. So all methods see the same rods, and the
    result does not depend on the workers.

    Parameters
    ----------
    sizes
        Sides of the box, in mean rod lengths. With `like` it may be empty, for about 10,000 fibres.
    trials
        Samples of each size.
    methods
        "pebble", "rank" (in space), "rgc3" to "rgc9", or "contact" for plain connectivity. The
        default is the exact one: "pebble" in the plane and for thick rods, and else "rank".
    densities
        Stop at each of these densities, in place of finding each sample's threshold.
    dimension, shape
        2 or 3; and in space "straight", "curved" or "thick", by default straight unless bent.
    aspect
        In space, length over diameter. This and the next three take one value or several.
    spread
        The standard deviation of log-normal lengths, whose mean is 1.
    alignment
        The order parameter: 0 is isotropic, and 1 would be parallel.
    waviness
        Degrees through which each fibre turns, as a circular arc.
    boundary
        In space: "walls", or "periodic" all round.
    walls
        Whether they stand "across" the alignment or "along" it.
    like
        A file or network whose own fibres are thrown instead.
    diameter, volume
        Of the fibres of `like`, and of the region that they fill, in their units.
    join, period
        For `like`, as for `analyze`. A box that is periodic all round is also its `volume`.
    moduli
        Measure each sample's elastic moduli at the `densities`, as `stiffness` does, in a periodic
        box. Young's modulus of the fibres is 1. In the plane this needs a `diameter`.
    joints, poisson
        For `moduli`: "hinged", "welded" or by default both; and in space the fibres' Poisson's
        ratio, by default 0.3.
    seed
        Of all that is random. The same seed gives the same result.
    workers, scheduler
        The number of threads, by default all cores; or the address of a Dask scheduler.
    out
        A folder that keeps each trial as it finishes. Trials already there are not run again.
    progress
        Called now and then as `progress(stage, done, total)`.

    Returns
    -------
    PercolationResult
        `results` for each size and method, `rows` for each trial, and with `like` your `sample`.

    Examples
    --------
    >>> result = percolate([10], 5, ["contact", "pebble"])
    >>> [summary.method for summary in sorted(result.results, key=lambda s: s.mean_density)]
    ['contact', 'pebble']
    """
    scanned = aspect, spread, alignment, waviness
    own = Like(like, diameter, join, period, volume)
    densities, elastic = tuple(map(float, densities)), None
    if moduli:
        if methods is not EXACT_METHOD or shape is not None:
            raise InputError("a method and a shape cannot apply to moduli; --joints sets the model")
        if boundary is not USUAL_BOUNDARY and boundary != "periodic":
            raise InputError("moduli are measured in periodic boxes; leave out the boundary")
        if not densities:
            raise InputError("moduli need the densities at which to measure them: add --density")
        methods = chosen_joints(joints)
        chosen, elastic = chosen_beams(dimension, walls, scanned, own, poisson)
    elif joints is not None or poisson is not None:
        raise InputError("joints and Poisson's ratio cannot apply without --moduli")
    else:
        chosen = chosen_materials(dimension, shape, str(boundary), walls, scanned, own)
    sizes = tuple(dict.fromkeys(map(index, sizes)))
    if methods is EXACT_METHOD:
        methods = chosen.materials[0].model.exact_method
    study = Study(
        sizes if sizes or like is None else (_usual_size(chosen),),
        index(trials),
        (methods,) if isinstance(methods, str) else tuple(dict.fromkeys(methods)),
        index(seed),
        densities,
        chosen.materials,
        chosen.library,
        elastic,
    )
    if scheduler is not None and workers is not None:
        raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
    with ExitStack() as stack:
        backend = Threads(study, workers) if scheduler is None else Cluster(study, scheduler)
        stack.enter_context(closing(backend))
        store = None if out is None else stack.enter_context(RunWriter(out, study))
        rows: dict[RowKey, Row] = store.rows if store else {}
        total, done = sum(task.work for task in study.tasks(rows)), 0

        def deliver(task: Task, finished: Sequence[Row]) -> None:
            nonlocal done
            if store:
                store.append(finished)
            else:
                rows.update((key_of(row), row) for row in finished)
            done += task.work
            progress("trials", done, total)

        if total:
            progress("trials", 0, total)
            try:
                backend.run(study.tasks(rows), deliver)
            except ClusterError as error:
                advice = (
                    "finished trials are kept, and the same command resumes"
                    if store
                    else "nothing was stored; with --out DIR a run can resume"
                )
                raise ConnectionError(f"{error}; {advice}") from None
    return replace(study.summarize(rows.values()), sample=chosen.specimen)
