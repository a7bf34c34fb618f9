"""The `prove` command."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..analysis.inputs import is_small, network_and_domain
from ..analysis.network import require_coordinates
from ..files.destinations import PathLike, make_folder
from ..model.numbers import Number, as_typed
from ..support.arrays import plain_integers
from ..support.errors import InputError, LimitError, require_seed
from ..support.jit import compiling_optional
from ..support.work import Progress, silent
from ..theorems.certify.network import Question, prove_network
from ..theorems.claim import Claim
from ..theorems.registry import CLAIMS, LONG_CLAIMS, Proofs, prove_claims
from .from_python import with_tables_read

if TYPE_CHECKING:
    from ..theorems.formal.project import Project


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
    formal: bool = False,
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
    formal
        Also write proofs for Coq to `out`, in place of any that were written there before. That
        needs no Coq; `check(out)` does. What they do not cover raises `InputError`.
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
    if formal and out is None:
        raise InputError("the proofs for Coq need a folder: give --out DIR with --formal")
    everything = not names and graph is None
    require_seed(seed)
    question = None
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
        question = Question(model, source, domain, shape, seed)
    project = None
    if formal and out is not None:
        project = _project(Path(out), None if everything else names, question, progress)
    folder = None if out is None else make_folder(out)
    if folder:
        from ..views.pages.proofs import check_proof_files

        known = [name for name in names if name in CLAIMS]
        check_proof_files(folder, known if graph is None else [*known, "network"])
    with compiling_optional(not everything and LONG_CLAIMS.isdisjoint(map(str.lower, names))):
        proved = prove_claims(CLAIMS if everything else names, seed, digits, progress)
    if question:
        with compiling_optional(is_small(question.source)):
            proved += (_network_claim(question, project),)
    if folder:
        _write(folder, proved, project, with_index=everything)
    return Proofs(proved)


def _project(
    folder: Path, claims: Sequence[str] | None, question: Question | None, progress: Progress
) -> "Project":
    from ..files.coq_folder import check_coq_folder
    from ..theorems.formal.project import project_for

    with compiling_optional(question is None or is_small(question.source)):
        return project_for(claims, question, partial(check_coq_folder, folder), progress)


def _network_claim(question: Question, project: "Project | None") -> Claim:
    """Coq takes some networks that are too large for a certificate."""
    if project is None or project.network is None:
        return prove_network(*question)
    try:
        claim = prove_network(*question)
    except LimitError as error:
        claim = project.network.claim_without_certificate(str(error))
    return replace(claim, notes=(*claim.notes, *project.network.notes))


def _write(
    folder: Path, claims: Sequence[Claim], project: "Project | None", with_index: bool
) -> None:
    from ..files.coq_folder import remove_stale_network, write_coq_folder
    from ..views.pages.proofs import write_proofs

    for claim in (each for each in claims if each.name == "network"):
        if project is None:
            remove_stale_network(folder)
        if claim.certificate is None:  # that of an earlier network must not pass for this one's
            (folder / "network.json").unlink(missing_ok=True)
    if project:
        from ..views.pages.formal import formal_page

        write_coq_folder(folder, project.sources, formal_page(project))
    with compiling_optional(small_job=True):
        write_proofs(folder, claims, with_index)
