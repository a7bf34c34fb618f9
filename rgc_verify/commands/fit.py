"""The `fit` command."""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from ..files.destinations import PathLike, make_folder, protecting
from ..files.run_store import SETTINGS, TRIALS, read_run
from ..percolation.fitting.fits import FitResult, fit_rows
from ..percolation.rows import Row
from ..percolation.summaries import PercolationResult
from ..support.arrays import plain_integers
from ..support.errors import require_range, require_seed

Run = PathLike | PercolationResult


def _rows(run: Run) -> Collection[Row]:
    return run.rows if isinstance(run, PercolationResult) else read_run(run).rows.values()


@plain_integers
def fit(
    run: PathLike | PercolationResult,
    *,
    thresholds: Run | Iterable[Run] = (),
    min_size: int = 0,
    resamples: int = 1_000,
    seed: int = 0,
    out: PathLike | None = None,
) -> FitResult:
    """Extrapolate each method's percolation threshold to an infinite sample.

    For a run of moduli, find instead where they take off, and with what exponent.

    Parameters
    ----------
    run
        A result of `percolate`, or the folder that it stored. It needs 3 sizes of 30 trials each,
        or in space of 10. If no method has that, `InputError` is raised.
    thresholds
        For a run of moduli: one or more runs of thresholds of the same fibres. Those are fitted
        and marked in the figure, and that of rigidity is needed for the exponent.
    min_size
        Smaller sizes are left out.
    resamples
        How often the trials are resampled for the 95% intervals.
    seed
        Of the resampling.
    out
        A folder for the figures.

    Returns
    -------
    FitResult
        `fits`, with thresholds and exponents, and `messages` about what could not be fitted.

    Examples
    --------
    >>> from rgc_verify import percolate
    >>> found = fit(percolate([8, 16, 32], 60), resamples=100).fits[0]
    >>> found.method, 6.4 < found.estimate.density < 7
    ('pebble', True)
    """
    require_range("the number of resamples", resamples, 100, 100_000)
    require_seed(seed)
    several = isinstance(thresholds, Iterable) and not isinstance(thresholds, str)
    others: list[Any] = [*thresholds] if several else [thresholds]  # type: ignore[misc]
    result = fit_rows(_rows(run), resamples, seed, min_size, [*map(_rows, others)])
    if out is not None:
        from ..views.plots.fit_figures import write_figures

        folders = [each for each in (run, *others) if not isinstance(each, PercolationResult)]
        with protecting(*(Path(each, name) for each in folders for name in (SETTINGS, TRIALS))):
            write_figures(make_folder(out), result)
    return result
