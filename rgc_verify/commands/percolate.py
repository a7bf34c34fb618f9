"""The `percolate` command."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from operator import index

from ..files.destinations import PathLike
from ..files.run_store import RunWriter
from ..percolation.backends import Threads
from ..percolation.cluster import Cluster, ClusterError
from ..percolation.study import PercolationResult, Row, RowKey, Study, Task, key_of
from ..support.errors import InputError
from ..support.work import Progress, silent


def percolate(
    sizes: Iterable[int],
    trials: int,
    methods: Iterable[str] = ("pebble",),
    *,
    densities: Iterable[float] = (),
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: Progress = silent,
) -> PercolationResult:
    """Add rods to each sample until it spans, or stop at each of `densities`.

    A sample depends on the seed, size and trial alone, so methods are paired, and the result is
    the same on any number of `workers` or on the Dask `scheduler`. With `out`, trials are stored as
    they finish, and those already there are not run again.

    >>> result = percolate([10], 5, ["contact", "pebble"])
    >>> [summary.method for summary in sorted(result.results, key=lambda s: s.mean_density)]
    ['contact', 'pebble']
    """
    study = Study(
        tuple(dict.fromkeys(map(index, sizes))),
        index(trials),
        (methods,) if isinstance(methods, str) else tuple(dict.fromkeys(methods)),
        index(seed),
        tuple(map(float, densities)),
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
    return study.summarize(rows.values())
