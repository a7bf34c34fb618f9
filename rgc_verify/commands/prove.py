"""The `prove` command."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..analysis.inputs import is_small, network_and_domain
from ..analysis.network import require_coordinates
from ..files.destinations import PathLike, make_folder
from ..model.numbers import Number, as_typed
from ..support.arrays import plain_integers
from ..support.errors import InputError
from ..support.jit import compiling_optional
from ..support.work import Progress, silent
from ..theorems.certify.network import prove_network
from ..theorems.registry import CLAIMS, LONG_CLAIMS, Proofs, prove_claims
from .from_python import with_tables_read


@plain_integers
def prove(
    claims: Iterable[str] = (),
    *,
    graph: Any = None,
    tolerance: Number = 0,
    period: Sequence[Number | None] | None = None,
    walls: Sequence[Number] | None = None,
    wall_axis: str = "x",
    bends: str = "stiff",
    dimension: int | None = None,
    shape: str | None = None,
    diameter: Number | None = None,
    nodes: Any = None,
    junctions: str | None = None,
    join: Number | None = None,
    seed: int = 0,
    digits: int = 50,
    out: PathLike | None = None,
    progress: Progress = silent,
) -> Proofs:
    """Prove the paper's claims, or certify the answer for your own network.

    Parameters
    ----------
    claims
        Names such as "2d5" or "order". With none, and no `graph`, all are proved.
    graph
        A network, as for `analyze`. Its claim is named "network".
    tolerance, period, walls, wall_axis, bends, dimension, shape, diameter, nodes, junctions, join
        For `graph`, as for `analyze`.
    seed
        Of all that is random. The same seed gives the same result.
    digits
        Of the high-precision rank that backs some claims.
    out
        A folder for the certificates and their pages.
    progress
        Called now and then as `progress(stage, done, total)`.

    Returns
    -------
    Proofs
        `ok`, `claims`, and each `Claim` by its name, with its `verdict` and `certificate`.

    Examples
    --------
    >>> prove(["2d3"])["2d3"].verdict
    'holds with a correction'
    """
    names = [claims] if isinstance(claims, str) else list(claims)
    of_graph = period, walls, dimension, shape, diameter, nodes, junctions, join
    given = any(each is not None for each in of_graph)
    if graph is None and (given or as_typed(tolerance) or (wall_axis, bends) != ("x", "stiff")):
        raise InputError("the options of analyze describe a graph, and none is given")
    everything = not names and graph is None
    folder = None if out is None else make_folder(out)
    if folder:
        from ..views.pages.proofs import check_proof_files

        known = [name for name in names if name in CLAIMS]
        check_proof_files(folder, known if graph is None else [*known, "network"])
    with compiling_optional(not everything and LONG_CLAIMS.isdisjoint(map(str.lower, names))):
        proved = prove_claims(CLAIMS if everything else names, seed, digits, progress)
    if graph is not None:
        source, domain, model = network_and_domain(
            with_tables_read(graph, nodes),
            tolerance=tolerance,
            period=period,
            walls=walls,
            wall_axis=wall_axis,
            bends=bends,
            dimension=dimension,
            shape=shape,
            diameter=diameter,
            nodes=nodes,
            junctions=junctions,
            join=join,
        )
        require_coordinates(source, domain)
        with compiling_optional(is_small(source)):
            proved += (prove_network(model, source, domain, shape, seed),)
    if folder:
        from ..views.pages.proofs import write_proofs

        with compiling_optional(small_job=True):
            write_proofs(folder, proved, with_index=everything)
    return Proofs(proved)
