"""The `prove` command."""

from collections.abc import Iterable
from typing import Any

from ..analysis.subject import plane_network
from ..files.destinations import PathLike, make_folder
from ..support.work import Progress, silent
from ..theorems.any_network import prove_network
from ..theorems.registry import CLAIMS, Proofs, prove_claims


def prove(
    claims: Iterable[str] = (),
    *,
    graph: Any = None,
    bends: str = "stiff",
    seed: int = 0,
    digits: int = 50,
    out: PathLike | None = None,
    progress: Progress = silent,
) -> Proofs:
    """Prove the named claims and certify `graph`; with neither, prove all the paper's claims.

    `graph` and `bends` are as for `analyze`, and the claim is named "network". `out` is a folder
    for the certificates and their pages.

    >>> prove(["2d3"])["2d3"].verdict
    'holds with a correction'
    """
    names = [claims] if isinstance(claims, str) else list(claims)
    everything = not names and graph is None
    folder = None if out is None else make_folder(out)
    if folder:
        from ..views.proof_pages import check_proof_files

        check_proof_files(
            folder, [*filter(CLAIMS.__contains__, names), *["network"] * (graph is not None)]
        )
    proved = prove_claims(CLAIMS if everything else names, seed, digits, progress)
    if graph is not None:
        proved += (prove_network(plane_network(graph, bends), seed),)
    if folder:
        from ..views.proof_pages import write_proofs

        write_proofs(folder, proved, with_index=everything)
    return Proofs(proved)
