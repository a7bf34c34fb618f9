"""The `motifs` command."""

from ..census.discovery import Discovery, discover
from ..files.destinations import PathLike, make_folder
from ..files.writing import write_catalogue
from ..support.work import Progress, silent


def motifs(
    max_rods: int = 11, *, seed: int = 0, out: PathLike | None = None, progress: Progress = silent
) -> Discovery:
    """Find every primitive motif up to `max_rods`. `out` is a folder for motifs.g6, a motif set.

    >>> {rods: len(found) for rods, found in motifs(7).motifs.items()}
    {3: 1, 5: 1, 7: 3}
    """
    folder = None if out is None else make_folder(out)
    result = discover(max_rods, seed, progress)
    if folder:
        write_catalogue(
            folder / "motifs.g6", (text for texts in result.motifs.values() for text in texts)
        )
    return result
